import { tagAt, viewOf } from '../bytes';
import { FormatError } from '../text';
import { decodePackets } from './codec';
import { flacFrameAt, readStreamInfo, STREAM_INFO } from './flac-frame';
import { CLOSES, OPENS, Packets, type Page, pagesOf } from './ogg-pages';
import { checkParts } from './parts';
import { checkLayout, concatenated, cutBefore, unsupported, type Warn } from './sound-file';

/** No packet holds more than 2¹⁶ samples, so a page that claims more than this is wrong. */
const MAX_PER_PAGE = 255 * 2 ** 16;
const FOREIGN = { Speex: 'Speex', theora: 'video alone' };

/** A page on which a packet of sound ends. */
export interface Stop extends Pick<Page, 'start' | 'end' | 'granule'> {
  /** Whether a page is missing since the stop before. */
  readonly afterGap: boolean;
}

/** One stream of an Ogg file: its headers, and where each page of its sound is. */
export class Stream {
  readonly headers: Uint8Array[] = [];
  readonly stops: Stop[] = [];
  /** The byte after the last header's page. */
  opening = 0;
  closed = false;
  private readonly packets = new Packets();
  private sounding = false;
  private sequence = -1;
  private gap = false;

  constructor(
    readonly serial: number,
    readonly mapping: Mapping,
  ) {
    checkLayout(mapping);
  }

  note(page: Page): void {
    const { start, end, granule, sequence } = page;
    this.closed ||= (page.flags & CLOSES) !== 0;
    this.gap ||= sequence !== this.sequence + 1;
    this.sequence = sequence;
    if (!this.sounding) this.readHeaders(page);
    const before = this.stops.at(-1)?.granule;
    if (!this.sounding || granule < (before ?? 0)) return;
    if (granule - (before ?? granule) > MAX_PER_PAGE)
      throw new FormatError(`This Ogg file is damaged: its count of samples leaps at byte ${start}.`);
    this.stops.push({ start, end, granule, afterGap: this.gap });
    this.gap = false;
  }

  private readHeaders(page: Page): void {
    for (const packet of this.packets.take(page)) {
      this.sounding = !this.mapping.isHeader(packet, this.headers.length);
      if (this.sounding) return;
      this.headers.push(packet);
      this.opening = page.end;
    }
  }
}

/** The recordings of a file, in order. Where streams play together, as a film's do, it is the first with sound. */
export async function survey(file: Blob, warn: Warn): Promise<Stream[]> {
  const streams: Stream[] = [];
  let stream: Stream | undefined;
  let foreign: string | undefined;
  let leftOut: string | undefined;
  /** The streams of one recording all open before any of them goes on. */
  let opening = false;
  for await (const page of pagesOf(file)) {
    const opens = (page.flags & OPENS) !== 0;
    if (opens && !opening) [leftOut, foreign, stream] = [leftOut ?? foreign, undefined, undefined];
    opening = opens;
    if (opens && !stream) {
      const mapping = mappingOf(page.body);
      const signature = tagAt(page.body, 0, 8);
      stream = mapping && new Stream(page.serial, mapping);
      if (stream) checkParts(streams.push(stream));
      const name = Object.entries(FOREIGN).find(([word]) => signature.includes(word))?.[1];
      foreign = stream ? undefined : (name ?? 'an unknown codec');
    }
    if (page.serial === stream?.serial) stream.note(page);
  }
  leftOut ??= foreign;
  if (streams.length === 0)
    throw leftOut ? unsupported(`an Ogg file of ${leftOut}`) : cutBefore('Ogg', 'format');
  if (leftOut) warn(`A part of the file is ${leftOut}, which cannot be read, and is left out.`);
  return streams;
}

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
