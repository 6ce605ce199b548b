// RFC 9639, sections 8.2 and 9. The decoders on npm bring LGPL code, and those of browsers round the samples.
import { BitReader, crcOf, OutOfBits } from './bits';

export interface StreamInfo {
  readonly sampleRate: number;
  readonly channels: number;
  readonly depth: number;
  /** Whether it gives frames of more than one length. */
  readonly blocksVary: boolean;
  /** 0 if the encoder did not know. */
  readonly frames: number;
}

export interface FlacHeader extends Pick<StreamInfo, 'sampleRate' | 'channels' | 'depth'> {
  /** Of the frame, or of its first sample. */
  readonly number: number;
  /** Whether it says that the number is a sample's. */
  readonly countsSamples: boolean;
  /** Samples in each channel. */
  readonly length: number;
  readonly channelCode: number;
  /** Bytes of the header alone. */
  readonly size: number;
}

export interface FlacFrame {
  readonly lanes: Float32Array[];
  /** Bytes. */
  readonly size: number;
}

export const MAX_FLAC_HEADER = 16;
export const STREAM_INFO = 34;

const crc8 = crcOf(8, 0x07);
const crc16 = crcOf(16, 0x8005);
/** Channel codes from 8 up are stereo, with the difference in this channel: left/side, side/right, mid/side. */
const SIDE_CHANNEL: Readonly<Record<number, number>> = { 8: 1, 9: 0, 10: 1 };
/** By their codes. 0 leaves it to the stream's header, and rates from 12 on are written out. */
const RATES = [0, 88_200, 176_400, 192_000, 8000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 96_000];
const DEPTHS = [0, 8, 12, undefined, 16, 20, 24, 32];

export function readStreamInfo(bytes: Uint8Array): StreamInfo {
  const blocksVary = bytes[0] !== bytes[2] || bytes[1] !== bytes[3];
  const bits = new BitReader(bytes, 10);
  const [sampleRate, channels, depth] = [bits.unsigned(20), bits.unsigned(3) + 1, bits.unsigned(5) + 1];
  return { sampleRate, channels, depth, blocksVary, frames: bits.unsigned(36) };
}

function unlessCut<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof OutOfBits) return undefined;
    throw error;
  }
}

/** The header that begins at `at`, if a whole and undamaged one does. */
export function flacHeaderAt(bytes: Uint8Array, at: number, info: StreamInfo): FlacHeader | undefined {
  if (bytes[at] !== 0xff || bytes[at + 1]! >> 1 !== 0x7c) return undefined;
  return unlessCut(() => readHeader(bytes.subarray(at, at + MAX_FLAC_HEADER), info));
}

/** The frame that begins at `at`, if a whole and undamaged one does. */
export function flacFrameAt(bytes: Uint8Array, at: number, info: StreamInfo): FlacFrame | undefined {
  const header = flacHeaderAt(bytes, at, info);
  return header && unlessCut(() => readFrame(bytes.subarray(at), header));
}

function readHeader(bytes: Uint8Array, info: StreamInfo): FlacHeader | undefined {
  const bits = new BitReader(bytes, 2);
  const [sizeCode, rateCode, channelCode] = [bits.unsigned(4), bits.unsigned(4), bits.unsigned(4)];
  const depth = DEPTHS[bits.unsigned(4) >> 1];
  const number = readNumber(bits);
  const length = readLength(bits, sizeCode);
  const sampleRate =
    RATES[rateCode] ??
    (rateCode === 12 ? bits.unsigned(8) * 1000 : bits.unsigned(16) * (rateCode === 13 ? 1 : 10));
  bits.unsigned(8);
  const reserved = sizeCode === 0 || rateCode === 15 || channelCode > 10 || depth === undefined;
  if (reserved || crc8(bytes.subarray(0, bits.byte)) !== 0) return undefined;
  return {
    sampleRate: sampleRate || info.sampleRate,
    channels: channelCode < 8 ? channelCode + 1 : 2,
    depth: depth || info.depth,
    number,
    countsSamples: (bytes[1]! & 1) === 1,
    length,
    channelCode,
    size: bits.byte,
  };
}

function readFrame(bytes: Uint8Array, header: FlacHeader): FlacFrame | undefined {
  const { channels, depth, length, channelCode } = header;
  const bits = new BitReader(bytes, header.size);
  const side = SIDE_CHANNEL[channelCode];
  const whole = Array.from({ length: channels }, () => new Float64Array(length));
  if (!whole.every((lane, i) => readSubframe(bits, depth + (i === side ? 1 : 0), lane))) return undefined;
  const size = bits.byte + 2;
  if (size > bytes.length || crc16(bytes.subarray(0, size)) !== 0) return undefined;

  if (side !== undefined) separate(whole[0]!, whole[1]!, channelCode);
  return { lanes: whole.map((lane) => scaled(lane, 2 ** (1 - depth))), size };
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

// RFC 9639, section 9.2. Sums reach 53 bits, so whole numbers are held as float64.

const CONSTANT = 0;
const VERBATIM = 1;
/** From these types on, the order of the predictor is added. */
const FIXED = 8;
const LINEAR = 31;
const FIXED_PREDICTORS = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];

/** Fills `lane` with one channel of a frame. False if the bits make no sense. */
function readSubframe(bits: BitReader, fullDepth: number, lane: Float64Array): boolean {
  const type = bits.unsigned(7);
  const wasted = bits.unsigned(1) ? bits.unary() + 1 : 0;
  const depth = fullDepth - wasted;
  if (depth < 1) return false;
  if (type === CONSTANT) lane.fill(bits.signed(depth));
  else if (type === VERBATIM) readPlain(bits, depth, lane);
  else if (!readPredicted(bits, depth, type, lane)) return false;
  if (wasted > 0) for (let i = 0; i < lane.length; i++) lane[i]! *= 2 ** wasted;
  return true;
}

function readPlain(bits: BitReader, depth: number, lane: Float64Array): void {
  for (let i = 0; i < lane.length; i++) lane[i] = bits.signed(depth);
}

function readPredicted(bits: BitReader, depth: number, type: number, lane: Float64Array): boolean {
  const fixed = FIXED_PREDICTORS[type - FIXED];
  const order = fixed?.length ?? type - LINEAR;
  if (!fixed && (order < 1 || order > 32)) return false;
  readPlain(bits, depth, lane.subarray(0, order));
  const weights = Float64Array.from(fixed ?? new Float64Array(order));
  const [precision, shift] = fixed ? [0, 0] : [bits.unsigned(4) + 1, bits.signed(5)];
  if (!fixed) readPlain(bits, precision, weights);
  if (!readResidual(bits, order, lane)) return false;

  const scale = 2 ** -shift;
  for (let i = order; i < lane.length; i++) {
    let sum = 0;
    for (let k = 0; k < order; k++) sum += weights[k]! * lane[i - 1 - k]!;
    lane[i]! += Math.floor(sum * scale);
  }
  return true;
}

/** Rice codes, in partitions that each have their own parameter. */
function readResidual(bits: BitReader, order: number, lane: Float64Array): boolean {
  const method = bits.unsigned(2);
  const size = lane.length / 2 ** bits.unsigned(4);
  if (method > 1 || !Number.isInteger(size) || size < order) return false;
  for (let start = order, end = size; end <= lane.length; start = end, end += size) {
    const parameter = bits.unsigned(4 + method);
    const escaped = parameter === (16 << method) - 1;
    if (escaped) readPlain(bits, bits.unsigned(5), lane.subarray(start, end));
    for (let i = start; i < end && !escaped; i++) {
      const folded = (bits.unary() << parameter) | bits.unsigned(parameter);
      lane[i] = (folded >>> 1) ^ -(folded & 1);
    }
  }
  return true;
}
