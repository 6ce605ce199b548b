// Given a canvas, each browser picks its own matrix and range. So the encoder is given finished YUV.
import type { EncodedPacket, VideoCodec } from 'mediabunny';
import { tagH264Configuration, tagH264Frame } from './h264';

export const BT709 = {
  primaries: 'bt709',
  transfer: 'bt709',
  matrix: 'bt709',
  fullRange: false,
} as const satisfies VideoColorSpaceInit;

/** The shares of luma, from ITU-R BT.709, part 3. */
const RED = 0.2126;
const BLUE = 0.0722;
const GREEN = 1 - RED - BLUE;
/** Limited range: luma runs from 16 to 235, and chroma from 16 to 240. Chroma is worked out from sums of four pixels. */
const TO_Y = 219 / 255;
const TO_U = 224 / 255 / (2 * (1 - BLUE)) / 4;
const TO_V = 224 / 255 / (2 * (1 - RED)) / 4;

/**
 * Turns RGBA, bottom row first, into limited-range BT.709 in the I420 layout: luma, top row first, and then
 * U and V for each block of 2 × 2 pixels. Both sides must be even.
 */
export function toYuv(rgba: Uint8Array, width: number, height: number, yuv: Uint8Array): void {
  const pixels = width * height;
  let block = 0;
  for (let top = 0; top < height; top += 2) {
    for (let left = 0; left < width; left += 2, block++) {
      let blueExcess = 0;
      let redExcess = 0;
      for (let corner = 0; corner < 4; corner++) {
        const row = top + (corner >> 1);
        const column = left + (corner & 1);
        const at = 4 * ((height - 1 - row) * width + column);
        const luma = RED * rgba[at]! + GREEN * rgba[at + 1]! + BLUE * rgba[at + 2]!;
        // Storing drops the fraction, so the added half rounds.
        yuv[row * width + column] = 16.5 + TO_Y * luma;
        redExcess += rgba[at]! - luma;
        blueExcess += rgba[at + 2]! - luma;
      }
      yuv[pixels + block] = 128.5 + TO_U * blueExcess;
      yuv[pixels + pixels / 4 + block] = 128.5 + TO_V * redExcess;
    }
  }
}

type Tagger = (packet: EncodedPacket, metadata: EncodedVideoChunkMetadata | undefined) => void;

/**
 * Makes a function that marks an encoder's output, in place, as limited-range BT.709: for the container, and
 * in an H.264 or VP9 stream. Encoders keep the values that they are given, but not all keep the labels. Safari's
 * calls all H.264 full range, which would make black grey, and others leave the stream unmarked.
 */
export function tagColours(codec: VideoCodec): Tagger {
  /** Bytes that give the length of each unit in an H.264 frame. */
  let lengthSize: number | undefined;
  return (packet, metadata) => {
    const config = metadata?.decoderConfig;
    if (config) config.colorSpace = BT709;
    if (codec === 'avc') {
      if (config?.description) {
        const record = bytesOf(config.description);
        lengthSize = (record[4]! & 3) + 1;
        config.description = tagH264Configuration(record);
      }
      if (lengthSize && packet.type === 'key') {
        const data = tagH264Frame(packet.data, lengthSize);
        Object.assign(packet, { data, byteLength: data.length });
      }
    } else if (codec === 'vp9') {
      // The fields after the fourth repeat the colours, and would overrule `colorSpace` in an MP4.
      if (config) config.codec = config.codec.split('.').slice(0, 4).join('.');
      tagVp9Frame(packet.data);
    }
  };
}

const bytesOf = (source: AllowSharedBufferSource): Uint8Array =>
  ArrayBuffer.isView(source)
    ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength)
    : new Uint8Array(source);

/**
 * In profile 0, a key frame begins with the bits 100000, two flags and a sync code of three bytes. Then come
 * three bits of colour space, where 2 is BT.709, and one for full range (VP9 specification, 6.2).
 */
function tagVp9Frame(frame: Uint8Array): void {
  if (frame[0]! >> 2 === 0b100000) frame[4] = (2 << 5) | (frame[4]! & 0x0f);
}
