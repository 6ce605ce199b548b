import { expect, test } from 'vitest';
import { compile } from '../../src';
import { gap, peak, play, start, TAU } from '../play';

const RATE = 48_000;
const fitted = { fit: true };

test.each(['circle(440)', 'square() * 0.999', 'noise()', 'lissajous(3, 2.01)'])(
  '%s fits, and is left bit for bit',
  async (patch) => {
    const [plain, fit] = [await play(patch, RATE), await play(patch, RATE, fitted)];
    expect(gap(fit.x, (i) => plain.x[i]) + gap(fit.y, (i) => plain.y[i])).toBe(0);
  },
);

test('rounding at the edge costs no gain', async () => {
  const engine = await start('circle(440) |> spin(0.37)', fitted);
  expect(peak(engine.render(5 * RATE).x)).toBe(1);
  expect(engine.gain).toBe(1);
});

test.each([
  ['circle(440) + line(a, b)', 1.5],
  ['(3 * sine(100), sine(150))', 3],
  ['circle(55) * 1e20', 1e20],
])('%s is scaled by one steady gain from its first sample', async (patch, size) => {
  const [plain, engine] = [await play(patch, 25 * RATE), await start(patch, fitted)];
  const { x, y } = engine.render(25 * RATE);
  expect(engine.gain * size).toBeCloseTo(1, 3);
  expect(gap(x, (i) => plain.x[i] / size) + gap(y, (i) => plain.y[i] / size)).toBeLessThan(1e-3);
  expect(Math.max(peak(x), peak(y))).toBeLessThanOrEqual(1);
});

test('a figure that breathes is not pumped', async () => {
  const engine = await start('circle(440) * lfo(0.25, 0.5, 2)', fitted);
  engine.render(2 * RATE);
  const { x, y } = engine.render(30 * RATE);
  const radius = (i: number) => (1.25 + 0.75 * Math.sin(TAU * 0.25 * (2 + i / RATE))) / 2;
  expect(
    gap(
      x.map((across, i) => Math.hypot(across, y[i])),
      radius,
    ),
  ).toBeLessThan(1e-4);
});

test.each([
  ['a spike', 'circle() * (if 0.5 < t < 0.501 then 1e6 else 0.5)', 3],
  ['a loud opening', 'circle() * (if t < 1 then 3 else 0.5)', 23],
])('the gain returns to 1 after %s', async (_, patch, seconds) => {
  const engine = await start(patch, fitted);
  expect(peak(engine.render(seconds * RATE).x)).toBeLessThanOrEqual(1);
  expect(engine.gain).toBe(1);
});

test('the gain follows an edit or a control within 0.5 s', async () => {
  const engine = await start('circle() * 4', fitted);
  engine.render(RATE);
  engine.load(await compile('size = slider(2, 0, 2)\ncircle() * size'));
  engine.render(RATE / 2);
  expect(engine.gain).toBeCloseTo(0.5, 4);
  engine.set('size', 0.5);
  engine.render(RATE / 2);
  expect(engine.gain).toBe(1);
});

test.each([
  'sqrt(-1 - u)',
  '1 / (u - u)',
  'exp(1000 + u)',
  '1e300 * (1 + u)',
  '0 / 0',
  'log(slider(0, 0, 1))',
  'sine(1 / slider(0, 0, 1))',
])('%s plays as 0, with a warning', async (patch) => {
  const engine = await start(`(${patch}, 0.5)`, fitted);
  const { x, y } = engine.render(480);
  expect([peak(x), gap(y, () => 0.5), engine.nonFinite]).toEqual([0, 0, true]);
});

test.each([
  ['feedback(p => p / 2 + 0.25 + bad)', () => 0.5],
  ['delay(0.25 + bad, 1ms, feedback: 0.5)', () => 0.5],
  ['delay(0.5, 1ms + clamp(bad, 0, 0))', () => 0.5],
  // 480 samples at 0 Hz lose exactly one cycle.
  ['sine(100 + bad)', (i: number) => Math.sin((TAU * i) / 480)],
])('a NaN does not stay in %s', async (patch, expected) => {
  const engine = await start(`bad = if 0.01001 < t < 0.02001 then sqrt(-t) else 0\n${patch}`);
  expect(engine.render(4800).x.every(Number.isFinite)).toBe(true);
  expect(engine.nonFinite).toBe(true);
  expect(gap(engine.render(480).x, expected)).toBeLessThan(1e-5);
});

test('a NaN on the side that is not chosen is no fault', async () => {
  const engine = await start('s = sine(3001)\nif s > 0 then sqrt(s) else 0');
  engine.render(4800);
  expect(engine.nonFinite).toBe(false);
});

test('feedback that runs away stays within ±1', async () => {
  const engine = await start('feedback(p => p * 2 + 1)', fitted);
  expect(peak(engine.render(RATE).x)).toBeLessThanOrEqual(1);
  expect(engine.nonFinite).toBe(true);
});
