import { expect, test } from 'vitest';
import { FramePlanner } from '../../../src/library/animation/planner';
import { wireOf } from '../../../src/library/drawing/wire';

// Line Art is like this. As its lines merge they are broken into pieces, and the planner must still come to an end.
test.each([1, 2, 3])('a tangle of short curves that nearly meet is planned (%i)', (seed) => {
  const random = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647 - 0.5;
  const strokes = Array.from({ length: 300 }, () => {
    const place = [random(), random()];
    return Array.from({ length: 10 }, (_, i) => (place[i % 2] += random() / 12));
  });
  const { data, route } = new FramePlanner({ solid: false, coloured: false }).next(wireOf(strokes));
  expect(route.detail).toBeGreaterThan(1000);
  expect(data.length).toBeGreaterThan(route.detail);
});
