import type { Framed, Framing } from './frame-runs';

/** The header of a frame of MPEG audio, layer II or III (ISO 11172-3, 13818-3). */
export interface MpegFrame extends Framed {
  /** Where an encoder's Xing or Info tag would begin: after the header and the side information. */
  readonly tagOffset: number;
}

const MPEG_HEADER = 4;

/** Kilobits a second, for indices 1 to 14. */
const BIT_RATES = {
  layer2: [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  layer3: [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  lowRates: [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
};
const SAMPLE_RATES = [44_100, 48_000, 32_000];
/** What the version divides the rate by: MPEG-2.5, reserved, MPEG-2, MPEG-1. */
const DIVISORS = [4, undefined, 2, 1];

/** Layer I is left out: nothing writes it, and its header begins as UTF-16 text does, with FF FE. */
function mpegFrameAt(bytes: Uint8Array, at: number): MpegFrame | undefined {
  if (bytes[at] !== 0xff || at + MPEG_HEADER > bytes.length) return undefined;
  const [kind, rates, mode] = [bytes[at + 1]!, bytes[at + 2]!, bytes[at + 3]!];
  const divisor = DIVISORS[(kind >> 3) & 3];
  const layer = 4 - ((kind >> 1) & 3);
  const fullRate = SAMPLE_RATES[(rates >> 2) & 3];
  const low = divisor !== 1;
  const bitRate = BIT_RATES[low ? 'lowRates' : layer === 2 ? 'layer2' : 'layer3'][(rates >> 4) - 1];
  if (kind < 0xe0 || (layer !== 2 && layer !== 3) || !divisor || !fullRate || !bitRate) return undefined;

  const sampleRate = fullRate / divisor;
  const channels = mode >> 6 === 3 ? 1 : 2;
  const length = low && layer === 3 ? 576 : 1152;
  const size = Math.floor((length * bitRate * 125) / sampleRate) + ((rates >> 1) & 1);
  const sideInformation = (low ? [9, 17] : [17, 32])[channels - 1]!;
  return { coding: layer, sampleRate, channels, length, size, tagOffset: MPEG_HEADER + sideInformation };
}

export const MPEG: Framing<MpegFrame> = { frameAt: mpegFrameAt, header: MPEG_HEADER, largest: 2900 };
