import { expect, test } from 'vitest';
import { compile } from '../../../src';
import { tidy } from '../../../src/features/sketch/tidy';
import { writeSketch } from '../../../src/features/sketch/write';
import type { Place } from '../../../src/library/drawing/simplify';

/** A hand's line through some corners, with a tremor. */
const drawn = (...corners: Place[]): Place[] =>
  corners.slice(1).flatMap(([x, y], side) =>
    Array.from({ length: 51 }, (_, i): Place => {
      const [fromX, fromY] = corners[side];
      return [
        fromX + ((x - fromX) * i) / 50 + 0.003 * Math.sin(i * Math.PI * 0.7),
        fromY + ((y - fromY) * i) / 50,
      ];
    }),
  );
const near = (...places: Place[]) => places.map((place) => place.map((value) => expect.closeTo(value, 1.5)));

test('a loop keeps only its corners, from the top and anticlockwise, wherever it began', () => {
  const sketch = tidy(drawn([0, -0.5], [-0.5, -0.5], [0, 0.6], [0.5, -0.5], [0.05, -0.5]));
  expect(sketch).toEqual({ closed: true, points: near([0, 0.6], [-0.5, -0.5], [0.5, -0.5]) });
});

test('an open line stays open, and a click is no sketch', () => {
  expect(tidy(drawn([-0.8, 0], [0, 0.5], [0.8, 0]))).toEqual({
    closed: false,
    points: near([-0.8, 0], [0, 0.5], [0.8, 0]),
  });
  expect([
    tidy([]),
    tidy([
      [0.1, 0.1],
      [0.11, 0.1],
    ]),
  ]).toEqual([undefined, undefined]);
});

test('later sketches are key frames, inside whatever has been done to the first', async () => {
  const sketch = {
    closed: false,
    points: [
      [-0.001, 0.5],
      [0.123, 1],
    ] as Place[],
  };
  let text = writeSketch('// sketch1 is to come', sketch, 'frame');
  expect(text).toBe('// sketch1 is to come\n\nsketch1\n\nsketch1 = path([\n  (0, 0.5), (0.12, 1)\n])');
  text = text.replace('\nsketch1\n', '\nsketch1 |> spin(1)\n');
  for (const joining of ['frame', 'frame', 'beside'] as const) text = writeSketch(text, sketch, joining);
  expect(text).toContain('\nmorph([sketch1, sketch2, sketch3]) |> spin(1)\n');
  expect(text).toContain('\nsketch4\n');
  expect((await compile(text)).warnings).toEqual([]);
});
