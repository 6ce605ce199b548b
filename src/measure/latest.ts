import { measure, type Measurement, WINDOW } from '.';

/** Seconds of the usual stretch. */
export const STRETCH = WINDOW / 48_000;
/** Hertz. A tone above this does not survive the thinning of a long stretch. */
const SLOW = 100;

function thinned(lane: Float32Array, by: number): Float32Array {
  const skipped = lane.length % by;
  const means = new Float32Array(Math.floor(lane.length / by));
  for (let i = skipped; i < lane.length; i++) means[Math.floor((i - skipped) / by)]! += lane[i]! / by;
  return means;
}

/** Measures the end of some samples, or all of them if a channel may be too slow for that. */
export function measureLatest({ x, y }: Record<'x' | 'y', Float32Array>, rate: number): Measurement {
  const count = Math.round(STRETCH * rate);
  const usual = measure({ x: x.subarray(-count), y: y.subarray(-count) }, rate);
  const maybeSlow = ({ x, y }: Measurement): boolean =>
    [x, y].every((tone) => typeof tone === 'string' || tone.frequency < SLOW);
  const by = Math.floor(x.length / WINDOW);
  if (by < 2 || usual.repeats || ![usual.x, usual.y].includes('unsteady') || !maybeSlow(usual)) return usual;
  const long = measure({ x: thinned(x, by), y: thinned(y, by) }, rate / by);
  return maybeSlow(long) && ![long.x, long.y].includes('unsteady') ? long : usual;
}
