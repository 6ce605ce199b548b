import { tagAt, viewOf } from '../bytes';
import { decodePackets } from './codec';
import { flacFrameAt, readStreamInfo, STREAM_INFO } from './flac-frame';
import { concatenated } from './sound-file';

/** How one codec lives in Ogg. */
export interface Mapping {
  readonly sampleRate: number;
  readonly channels: number;
  /** Samples at the start that are not the recording's. */
  readonly delay: number;
  /** Whether a packet is a header, given how many came before it. */
  isHeader(packet: Uint8Array, index: number): boolean;
  decode(headers: readonly Uint8Array[], packets: readonly Uint8Array[]): Promise<Float32Array[]>;
}

/** The Vorbis I specification, section 4.2.2. */
function vorbis(header: DataView): Mapping {
  const layout = { sampleRate: header.getUint32(12, true), channels: header.getUint8(11) };
  return {
    ...layout,
    delay: 0,
    isHeader: (_, index) => index < 3,
    decode: (headers, packets) => decodePackets({ name: 'vorbis', ...layout, headers }, packets),
  };
}

/** RFC 7845. Opus has one rate, whatever the recording's was. */
function opus(header: DataView): Mapping {
  const layout = { sampleRate: 48_000, channels: header.getUint8(9) };
  const gain = 10 ** (header.getInt16(16, true) / 256 / 20);
  return {
    ...layout,
    delay: header.getUint16(10, true),
    isHeader: (_, index) => index < 2,
    async decode([head], packets) {
      // Decoders differ in whether they apply the delay and the gain, so they are told of neither.
      const plain = head!.slice().fill(0, 10, 12).fill(0, 16, 18);
      const lanes = await decodePackets({ name: 'opus', ...layout, headers: [plain] }, packets);
      return gain === 1 ? lanes : lanes.map((lane) => lane.map((value) => value * gain));
    },
  };
}

const FLAC_PREAMBLE = 17;

/** RFC 9639, section 10.1. */
function flac(header: DataView): Mapping {
  const info = readStreamInfo(new Uint8Array(header.buffer, header.byteOffset + FLAC_PREAMBLE));
  return {
    sampleRate: info.sampleRate,
    channels: info.channels,
    delay: 0,
    isHeader: (packet) => packet[0] !== 0xff,
    decode(_, packets) {
      const frames = packets.map((packet) => flacFrameAt(packet, 0, info)?.lanes ?? []);
      return Promise.resolve(concatenated(frames, info.channels));
    },
  };
}

const MAPPINGS = [
  { magic: '\x01vorbis', size: 30, read: vorbis },
  { magic: 'OpusHead', size: 19, read: opus },
  { magic: '\x7fFLAC', size: FLAC_PREAMBLE + STREAM_INFO, read: flac },
];

/** By a stream's first packet. */
export function mappingOf(packet: Uint8Array): Mapping | undefined {
  return MAPPINGS.find(
    ({ magic, size }) => packet.length >= size && tagAt(packet, 0, magic.length) === magic,
  )?.read(viewOf(packet));
}
