import { describe, expect, test } from 'vitest';
import type { ScopeOptions } from '../../../src/scope';
import { applyOptions, DEFAULTS } from '../../../src/scope/options';
import { VIEWS } from '../../../src/scope/views/options';
import { fromScreen, toScreen } from '../../../src/scope/views/placement';
import { Viewer } from '../../../src/scope/views/viewer';
import { mixed, noise, sampled, sine, watch } from './watch';

const RATE = 48_000;
const peakOf = (values: number[]): number =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const differences = (p: number[], q: number[]): number =>
  p.filter((value, n) => !Object.is(value, q[n])).length;

test('the plain XY view passes its samples on without copying, and keeps the same reading', () => {
  const [viewer, samples] = [new Viewer(), sampled(0.01, sine(440))];
  const { reading } = viewer;
  expect(viewer.follow(samples, RATE, DEFAULTS).samples).toBe(samples);
  expect(viewer.reading).toBe(reading);
});

test.each<[ScopeOptions, number, number]>([
  [{ gain: 2 }, 0.5, 1],
  [{ swap: true }, 0.5, 0.25],
  [{ invert: 'x' }, -0.25, 0.5],
  [{ invert: 'y', swap: true }, 0.5, -0.25],
  [{ invert: 'both', gain: 2, offsetX: 0.125, offsetY: -1 }, -0.375, -2],
])('%o puts (0.25, 0.5) at (%d, %d), and a handle can follow it there and back', (options, ...place) => {
  const { x, y, reading } = watch({ x: [0.25], y: [0.5] }, options);
  const amplified = [0.25 * reading.gain, 0.5 * reading.gain] as const;
  expect([...x, ...y]).toEqual(place);
  expect(toScreen(amplified, reading)).toEqual(place);
  expect(fromScreen(place, reading)).toEqual(amplified);
});

test('the goniometer has mono upright, opposite phases flat, and each channel on its own side', () => {
  const { x, y } = watch({ x: [1, 1, 1, 0], y: [1, -1, 0, 1] }, { view: 'goniometer' });
  expect([x, y]).toEqual([
    [0, -1, -0.5, 0.5],
    [1, 0, 0.5, 0.5],
  ]);
});

describe.each(VIEWS)('the %s view', (view) => {
  const samples = sampled(0.7, mixed(sine(110, 0.3), sine(331, 0.2)), noise(), 44_100);

  test.each([false, true])('is the same for any block sizes, with freeze %s', (freeze) => {
    const options = { view, freeze, autogain: true, offsetX: 0.1 };
    const [whole, pieces] = [[Infinity], [1, 127, 1021, 3, 735]].map((blocks) =>
      watch(samples, options, 44_100, blocks),
    );
    expect(pieces!.x.length).toBe(whole!.x.length);
    expect(differences(pieces!.x, whole!.x) + differences(pieces!.y, whole!.y)).toBe(0);
    expect(pieces!.reading).toEqual(whole!.reading);
    expect(Math.abs(whole!.seconds - (freeze ? 0.5 : 0.7))).toBeLessThan(freeze ? 0.03 : 1e-5);
  });

  test('recovers from samples that are not finite', () => {
    const spoilt = sampled(0.4, (t) =>
      t < 0.01 ? [NaN, Infinity][Math.round(t * RATE) % 2]! : sine(440)(t),
    );
    const { y } = watch(spoilt, { view, autogain: true });
    const last = y.slice(-2048).filter((value) => !Number.isNaN(value));
    expect(last.length).toBeGreaterThan(2000);
    expect(peakOf(last)).toBeGreaterThan(0.7);
    expect(peakOf(last)).toBeLessThan(1);
  });

  test.each([
    [50, 0],
    [1000, 1e-9],
    [1000, 0.02],
    [8000, 1e9],
    [3e6, 0.02],
  ])('keeps time at %d Hz with a time base of %d', (rate, timebase) => {
    const { seconds, y } = watch(sampled(0.1, sine(23), undefined, rate), { view, timebase }, rate);
    expect(seconds).toBeCloseTo(0.1, 4);
    expect(y.filter((value) => Math.abs(value) === Infinity)).toEqual([]);
  });
});

describe('automatic gain', () => {
  const AUTO = { autogain: true };

  test('brings a quiet figure to 0.9 and keeps its shape', () => {
    const { x, y, reading } = watch(sampled(3, sine(100, 0.05), sine(100, 0.025)), AUTO);
    expect(reading.gain).toBeCloseTo(18, 4);
    expect([peakOf(x.slice(-480)), peakOf(y.slice(-480))]).toEqual([
      expect.closeTo(0.9),
      expect.closeTo(0.45),
    ]);
  });

  test('keeps a sudden peak on the screen, and recovers after it', () => {
    const { x, reading } = watch(
      sampled(4, (t) => sine(100, t > 0.5 && t < 0.6 ? 1 : 0.1)(t)),
      AUTO,
    );
    expect(peakOf(x)).toBeCloseTo(0.9, 6);
    expect(reading.gain).toBeCloseTo(9, 4);
  });

  test('stops at 40 dB', () => {
    expect(watch(sampled(0.1, sine(100, 1e-5)), AUTO).reading.gain).toBeCloseTo(100, 6);
  });
});

describe('freeze', () => {
  const second = sampled(1, sine(440));
  const silence = new Float32Array(RATE);
  const follow = (viewer: Viewer, options: ScopeOptions, samples = second) =>
    viewer.follow(samples, RATE, applyOptions(DEFAULTS, options));

  test("stops time at once, keeps the picture's scales, and resumes without drawing a joining stroke", () => {
    const viewer = new Viewer();
    follow(viewer, {});
    expect(follow(viewer, { freeze: true, gain: 2 }).samples.x).toHaveLength(0);
    expect(viewer.reading).toMatchObject({ freeze: true, gain: 1 });
    expect(follow(viewer, {})).toMatchObject({ samples: second, detached: true });
  });

  test('takes a new picture in another view, and after the beam has been off', () => {
    const viewer = new Viewer();
    const drawn = (options: ScopeOptions): number =>
      follow(viewer, { freeze: true, ...options }).samples.x.length / RATE;
    expect([drawn({}), drawn({}), drawn({ view: 'goniometer' })]).toEqual([
      expect.closeTo(0.5, 1),
      0,
      expect.closeTo(0.5, 1),
    ]);
    follow(viewer, { view: 'goniometer' }, { x: silence, y: silence, brightness: silence } as typeof second);
    expect(drawn({ view: 'goniometer' })).toBeCloseTo(0.5, 1);
  });
});
