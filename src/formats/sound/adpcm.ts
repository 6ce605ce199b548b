// Four bits a sample, in blocks: IMA's ADPCM as WAV and AIFF-C hold it, and Microsoft's.
import { viewOf } from '../bytes';
import { FormatError } from '../text';
import type { SoundLayout } from './parts';
import { bytesAt } from './scanner';
import { type DecodableRange, segmentedTrack } from './segments';
import { checkLayout, DAMAGED, silence, type Track, type Warn } from './sound-file';

/** Samples in a segment, about. */
const SEGMENT = 2 ** 16;
const FULL_SCALE = 2 ** 15;

const IMA_STEPS =
  `7 8 9 10 11 12 13 14 16 17 19 21 23 25 28 31 34 37 41 45 50 55 60 66 73 80 88 97 107 118 130 143 157 173 190 209
  230 253 279 307 337 371 408 449 494 544 598 658 724 796 876 963 1060 1166 1282 1411 1552 1707 1878 2066 2272 2499 2749 3024 3327 3660
  4026 4428 4871 5358 5894 6484 7132 7845 8630 9493 10442 11487 12635 13899 15289 16818 18500 20350 22385 24623 27086 29794 32767`
    .split(/\s+/)
    .map(Number);
const LAST_STEP = IMA_STEPS.length - 1;
/** What a code multiplies Microsoft's step by, in 256ths. */
const MS_ADAPTATION = [230, 230, 230, 230, 307, 409, 512, 614, 768, 614, 512, 409, 307, 230, 230, 230];
/** Pairs of weights for the last two samples, in 256ths. A header may add to them. */
const MS_WEIGHTS = [256, 0, 512, -256, 0, 0, 192, 64, 240, 0, 460, -208, 392, -232];
/** It keeps a damaged block's step a whole number. */
const MS_MAX_STEP = 2 ** 22;

const clipped = (level: number): number => Math.min(Math.max(level, -FULL_SCALE), FULL_SCALE - 1);

/** One channel of IMA's decoder. */
interface ImaState {
  level: number;
  index: number;
}

function imaNext(state: ImaState, code: number, ffmpeg: boolean): number {
  const [step, size] = [IMA_STEPS[state.index]!, code & 7];
  const change = ffmpeg
    ? ((2 * size + 1) * step) >> 3
    : (step >> 3) + (size & 4 ? step : 0) + (size & 2 ? step >> 1 : 0) + (size & 1 ? step >> 2 : 0);
  state.index = Math.min(Math.max(state.index + (size < 4 ? -1 : 2 * (size - 3)), 0), LAST_STEP);
  state.level = clipped(state.level + (code & 8 ? -change : change));
  return state.level / FULL_SCALE;
}

interface Blocks extends SoundLayout {
  /** Bytes. */
  readonly blockSize: number;
  /** The frames in a block of so many bytes. The last may be short. */
  readonly framesIn: (size: number) => number;
  /** Fills lanes of that length. False if the block's header makes no sense. */
  readonly decode: (block: Uint8Array, lanes: Float32Array[]) => boolean;
  /** For blocks that depend on those before: is called before a segment's first block, with the segment's index. */
  readonly begin?: (index: number) => void;
}

function blockSegments(
  samples: Blob,
  { channels, blockSize, framesIn, decode, begin }: Blocks,
  warn: Warn,
): DecodableRange[] {
  const length = framesIn(blockSize);
  if (length < 1)
    throw new FormatError(`The header gives blocks of ${blockSize} bytes, which is too few for ADPCM.`);
  const size = Math.ceil(SEGMENT / length) * blockSize;
  const frameAt = (byte: number): number =>
    Math.floor(byte / blockSize) * length + framesIn(byte % blockSize);
  return Array.from({ length: Math.ceil(samples.size / size) }, (_, index): DecodableRange => {
    const [start, end] = [frameAt(index * size), frameAt(Math.min((index + 1) * size, samples.size))];
    async function decodeBlocks(): Promise<Float32Array[]> {
      const [bytes, lanes] = [await bytesAt(samples, index * size, size), silence(channels, end - start)];
      begin?.(index);
      for (let at = 0; frameAt(at) < end - start; at += blockSize) {
        const pieces = lanes.map((lane) => lane.subarray(frameAt(at), frameAt(at) + length));
        if (!decode(bytes.subarray(at, at + blockSize), pieces)) warn(DAMAGED);
      }
      return lanes;
    }
    return { start, end, decode: decodeBlocks };
  });
}

const trackOf = (
  { sampleRate, channels }: SoundLayout,
  segments: readonly DecodableRange[],
  warn: Warn,
): Track => segmentedTrack({ sampleRate, channels, frames: segments.at(-1)?.end ?? 0 }, segments, warn);

export interface WaveAdpcm extends SoundLayout {
  readonly blockSize: number;
  /** Microsoft's weights, if the header lists them. */
  readonly weights: readonly number[];
  /** ffmpeg's encoders round otherwise than all others, and a decoder that does not follow them drifts within each block. */
  readonly ffmpeg: boolean;
}

/** Each channel has a header of four bytes with its first sample. Then they take turns, four bytes at a time. */
export function imaWaveTrack(samples: Blob, format: WaveAdpcm, warn: Warn): Track {
  checkLayout(format);
  const row = 4 * format.channels;
  const framesIn = (size: number): number => Math.max(0, 8 * Math.floor(size / row) - 7);
  const decode: Blocks['decode'] = (block, lanes) =>
    lanes.every((lane, channel) => {
      const state = { level: viewOf(block).getInt16(4 * channel, true), index: block[4 * channel + 2]! };
      if (state.index > LAST_STEP) return false;
      lane[0] = state.level / FULL_SCALE;
      for (let i = 0; i < lane.length - 1; i++) {
        const byte = block[row * (1 + (i >> 3)) + 4 * channel + ((i & 7) >> 1)]!;
        lane[i + 1] = imaNext(state, i & 1 ? byte >> 4 : byte & 15, format.ffmpeg);
      }
      return true;
    });
  return trackOf(format, blockSegments(samples, { ...format, framesIn, decode }, warn), warn);
}

/** A header has each channel's choice of weights, its step, its second sample and its first. Then they take turns by the sample. */
export function microsoftTrack(samples: Blob, format: WaveAdpcm, warn: Warn): Track {
  checkLayout(format);
  const { channels, ffmpeg } = format;
  const weights = format.weights.length >= MS_WEIGHTS.length ? format.weights : MS_WEIGHTS;
  const header = 7 * channels;
  const framesIn = (size: number): number =>
    size < header ? 0 : 2 + Math.floor((2 * (size - header)) / channels);
  const decode: Blocks['decode'] = (block, lanes) =>
    lanes.every((lane, channel) => {
      const [near, far] = [weights[2 * block[channel]!], weights[2 * block[channel]! + 1]];
      if (near === undefined || far === undefined) return false;
      const field = (index: number): number =>
        viewOf(block).getInt16(channels * (1 + 2 * index) + 2 * channel, true);
      let [step, last, before] = [field(0), field(1), field(2)];
      lane.set([before / FULL_SCALE, last / FULL_SCALE]);
      for (let i = 2, nibble = channel; i < lane.length; i++, nibble += channels) {
        const code = (block[header + (nibble >> 1)]! >> (nibble & 1 ? 0 : 4)) & 15;
        const guess = (last * near + before * far) / 256;
        before = last;
        last = clipped(
          (ffmpeg ? Math.trunc(guess) : Math.floor(guess)) + (code < 8 ? code : code - 16) * step,
        );
        step = Math.min(Math.max(Math.floor((MS_ADAPTATION[code]! * step) / 256), 16), MS_MAX_STEP);
        lane[i] = last / FULL_SCALE;
      }
      return true;
    });
  return trackOf(format, blockSegments(samples, { ...format, framesIn, decode }, warn), warn);
}

/** A packet of one channel: two bytes of header, and 64 samples. */
const IMA4 = { size: 34, length: 64 };

/**
 * Apple's packets. A header has only the top nine bits of the level, and the rest carry over from the packet before. So
 * the way to any place is through all that comes before it, once.
 */
export function ima4Track(samples: Blob, layout: SoundLayout, warn: Warn): Track {
  checkLayout(layout);
  const blockSize = IMA4.size * layout.channels;
  /** The channels' states at the start of each segment that has been reached. */
  const starts: ImaState[][] = [Array.from({ length: layout.channels }, () => ({ level: 0, index: 0 }))];
  let states: ImaState[] = [];
  const begin = (index: number): void => {
    states = starts[index]!.map((state) => ({ ...state }));
    // By the time that another segment can begin, they have run on to the end of this one.
    starts[index + 1] = states;
  };
  const decode: Blocks['decode'] = (block, lanes) =>
    lanes.every((lane, channel) => {
      const [state, at] = [states[channel]!, channel * IMA4.size];
      const header = ((block[at]! << 24) >> 16) | block[at + 1]!;
      const [level, index] = [header & ~0x7f, header & 0x7f];
      if (index > LAST_STEP) return false;
      if (index !== state.index || Math.abs(level - state.level) > 0x7f)
        Object.assign(state, { level, index });
      for (let i = 0; i < lane.length; i++)
        lane[i] = imaNext(state, (block[at + 2 + (i >> 1)]! >> (i & 1 ? 4 : 0)) & 15, false);
      return true;
    });
  const framesIn = (size: number): number => (size < blockSize ? 0 : IMA4.length);
  const segments = blockSegments(samples, { ...layout, blockSize, framesIn, decode, begin }, warn);
  const inOrder = segments.map((segment, index): DecodableRange => ({
    ...segment,
    async decode() {
      while (starts.length <= index) await segments[starts.length - 1]!.decode();
      return segment.decode();
    },
  }));
  return trackOf(layout, inOrder, warn);
}
