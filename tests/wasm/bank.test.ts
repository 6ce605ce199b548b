import { expect, test } from 'vitest';
import { gap, play, start, TAU } from '../play';
import { planOf } from './plan';

const { sin, cos } = Math;
const sizesOf = (text) => [...planOf(text).banks.values()].map(({ size }) => size);
const series = (count, term) => Array.from({ length: count }, (_, i) => term(i + 1)).reduce((p, q) => p + q);

test.each([44_100, 192_000])(
  'a Fourier series is its formula at %d Hz, at the start and a day on',
  async (sampleRate) => {
    const text = 'sum(1..40, k => circle(110 * k * (-1) ^ k) / k) / 5';
    expect(sizesOf(text)).toEqual([40, 40]);
    const engine = await start(text, { sampleRate });
    for (const seconds of [0, 86_400]) {
      engine.seek(seconds);
      const { x, y } = engine.render(1000);
      const part = (wave) => (i) =>
        series(40, (k) => wave((TAU * 110 * k * (-1) ** k * i) / sampleRate) / k) / 5;
      expect(gap(x, part(cos))).toBeLessThan(2e-6);
      expect(gap(y, part(sin))).toBeLessThan(2e-6);
    }
  },
);

test('waves may be shifted, taken away, repeated and above half the rate', async () => {
  const text =
    '(sin(2pi * 100 * t + 1) - 0.5 * (cosine(100) - sine(0.01)) + -cos(2pi * 30001 * t - 2) / 3 + sine(777)) / 4';
  expect(sizesOf(text)).toEqual([4]);
  const formula = (a) =>
    (sin(100 * a + 1) - 0.5 * (cos(100 * a) - sin(0.01 * a)) - cos(30001 * a - 2) / 3 + sin(777 * a)) / 4;
  expect(gap((await play(text)).x, (i) => formula((TAU * i) / 48_000))).toBeLessThan(1e-6);
});

test('a sum that is used twice is worked out once', async () => {
  const text = 's = sum(1..4, k => sine(100 * k)) / 4\n(s + sine(50) / 2, s * s)';
  expect(sizesOf(text)).toEqual([4]);
  const s = (i) => series(4, (k) => sin((TAU * 100 * k * i) / 48_000)) / 4;
  const { x, y } = await play(text);
  expect(gap(x, (i) => s(i) + sin((TAU * 50 * i) / 48_000) / 2)).toBeLessThan(1e-6);
  expect(gap(y, (i) => s(i) ** 2)).toBeLessThan(1e-6);
});

test('a sum follows a slider as its waves do alone', async () => {
  const wave = (k) => `sine(f * ${k}) / 5`;
  const moved = async (formula) => {
    const engine = await start(`f = slider(100, 50, 400)\n${formula}`);
    engine.render(1000);
    engine.set('f', 103);
    return engine.render(2000).x;
  };
  const ratios = [1, 1.5, 2, 2.5, 3];
  const together = ratios.map(wave).join(' + ');
  // Through `max`, each wave is worked out by itself.
  const apart = ratios.map((k) => `max(${wave(k)}, -t - 1)`).join(' + ');
  expect([together, apart].map((sum) => sizesOf(`f = slider(100, 50, 400)\n${sum}`))).toEqual([[5], []]);
  const expected = await moved(apart);
  expect(gap(await moved(together), (i) => expected[i])).toBeLessThan(1e-6);
});

test('a sum that only one slot needs is left to be skipped', () => {
  expect(sizesOf('sum(1..8, k => circle(100 * k)) & square()')).toEqual([]);
});
