import type { EncodedPacket, VideoCodec } from 'mediabunny';
import { tagH264Configuration, tagH264Frame } from './h264';
import { BT709 } from './yuv';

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
