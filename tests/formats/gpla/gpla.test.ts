import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as gpla from '../../../src/formats/gpla';
import { FormatError } from '../../../src/formats/text';
import type { Wire } from '../../../src/library/drawing/wire';
import { bytesOf, drawn, refusal } from '../../drawn';
import { mismatch, type Segment } from '../../segments';
import {
  binaryLine,
  binaryOf,
  type Frame,
  type Item,
  itemsOf,
  jsonLine,
  jsonOf,
  landingOn,
  letter,
  packed,
  seen,
} from './samples';

const { readGplaLine } = gpla;
const readGpla = (bytes: Uint8Array) => gpla.readGpla(bytes).contents;

const RUNS = Number(process.env.FUZZ ?? 500);

function segmentsOf({ points, edges }: Wire): Segment[] {
  const place = (i: number) => [points[3 * edges[i]], points[3 * edges[i] + 1]];
  return Array.from({ length: edges.length / 2 }, (_, i) => [place(2 * i), place(2 * i + 1)]);
}

const near = (segments: Segment[]) =>
  segments.map((ends) => ends.map((end) => end.map((value) => expect.closeTo(value, 6))));

describe.each<[string, (frame: Frame) => Wire]>([
  ['a binary file', (frame) => readGpla(binaryOf([frame])).frame(0)],
  ['a JSON file', (frame) => readGpla(bytesOf(jsonOf([frame]))).frame(0)],
  ['a binary line', (frame) => readGplaLine(binaryLine(frame).trim())],
  ['a JSON line', (frame) => readGplaLine(jsonLine(frame).trim())],
])('%s', (_, read) => {
  const view = (frame: Frame) => segmentsOf(read(frame));

  // prettier-ignore
  test('puts a point where its matrix and lens do, with right as right and up as up', () => {
    // A quarter turn about z, and then a move of (1, 0, -10).
    const matrix = [0, -1, 0, 1, 1, 0, 0, 0, 0, 0, 1, -10, 0, 0, 0, 1];
    const strokes = [[[2, 0, 0], [0, 2, 5], [-1, 0, -10]]];
    expect(view({ focalLength: -2.5, objects: [{ matrix, strokes }] })).toEqual(
      near([[[0.25, 0.5], [-0.5, 0]], [[-0.5, 0], [0.125, -0.125]]]),
    );
  });

  // prettier-ignore
  test.each([
    ['leaves the frame', [[0, 0, -5], [4, 2, -5]], [[[0, 0], [1, 0.5]]]],
    ['crosses it', [[0.4, -9, -5], [0.4, 9, -5]], [[[0.2, -1], [0.2, 1]]]],
    ['passes behind the eye', [[1, -0.5, -5], [1, -0.5, 5]], [[[0.5, -0.25], [1, -0.5]]]],
    ['is behind the eye', [[1, 1, 5], [-1, 0, 5]], []],
    ['misses a corner', [[0, 5, -5], [5, 0, -5]], []],
    ['goes through the eye', [[0, 0, -5], [0, 0, 5]], []],
    ['is one point', [[1, 1, -5]], []],
    ['is empty', [], []],
  ])('shows only what is in view of a line that %s', (_, stroke, shown) => {
    expect(view(seen(stroke))).toEqual(near(shown as Segment[]));
  });
});

test('what is shown of any line is the part whose points land within ±1', () => {
  const place = fc.array(
    fc.integer({ min: -600, max: 600 }).map((value) => value / 100 + 0.003),
    { minLength: 3, maxLength: 3 },
  );
  fc.assert(
    fc.property(place, place, (from, to) => {
      const [shown] = segmentsOf(readGpla(binaryOf([seen([from, to])])).frame(0));
      const landed = Array.from({ length: 20_001 }, (_, i) =>
        from.map((v, k) => v + ((to[k] - v) * i) / 20_000),
      )
        .filter(([, , z]) => z < 0)
        .map(([x, y, z]) => [(-2.5 * x) / z, (-2.5 * y) / z])
        .filter(([x, y]) => Math.abs(x) <= 1 && Math.abs(y) <= 1);
      const ends = landed.length === 0 ? [] : [...landed[0], ...landed.at(-1)];
      expect(shown?.flat() ?? []).toEqual(ends.map((value) => expect.closeTo(value, 1.7)));
    }),
    { seed: 1, numRuns: 60 },
  );
});

const GROWING = [0.2, 0.4, 0.8].map((size) => landingOn(letter(size)));

test('a binary file has its own rate, and JSON 30 frames a second', () => {
  expect(readGpla(binaryOf(GROWING, 4)).times).toEqual([0, 0.25, 0.5, 0.75]);
  expect(readGpla(bytesOf(jsonOf(GROWING))).times).toEqual([0, 1 / 30, 2 / 30, 0.1]);
});

test('unknown keys are skipped, the count of frames is ignored, and the bytes may lie anywhere', () => {
  const items = itemsOf(GROWING).flatMap((item): Item[] =>
    item === 'FILE' || item === 'FRAME' ? [item, 'newKey', 'DONE'] : [item],
  );
  items[items.indexOf('fCount') + 1] = 250n;
  const { times, frame } = readGpla(Buffer.concat([Buffer.alloc(3), packed(items)]).subarray(3));
  expect(times).toHaveLength(4);
  expect([2, 0].map((i) => segmentsOf(frame(i)))).toEqual([near(letter(0.8)), near(letter(0.2))]);
});

test.each([
  ['binary', binaryOf(GROWING, 30)],
  ['JSON', jsonOf(GROWING)],
])('frames() plays a %s file where the camera puts it, with no fit', async (_, file) => {
  for (const [time, size] of [
    [0.01, 0.2],
    [0.08, 0.8],
  ]) {
    const { segments } = await drawn(`frames("a.gpla", time: ${time})`, { 'a.gpla': file });
    expect(mismatch(segments, letter(size))).toBeLessThan(0.005);
  }
});

describe('a bad file', () => {
  /** The file with the item that is `after` the last `tag` replaced. */
  const changed = (tag: string, after: number, item: Item) => {
    const items = itemsOf(GROWING);
    return packed(items.with(items.lastIndexOf(tag) + after, item));
  };
  const byteOf = (tag: string, after = 0) =>
    (8 * (itemsOf(GROWING).lastIndexOf(tag) + after)).toLocaleString('en');
  const EMPTY = { focalLength: -1, objects: [] };

  test.each([
    ['This GPLA is cut short in frame 2.', binaryOf(GROWING).subarray(0, 1200)],
    ['This GPLA is cut short before its end mark.', binaryOf(GROWING).subarray(0, -1)],
    ['This GPLA has no frames.', binaryOf([])],
    ['This is GPLA of version 3.0.0. Only version 2 is read.', changed('GPLA', 1, 3n)],
    ['its header needs an fRate of 1 or more.', binaryOf(GROWING, 0)],
    [`at byte ${byteOf('MATRIX')}, in frame 3: MATRIX should be here.`, changed('MATRIX', 0, 'MATRIZ')],
    [`at byte ${byteOf('VERTICES', 2)}, in frame 3: this number is not finite.`, changed('VERTICES', 2, NaN)],
    ['in frame 3: the frame needs a focalLen other than 0.', changed('focalLen', 1, 0)],
    ['in frame 3: the stroke needs a vertexCt of 0 or more.', changed('vertexCt', 1, -1n)],
    ['more than 1,000,000 vertices in one frame', changed('vertexCt', 1, 2n ** 62n)],
    ['more than 100,000 frames', JSON.stringify({ frames: Array(100_001).fill(EMPTY) })],
    ['a.gpla:3: This GPLA is damaged or cut short', '{"frames":\n[\n{"objects":[] 3}]}'],
    ['frames[0].objects should be a list.', '{"frames": [{"focalLength": -1}]}'],
    [
      'frames[0].objects[0].vertices[0][1].y should be a number.',
      jsonOf(GROWING).replace('"y": 0.2', '"y": "0.2"'),
    ],
    ['frames[0].objects[0].matrix should be 16 numbers.', jsonOf(GROWING).replace('"matrix": [', '$&1,')],
  ])('is refused: %s', async (message, file) => {
    expect(await refusal('frames("a.gpla")', { 'a.gpla': file })).toContain(message);
  });

  test('is refused by its size before it is read', () => {
    const huge = Buffer.alloc(256e6 + 8).fill(binaryOf(GROWING), 0, 80);
    expect(() => readGpla(huge)).toThrow('the limit for GPLA is 256 MB');
  });

  /** Whatever is read must be within ±1, which NaN is not. */
  function readsOrRefuses(read: () => Wire[]): void {
    try {
      for (const { points } of read()) expect(points.every((value) => Math.abs(value) <= 1)).toBe(true);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
    }
  }

  const everyFrame = (bytes: Uint8Array) => {
    const { times, frame } = readGpla(bytes);
    return times.slice(1).map((_, i) => frame(i));
  };

  /** Up to four runs of the whole, each replaced by some of `parts`. */
  const damaged = <Part>(whole: Part[], parts: fc.Arbitrary<Part>) =>
    fc
      .array(fc.tuple(fc.nat(whole.length), fc.nat(2), fc.array(parts, { maxLength: 2 })), { maxLength: 4 })
      .map((edits) => edits.reduce((all, [at, cut, put]) => all.toSpliced(at, cut, ...put), whole));

  test('of any kind of damage to the binary form is read or refused', () => {
    const items = itemsOf(GROWING);
    const parts = fc.oneof(fc.constantFrom(...items), fc.double(), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n));
    fc.assert(
      fc.property(damaged<Item>(items, parts), (changed) => {
        readsOrRefuses(() => everyFrame(packed(changed)));
        readsOrRefuses(() => [readGplaLine(packed(changed).toString('base64'))]);
      }),
      { seed: 2, numRuns: RUNS },
    );
  });

  test('of any kind of damage to JSON is read or refused', () => {
    const words = jsonLine(GROWING[0]).match(/"[^"]*"|[-\d.]+|./g);
    const parts = fc.constantFrom(
      ...words,
      'null',
      '1e308',
      '1e999',
      '-1e-320',
      '[]',
      '{}',
      '"__proto__"',
      '\0',
    );
    fc.assert(
      fc.property(damaged(words, parts), (changed) => {
        readsOrRefuses(() => everyFrame(bytesOf(`{"frames": [${changed.join('')}]}`)));
        readsOrRefuses(() => [readGplaLine(changed.join(''))]);
      }),
      { seed: 3, numRuns: RUNS },
    );
  });
});
