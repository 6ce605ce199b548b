import { FormatError } from '../text';
import { tagAt, viewOf } from '../bytes';
import { bytesAt, Scanner } from './scanner';
import { decodePackets } from './codec';
import {
  beginsRun,
  CONVINCING_RUN,
  MAX_MPEG_FRAME,
  MPEG_HEADER,
  type MpegFrame,
  mpegFrameAt,
  sameStream,
} from './mpeg-frame';
import { type Segment, segmentedTrack } from './segments';
import { CUT_SHORT, cutBefore, type Track, unsupported, type Warn } from './sound-file';

/** Frames in a segment: about 3 s. */
const SEGMENT = 128;
/** Frames before one that sound on into it, and the bytes that each may keep in the frames before itself. */
const OVERLAP = 2;
const RESERVOIR = 511;
/** Samples by which every decoder is late. */
const DECODER_DELAY = 529;
const CHECKSUM = 2;
const LOOKAHEAD = CONVINCING_RUN * MAX_MPEG_FRAME;

/** What an encoder says in a first frame that holds no sound. */
interface EncoderTag {
  /** Frames after this one. */
  readonly count?: number;
  /** Samples that are not the recording's, at the start of what is decoded and at its end. */
  readonly trim?: readonly [number, number];
}

export async function openMp3(file: Blob, warn: Warn): Promise<Track> {
  const { first, offsets, cut } = await findFrames(file);
  if (!first)
    throw cut ? cutBefore('MP3', 'samples') : new FormatError('This file has tags, but no MP3 frames.');
  if (first.layer === 2) throw unsupported('MP2 (MPEG layer II)');
  const tag = readTag(await bytesAt(file, offsets[0]!, first.size), first);
  if (tag) offsets.shift();
  const whole = offsets.length >= (tag?.count ?? 0);
  if (cut || !whole) warn(CUT_SHORT);

  const [delay, padding] = tag?.trim ?? [0, 0];
  const placeOf = (index: number): number => index * first.length - delay;
  const { sampleRate, channels } = first;
  const frames = placeOf(offsets.length) - (whole ? padding : 0);
  if (frames < 1 && !whole) throw cutBefore('MP3', 'samples');

  const segments = Array.from({ length: Math.ceil(offsets.length / SEGMENT) }, (_, index): Segment => {
    const [from, to] = [index * SEGMENT, Math.min((index + 1) * SEGMENT, offsets.length)];
    const decode = async (): Promise<Float32Array[]> => {
      const packets = await readFrames(file, offsets.slice(runUp(offsets, from, first), to));
      return decodePackets({ name: 'mp3', sampleRate, channels, headers: [] }, packets);
    };
    return { start: placeOf(from), end: placeOf(to), decode };
  });
  return segmentedTrack({ sampleRate, channels, frames }, segments, warn);
}

/** MP3 has no index and need not state its length, so every header is visited. Tags and litter are passed over. */
async function findFrames(file: Blob): Promise<{ first?: MpegFrame; offsets: number[]; cut: boolean }> {
  const scanner = new Scanner(file);
  const offsets: number[] = [];
  let first: MpegFrame | undefined;
  let inStep = true;
  for (let origin = 0; origin + MPEG_HEADER <= file.size;) {
    const bytes = await scanner.from(origin, 2 * LOOKAHEAD);
    const last = origin + bytes.length === file.size;
    let at = 0;
    while (at < bytes.length - (last ? 0 : LOOKAHEAD)) {
      const frame = mpegFrameAt(bytes, at);
      const trusted: boolean = first && inStep ? true : beginsRun(bytes, at, inStep);
      inStep = frame !== undefined && trusted && sameStream(first ?? frame, frame);
      if (frame && inStep) {
        if (at + frame.size > bytes.length) return { first, offsets, cut: true };
        first ??= frame;
        offsets.push(origin + at);
      }
      at += frame && inStep ? frame.size : 1;
    }
    origin += at;
  }
  return { first, offsets, cut: file.size < MPEG_HEADER };
}

/** The frame from which a decoder must run for frame `index` to come out right. */
function runUp(offsets: readonly number[], index: number, { tagOffset }: MpegFrame): number {
  const overhead = tagOffset + CHECKSUM;
  let from = Math.max(0, index - OVERLAP);
  for (let bytes = 0; from > 0 && bytes < RESERVOIR; from--)
    bytes += Math.max(1, offsets[from]! - offsets[from - 1]! - overhead);
  return from;
}

async function readFrames(file: Blob, offsets: readonly number[]): Promise<Uint8Array[]> {
  const origin = offsets[0]!;
  const bytes = await bytesAt(file, origin, offsets.at(-1)! - origin + MAX_MPEG_FRAME);
  return offsets.map((offset) => {
    const at = offset - origin;
    return bytes.subarray(at, at + (mpegFrameAt(bytes, at)?.size ?? 0));
  });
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
