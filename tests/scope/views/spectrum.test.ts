import { expect, test } from 'vitest';
import { mixed, type Point, sampled, sine, watch } from './watch';

const SPECTRUM = { view: 'spectrum' } as const;

/** The tops of the spikes above −50 dB, read off the graticule: an octave and 10 dB a division. */
function peaks(trace: readonly Point[]): { hertz: number; decibels: number }[] {
  return trace
    .filter(([, y], n) => n > 0 && y > -0.2 && y > trace[n - 1]![1] && y >= trace[n + 1]![1])
    .map(([x, y]) => ({ hertz: 1000 * 2 ** (5 * x), decibels: 50 * (y - 0.8) }));
}

test.each([
  [55, 0, 48_000],
  [440, -6, 44_100],
  [1000, -20, 48_000],
  [3001.7, -43, 96_000],
  [15_432, -12, 48_000],
  [30_000, -3, 192_000],
])(
  'a sine of %d Hz and %d dB peaks at that frequency and level, at a sample rate of %d',
  (hertz, decibels, rate) => {
    const samples = sampled(0.6, sine(hertz, 10 ** (decibels / 20)), undefined, rate);
    const found = peaks(watch(samples, SPECTRUM, rate).traces()[0]!);
    expect(found).toHaveLength(1);
    expect(found[0]!.hertz / hertz).toBeCloseTo(1, 3);
    expect(found[0]!.decibels).toBeCloseTo(decibels, 1);
  },
);

test('the harmonics of a saw fall by 1/k', () => {
  const harmonics = [1, 2, 3, 4, 5, 6, 7, 8];
  const saw = mixed(...harmonics.map((k) => sine(220 * k, 0.5 / k)));
  expect(peaks(watch(sampled(0.6, saw), SPECTRUM).traces()[0]!)).toEqual(
    harmonics.map((k) => ({
      hertz: expect.closeTo(220 * k, 0),
      decibels: expect.closeTo(20 * Math.log10(0.5 / k), 1),
    })),
  );
});

test('channels add in power: opposite phases do not cancel, and one alone is 3 dB down', () => {
  const levelOf = (right: number): number =>
    peaks(watch(sampled(0.4, sine(500), sine(500, right)), SPECTRUM).traces()[0]!)[0]!.decibels;
  expect(levelOf(-1)).toBeCloseTo(0, 1);
  expect(levelOf(0)).toBeCloseTo(-3.01, 1);
});

test('an octave away from a full-scale sine, the trace is at its floor', () => {
  const trace = watch(sampled(1.2, sine(1000)), SPECTRUM).traces()[0]!;
  const away = trace.filter(([x]) => Math.abs(x) > 0.2).map(([, y]) => y);
  expect([Math.min(...away), Math.max(...away)]).toEqual([expect.closeTo(-0.8), expect.closeTo(-0.8)]);
});

test('the beam climbs a spike about as fast as it crosses the floor', () => {
  const trace = watch(sampled(1.2, sine(5000)), SPECTRUM).traces()[0]!;
  const steps = trace.slice(1).map(([x, y], n) => Math.hypot(x - trace[n]![0], y - trace[n]![1]));
  // The floor is 2 long, and the spike 1.6 each way.
  expect(Math.max(...steps)).toBeLessThan((1.5 * 5.2) / steps.length);
});
