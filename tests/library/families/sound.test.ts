import { describe, expect, test } from 'vitest';
import { compile } from '../../../src';
import { gap, peak, play, start, steepest, TAU } from '../../play';

const RATE = 48_000;
const { abs, exp, hypot, tan, tanh, PI } = Math;
const wave = async (text: string, count = RATE) => (await play(text, count)).x;
const mean = (values: ArrayLike<number>) =>
  Array.from(values).reduce((sum, value) => sum + value) / values.length;

describe.each([
  ['lowpass', () => [1, 0]],
  ['bandpass', (w, q) => [0, w / q]],
  ['highpass', (w) => [-w * w, 0]],
])('%s', (name, numerator: (w: number, q: number) => number[]) => {
  test.each([0.5, 0.707, 8])(
    'with a q of %f has the gain and phase of its analogue, by the bilinear transform',
    async (q) => {
      for (const hertz of [100, 900, 1000, 3000, 20_000]) {
        const w = tan((PI * hertz) / RATE) / tan((PI * 1000) / RATE);
        const [[a, b], [c, d]] = [numerator(w, q), [1 - w * w, w / q]];
        const [gain, phase] = [hypot(a, b) / hypot(c, d), Math.atan2(b, a) - Math.atan2(d, c)];
        const settled = (await wave(`sine(${hertz}) |> ${name}(1000, ${q})`, 7200)).subarray(4800);
        expect(gap(settled, (i) => gain * Math.sin((TAU * hertz * i) / RATE + phase))).toBeLessThan(1e-4);
      }
    },
  );

  test.each(['12000 + 11990 * sine(5000)', '12000 + 20000 * noise()', '20 + 23000 * (pulse(3001) > 0)'])(
    'stays stable with a cutoff of %s',
    async (cutoff) => {
      const engine = await start(`(t < 0.5) * saw(220) |> ${name}(${cutoff}, 20)`);
      expect(peak(engine.render(RATE).x)).toBeLessThan(60);
      expect(peak(engine.render(4800).x)).toBeLessThan(1e-6);
      expect(engine.nonFinite).toBe(false);
    },
  );
});

test.each<[string, (t: number, i: number) => number]>([
  ['smooth(if t < 0.1 then 0.5 else 1, 20ms)', (t, i) => (i < 4800 ? 0.5 : 1 - 0.5 * exp(-(i - 4799) / 960))],
  ['echo(t == 0, 10ms, 0.5)', (_, i) => (i % 480 === 0 ? 0.5 ** (i / 480) : 0)],
  ['drive(sine(5), 3)', (t) => tanh(3 * Math.sin(TAU * 5 * t)) / tanh(3)],
  ['midi2hz(57 + 12 * t) / 440', (t) => 2 ** t / 2],
  [
    'hold(t + 0.25, ramp(10) - 0.499999)',
    (_, i) => 0.25 + (i < 2400 ? 0 : Math.floor((i - 2400) / 4800) / 10 + 0.05),
  ],
  [
    'env(0.8 * (t >= 0.1), 50ms, 10ms)',
    (_, i) => 0.8 * (i < 5280 ? Math.max(0, i - 4799) / 480 : exp(-(i - 5279) / 2400)),
  ],
  [
    'adsr(t < 0.5, 10ms, 20ms, 0.6, 0.1)',
    (_, i) =>
      i < 480
        ? (i + 1) / 480
        : i < 24_000
          ? 0.6 + 0.4 * exp(-(i - 479) / 960)
          : 0.6 * exp(-(i - 23_999) / 4800),
  ],
  ['ease(2 * t)', (t) => Math.floor(2 * t) + 3 * ((2 * t) % 1) ** 2 - 2 * ((2 * t) % 1) ** 3],
  ['ease(t, "in") + ease(t, "out")', (t) => t ** 3 + 1 - (1 - t) ** 3],
  ['integrate(v => -3 * v, 0.9)', (t) => 0.9 * exp(-3 * t)],
  ['integrate(p => (-p.y, p.x), (1, 0), tau * 100).x', (t) => Math.cos(TAU * 100 * t)],
])('%s matches its formula', async (text, formula) => {
  expect(gap(await wave(text), (i) => formula(i / RATE, i))).toBeLessThan(2e-5);
});

test('a slow release keeps to its formula at a high rate', async () => {
  const { x } = await play('x = adsr(gate("x", 0.005), 0, 0.1, 1, 3) * 0.5; y = 0', 300_000, {
    sampleRate: 192_000,
  });
  expect(gap(x.subarray(1920), (i) => 0.5 * exp(-(i + 1) / (3 * 192_000)))).toBeLessThan(1e-6);
});

test('an envelope that is retriggered rises from its current level', async () => {
  expect(steepest(await wave('env(gate("x*16"), 0.3, 5ms)'))).toBeLessThanOrEqual(1.001 / 240);
});

test('the bass of a reverb falls by 60 dB in its time, and differs from side to side', async () => {
  const { x, y } = await play('(t == 0, t == 0) * 50 |> lowpass(500) |> reverb(1s, 1)', 2 * RATE);
  const level = (from: number) =>
    10 * Math.log10(mean(x.subarray(from * RATE, (from + 0.4) * RATE).map((value) => value ** 2)));
  expect(abs(level(0.25) - level(1.25) - 60)).toBeLessThan(2);
  expect(gap(x, (i) => y[i])).toBeGreaterThan(0.01);
});

test('quantize gives the nearest note of the scale', async () => {
  const notes = [...Array(80).keys()]
    .filter((n) => [0, 3, 5, 7, 10].includes((n + 3) % 12))
    .map((n) => 440 * 2 ** ((n - 69) / 12));
  const found = await wave('quantize(60 * 8 ^ t, "A minor pentatonic") / 1000');
  for (let i = 0; i < RATE; i += 37) {
    const off = (note: number) => abs(Math.log(note / (60 * 8 ** (i / RATE))));
    expect(off(1000 * found[i])).toBeCloseTo(Math.min(...notes.map(off)), 4);
  }
});

test('random is uniform, holds each value for its time, and is uncorrelated with earlier values', async () => {
  const { x, y } = await play('(random(12000, -1, 1), random(12000, -1, 1))', RATE);
  expect(gap(x, (i) => x[i - (i % 4)])).toBe(0);
  const values = x.filter((_, i) => i % 4 === 0);
  const counts = Array.from(
    { length: 10 },
    (_, bin) => values.filter((value) => Math.floor(5 * value + 5) === bin).length,
  );
  // χ² with nine degrees of freedom passes 27.9 once in a thousand.
  expect(counts.reduce((sum, count) => sum + (count - 1200) ** 2 / 1200, 0)).toBeLessThan(27.9);
  for (const other of [(i) => values.at(i - 1), (i) => values.at(i - 2), (i) => y[4 * i]])
    expect(abs(3 * mean(values.map((value, i) => value * other(i))))).toBeLessThan(3.3 / Math.sqrt(12_000));
  expect(peak(await wave('random(50, seed: 3) - random(50, seed: 3)'))).toBe(0);
});

test.each(['200 * t', '(200 * t, 77 * t)', '(200 * t, 77 * t, -131 * t)'])(
  'simplex(%s) is smooth, centred and within ±1, even after 24 hours',
  async (at) => {
    const engine = await start(`simplex(${at})`);
    for (const seconds of [0, 86_400]) {
      engine.seek(seconds);
      const { x } = engine.render(2 * RATE);
      expect(abs(peak(x) - 0.75)).toBeLessThan(0.25);
      expect(abs(mean(x))).toBeLessThan(0.04);
      expect(gap(x.subarray(1, -1), (i) => (x[i] + x[i + 2]) / 2)).toBeLessThan(1e-3);
    }
  },
);

test.each<[string, number, (place: number[]) => number[], (p: number[]) => number[]]>([
  [
    'lorenz(48)',
    1e-3,
    ([x, y, z]) => [28 * x, 28 * z, 28 * y + 25],
    ([x, y, z]) => [10 * (y - x), x * (28 - z) - y, x * y - (8 * z) / 3],
  ],
  [
    'rossler(240)',
    5e-3,
    (place) => place.map((value) => 14 * value),
    ([x, y, z]) => [-y - z, x + 0.2 * y, 0.2 + z * (x - 5.7)],
  ],
])('%s obeys its equations', async (text, step, unscale, velocity) => {
  const lanes = await Promise.all(['x', 'y', 'z'].map((axis) => wave(`${text}.${axis}`)));
  const at = (i: number) => unscale(lanes.map((lane) => lane[i]));
  for (let i = 1; i < RATE - 1; i += 101) {
    const wanted = velocity(at(i));
    const error = hypot(
      ...wanted.map((value, axis) => value - (at(i + 1)[axis] - at(i - 1)[axis]) / 2 / step),
    );
    expect(error / hypot(...wanted)).toBeLessThan(0.002);
  }
});

test('scenes change on the bar with a blanked jump, or morph up to the bar', async () => {
  const cut = await play('bpm = 2400\nscenes([dot(0.1), dot(0.2), dot(0.3)], [1, 2, 0.5])', RATE);
  const scene = (i: number) => [4800, 14_400, 16_800].findIndex((end) => i % 16_800 < end);
  expect(gap(cut.x, (i) => 0.1 + scene(i) / 10)).toBeLessThan(1e-6);
  expect(gap(cut.brightness, (i) => Number(i === 0 || scene(i) === scene(i - 1)))).toBe(0);
  const eased = (part: number) => (part < 0 ? 0 : 3 * part ** 2 - 2 * part ** 3);
  const swapping = (period: number, amount: (part: number) => number) => (i: number) =>
    abs((Math.floor(i / period) % 2) - amount((i % period) / period));
  expect(
    gap(
      await wave('bpm = 2400\nscenes([0, 1], 2, morph: 0.5)'),
      swapping(9600, (part) => eased(4 * part - 3)),
    ),
  ).toBeLessThan(1e-5);
  expect(gap(await wave('bpm = 2400\nmorph([0, 1])'), swapping(4800, eased))).toBeLessThan(1e-5);
  await expect(compile('scenes([0, 1], [1, 2, 3])')).rejects.toThrow('2 scenes, but this has 3');
});

test('the last of many scenes plays to its end, however long it is', async () => {
  const { x } = await play('bpm = 2400\nscenes([1, 2, 3, 4, 5], [1, 1, 1, 1, 9]) / 10', 1.3 * RATE);
  expect(gap(x, (i) => Math.min(Math.floor(i / 4800) + 1, 5) / 10)).toBeLessThan(1e-6);
});

test.each([3000, 44_100, 192_000])(
  'at %i Hz, a fixed delay gives the same samples as one set by a slider',
  async (sampleRate) => {
    for (const time of ['1.34ms', '7.77ms', '50ms']) {
      const [fixed, moving] = await Promise.all(
        [time, `slider(${time}, 0, 0.1)`].map((each) =>
          play(`delay(noise(seed: 1), ${each}, feedback: -0.7)`, 30_000, { sampleRate }),
        ),
      );
      expect(gap(fixed.x, (i) => moving.x[i])).toBeLessThan(1e-5);
      expect(gap(fixed.x, () => 0)).toBeGreaterThan(1);
    }
  },
);
