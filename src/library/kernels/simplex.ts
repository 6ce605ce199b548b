import { add, atMost, floor, fract, less, max, mul, pow, square, sub } from '../../graph/arithmetic';
import { signal, type Signal } from '../../graph/signal';
import { hash } from './hash';

/** Brings the largest sum that the corners can have, in three dimensions, to 1. */
const SCALE = 62;
/** Each takes other digits of a corner's hash, for one axis of its gradient. */
const DIGITS = [1, 61, 3719];

const total = (terms: readonly Signal[]): Signal => terms.reduce((sum, term) => add(sum, term), signal(0));

/** Perlin's simplex noise in one, two or three dimensions: smooth, within ±1, with features about 1 apart. */
export function simplexAt(place: readonly Signal[], seed: Signal): Signal {
  const { length } = place;
  const [skew, unskew] = [(Math.sqrt(length + 1) - 1) / length, (1 - 1 / Math.sqrt(length + 1)) / length];
  const slant = mul(total(place), skew);
  const skewed = place.map((along) => add(along, slant));
  const [cell, within] = [skewed.map(floor), skewed.map(fract)];
  const back = mul(total(within), unskew);
  // The way through the corners steps along the axes in order of how far along each the place is.
  const ranks = within.map((own, i) =>
    total(within.flatMap((other, j) => (j === i ? [] : (j < i ? atMost : less)(own, other)))),
  );
  const corners = Array.from({ length: length + 1 }, (_, corner) => {
    const steps = ranks.map((rank) => (corner % length === 0 ? signal(corner / length) : less(rank, corner)));
    const offsets = within.map((part, i) => add(sub(sub(part, back), steps[i]!), corner * unskew));
    const chance = hash(seed, ...cell.map((index, i) => add(index, steps[i]!)));
    const slope = total(
      offsets.map((offset, i) => mul(offset, sub(mul(2, fract(mul(chance, DIGITS[i]!))), 1))),
    );
    return mul(slope, pow(max(sub(0.5, total(offsets.map(square))), 0), 4));
  });
  return mul(total(corners), SCALE);
}
