import { expect, test } from 'vitest';
import { compile } from '../../../src';
import { gap, play, TAU } from '../../play';
import { apart, CYCLE, cycleOf, expectFormula, litLength, longestLit, type Place, polar } from './figure';

const { abs, asin, cos, sin, hypot, atan2, floor, round, PI } = Math;

/** The ring is off centre, so that no symmetry can hide a fault, but it still goes round the centre. */
const RING = '(circle() * 0.6 + (0.2, 0.1))';
const ring = (u: number): Place => [0.6 * cos(TAU * u) + 0.2, 0.6 * sin(TAU * u) + 0.1, 0];
const turnsOf = ([x, y]: Place) => atan2(y, x) / TAU;
const turned = (place: Place, turns: number) => polar(hypot(...place), turnsOf(place) + turns);
const scaled = (place: Place, by: number) => place.map((value) => value * by);
const zigzag = (value: number) => asin(sin((value * PI) / 2)) / (PI / 2);
/** The copy that is being drawn, and the place on the ring that it has reached. */
const inCopies = (count: number, copy: (place: Place, index: number) => Place) => (u: number) => {
  const index = floor(round(u * CYCLE * count) / CYCLE);
  return copy(ring(u * count), index);
};

test.each<[string, (place: Place, u: number, t: number) => Place]>([
  ['bulge(1)', (p) => scaled(p, hypot(...p) ** -0.5)],
  ['swirl(2)', (p) => turned(p, (2 * hypot(...p)) / TAU)],
  ['twist(2)', ([x, y]) => [x * cos(2 * y), y, -x * sin(2 * y)]],
  ['ripple(0.1, 3, 2)', ([x, y], _, t) => [x, y, 0.1 * sin(TAU * (3 * hypot(x, y) - 2 * t))]],
  ['wobble(0.1, 5, 2)', (p, u, t) => scaled(p, 1 + 0.1 * sin(TAU * (5 * u - 2 * t)))],
  ['skew(0.5, -0.2)', ([x, y]) => [x + 0.5 * y, y - 0.2 * x]],
  ['fold(0.25)', (p) => p.map((value) => 0.25 * zigzag(value / 0.25))],
  ['vortex(3)', ([x, y]) => [x ** 3 - 3 * x * y * y, 3 * x * x * y - y ** 3]],
  ['polygonize(4)', ([x, y]) => scaled([x, y], hypot(x, y) / (abs(x) + abs(y)))],
  ['thicken(0.1, 3000)', ([x, y], _, t) => [x + 0.05 * cos(TAU * 3000 * t), y + 0.05 * sin(TAU * 3000 * t)]],
  [
    'bounce(0.25, 50, atan2(3, 4))',
    ([x, y], _, t) => [x / 4 + 0.75 * zigzag((40 * t) / 0.75), y / 4 + 0.75 * zigzag((30 * t) / 0.75)],
  ],
  ['trace(0.3, from: 0.9)', (_, u) => ring(0.9 + 0.3 * u)],
  ['reverse()', (_, u) => ring(-u)],
  ['shift(0.3)', (_, u) => ring(u + 0.3)],
  ['dash(5, 0.4, 0.25)', (_, u) => inCopies(5, (__, i) => ring((i + 0.25 + 0.4 * (5 * u - i)) / 5))(u)],
  ['mirror()', (_, u) => inCopies(2, ([x, y], i) => [i ? -x : x, y])(u)],
  ['mirror("both")', (_, u) => inCopies(4, ([x, y], i) => [i % 2 ? -x : x, i > 1 ? -y : y])(u)],
  ['kaleidoscope(3)', (_, u) => inCopies(6, ([x, y], i) => turned([x, i % 2 ? -y : y], floor(i / 2) / 3))(u)],
  ['around(5, 0.4)', (_, u) => inCopies(5, ([x, y], i) => turned([x, y + 0.4], i / 5))(u)],
  [
    'tile(3, 2)',
    (_, u) => inCopies(6, ([x, y], i) => [(x + [-2, 0, 2, 2, 0, -2][i]) / 3, (y + (i < 3 ? -1 : 1)) / 3])(u),
  ],
  ['unfold(3)', (_, u) => inCopies(3, (p, i) => polar(hypot(...p), (turnsOf(p) + i) / 3))(u)],
])('%s matches its formula', (effect, formula) =>
  expectFormula(`${RING} |> ${effect}`, (u, t) => formula(ring(u), u, t)),
);

test.each([
  'trace(0.5)',
  'dash(1)',
  'dash(7, offset: 30 * t)',
  'vortex(2.5)',
  'unfold(4)',
  'tile(2)',
  'glitch(0.5, 90)',
])('the jumps of %s are blanked', async (effect) => {
  const figure = await cycleOf(`${RING} |> ${effect} |> at(30)`);
  expect(longestLit(figure)).toBeLessThan(0.02);
  expect(figure.brightness.filter((level) => level === 0).length).toBeLessThan(CYCLE / 20);
  expect(litLength(figure)).toBeGreaterThan(3);
});

test('crush goes to the nearest point of its grid', async () => {
  const [square, rings, spiral, polygons] = await Promise.all(
    ['crush(0.1)', 'crush(0.1, "polar")', 'crush(0.1, "spiral")', 'polygonize(4, 0.25)'].map((effect) =>
      cycleOf(`${RING} |> ${effect}`),
    ),
  );
  const off = (value: number) => abs(value - round(value));
  for (let i = 0; i < CYCLE; i++) {
    const given = ring(i / CYCLE);
    for (const axis of [0, 1]) {
      expect(off(10 * square.places[i][axis])).toBeLessThan(1e-4);
      expect(abs(square.places[i][axis] - given[axis])).toBeLessThan(0.05001);
    }
    const [p, s] = [rings.places[i], spiral.places[i]];
    expect(off(10 * hypot(...p)) + off(60 * hypot(...p) * turnsOf(p))).toBeLessThan(1e-3);
    // 31 cells to the turn, on a spiral that grows by one in each.
    expect(off(31 * turnsOf(s)) + off((31 * Math.log(hypot(...s))) / TAU - turnsOf(s))).toBeLessThan(1e-3);
    expect(Math.max(apart(p, given), apart(s, given))).toBeLessThan(0.13);
    expect(off(4 * (abs(polygons.x[i]) + abs(polygons.y[i])))).toBeLessThan(1e-4);
  }
});

test('jitter, glitch, rays and warp each move a shape in their own way, and no further than their amounts', async () => {
  const [jitter, glitch, rays, warp] = await Promise.all(
    ['jitter(0.1)', 'glitch(0.1, 90)', 'rays(0.5)', 'warp(0.1, 3)'].map(async (effect) => {
      const { places } = await cycleOf(`${RING} |> ${effect}`);
      const moves = (axis: number) => places.map((place, i) => place[axis] - ring(i / CYCLE)[axis]);
      return { places, x: moves(0), y: moves(1) };
    }),
  );
  const most = (moves: number[]) => gap(moves, () => 0);
  for (const moves of [jitter.x, jitter.y, glitch.x, warp.x, warp.y])
    expect(abs(most(moves) - 0.07)).toBeLessThan(0.0301);
  expect(most(glitch.y)).toBeLessThan(1e-5);
  expect(glitch.x.filter((move) => abs(move) < 1e-5).length / CYCLE).toBeCloseTo(0.5, 0.3);
  expect(gap(warp.x, (i) => warp.x[Math.max(i - 1, 0)])).toBeLessThan(0.003);
  expect(
    gap(
      rays.places.map((place, i) => sin(TAU * (turnsOf(place) - turnsOf(ring(i / CYCLE))))),
      () => 0,
    ),
  ).toBeLessThan(1e-4);
  expect(Math.min(...rays.places.map((place, i) => hypot(...place) / hypot(...ring(i / CYCLE))))).toBeCloseTo(
    0.5,
    1.5,
  );
});

test('an effect along the path warns if the shape has a frequency of its own', async () => {
  expect((await compile('circle(440) |> trace(0.5)')).warnings).toMatchObject([
    { message: expect.stringContaining('at(f)') },
  ]);
});

test('a great many copies cost no more than a few', async () => {
  const [few, many] = await Promise.all(
    [3, 1e6].map((n) => compile(`star() |> kaleidoscope(${n}) |> tile(${n})`)),
  );
  expect(many.wasm.length / few.wasm.length).toBeLessThan(2);
  expect((await play('star() |> around(1e9)')).x.every(Number.isFinite)).toBe(true);
});
