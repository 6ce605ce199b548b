import { DAMAGED, silence, type Track, type Warn } from './sound-file';

/** A stretch of a compressed file that can be decoded by itself. It ends where the next begins. */
export interface DecodableRange {
  /** Its first frame. The first segment's is below 0 if the encoder put a delay in front. */
  readonly start: number;
  readonly end: number;
  /** The samples up to `end`. What comes out before `start` only warmed the decoder up. */
  decode(): Promise<Float32Array[]>;
}

/** Decoded segments that are kept: enough for two readers, each across a join. */
const KEPT = 4;

/** A track that decodes only the segments that are read. A sample is the same however it is reached. */
export function segmentedTrack(
  layout: Pick<Track, 'sampleRate' | 'channels' | 'frames'>,
  segments: readonly DecodableRange[],
  warn: Warn,
): Track {
  const kept = new Map<DecodableRange, Promise<Float32Array[]>>();

  function decoded(segment: DecodableRange): Promise<Float32Array[]> {
    const lanes = kept.get(segment) ?? segment.decode();
    kept.delete(segment);
    kept.set(segment, lanes);
    if (kept.size > KEPT) kept.delete(kept.keys().next().value!);
    return lanes;
  }

  async function read(start: number, count: number): Promise<Float32Array[]> {
    const lanes = silence(layout.channels, count);
    for (const segment of segments.filter((each) => each.end > start && each.start < start + count)) {
      const source = await decoded(segment);
      const origin = segment.end - (source[0]?.length ?? 0);
      const wanted = Math.max(start, segment.start);
      if (origin > wanted) warn(DAMAGED);
      const [from, to] = [Math.max(wanted, origin), Math.min(start + count, segment.end)];
      if (from >= to) continue;
      lanes.forEach((lane, channel) => {
        lane.set((source[channel] ?? source[0]!).subarray(from - origin, to - origin), from - start);
      });
    }
    return lanes;
  }
  return { ...layout, read, close: () => kept.clear() };
}
