import { describe, expect, test } from 'vitest';
import { mixed, noise, type Point, sampled, sine, stray, TURN, watch, type Wave } from './watch';

const TIME = { view: 'time' } as const;
/** The time at a place on the screen, from its left edge. */
const timeAt = (x: number, timebase: number): number => (x + 1) * 5 * timebase;
const frames = (count: number): number[] => Array.from({ length: count }, (_, n) => n - count);

describe('the trigger', () => {
  test.each([
    [27.5, 48_000, 0.01],
    [100, 44_100, 0.002],
    [440, 48_000, 0.0005],
    [440, 192_000, 0.0005],
    [440, 8000, 0.0005],
    [5333.3, 48_000, 0.00005],
  ])(
    'starts a %d Hz sine sampled at %d Hz on its rising zero, at %d s a division',
    (hertz, rate, timebase) => {
      const { traces, reading } = watch(sampled(0.8, sine(hertz, 0.8, 2), undefined, rate), TIME, rate);
      expect([reading.timebase, reading.split]).toEqual([timebase, false]);
      for (const frame of frames(10)) {
        const trace = traces(frame)[0]!;
        expect([trace[0]![0], trace.at(-1)![0]]).toEqual([-1, expect.closeTo(1, 9)]);
        expect(stray(trace, (x) => sine(hertz, 0.8)(timeAt(x, timebase)))).toBeLessThan(0.01);
      }
    },
  );

  test.each<[string, Wave]>([
    ['five rises a period', mixed(sine(110.3, 0.2), sine(330.9, 0.3, 1), sine(551.5, 0.45, 2))],
    ['an offset that keeps it from zero', mixed(sine(97, 0.2), sine(388, 0.2, 1), () => 0.5)],
    ['frequency modulation', (t) => 0.8 * Math.sin(TURN * 131 * t + 3 * Math.sin(TURN * 262 * t))],
  ])('holds a wave with %s', (_, wave) => {
    const { traces, reading } = watch(sampled(1.2, wave), TIME);
    const [first, ...later] = frames(30).map((frame) => traces(frame)[0]!);
    expect(reading.timebase).toBe(0.002);
    for (const trace of later) expect(stray(trace, along(first!))).toBeLessThan(0.01);
  });

  test('holds a wave that lacks its fundamental', () => {
    const wave = mixed(sine(202, 0.4), sine(303, 0.4));
    const { traces } = watch(sampled(1.2, wave), TIME);
    const [first, ...later] = frames(30).map((frame) => traces(frame)[0]!);
    for (const trace of later) expect(stray(trace, along(first!))).toBeLessThan(0.01);
  });

  test('holds the fundamental still while a stronger harmonic drifts through it', () => {
    const { traces } = watch(sampled(2, mixed(sine(100, 0.3), sine(301, 0.6))), { ...TIME, timebase: 0.002 });
    for (const frame of frames(80)) {
      const heightAt = along(traces(frame)[0]!);
      // Three points a third of a period apart cancel the third harmonic, and leave the fundamental's phase.
      const [p, q, r] = [0, 1, 2].map((k) => heightAt(k / 3 - 1));
      const phase = Math.atan2(2 * p! - q! - r!, Math.sqrt(3) * (q! - r!));
      expect(Math.abs(phase) / TURN).toBeLessThan(0.01);
    }
  });

  test('holds a tone in noise', () => {
    const hiss = noise();
    const { traces } = watch(
      sampled(
        1,
        mixed(sine(220, 0.7), (t) => 0.1 * hiss(t)),
      ),
      TIME,
    );
    for (const frame of frames(20)) {
      expect(stray(traces(frame)[0]!, (x) => sine(220, 0.7)(timeAt(x, 0.001)))).toBeLessThan(0.17);
    }
  });

  test.each([0, 0.5])('shows a steady %d as a line', (level) => {
    const trace = watch(
      sampled(0.3, () => level),
      TIME,
    ).traces()[0]!;
    expect(trace.at(-1)![0] - trace[0]![0]).toBeCloseTo(2);
    expect(stray(trace, () => level)).toBeLessThan(1e-6);
  });
});

describe('two channels', () => {
  test('are drawn X above Y, and keep their phase', () => {
    const { traces, reading } = watch(sampled(0.8, sine(220, 0.8), sine(220, -0.8)), TIME);
    const [upper, lower] = traces();
    expect(reading.split).toBe(true);
    expect(stray(upper!, (x) => 0.5 + sine(220, 0.4)(timeAt(x, 0.001)))).toBeLessThan(0.005);
    expect(stray(lower!, (x) => -0.5 - sine(220, 0.4)(timeAt(x, 0.001)))).toBeLessThan(0.005);
  });

  test('are both still when they are in a ratio', () => {
    const { traces, reading } = watch(sampled(1, sine(303), sine(202)), TIME);
    expect(reading.timebase).toBe(0.002);
    for (const frame of frames(10)) {
      for (const channel of [0, 1])
        expect(stray(traces(frame)[channel]!, along(traces()[channel]!))).toBeLessThan(0.01);
    }
  });

  test('trigger on Y when X is silent', () => {
    const lower = watch(
      sampled(0.8, () => 0, sine(220)),
      TIME,
    ).traces()[1]!;
    expect(stray(lower, (x) => -0.5 + sine(220, 0.5)(timeAt(x, 0.001)))).toBeLessThan(0.005);
  });
});

describe('the time base', () => {
  test('follows a lasting change of pitch, but not a brief one', () => {
    const tune =
      (until: number): Wave =>
      (t) =>
        sine(t > 0.6 && t < until ? 2000 : 110)(t);
    expect(watch(sampled(0.8, tune(0.8)), TIME).reading.timebase).toBe(0.002);
    expect(watch(sampled(1.3, tune(2)), TIME).reading.timebase).toBe(0.0001);
  });

  test('misses no peak of a long sweep', () => {
    const click: Wave = (t) => (Math.round(t * 48_000) % 1600 === 0 ? 0.9 : 0);
    const trace = watch(sampled(0.8, click), { ...TIME, timebase: 0.02 }).traces()[0]!;
    expect(trace.filter(([, y]) => y > 0.89).length).toBeGreaterThanOrEqual(5);
  });

  test('rolls for a signal too slow to hear, with the newest sample at the right', () => {
    const { traces, reading } = watch(sampled(3, sine(1.3, 0.8)), TIME);
    const trace = traces()[0]!;
    const drawnAt = 3 - 1 / 60;
    expect(reading.timebase).toBe(0.2);
    expect([trace[0]![0], trace.at(-1)![0]]).toEqual([expect.closeTo(-1, 1), expect.closeTo(1, 1)]);
    expect(stray(trace, (x) => sine(1.3, 0.8)(drawnAt - 2 + timeAt(x, 0.2)))).toBeLessThan(0.001);
  });
});

test('brightness and colour stay with their samples', () => {
  const { x } = sampled(0.6, sine(100));
  const high = x.map((value) => (value > 0 ? 1 : 0));
  const { channels, y } = watch({ x, y: x, brightness: high, r: high, g: x.map(() => 0.5), b: high }, TIME);
  const last = y.map((_, n) => n).filter((n) => n > y.length - 2048 && Math.abs(y[n]!) > 0.05);
  expect(last.length).toBeGreaterThan(1800);
  for (const n of last)
    expect([channels.brightness![n], channels.r![n], channels.g![n]]).toEqual(
      y[n]! > 0 ? [1, 1, 0.5] : [0, 0, 0.5],
    );
});

/** A trace as a function of x, interpolated linearly between its points. */
function along(trace: readonly Point[]): (x: number) => number {
  return (x) => {
    const next = Math.max(
      1,
      trace.findIndex(([place], n) => place >= x || n === trace.length - 1),
    );
    const [[x0, y0], [x1, y1]] = [trace[next - 1]!, trace[next]!];
    return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
  };
}
