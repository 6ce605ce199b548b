import { tagAt, viewOf } from '../bytes';
import { FormatError } from '../text';
import { decodePackets } from './codec';
import { findRuns, type FrameRun } from './frame-runs';
import { MPEG, type MpegFrame } from './mpeg-frame';
import { inSequence } from './parts';
import { bytesAt, readPackets } from './scanner';
import { type DecodableRange, segmentedTrack } from './segments';
import { CUT_SHORT, cutBefore, type Track, unsupported, type Warn } from './sound-file';

/** Frames in a segment: about 3 s. */
const SEGMENT = 128;
/** Frames before one that sound on into it, and the bytes that each may keep in the frames before itself. */
const OVERLAP = 2;
const RESERVOIR = 511;
/** Samples by which every decoder is late. */
const DECODER_DELAY = 529;
const CHECKSUM = 2;

/** What an encoder says in a first frame that holds no sound. */
interface EncoderTag {
  /** Frames after this one. */
  readonly count?: number;
  /** Samples that are not the recording's, at the start of what is decoded and at its end. */
  readonly trim?: readonly [number, number];
}

export async function openMp3(file: Blob, warn: Warn): Promise<Track> {
  const { runs, cut } = await findRuns(file, MPEG);
  if (runs.length === 0)
    throw cut ? cutBefore('MP3', 'samples') : new FormatError('This file has tags, but no MP3 frames.');
  if (runs.some(({ first }) => first.coding === 2)) throw unsupported('MP2 (MPEG layer II)');
  if (cut) warn(CUT_SHORT);
  const tracks: Track[] = [];
  for (const run of runs) tracks.push(await trackOf(file, run, runs.length === 1, warn));
  return inSequence(tracks, warn);
}

async function trackOf(file: Blob, run: FrameRun<MpegFrame>, alone: boolean, warn: Warn): Promise<Track> {
  const { first, offsets, sizes } = run;
  const tag = readTag(await bytesAt(file, offsets[0]!, first.size), first);
  if (tag) for (const list of [offsets, sizes]) list.shift();
  const count = tag?.count ?? offsets.length;
  // A tag may count the frames of the runs after its own.
  const short = alone && offsets.length < count;
  if (short) warn(CUT_SHORT);

  const [delay, padding] = tag?.trim ?? [0, 0];
  const placeOf = (index: number): number => index * first.length - delay;
  const { sampleRate, channels } = first;
  // With more frames than the tag counts, another file has been joined on, and the padding is not at the end.
  const frames =
    placeOf(offsets.length) - (offsets.length >= count && offsets.length <= count + 1 ? padding : 0);
  if (frames < 1 && short) throw cutBefore('MP3', 'samples');

  const segments = Array.from({ length: Math.ceil(offsets.length / SEGMENT) }, (_, index): DecodableRange => {
    const [from, to] = [index * SEGMENT, Math.min((index + 1) * SEGMENT, offsets.length)];
    const decode = async (): Promise<Float32Array[]> => {
      const packets = await readPackets(file, run, runUp(offsets, from, first), to);
      return decodePackets({ name: 'mp3', sampleRate, channels, headers: [] }, packets);
    };
    return { start: placeOf(from), end: placeOf(to), decode };
  });
  return segmentedTrack({ sampleRate, channels, frames }, segments, warn);
}

/** The frame from which a decoder must run for frame `index` to come out right. */
function runUp(offsets: readonly number[], index: number, { tagOffset }: MpegFrame): number {
  const overhead = tagOffset + CHECKSUM;
  let from = Math.max(0, index - OVERLAP);
  for (let bytes = 0; from > 0 && bytes < RESERVOIR; from--)
    bytes += Math.max(1, offsets[from]! - offsets[from - 1]! - overhead);
  return from;
}

/** Xing's tag with LAME's extension, or Fraunhofer's. */
function readTag(frame: Uint8Array, { tagOffset }: MpegFrame): EncoderTag | undefined {
  if (tagAt(frame, 36) === 'VBRI') return {};
  if (!['Xing', 'Info'].includes(tagAt(frame, tagOffset)) || tagOffset + 12 > frame.length) return undefined;
  const fields = viewOf(frame);
  const flags = fields.getUint32(tagOffset + 4);
  const count = flags & 1 ? fields.getUint32(tagOffset + 8) : undefined;
  // Each flag tells of a field: frames, bytes, a table for seeking, and quality.
  const lame = [4, 4, 100, 4].reduce((at, size, bit) => at + ((flags >> bit) & 1) * size, tagOffset + 8);
  if (lame + 24 > frame.length || !/^(LAME|Lavf|Lavc)/.test(tagAt(frame, lame))) return { count };
  const gaps = fields.getUint32(lame + 20);
  const [delay, padding] = [(gaps >> 12) & 0xfff, gaps & 0xfff];
  return { count, trim: [delay + DECODER_DELAY, Math.max(0, padding - DECODER_DELAY)] };
}
