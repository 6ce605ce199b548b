// RFC 9639, sections 8.2 and 9. The decoders on npm bring LGPL code, and those of browsers round the samples.
import { BitReader, crcOf, OutOfBits } from './bits';
import { readSubframe } from './flac-subframe';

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
