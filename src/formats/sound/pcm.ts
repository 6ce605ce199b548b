import { viewOf } from '../bytes';
import { FormatError } from '../text';
import { bytesAt } from './scanner';
import { checkLayout, silence, type Track } from './sound-file';

export type Coding = 'signed' | 'unsigned' | 'float' | 'mu-law' | 'a-law';

/** Samples that are stored one by one, a frame after a frame. */
export interface PcmLayout {
  readonly sampleRate: number;
  readonly channels: number;
  readonly coding: Coding;
  /** Bytes that a sample takes. Fewer bits than fill them stand at the top, so they need no scale of their own. */
  readonly width: number;
  readonly littleEndian: boolean;
}

type Decode = (fields: DataView, at: number, littleEndian: boolean) => number;

/** ITU-T G.711, on the scale of 16 bits. */
function muLaw(fields: DataView, at: number): number {
  const code = ~fields.getUint8(at);
  const size = ((((code & 15) << 3) + 132) << ((code >> 4) & 7)) - 132;
  return (code & 128 ? -size : size) / 2 ** 15;
}

function aLaw(fields: DataView, at: number): number {
  const code = fields.getUint8(at) ^ 0x55;
  const [segment, step] = [(code >> 4) & 7, ((code & 15) << 4) + 8];
  const size = segment === 0 ? step : (step + 256) << (segment - 1);
  return (code & 128 ? size : -size) / 2 ** 15;
}

const DECODERS: Readonly<Record<Coding, Readonly<Record<number, Decode>>>> = {
  signed: {
    1: (fields, at) => fields.getInt8(at) / 2 ** 7,
    2: (fields, at, little) => fields.getInt16(at, little) / 2 ** 15,
    3: (fields, at, little) =>
      (fields.getInt16(little ? at + 1 : at, little) * 256 + fields.getUint8(little ? at : at + 2)) / 2 ** 23,
    4: (fields, at, little) => fields.getInt32(at, little) / 2 ** 31,
    8: (fields, at, little) => Number(fields.getBigInt64(at, little)) / 2 ** 63,
  },
  unsigned: { 1: (fields, at) => fields.getUint8(at) / 2 ** 7 - 1 },
  float: {
    4: (fields, at, little) => fields.getFloat32(at, little),
    8: (fields, at, little) => fields.getFloat64(at, little),
  },
  'mu-law': { 1: muLaw },
  'a-law': { 1: aLaw },
};

/** `samples` is the part of the file that holds nothing else. */
export function pcmTrack(samples: Blob, layout: PcmLayout): Track {
  const { sampleRate, channels, coding, width, littleEndian } = layout;
  checkLayout(layout);
  const decode = DECODERS[coding][width];
  if (!decode)
    throw new FormatError(`The header gives ${width * 8}-bit ${coding} samples, which cannot be read.`);
  const stride = channels * width;

  async function read(start: number, count: number): Promise<Float32Array[]> {
    const fields = viewOf(await bytesAt(samples, start * stride, count * stride));
    const lanes = silence(channels, count);
    lanes.forEach((lane, channel) => {
      for (let i = 0; i < count; i++) lane[i] = decode!(fields, i * stride + channel * width, littleEndian);
    });
    return lanes;
  }
  return { sampleRate, channels, frames: Math.floor(samples.size / stride), read };
}
