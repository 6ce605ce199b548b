import { expect, test } from 'vitest';
import { Resampler } from '../../src/engine/resampler';

const tone = (hertz: number, rate: number, count: number) =>
  Float32Array.from({ length: count }, (_, i) => Math.sin((2 * Math.PI * hertz * i) / rate));

function convert(source: Float32Array, from: number, to: number, position: number, loops = true) {
  const resampler = Object.assign(new Resampler(from, to), { position });
  const into = new Float32Array(500);
  resampler.fill(source, into.subarray(0, 123), loops);
  resampler.fill(source, into.subarray(123), loops);
  return into;
}

test.each([
  [44_100, 48_000, 1000],
  [44_100, 192_000, 15_000],
  [192_000, 48_000, 17_000],
  [8000, 44_100, 440],
])('from %i to %i Hz, a loop of %i Hz is its formula across the seam, a day later', (from, to, hertz) => {
  const position = 86_400 * to - 250;
  convert(tone(hertz, from, from), from, to, position).forEach((sample, i) => {
    expect(Math.abs(sample - Math.sin((2 * Math.PI * hertz * (i - 250)) / to))).toBeLessThan(1e-4);
  });
});

test('what the new rate cannot hold is 90 dB down', () => {
  for (const hertz of [26_000, 40_000, 90_000]) {
    const alias = convert(tone(hertz, 192_000, 192_000), 192_000, 48_000, 0);
    expect(Math.max(...alias.map(Math.abs))).toBeLessThan(10 ** (-90 / 20));
  }
});

test('at equal rates it copies, and past the end there is silence', () => {
  const source = tone(440, 48_000, 300);
  expect([...convert(source, 48_000, 48_000, 100, false)]).toEqual([
    ...source.slice(100),
    ...Array(300).fill(0),
  ]);
  expect(convert(source, 44_100, 48_000, 400, false).every((sample) => sample === 0)).toBe(true);
});
