import { expect } from 'vitest';
import { gap, play, TAU } from '../../play';

/** Samples in a cycle. */
export const CYCLE = 4800;

export type Place = number[];

/** One cycle of a shape, with its depth. */
export async function cycleOf(shape: string) {
  const [{ x, y, brightness }, { x: z }] = await Promise.all(
    [`(${shape})`, `((${shape}) + (0, 0, 0)).z`].map((drawn) => play(`freq = 10\n${drawn}`, CYCLE)),
  );
  return { x, y, z, brightness, places: Array.from(x, (_, i): Place => [x[i], y[i], z[i]]) };
}

export const apart = (p: Place, q: Place) => Math.hypot(...p.map((value, axis) => value - (q[axis] ?? 0)));
export const polar = (radius: number, turns: number): Place => [
  radius * Math.cos(TAU * turns),
  radius * Math.sin(TAU * turns),
  0,
];
export const thereAndBack = (u: number) => 1 - Math.abs(2 * u - 1);

/** Checks that a shape matches a formula of its position in the cycle and of the time. */
export async function expectFormula(
  shape: string,
  formula: (u: number, t: number) => Place,
  tolerance = 1e-4,
) {
  const { places } = await cycleOf(shape);
  expect(
    gap(
      places.map((place, i) => apart(place, formula(i / CYCLE, i / 48_000))),
      () => 0,
    ),
    shape,
  ).toBeLessThan(tolerance);
}

/** How far the lengths of lit strokes stray from their median, as a share of it. The 2% at each extreme, which cut corners, are left out. */
export function unevenness({ places, brightness }): number {
  const strides = places
    .flatMap((place, i) => (i > 0 && brightness[i] > 0 ? apart(place, places[i - 1]) : []))
    .sort((a, b) => a - b);
  const at = (share: number) => strides[Math.floor(share * strides.length)];
  return (at(0.98) - at(0.02)) / at(0.5) / 2;
}

export const litLength = ({ places, brightness }) =>
  places.reduce((sum, place, i) => sum + (i > 0 && brightness[i] > 0 ? apart(place, places[i - 1]) : 0), 0);

/** The longest stroke that is lit. A jump that is not blanked shows here. */
export const longestLit = ({ places, brightness }) =>
  Math.max(...places.map((place, i) => (i > 0 && brightness[i] > 0 ? apart(place, places[i - 1]) : 0)));

export const nearest = ({ places }, to: Place) => Math.min(...places.map((place) => apart(place, to)));
