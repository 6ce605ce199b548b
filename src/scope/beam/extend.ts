import { REACH } from './sinc';

/** Samples that the fit looks at. More would carry a corner's bend into the straight part after it. */
const FITTED = 5;

/**
 * Continues a run of `count` samples (at least 2) past its sample `end`, far enough for the sinc to read.
 * `direction` is 1 to go on in time and −1 to go back; the ring's length is a power of two.
 *
 * The steps d of a sinusoid about any centre obey d[n+1] = c·d[n] − d[n−1], and a line or a parabola is
 * the case c = 2. Fitting c therefore continues circles, ellipses and Lissajous figures exactly.
 */
export function extend(ring: Float64Array, end: number, count: number, direction: 1 | -1): void {
  const mask = ring.length - 1;
  const step = (back: number): number =>
    ring[(end - direction * back) & mask]! - ring[(end - direction * (back + 1)) & mask]!;

  let [product, power] = [0, 0];
  for (let back = 1; back < Math.min(count, FITTED) - 2; back++) {
    product += step(back) * (step(back - 1) + step(back + 1));
    power += step(back) ** 2;
  }
  // Beyond ±2 the recurrence grows exponentially.
  const c = power > 0 ? Math.max(-2, Math.min(2, product / power)) : 2;

  let [value, last, before] = [ring[end & mask]!, step(0), step(count > 2 ? 1 : 0)];
  for (let ahead = 1; ahead < REACH; ahead++) {
    [last, before] = [c * last - before, last];
    value += last;
    ring[(end + direction * ahead) & mask] = value;
  }
}
