// The two ways in which AAC says its format: ADTS headers, and the AudioSpecificConfig of MP4 (ISO 14496-3, 1.A.2 and 1.6.2).
import { BitReader } from './bits';
import type { Framed, Framing } from './frame-runs';

const RATES = [
  96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8000, 7350,
];
const LENGTH = 1024;
/** Object types. HE-AAC wraps another, and doubles its rate. */
const [HE, HE_STEREO, LOW_DELAY, ENHANCED_LOW_DELAY] = [5, 29, 23, 39];

/** The others are spelled out in the stream, so the decoder has the last word. */
const channelsOf = (code: number): number => (code === 7 ? 8 : code >= 1 && code <= 6 ? code : 2);

const ADTS_HEADER = 7;

function adtsFrameAt(bytes: Uint8Array, at: number): Framed | undefined {
  if (bytes[at] !== 0xff || at + ADTS_HEADER > bytes.length || (bytes[at + 1]! & 0xf6) !== 0xf0)
    return undefined;
  const bits = new BitReader(bytes.subarray(at, at + ADTS_HEADER), 2);
  const [coding, sampleRate, channelCode] = [
    bits.unsigned(2) + 1,
    RATES[bits.unsigned(4)],
    bits.unsigned(4) & 7,
  ];
  const [size, blocks] = [bits.unsigned(17) & 0x1fff, (bits.unsigned(13) & 3) + 1];
  if (!sampleRate || size <= ADTS_HEADER) return undefined;
  return { coding, sampleRate, channels: channelsOf(channelCode), length: blocks * LENGTH, size };
}

export const ADTS: Framing<Framed> = { frameAt: adtsFrameAt, header: ADTS_HEADER, largest: 2 ** 13 };

/** The rate and the length of a packet are those before any doubling. */
export type AacFormat = Omit<Framed, 'size'>;

/** Throws OutOfBits. */
export function readAacConfig(config: Uint8Array): AacFormat {
  const bits = new BitReader(config);
  const type = (short = bits.unsigned(5)): number => (short === 31 ? 32 + bits.unsigned(6) : short);
  const rate = (index = bits.unsigned(4)): number => (index === 15 ? bits.unsigned(24) : (RATES[index] ?? 0));
  const [coding, sampleRate, channels] = [type(), rate(), channelsOf(bits.unsigned(4))];
  const wraps = coding === HE || coding === HE_STEREO;
  if (wraps) rate();
  const core = wraps ? type() : coding;
  const full = core === LOW_DELAY || core === ENHANCED_LOW_DELAY ? LENGTH / 2 : LENGTH;
  // The flag is for 960 or 480 samples. xHE-AAC has other fields here.
  const shorter = core <= ENHANCED_LOW_DELAY && bits.unsigned(1) === 1;
  return { coding, sampleRate, channels, length: shorter ? (full * 15) / 16 : full };
}
