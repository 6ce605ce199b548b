import { describe, expect, test } from 'vitest';
import { compile } from '../../../src';
import { gap, play, TAU } from '../../play';
import {
  apart,
  CYCLE,
  cycleOf,
  expectFormula,
  litLength,
  longestLit,
  nearest,
  polar,
  thereAndBack,
  unevenness,
} from './figure';

const { abs, cos, sin, hypot, atan2, exp, max, sqrt, PI } = Math;
const nearWhole = (value: number) => abs(value - Math.round(value));

test.each<[string, (u: number) => number[]]>([
  ['arc(30deg, 120deg)', (u) => polar(1, (30 + 90 * thereAndBack(u)) / 360)],
  ['rose(3)', (u) => polar(cos(3 * PI * u), 0.25 + u / 2)],
  ['rose(4)', (u) => polar(cos(2 * TAU * u), 0.25 + u)],
  ['rose(6)', (u) => polar(abs(cos(3 * TAU * u)), 0.25 + u)],
  ['dot(0.3, -0.2)', () => [0.3, -0.2]],
  // The astroid is the hypocycloid of four cusps.
  ['spirograph(4, 1)', (u) => [cos(TAU * u) ** 3, sin(TAU * u) ** 3]],
  [
    'harmonograph(3.1, 2, 1.5)',
    (u) => [exp(-1.5 * u) * cos(TAU * 3.1 * u), exp(-1.5 * u) * sin(2 * TAU * u)],
  ],
  ['plot(x => x ^ 2 - 0.5)', (u) => [2 * thereAndBack(u) - 1, (2 * thereAndBack(u) - 1) ** 2 - 0.5]],
  [
    'helix(2, 0.5)',
    (u) => [
      0.5 * cos(TAU * (2 * thereAndBack(u) - 1)),
      2 * thereAndBack(u) - 1,
      -0.5 * sin(TAU * (2 * thereAndBack(u) - 1)),
    ],
  ],
])('%s matches its formula', (shape, formula) => expectFormula(shape, formula));

// Each function is 0 on its shape. The last column is the shape's length.
describe.each<[string, (x: number, y: number, z: number) => number, number?]>([
  ['rect(1.6, 0.6)', (x, y) => max(abs(x) / 0.8, abs(y) / 0.3) - 1, 4.4],
  // Ramanujan's formula.
  ['ellipse(2, 0.8)', (x, y) => hypot(x, y / 0.4) - 1, PI * (3 * 1.4 - sqrt(3.4 * 2.2))],
  ['ellipse(slider(2, 0, 3), 0.8)', (x, y) => hypot(x, y / 0.4) - 1],
  ['star(2, 0.5)', (x, y) => 2 * abs(x) + abs(y) - 1, 4 * hypot(1, 0.5)],
  [
    'spiral(3)',
    (x, y) => hypot(x, y) * nearWhole(3 * hypot(x, y) - atan2(y, x) / TAU),
    hypot(1, 3 * TAU) + Math.asinh(3 * TAU) / 3 / TAU,
  ],
  ['superformula(4, 1, 1)', (x, y) => abs(x) + abs(y) - 1, 4 * Math.SQRT2],
  // A quadratic curve, raised to the third degree.
  [
    'bezier((-1, 1), (-1 / 3, -1 / 3), (1 / 3, -1 / 3), (1, 1))',
    (x, y) => y - x * x,
    2 * sqrt(5) + Math.asinh(2),
  ],
  ['grid(4, 2)', (x, y) => Math.min(nearWhole(2 * x), nearWhole(y)), 16],
  ['sphere(4)', (x, y, z) => hypot(x, y, z) - 1],
  ['torus(9, 0.3)', (x, y, z) => hypot(hypot(x, y) - 0.7, z) - 0.3],
  ['knot(2, 3)', (x, y, z) => cos(2 * atan2(z, hypot(x, y) - 0.7) - 3 * atan2(y, x)) - 1],
])('%s', (shape, surface, length) => {
  test('lies on its curve, at an even speed', async () => {
    const figure = await cycleOf(shape);
    expect(
      gap(
        figure.places.map(([x, y, z]) => surface(x, y, z)),
        () => 0,
      ),
    ).toBeLessThan(1e-4);
    expect(unevenness(figure)).toBeLessThan(0.05);
    if (length) expect(litLength(figure) / length).toBeCloseTo(1, 2);
  });
});

test('heart is the classic curve, and a spline passes through its points, both at an even speed', async () => {
  const [heart, spline] = await Promise.all(
    ['heart()', 'spline([(0, 0), (0.5, 0.1), (0.9, 0.8), (-0.7, 0.6)], closed: 1)'].map(cycleOf),
  );
  for (let a = 0; a < TAU; a += 0.1)
    expect(
      nearest(heart, [sin(a) ** 3, (13 * cos(a) - 5 * cos(2 * a) - 2 * cos(3 * a) - cos(4 * a) + 2.5) / 16]),
    ).toBeLessThan(0.003);
  // The last is half way along a piece, where the weights are -1, 9, 9 and -1 sixteenths.
  for (const place of [
    [0, 0],
    [0.5, 0.1],
    [-0.7, 0.6],
    [13.3 / 16, 7.5 / 16],
  ])
    expect(nearest(spline, place)).toBeLessThan(0.001);
  expect(Math.max(unevenness(heart), unevenness(spline))).toBeLessThan(0.02);
});

// The second number is the share of samples, at either extreme, that may be at a turn too sharp to measure.
test.each([
  ['spline([a, b, c, d], closed: 1)', 0],
  ['spline([a, b, c, d])', 0],
  ['bezier(a, c, d, b)', 0],
  ['ellipse(2, slider(0.3, 0, 1))', 0],
  ['spiral(slider(5, 1, 9))', 0.001],
  ['spline(map(1..12, k => handle(0.1, 0.2) * sin(k) + (cos(2 * k), sin(3 * k))), closed: 1)', 0.005],
  ['spline(map(1..40, k => (sin(k * k), cos(3 * k))), closed: 1)', 0.005],
])('%s is within a twentieth of its median speed', async (shape, share) => {
  const { x, y } = await play(`freq = 2\n${shape}`, 24_001);
  const strides = x
    .subarray(1)
    .map((across, i) => Math.hypot(across - x[i], y[i + 1] - y[i]))
    .sort();
  const left = share * strides.length;
  expect(strides[left] / strides[12_000]).toBeGreaterThan(0.95);
  expect(strides.at(-1 - left) / strides[12_000]).toBeLessThan(1.05);
});

describe('lsystem', () => {
  test("Koch's curve grows by a third at each depth", async () => {
    const figure = await cycleOf('lsystem("F", "F -> F+F--F+F", 2, 60deg)');
    expect(litLength(figure) / (2 * 2 * (4 / 3) ** 2)).toBeCloseTo(1, 2);
    expect(unevenness(figure)).toBeLessThan(0.01);
  });

  test('the jump back from a branch is blanked', async () => {
    const figure = await cycleOf('lsystem("F[+F][-F]", "", 0)');
    for (const tip of [
      [-1, 0.5],
      [1, 0.5],
      [0, -0.5],
    ])
      expect(nearest(figure, tip)).toBeLessThan(0.001);
    expect(longestLit(figure)).toBeLessThan(0.001);
  });

  test.each([
    ['"F", "F=FF", 30', 'Its greatest depth is 13'],
    ['"X", "X=XXXXXXXXXX", 30', 'Its greatest depth is 5'],
    ['"F", "F=F", 1e9', 'from 0 to 32'],
    ['"F", "FF"', '"FF" is no rule'],
  ])('lsystem(%s) is refused', (args, message) =>
    expect(compile(`lsystem(${args})`)).rejects.toThrow(message),
  );
});

// The columns are the number of edges, their length, the number of corners of odd degree, which a walk must pair off, and the radius.
test.each([
  ['tetrahedron()', 6, sqrt(8 / 3), 4, 1],
  ['cube()', 12, 2, 8, sqrt(3)],
  ['octahedron()', 12, Math.SQRT2, 0, 1],
  ['dodecahedron()', 30, 4 / sqrt(3) / (1 + sqrt(5)), 20, 1],
  ['icosahedron()', 30, 1 / sin(TAU / 5), 12, 1],
])(
  '%s follows all its edges with the least retracing, and lights them alike',
  async (solid, edges, length, odd, radius) => {
    const { places, brightness } = await cycleOf(solid);
    const steps = edges + odd / 2;
    const corners = Array.from({ length: steps }, (_, i) => places[Math.round((i * CYCLE) / steps)]);
    const light = new Map<string, number>();
    corners.forEach((corner, i) => {
      const next = corners[(i + 1) % steps];
      expect([hypot(...corner), apart(corner, next)]).toEqual([
        expect.closeTo(radius, 1.9),
        expect.closeTo(length, 1.5),
      ]);
      const middle = corner.map((value, axis) => Math.round(3.1 * (value + next[axis])) + 0).join();
      light.set(middle, (light.get(middle) ?? 0) + brightness[Math.round(((i + 0.5) * CYCLE) / steps)]);
    });
    expect([...light.values()]).toEqual(Array(edges).fill(1));
  },
);

test('a tesseract is two cubes and the edges between, and a quarter turn leaves it as it was', async () => {
  for (const angle of ['0', '90deg'])
    expect(
      litLength(await cycleOf(`tesseract(${angle})`)) / (12 * 1 + 12 * 0.5 + 8 * 0.25 * sqrt(3)),
    ).toBeCloseTo(1, 2);
});

test('a surface has the height that it is given, and a terrain scrolls as travel grows', async () => {
  const surface = await cycleOf('surface(p => p.x * p.y / 2, 5)');
  expect(gap(surface.y, (i) => (surface.x[i] * surface.z[i]) / 2)).toBeLessThan(1e-5);
  expect(new Set(surface.z)).toEqual(new Set([-1, -0.5, 0, 0.5, 1]));
  expect(longestLit(surface)).toBeLessThan(0.01);
  // After a travel of 1, which is two lines, what was at z = -1 is at 0.
  const [before, after] = await Promise.all(['terrain(0, lines: 5)', 'terrain(1, lines: 5)'].map(cycleOf));
  expect(gap(before.y.subarray(0, 900), (i) => after.y[i + 1920])).toBeLessThan(1e-4);
  expect(gap(before.y, () => 0)).toBeGreaterThan(0.1);
});

test('extrude makes a box of a square, and lathe a cone of a line', async () => {
  const box = await cycleOf('square() |> extrude(1, ribs: 4)');
  for (const place of box.places)
    expect(place.filter((value, axis) => abs(abs(value) - [1, 1, 0.5][axis]) < 1e-4).length).toBeGreaterThan(
      1,
    );
  expect(litLength(box)).toBeCloseTo(20, 1);
  const cone = await cycleOf('line((0, 1), (1, 0)) |> lathe(4, 4)');
  expect(gap(cone.y, (i) => 1 - hypot(cone.x[i], cone.z[i]))).toBeLessThan(1e-4);
  for (const place of [
    [0, 0, 1],
    [0, 0.25, -0.75],
    [0.5 / Math.SQRT2, 0.5, 0.5 / Math.SQRT2],
  ])
    expect(nearest(cone, place)).toBeLessThan(0.01);
  expect(Math.max(longestLit(box), longestLit(cone))).toBeLessThan(0.02);
});
