import { expect, test } from 'vitest';
import { gap, peak, play, TAU } from '../play';

/** The amplitude at a whole number of cycles in the samples. */
function amplitude(samples: Float32Array, cycles: number): number {
  const part = (wave: (angle: number) => number) =>
    samples.reduce((sum, sample, i) => sum + sample * wave((TAU * cycles * i) / samples.length), 0);
  return (2 * Math.hypot(part(Math.sin), part(Math.cos))) / samples.length;
}

// The frequency is 1,010 Hz, because at exactly 1 kHz every alias would land on a harmonic.
test.each([
  ['saw', 2 / Math.PI],
  ['tri', 8 / Math.PI ** 2],
  ['pulse', 4 / Math.PI],
])(
  '%s at 1,010 Hz has the fundamental of its series, and aliases below 10 kHz are 60 dB under it',
  async (wave, first) => {
    const { x } = await play(`${wave}(1010)`, 4800);
    const fundamental = amplitude(x, 101);
    expect(fundamental / first).toBeCloseTo(1, 2);
    const aliases = Array.from({ length: 1000 }, (_, bin) => (bin % 101 === 0 ? 0 : amplitude(x, bin)));
    expect(peak(aliases)).toBeLessThan(fundamental / 1000);
  },
);

test.each([
  ['saw(100)', (u: number) => 2 * u - 1],
  ['saw(-100)', (u: number) => 1 - 2 * u],
  ['tri(100)', (u: number) => (2 / Math.PI) * Math.asin(Math.sin(TAU * u))],
  ['pulse(100)', (u: number) => (u < 0.5 ? 1 : -1)],
  ['pulse(100, width: 0.25)', (u: number) => (u < 0.25 ? 1 : -1)],
  ['ramp(100)', (u: number) => u],
])('%s matches its plain formula, except within three samples of a corner', async (patch, formula) => {
  const { x } = await play(patch, 480);
  expect(gap(x, (i) => (Math.abs(((i + 60) % 120) - 60) < 3 ? x[i] : formula(i / 480)))).toBeLessThan(1e-5);
});

test('noise is uniform over ±1, and white', async () => {
  const { x } = await play('noise()', 96_000);
  const mean = (term: (sample: number, i: number) => number) =>
    x.reduce((sum, v, i) => sum + term(v, i), 0) / x.length;
  expect(peak(x)).toBeLessThan(1);
  expect(mean((v) => v * v)).toBeCloseTo(1 / 3, 2);
  for (const lag of [1, 2, 4, 128]) expect(mean((v, i) => v * (x[i - lag] ?? 0))).toBeCloseTo(0, 2);
});

test.each([
  ['(noise(), noise())', false],
  ['(noise(seed: 1), noise(seed: 2))', false],
  ['(noise(seed: 7), noise(seed: 7))', true],
  ['n = noise()\n(n, n)', true],
])('%s has equal channels: %s', async (patch, equal) => {
  const { x, y } = await play(patch, 48_000);
  const correlation = (3 * x.reduce((sum, v, i) => sum + v * y[i], 0)) / x.length;
  expect(correlation).toBeCloseTo(Number(equal), 1);
});
