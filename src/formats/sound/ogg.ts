import { Packets, pagesOf } from './ogg-pages';
import { type Stream, survey } from './ogg-survey';
import { inSequence } from './parts';
import { type DecodableRange, segmentedTrack } from './segments';
import { CUT_SHORT, cutBefore, type Track, type Warn } from './sound-file';

/** Samples in a segment, at least. */
const SEGMENT = 2 ** 17;
/** Samples that are decoded before a segment, at least. Opus takes the longest to settle. */
const RUN_UP = 2 ** 15;

const lengthOf = (lanes: readonly Float32Array[]): number => lanes[0]?.length ?? 0;

/** Vorbis, Opus or FLAC. */
export async function openOgg(file: Blob, warn: Warn): Promise<Track> {
  const streams = await survey(file, warn);
  const sounding = streams.filter(({ stops }) => stops.length > 0);
  if (sounding.length === 0) throw cutBefore('Ogg', 'samples');
  if (streams.some(({ closed }) => !closed)) warn(CUT_SHORT);
  const tracks: Track[] = [];
  for (const stream of sounding) tracks.push(await trackOf(file, stream, warn));
  return inSequence(tracks, warn);
}

async function trackOf(file: Blob, stream: Stream, warn: Warn): Promise<Track> {
  const { mapping, stops } = stream;
  const decode = (from: number, to: number): Promise<Float32Array[]> => decodeStops(file, stream, from, to);

  // A recording from the middle of a broadcast does not count from 0.
  const last = stops.length - 1;
  const zero = Math.max(0, stops[0]!.granule - lengthOf(await decode(0, 0)));
  const placeOf = (stop: number): number => (stop < 0 ? 0 : stops[stop]!.granule - zero) - mapping.delay;

  /** The last page counts fewer samples than it holds, so they are measured from the page before. */
  async function decodeEnding(from: number): Promise<Float32Array[]> {
    const before = from < last ? lengthOf(await decode(from, last - 1)) : 0;
    const length = before + placeOf(last) - placeOf(last - 1);
    return (await decode(from, last)).map((lane) => lane.subarray(0, length));
  }

  const segments: DecodableRange[] = [];
  for (let first = 0, to = 0; to <= last; to++) {
    const [start, end] = [placeOf(first - 1), placeOf(to)];
    if (to < last && end - start < SEGMENT && !stops[to + 1]!.afterGap) continue;
    let from = first;
    while (from > 0 && start - placeOf(from) < RUN_UP && !stops[from]!.afterGap) from--;
    segments.push({ start, end, decode: () => (to === last ? decodeEnding(from) : decode(from, to)) });
    first = to + 1;
  }
  const { sampleRate, channels } = mapping;
  return segmentedTrack({ sampleRate, channels, frames: placeOf(last) }, segments, warn);
}

/** Decodes the packets that end on the stops from `from` to `to`. */
async function decodeStops(file: Blob, stream: Stream, from: number, to: number): Promise<Float32Array[]> {
  const { serial, mapping, headers, stops, opening } = stream;
  const part = file.slice(from === 0 ? opening : stops[from]!.start, stops[to]!.end);
  const joiner = new Packets();
  const packets: Uint8Array[] = [];
  for await (const page of pagesOf(part)) if (page.serial === serial) packets.push(...joiner.take(page));
  return mapping.decode(
    headers,
    packets.filter((packet) => packet.length > 0),
  );
}
