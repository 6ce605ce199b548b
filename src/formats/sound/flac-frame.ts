// RFC 9639, sections 8.2 and 9. The decoders on npm bring LGPL code, and those of browsers round the samples.
import { BitReader, crcOf, OutOfBits } from './bits';
import { readSubframe } from './flac-subframe';

export interface StreamInfo {
  readonly sampleRate: number;
  readonly channels: number;
  readonly depth: number;
  /** The most samples that a frame has in each channel. */
  readonly blockSize: number;
  /** 0 if the encoder did not know. */
  readonly frames: number;
}

export interface FlacFrame {
  /** The number of its first sample. */
  readonly start: number;
  readonly lanes: Float32Array[];
  /** The byte after its last. */
  readonly next: number;
}

export const STREAM_INFO = 34;

const crc8 = crcOf(8, 0x07);
const crc16 = crcOf(16, 0x8005);
/** Channel codes from 8 up are stereo, with the difference in this channel: left/side, side/right, mid/side. */
const SIDE_CHANNEL: Readonly<Record<number, number>> = { 8: 1, 9: 0, 10: 1 };

export function readStreamInfo(bytes: Uint8Array): StreamInfo {
  const blockSize = new BitReader(bytes, 2).unsigned(16);
  const bits = new BitReader(bytes, 10);
  const [sampleRate, channels, depth] = [bits.unsigned(20), bits.unsigned(3) + 1, bits.unsigned(5) + 1];
  return { sampleRate, channels, depth, blockSize, frames: bits.unsigned(36) };
}

/** The frame that begins at `at`, if a whole and undamaged one does. */
export function flacFrameAt(bytes: Uint8Array, at: number, info: StreamInfo): FlacFrame | undefined {
  if (bytes[at] !== 0xff || bytes[at + 1]! >> 1 !== 0x7c) return undefined;
  try {
    return readFrame(bytes.subarray(at), at, info);
  } catch (error) {
    if (error instanceof OutOfBits) return undefined;
    throw error;
  }
}

function readFrame(bytes: Uint8Array, at: number, info: StreamInfo): FlacFrame | undefined {
  const bits = new BitReader(bytes, 2);
  const [sizeCode, rateCode, channelCode] = [bits.unsigned(4), bits.unsigned(4), bits.unsigned(8) >> 4];
  const number = readNumber(bits);
  const length = readLength(bits, sizeCode);
  bits.unsigned(rateCode === 12 ? 8 : rateCode > 12 ? 16 : 0);
  bits.unsigned(8);
  const side = SIDE_CHANNEL[channelCode];
  const channels = side === undefined ? channelCode + 1 : 2;
  if (sizeCode === 0 || channels !== info.channels || crc8(bytes.subarray(0, bits.byte)) !== 0)
    return undefined;

  const whole = Array.from({ length: channels }, () => new Float64Array(length));
  if (!whole.every((lane, i) => readSubframe(bits, info.depth + (i === side ? 1 : 0), lane)))
    return undefined;
  const size = bits.byte + 2;
  if (size > bytes.length || crc16(bytes.subarray(0, size)) !== 0) return undefined;

  if (side !== undefined) separate(whole[0]!, whole[1]!, channelCode);
  const countsSamples = bytes[1]! & 1;
  const start = countsSamples ? number : number * info.blockSize;
  return { start, lanes: whole.map((lane) => scaled(lane, 2 ** (1 - info.depth))), next: at + size };
}

/** It is coded as UTF-8 codes a character, but in up to seven bytes. */
function readNumber(bits: BitReader): number {
  const first = bits.unsigned(8);
  const ones = Math.clz32(~(first << 24));
  let number = first & (0x7f >> ones);
  for (let i = 1; i < ones; i++) number = number * 64 + (bits.unsigned(8) & 63);
  return number;
}

function readLength(bits: BitReader, code: number): number {
  if (code === 6 || code === 7) return bits.unsigned(code === 6 ? 8 : 16) + 1;
  return code === 1 ? 192 : code < 6 ? 144 << code : 1 << code;
}

function separate(first: Float64Array, second: Float64Array, channelCode: number): void {
  for (let i = 0; i < first.length; i++) {
    if (channelCode === 9) {
      first[i]! += second[i]!;
    } else {
      if (channelCode === 10) first[i]! += Math.ceil(second[i]! / 2);
      second[i] = first[i]! - second[i]!;
    }
  }
}

function scaled(whole: Float64Array, scale: number): Float32Array {
  const lane = new Float32Array(whole.length);
  for (let i = 0; i < lane.length; i++) lane[i] = whole[i]! * scale;
  return lane;
}
