import { expect, test } from 'vitest';
import { compile } from '../../../src';
import { applyEdits } from '../../../src/document/edit';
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
const written = (...[text, ...rest]: Parameters<typeof writeSketch>) =>
  applyEdits(text, writeSketch(text, ...rest));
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
  let text = written('// sketch1 is to come', sketch, 'frame');
  expect(text).toBe('// sketch1 is to come\n\nsketch1\n\nsketch1 = path([\n  (0, 0.5), (0.12, 1)\n])\n');
  text = text.replace('\nsketch1\n', '\nsketch1 |> spin(1)\n');
  for (const joining of ['frame', 'frame', 'beside'] as const) text = written(text, sketch, joining);
  expect(text).toContain('\nmorph([sketch1, sketch2, sketch3]) |> spin(1)\n');
  expect(text).toContain('\nsketch4\n');
  expect((await compile(text)).warnings).toEqual([]);
});

const LINE = {
  closed: false,
  points: [
    [0, 0],
    [1, 1],
  ] as Place[],
};

test.each(['beside', 'frame'] as const)(
  'a first sketch (%s) keeps a figure that is written as x and y',
  (joining) => {
    expect(written('x = sine()\ny = sine(3)', LINE, joining).split('\n')).toEqual(
      expect.arrayContaining(['sketch1', '(x, y)']),
    );
  },
);

test('a parameter or a field that is named like a sketch is no use of it', () => {
  const text = 'sketch1 = circle()\nsketch1\nf(sketch1) = sketch1\n';
  expect(written(text, LINE, 'frame')).toContain('\nmorph([sketch1, sketch2])\nf(sketch1) = sketch1\n');
});

test('a new frame leaves alone all that lies between the last use and the end', () => {
  const edits = writeSketch('sketch1 * slider(1)\nsketch1 = circle()\n', LINE, 'frame');
  expect(edits).toMatchObject([
    { start: 0, end: 7 },
    { start: 39, end: 39 },
  ]);
});

test.each([
  ['sketch1 = circle()\nsketch1', /\nmorph\(\[sketch1, sketch2\]\)\n\nsketch2 = path/],
  ['sketch1 = circle()\nsketch1 |> spin(', /\nsketch2 = path[^]*\nmorph\(\[sketch1, sketch2\]\) \|> spin\($/],
])('the frame after %j is not mixed up with its definition', (text, expected) => {
  expect(written(text, LINE, 'frame')).toMatch(expected);
});
