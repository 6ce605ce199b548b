// Links must draw the same figure for years, so these values never change.
import { expect, test } from 'vitest';
import { play } from '../play';

const { abs, cos, floor, max, min, round, sin } = Math;
const tau = 2 * Math.PI;
const fract = (v: number) => v - floor(v);
const updown = (p: number) => 1 - abs(2 * fract(p) - 1);

type Formula = (t: number) => number;

/** If `jumps` is set, a sample that falls exactly on a jump may have the value from either side of it. */
const CASES: { patch: string; x: Formula; y: Formula; jumps?: boolean; tolerance?: number }[] = [
  { patch: 'circle(440)', x: (t) => cos(tau * 440 * t), y: (t) => sin(tau * 440 * t) },
  {
    patch: 'circle(440) + line(a,b)',
    x: (t) => cos(tau * 440 * t) - 0.5 + updown(55 * t),
    y: (t) => sin(tau * 440 * t) - 0.5 + updown(55 * t),
  },
  { patch: 'a = (0, 0)\nb = (0.5, 0)\nline(a, b, 100)', x: (t) => 0.5 * updown(100 * t), y: () => 0 },
  {
    patch: 'x = sin(2pi * 300 * t + 90deg)\ny = sin(2pi * 200 * t)',
    x: (t) => cos(tau * 300 * t),
    y: (t) => sin(tau * 200 * t),
  },
  {
    patch: 'sine(A4) * -6dB',
    x: (t) => sin(tau * 440 * t) * 10 ** (-6 / 20),
    y: (t) => sin(tau * 440 * t) * 10 ** (-6 / 20),
  },
  {
    patch: 'lissajous(3, 2.01, 100, phase: 0.25turn)',
    x: (t) => cos(tau * 300 * t),
    y: (t) => sin(tau * 201 * t),
  },
  {
    patch: 'ring = circle() * 0.5\nring |> at(110)',
    x: (t) => 0.5 * cos(tau * 110 * t),
    y: (t) => 0.5 * sin(tau * 110 * t),
  },
  {
    patch: '(cos(tau * u), sin(2 * tau * u))\nfreq = 80',
    x: (t) => cos(tau * 80 * t),
    y: (t) => sin(tau * 160 * t),
  },
  {
    patch: 'circle(100)\n  |> scale(0.5, 0.25)\n  |> rotate(90deg)\n  |> move(0.1, 0)',
    x: (t) => 0.1 - 0.25 * sin(tau * 100 * t),
    y: (t) => 0.5 * cos(tau * 100 * t),
  },
  {
    patch: 'circle(100) + (1, 0) |> scale(0.5) * 0.5',
    x: (t) => (cos(tau * 100 * t) + 1) / 4,
    y: (t) => sin(tau * 100 * t) / 4,
  },
  { patch: '(0.5, 0) |> spin(2)', x: (t) => 0.5 * cos(tau * 2 * t), y: (t) => 0.5 * sin(tau * 2 * t) },
  {
    patch: 'square(100)',
    x: (t) => [1 - 2 * fract(400 * t), -1, -1 + 2 * fract(400 * t), 1][floor(400 * t) % 4],
    y: (t) => [1, 1 - 2 * fract(400 * t), -1, -1 + 2 * fract(400 * t)][floor(400 * t) % 4],
  },
  { patch: 'polygon(4, 100)', x: (t) => 2 * updown(100 * t - 0.25) - 1, y: (t) => 1 - 2 * updown(100 * t) },
  {
    patch: 'path([(0, 0), (0.75, 0), (0.75, 0.25)], 100)',
    x: (t) => min(updown(100 * t), 0.75),
    y: (t) => max(updown(100 * t) - 0.75, 0),
  },
  {
    patch: 'circle() * 0.5 & line(a, b)',
    jumps: true,
    x: (t) => (fract(55 * t) < 0.5 ? 0.5 * cos(tau * 110 * t) : updown(110 * t) - 0.5),
    y: (t) => (fract(55 * t) < 0.5 ? 0.5 * sin(tau * 110 * t) : updown(110 * t) - 0.5),
  },
  {
    patch: '(0.1, 0)\n(0.2, 0)\n(0.3, 0)',
    jumps: true,
    x: (t) => 0.1 * (1 + floor(3 * fract(55 * t))),
    y: () => 0,
  },
  {
    patch: 'repeat(4, i => circle() * (i + 1) / 4)',
    jumps: true,
    x: (t) => (cos(tau * 220 * t) * (floor(4 * fract(55 * t)) + 1)) / 4,
    y: (t) => (sin(tau * 220 * t) * (floor(4 * fract(55 * t)) + 1)) / 4,
  },
  {
    patch: '1..3 |> sum(k => circle(55 * k) / k)',
    x: (t) => cos(tau * 55 * t) + cos(tau * 110 * t) / 2 + cos(tau * 165 * t) / 3,
    y: (t) => sin(tau * 55 * t) + sin(tau * 110 * t) / 2 + sin(tau * 165 * t) / 3,
  },
  {
    patch: 'petal(n, size) = polar(size * cos(n * tau * u), tau * u)\npetal(size: 0.5, n: 3)',
    x: (t) => 0.5 * cos(3 * tau * 55 * t) * cos(tau * 55 * t),
    y: (t) => 0.5 * cos(3 * tau * 55 * t) * sin(tau * 55 * t),
  },
  {
    patch: 'circle(100 + 400 * t)',
    tolerance: 0.0001,
    x: (t) => cos(tau * (100 * t + 200 * t * (t - 1 / 48000))),
    y: (t) => sin(tau * (100 * t + 200 * t * (t - 1 / 48000))),
  },
  {
    patch: '(0.5, 0.25, sine(10) / 2) |> perspective(90deg)',
    x: (t) => 0.5 / (1 - sin(tau * 10 * t) / 2),
    y: (t) => 0.25 / (1 - sin(tau * 10 * t) / 2),
  },
  {
    patch: '(0.5, 0, 0) |> rotate(tau * t, axis: "y") |> rotate(90deg, axis: "x")',
    x: (t) => 0.5 * cos(tau * t),
    y: (t) => 0.5 * sin(tau * t),
  },
  {
    patch: '(feedback(p => 0.5 * p + 0.25), delay(sine(100), 10ms))',
    x: (t) => 0.5 * (1 - 0.5 ** (round(t * 48000) + 1)),
    y: (t) => (t < 0.01 ? 0 : sin(tau * 100 * t)),
  },
  { patch: '(-2^2 / 8 + 2^-1 / 2, (-1 % 4) / 2^3^0 / 2)', x: () => -0.25, y: () => 0.75 },
  { patch: 'A1 = 0.5; u = 0.25; scale = scale((A1, u), 2)\nscale', x: () => 1, y: () => 0.5 },
  {
    patch: 'r = slider(0.3, 0, 1)\nif t < 0.10001 then (r, lfo(4, 0, 1)) else handle(0.2, -0.4)',
    x: (t) => (t < 0.10001 ? 0.3 : 0.2),
    y: (t) => (t < 0.10001 ? 0.5 + 0.5 * sin(tau * 4 * t) : -0.4),
  },
  {
    patch: '\uFEFFφ = 90°\r\nx = sin(2π × 100 · t − φ)\r\ny = 0.5\r\n',
    x: (t) => -cos(tau * 100 * t),
    y: () => 0.5,
  },
];

test.each(CASES)('$patch', async ({ patch, jumps, tolerance = 1e-5, ...formulas }) => {
  const samples = await play(patch, 12_000);
  for (const axis of ['x', 'y'] as const) {
    const isNear = (sample: number, t: number) => abs(sample - formulas[axis](t)) <= tolerance;
    const nudges = jumps ? [0, -1e-12, 1e-12] : [0];
    const wrong = samples[axis].findIndex(
      (sample, n) => !nudges.some((nudge) => isNear(sample, n / 48_000 + nudge)),
    );
    expect(wrong, `the first wrong sample of ${axis}`).toBe(-1);
  }
});
