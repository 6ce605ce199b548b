import { FormatError } from '../text';
import { tagAt } from './bytes';
import { type Mapping, mappingOf } from './ogg-mappings';
import { CLOSES, OPENS, Packets, type Page, pagesOf } from './ogg-pages';
import { type Segment, segmentedTrack } from './segments';
import { checkLayout, CUT_SHORT, cutBefore, type Track, unsupported, type Warn } from './sound-file';

/** Samples in a segment, at least. */
const SEGMENT = 2 ** 17;
/** Samples that are decoded before a segment, at least. Opus takes the longest to settle. */
const RUN_UP = 2 ** 15;
/** No packet holds more samples than this, so a page that claims more is wrong. */
const MAX_PER_PAGE = 255 * 2 ** 16;

/** A page on which a packet of sound ends. */
type Stop = Pick<Page, 'start' | 'end' | 'granule'>;

interface Stream {
  readonly serial: number;
  readonly mapping: Mapping;
  readonly headers: Uint8Array[];
  readonly stops: Stop[];
  /** The byte after the last header's page. */
  opening: number;
  closed: boolean;
}

/** The first stream of sound in the file: Vorbis, Opus or FLAC. */
export async function openOgg(file: Blob, warn: Warn): Promise<Track> {
  const stream = await survey(file, warn);
  const { mapping, stops } = stream;
  if (stops.length === 0) throw cutBefore('Ogg', 'samples');
  if (!stream.closed) warn(CUT_SHORT);
  const lengthOf = (lanes: Float32Array[]): number => lanes[0]?.length ?? 0;

  /** Decodes the packets that end on the stops from `from` to `to`. */
  async function decode(from: number, to: number): Promise<Float32Array[]> {
    const start = from === 0 ? stream.opening : stops[from]!.start;
    return mapping.decode(stream.headers, await packetsIn(file.slice(start, stops[to]!.end), stream));
  }

  // A recording from the middle of a broadcast does not count from 0.
  const last = stops.length - 1;
  const opening = lengthOf(await decode(0, 0));
  const zero = last === 0 ? 0 : Math.max(0, stops[0]!.granule - opening);
  const placeOf = (stop: number): number => stops[stop]!.granule - zero - mapping.delay;

  const segments: Segment[] = [];
  for (let first = 0, to = 0; to <= last; to++) {
    const start = first === 0 ? -mapping.delay : placeOf(first - 1);
    const end = placeOf(to);
    if (end - start < SEGMENT && to < last) continue;
    let from = first;
    while (from > 0 && start - placeOf(from) < RUN_UP) from--;
    // The last page counts fewer samples than it holds, so they are measured from the page before.
    const trimmed = async (): Promise<Float32Array[]> => {
      const kept =
        last === 0 ? end - start : lengthOf(await decode(from, last - 1)) + end - placeOf(last - 1);
      return (await decode(from, last)).map((lane) => lane.subarray(0, kept));
    };
    segments.push({ start, end, decode: to === last ? trimmed : () => decode(from, to) });
    first = to + 1;
  }
  const { sampleRate, channels } = mapping;
  return segmentedTrack({ sampleRate, channels, frames: placeOf(last) }, segments, warn);
}

/** Reads the headers, and notes where every page of sound is. */
async function survey(file: Blob, warn: Warn): Promise<Stream> {
  const packets = new Packets();
  let stream: Stream | undefined;
  let other: string | undefined;
  for await (const page of pagesOf(file)) {
    if (stream?.closed && page.flags & OPENS) {
      warn('The file holds several recordings in a row, and only the first plays.');
      break;
    }
    if (!stream && page.flags & OPENS) {
      const mapping = mappingOf(page.body);
      if (mapping) checkLayout(mapping);
      stream = mapping && { serial: page.serial, mapping, headers: [], stops: [], opening: 0, closed: false };
      other ??= /Speex|theora/.exec(tagAt(page.body, 0, 8))?.[0] ?? 'an unknown codec';
    }
    if (page.serial === stream?.serial) note(stream, page, packets);
  }
  if (stream) return stream;
  throw other
    ? unsupported(`an Ogg file of ${other.replace('theora', 'video alone')}`)
    : cutBefore('Ogg', 'format');
}

function note(stream: Stream, page: Page, packets: Packets): void {
  const { mapping, headers, stops } = stream;
  const { start, end, granule } = page;
  stream.closed ||= (page.flags & CLOSES) !== 0;
  let sounds = stops.length > 0;
  for (const packet of sounds ? [] : packets.take(page)) {
    sounds ||= !mapping.isHeader(packet, headers.length);
    if (!sounds) {
      headers.push(packet);
      stream.opening = end;
    }
  }
  const before = stops.at(-1)?.granule;
  if (!sounds || granule < (before ?? 0)) return;
  if (granule - (before ?? granule) > MAX_PER_PAGE)
    throw new FormatError(`This Ogg file is damaged: its count of samples leaps at byte ${start}.`);
  stops.push({ start, end, granule });
}

async function packetsIn(part: Blob, { serial }: Stream): Promise<Uint8Array[]> {
  const joiner = new Packets();
  const packets: Uint8Array[] = [];
  for await (const page of pagesOf(part)) if (page.serial === serial) packets.push(...joiner.take(page));
  return packets.filter((packet) => packet.length > 0);
}
