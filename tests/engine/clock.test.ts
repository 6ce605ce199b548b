import { describe, expect, test } from 'vitest';
import { gap, start, TAU } from '../play';

const DAY = 86_400;

/** sin(2π · hertz · t), reduced in whole numbers, which have no rounding to doubt. */
const sine = (millihertz: number, n: number, rate: number) =>
  Math.sin((TAU * Number((BigInt(millihertz) * BigInt(n)) % BigInt(rate * 1000))) / (rate * 1000));

describe.each([44_100, 48_000, 192_000])('at %d Hz', (sampleRate) => {
  test.each([
    ['x = sin(2pi * 440 * t)\ny = sin(t * 440.001 * tau)', 440_000, 440_001],
    ['x = sin(2pi * 300 * t)\ny = sin(2pi * 200 * t)', 300_000, 200_000],
    ['lissajous(3, 2, 100.1)', 300_300, 200_200],
    ['f = slider(100.1, 0, 200)\n(sine(3 * f), sine(2 * f))', 300_300, 200_200],
    ['(sin(tau * fract(300 * t)), sin(abs(tau * 200 * t)))', 300_000, 200_000],
    ['bpm = 6000\n(sin(tau * 3 * beat), sin(tau * ((2 * beat) % 1)))', 300_000, 200_000],
  ])('%s is within 1e-5 at the start, and 1e-4 after 24 hours', async (patch, xRate, yRate) => {
    const engine = await start(patch, { sampleRate });
    for (const [seconds, tolerance] of [
      [0, 1e-5],
      [DAY, 1e-4],
    ]) {
      engine.seek(seconds);
      const { x, y } = engine.render(4800);
      expect(gap(x, (i) => sine(xRate, seconds * sampleRate + i, sampleRate))).toBeLessThan(tolerance);
      expect(gap(y, (i) => sine(yRate, seconds * sampleRate + i, sampleRate))).toBeLessThan(tolerance);
    }
  });
});

test('frequencies in a ratio stay in it through five minutes of vibrato', async () => {
  const engine = await start('f = 110.1 + 30 * lfo(0.37)\n(cosine(3 * f), cosine(f))');
  const samples = engine.render(48_000);
  for (let second = 1; second < 300; second++) engine.render(48_000, samples);
  const { x, y } = samples;
  expect(gap(x, (i) => 4 * y[i] ** 3 - 3 * y[i])).toBeLessThan(1e-5);
});

test('a counter made of feedback keeps its digits', async () => {
  const engine = await start('sin(tau * 440 * feedback(p => p + 1 / samplerate))');
  engine.render(480_000);
  expect(gap(engine.render(480).x, (i) => sine(440_000, 480_001 + i, 48_000))).toBeLessThan(1e-5);
});

test('seek starts other state afresh, and keeps what was set', async () => {
  const engine = await start('k = slider(0, 0, 1)\n(feedback(p => p + k), delay(1, 1ms))');
  engine.set('k', 1);
  engine.render(1000);
  engine.seek(7.00001);
  const { x, y } = engine.render(100);
  expect(gap(x, (i) => i + 1)).toBe(0);
  expect(gap(y, (i) => Number(i >= 48))).toBe(0);
});
