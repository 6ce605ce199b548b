export interface WavFormat {
  readonly sampleRate: number;
  readonly channels: number;
  /** 32 is floating point. */
  readonly bits: 16 | 24 | 32;
}

const PCM = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
/** What follows the format's number in the GUID of an extensible header. */
const GUID_TAIL = [0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xaa, 0, 0x38, 0x9b, 0x71];
/** The largest size that RIFF can state. In RF64 it means "see the ds64 chunk". */
const MAX_SIZE = 0xffffffff;

const ascii = (text: string): number[] => Array.from(text, (letter) => letter.charCodeAt(0));
const integer = (bytes: number, value: number): number[] =>
  Array.from({ length: bytes }, (_, i) => Math.floor(value / 256 ** i) % 256);
const chunk = (name: string, body: readonly number[]): number[] => [
  ...ascii(name),
  ...integer(4, body.length),
  ...body,
];

export const frameBytes = ({ channels, bits }: WavFormat): number => (channels * bits) / 8;

function formatChunk(format: WavFormat): number[] {
  const { sampleRate, channels, bits } = format;
  const encoding = bits === 32 ? FLOAT : PCM;
  // Sox warns of floats in an extensible header, and every reader takes them in a plain one.
  const extended = channels > 2 && encoding === PCM;
  const common = [
    ...integer(2, extended ? EXTENSIBLE : encoding),
    ...integer(2, channels),
    ...integer(4, sampleRate),
    ...integer(4, sampleRate * frameBytes(format)),
    ...integer(2, frameBytes(format)),
    ...integer(2, bits),
  ];
  if (!extended) return chunk('fmt ', encoding === PCM ? common : [...common, ...integer(2, 0)]);
  // A speaker mask of 0 sends the channels to a device's outputs in order, and keeps brightness out of any downmix.
  const extension = [...integer(2, bits), ...integer(4, 0), ...integer(2, encoding), ...GUID_TAIL];
  return chunk('fmt ', [...common, ...integer(2, extension.length), ...extension]);
}

/** What goes before and after the samples of a file that is written in order. Past 4 GB it is RF64. */
export function wavWrapping(
  format: WavFormat,
  frames: number,
): Record<'head' | 'tail', Uint8Array<ArrayBuffer>> {
  const size = frames * frameBytes(format);
  const tail = new Uint8Array(size % 2);
  const chunks = [
    ...formatChunk(format),
    ...(format.bits === 32 ? chunk('fact', integer(4, Math.min(frames, MAX_SIZE))) : []),
  ];
  const riffSize = 4 + chunks.length + 8 + size + tail.length;
  const large = riffSize >= MAX_SIZE;
  const sizes = large
    ? chunk('ds64', [riffSize + 36, size, frames].flatMap((each) => integer(8, each)).concat(integer(4, 0)))
    : [];
  const head = Uint8Array.from([
    ...ascii(large ? 'RF64' : 'RIFF'),
    ...integer(4, large ? MAX_SIZE : riffSize),
    ...ascii('WAVE'),
    ...sizes,
    ...chunks,
    ...ascii('data'),
    ...integer(4, large ? MAX_SIZE : size),
  ]);
  return { head, tail };
}

/** The first `frames` of each channel, interleaved. Integers are rounded, and stop at ±1. */
export function wavSamples(
  format: WavFormat,
  channels: readonly Float32Array[],
  frames: number,
  into = new ArrayBuffer(frames * frameBytes(format)),
): Uint8Array<ArrayBuffer> {
  const view = new DataView(into);
  const [width, stride, scale] = [format.bits / 8, frameBytes(format), 2 ** (format.bits - 1)];
  channels.forEach((samples, channel) => {
    for (let i = 0, at = channel * width; i < frames; i++, at += stride) {
      if (format.bits === 32) {
        view.setFloat32(at, samples[i]!, true);
        continue;
      }
      const level = Math.max(-scale, Math.min(scale - 1, Math.round(samples[i]! * scale)));
      for (let byte = 0; byte < width; byte++) view.setUint8(at + byte, level >> (8 * byte));
    }
  });
  return new Uint8Array(into, 0, frames * stride);
}
