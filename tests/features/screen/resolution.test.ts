import { expect, test } from 'vitest';
import { Resolution } from '../../../src/features/screen/resolution';

/** The scale in each frame, on a 60 Hz display whose frames cost `cost(scale, time)` milliseconds. */
function scales(seconds: number, cost: (scale: number, time: number) => number): number[] {
  const resolution = new Resolution();
  const seen: number[] = [];
  for (let time = 0; time < seconds * 1000; time += Math.ceil(cost(resolution.scale, time) * 0.06) / 0.06) {
    resolution.frame(time);
    seen.push(resolution.scale);
  }
  return seen;
}

test.each([
  ['a fast machine', () => 5],
  ['a display held to 30 Hz', () => 33],
  ['a stall every second', (_: number, time: number) => (time % 1000 < 20 ? 400 : 5)],
])('%s keeps every pixel', (_, cost) => {
  expect(Math.min(...scales(20, cost))).toBe(1);
});

test('late frames lower the scale as far as is needed, and no further', () => {
  const cost = (scale: number): number => 70 * scale ** 2;
  const scale = scales(20, cost).at(-1)!;
  expect(cost(scale)).toBeLessThan(34);
  expect(cost(scale)).toBeGreaterThan(20);
});

test('the scale comes back when the load goes', () => {
  const seen = scales(30, (_, time) => (time < 5000 ? 200 : 5));
  expect(Math.min(...seen)).toBeLessThan(0.5);
  expect(seen.at(-1)).toBe(1);
});

test('a machine on the edge does not keep changing its mind', () => {
  const seen = scales(600, (scale) => (scale === 1 ? 50 : 10));
  expect(seen.filter((scale, i) => scale > seen[i - 1]!).length).toBeLessThanOrEqual(4);
});
