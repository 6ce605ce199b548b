// Learns a video's size and the times of its frames, and decodes none.
import { EncodedPacketSink, type Input, type InputVideoTrack } from 'mediabunny';
import type { VideoFile } from '../../library/drawing/moving-picture';
import { checkLimit, quoted } from '../reader';
import { openSound } from '../sound';
import { editedEndOf, noIndex, readIndex } from '../sound/mp4-boxes';
import { bytesAt } from '../sound/scanner';
import { FormatError } from '../text';
import { openContainer, startOf } from './container';

/** Seconds. */
const MAX_LENGTH = 3600;
/** An hour at 60 a second fits. */
const MAX_FRAMES = 250_000;
/** 8K fits. */
const MAX_PIXELS = 36_000_000;
/** Pixels along the longer side of a decoded frame: one for each cell of the grid that it is traced on. */
const KEPT = 400;
/** Seconds of picture that are given up so that it comes round with its sound. */
const MAX_CUT = 0.25;
/** Seconds that a lone frame lasts, if the file does not say. */
const LONE_FRAME = 1 / 30;
/** Seconds. A frame that begins this near the end is past it, but for rounding. */
const ROUNDING = 1e-3;

export interface Survey {
  readonly video: VideoFile;
  /** As an animation's. */
  readonly times: readonly number[];
  /** Whether the file ends well before it says that it does. */
  readonly isCut: boolean;
}

async function pictureTrackOf(input: Input): Promise<InputVideoTrack> {
  const track = await input.getPrimaryVideoTrack();
  if (!track) throw new FormatError('This file has no picture in it.');
  if (!(await track.getCodec())) {
    const name = quoted(String(await track.getInternalCodecId()).replace(/[^ -~]/g, '?'));
    throw new FormatError(
      `This video's picture is in the format ${name}, which cannot be read. Convert it to H.264 or VP9.`,
    );
  }
  return track;
}

async function sizeOf(track: InputVideoTrack): Promise<Pick<VideoFile, 'width' | 'height'>> {
  checkLimit((await track.getCodedWidth()) * (await track.getCodedHeight()), MAX_PIXELS, 'pixels in a frame');
  const [wide, high] = [await track.getDisplayWidth(), await track.getDisplayHeight()];
  if (!(wide * high > 0)) throw new FormatError('This video has no pixels.');
  const scaled = (side: number): number =>
    Math.max(2, Math.round(side * Math.min(1, KEPT / Math.max(wide, high))));
  return { width: scaled(wide), height: scaled(high) };
}

function checkLength(seconds: number): void {
  if (seconds > MAX_LENGTH + 1)
    throw new FormatError('This video is over an hour long, which is the limit. Cut a piece from it.');
}

/** Packets are stored in the order of decoding, which with B-frames is not the order of showing. */
async function timingOf(
  track: InputVideoTrack,
  start: number,
  stated: number,
  progress: (share: number) => void,
): Promise<Pick<VideoFile, 'stamps' | 'keys'> & { end: number }> {
  const [all, keyed] = [[] as number[], new Set<number>()];
  const sink = new EncodedPacketSink(track);
  const bare = { metadataOnly: true };
  let end = -Infinity;
  for (
    let packet = await sink.getFirstPacket(bare);
    packet;
    packet = await sink.getNextPacket(packet, bare)
  ) {
    const { timestamp, duration, type } = packet;
    checkLimit(all.push(timestamp), MAX_FRAMES, 'frames');
    checkLength(timestamp - start);
    if (type === 'key') keyed.add(timestamp);
    end = Math.max(end, timestamp + duration);
    if (all.length % 256 === 0) progress(Math.min(Math.max(timestamp / stated, 0), 1));
  }
  if (keyed.size === 0) throw new FormatError('This video has no whole frame in it. It may be cut short.');
  const stamps = Float64Array.from(new Set(all)).sort();
  const [last, before = last - LONE_FRAME] = [stamps.at(-1)!, stamps.at(-2)];
  const keys = Uint32Array.from([...stamps.keys()].filter((index) => keyed.has(stamps[index]!)));
  return { stamps, keys, end: end > last + ROUNDING ? end : 2 * last - before };
}

/** Seconds that `audio` plays before it comes round. Nothing, if it cannot play the file. */
async function soundLengthOf(file: Blob, input: Input): Promise<number | undefined> {
  if (!(await input.getPrimaryAudioTrack())) return undefined;
  const sound = await openSound(file).catch(() => undefined);
  sound?.close();
  return sound && sound.frames / sound.sampleRate;
}

/** Throws FormatError, or whatever mediabunny makes of a damaged file. */
export async function survey(file: Blob, progress: (share: number) => void): Promise<Survey> {
  // MP4 begins with the size of a box, and Matroska with its signature.
  const index = (await bytesAt(file, 0, 1))[0] === 0 ? await readIndex(file) : undefined;
  if (index && !index.movie) throw noIndex();
  const input = openContainer(file);
  try {
    const track = await pictureTrackOf(input);
    const [size, start] = [await sizeOf(track), await startOf(input)];
    const stated = await track.getDurationFromMetadata();
    checkLength((stated ?? 0) - start);
    const { stamps, keys, end } = await timingOf(track, start, stated || Infinity, progress);
    const edited = index ? editedEndOf(index, track.id) : Infinity;
    const [own, sound = 0] = [Math.min(end, edited) - start, await soundLengthOf(file, input)];
    const length = sound > Math.max(own - MAX_CUT, own / 2) ? sound : own;
    checkLength(length);

    const trimmed = Math.max(
      stamps.findLastIndex((stamp) => stamp <= start + ROUNDING),
      0,
    );
    const later = Array.from(stamps.subarray(trimmed + 1), (stamp) => stamp - start);
    const times = [
      0,
      ...later.filter((time) => time < Math.min(own, length) - ROUNDING),
      Math.max(length, ROUNDING),
    ];
    const promised = Math.min(stated ?? 0, edited) - MAX_CUT;
    // Matroska states one length for all its tracks.
    const isCut = end < promised && (index !== undefined || (await input.computeDuration()) < promised);
    return { video: { file, ...size, stamps, keys, trimmed }, times, isCut };
  } finally {
    input.dispose();
  }
}
