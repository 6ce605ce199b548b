import { describe, expect, test } from 'vitest';
import { compile } from '../../../src';
import { gap, joined, peak, play, start, steepest, TAU } from '../../play';

const RATE = 48_000;
const NAMES = ['bd', 'sd', 'cp', 'rim', 'lt', 'mt', 'ht', 'hh', 'oh', 'cr'];

/** One hit, and the rest of three seconds. */
const hit = (word: string, sampleRate = RATE) =>
  play(`bpm = 60\ndrums("${word}")`, 3 * sampleRate, { sampleRate });
const energy = (samples: ArrayLike<number>) =>
  Array.from(samples).reduce((sum, value) => sum + value * value, 0);
const decibels = (ratio: number) => 10 * Math.log10(ratio);
const lengthOf = ({ x }) => (x.findLastIndex((value: number) => value !== 0) + 1) / RATE;

/** The frequency of the sine whose steps are as large for its size. */
function brightness({ x, y }): number {
  const steps = (samples: Float32Array) => energy(samples.subarray(1).map((value, i) => value - samples[i]));
  return (Math.asin(Math.sqrt((steps(x) + steps(y)) / (energy(x) + energy(y))) / 2) * RATE) / Math.PI;
}

/** Turns about the centre in a second, between two times. */
function pitch({ x, y }, from: number, to: number): number {
  let angle = 0;
  for (let i = Math.round(from * RATE); i < to * RATE; i++)
    angle += Math.atan2(y[i] * x[i + 1] - x[i] * y[i + 1], x[i] * x[i + 1] + y[i] * y[i + 1]);
  return angle / TAU / (to - from);
}

/** The samples at which sound begins after a silence. */
const onsets = ({ x, y }) =>
  [...x.keys()].filter((i) => x[i] === 0 && y[i] === 0 && (x[i + 1] || y[i + 1]) && !x[i - 1] && !y[i - 1]);

describe.each([
  ['bd', 0.3, 50, 150],
  ['sd', 0.28, 2000, 6000],
  ['cp', 0.3, 1000, 2500],
  ['rim', 0.06, 800, 2000],
  ['lt', 0.42, 80, 150],
  ['mt', 0.36, 120, 230],
  ['ht', 0.3, 175, 350],
  ['hh', 0.1, 8000, 12_000],
  ['oh', 0.6, 8000, 12_000],
  ['cr', 1.8, 5000, 9000],
])('%s', (name, seconds, low, high) => {
  test(`is exactly silent after ${seconds} s, and lies between ${low} and ${high} Hz`, async () => {
    const sound = await hit(name);
    expect(lengthOf(sound)).toBeCloseTo(seconds, 2);
    expect(brightness(sound)).toBeGreaterThan(low);
    expect(brightness(sound)).toBeLessThan(high);
  });

  test('is in the middle, has no offset, and keeps its power in mono', async () => {
    const { x, y } = await hit(name);
    expect(Math.abs(decibels(energy(x) / energy(y)))).toBeLessThan(1);
    for (const axis of [x, y])
      expect(Math.abs(axis.reduce((sum, value) => sum + value)) / (seconds * RATE)).toBeLessThan(0.003);
    const mono = x.map((value, i) => (value + y[i]) / 2);
    expect(decibels((2 * energy(mono)) / (energy(x) + energy(y)))).toBeGreaterThan(-3.5);
  });

  test('stays within ±1 however hard it is struck', async () => {
    const { x, y } = await hit(`${name}:0:50`);
    expect(Math.max(peak(x), peak(y))).toBeLessThanOrEqual(1);
  });

  test('is the same sound at twice the sample rate', async () => {
    const [plain, fine] = await Promise.all([hit(name), hit(name, 2 * RATE)]);
    expect(gap(plain.x, (i) => fine.x[2 * i])).toBeLessThan(1e-3);
  });
});

test('the bass drum falls to its note, and the toms are a fifth or so apart', async () => {
  const kick = await hit('bd');
  expect(pitch(kick, 0.012, 0.022)).toBeGreaterThan(100);
  expect(pitch(kick, 0.15, 0.28)).toBeCloseTo(49, 1);
  for (const [name, hertz] of [
    ['lt', 82],
    ['mt', 123],
    ['ht', 175],
  ] as const)
    expect(pitch(await hit(name), 0.2, 0.28)).toBeCloseTo(hertz, 0);
});

test('variants change the pitch and the length, and go round after four', async () => {
  const [deep, tight, high, wrapped, added] = await Promise.all([
    ...['bd:1', 'bd:2', 'bd:3', 'bd:5'].map((word) => hit(word)),
    play('bpm = 60\ndrums("bd" |> add(slider(1, 0, 3)))', 3 * RATE),
  ]);
  expect(pitch(deep, 0.15, 0.3)).toBeCloseTo(49 * 0.84, 1);
  expect(pitch(high, 0.12, 0.22)).toBeCloseTo(49 * 1.19, 1);
  expect(lengthOf(tight)).toBeCloseTo(0.15, 2);
  for (const same of [wrapped, added]) expect(gap(same.x, (i) => deep.x[i])).toBeLessThan(1e-4);
});

test('each hit begins on its sample, with its own variant and velocity', async () => {
  const [plain, high] = await Promise.all([hit('rim'), hit('rim:3')]);
  const sound = await play('drums("rim rim:3 ~ [rim:0:0.5 rim]" |> velocity("1 1 1 0.5"))', 2 * RATE);
  const hits = [
    [0, plain, 1],
    [24_000, high, 1],
    [72_000, plain, 0.25],
    [84_000, plain, 0.5],
  ] as const;
  expect(onsets(sound)).toEqual(hits.map(([at]) => at));
  const expected = (i: number) =>
    hits.reduce((sum, [at, { x }, height]) => sum + height * (x[i - at] ?? 0), 0);
  expect(gap(sound.x, expected)).toBeLessThan(1e-4);
});

test('a signal may choose the pattern, and set the velocity', async () => {
  const sound = await play('drums((if t < 1 then "rim*2" else "rim*4") |> velocity(1 - t / 2))', 2 * RATE);
  expect(onsets(sound)).toEqual([0, 48_000, 72_000]);
  expect(peak(sound.x.subarray(72_000)) / peak(sound.x)).toBeCloseTo(0.25, 3);
});

test('layers are added, and however many fall together they stay within ±1', async () => {
  const [both, rim, hat] = await Promise.all([hit('rim, hh'), hit('rim'), hit('hh')]);
  expect(gap(both.x, (i) => rim.x[i] + hat.x[i])).toBeLessThan(1e-4);
  const { x, y } = await play(`drums("[${NAMES.join()}]*<7 300>" |> velocity(3))`, 3 * RATE);
  expect(Math.max(peak(x), peak(y))).toBeLessThanOrEqual(1);
  expect(peak(x)).toBeGreaterThan(0.5);
});

test('hh chokes oh', async () => {
  const [choked, open] = await Promise.all(
    ['hh', 'rim'].map((other) => play(`drums("oh ${other} ~@14")`, RATE)),
  );
  expect(peak(choked.x.subarray(0.225 * RATE))).toBeLessThan(1e-9);
  expect(peak(open.x.subarray(0.225 * RATE))).toBeGreaterThan(0.02);
});

test.each(['bd', 'lt'])('%s makes no click when it is struck again as it rings', async (name) => {
  const [once, roll] = await Promise.all([hit(name), play(`drums("${name}*37")`, 2 * RATE)]);
  for (const axis of ['x', 'y']) expect(steepest(roll[axis])).toBeLessThan(steepest(once[axis]) + 0.02);
});

test('a drum rings on through an edit that adds another', async () => {
  const engine = await start('drums("cr ~")');
  const before = engine.render(12_800).x;
  engine.load(await compile('drums("cr bd:1, ~ hh")'));
  const [x, crash] = [joined([before, engine.render(24_000).x]), await hit('cr')];
  expect(gap(x, (i) => crash.x[i])).toBeLessThan(1e-3);
});

test('only the drums that are named are built', async () => {
  const statesOf = async (words: string) =>
    (await compile(`drums("${words}")`)).layout.states.flatMap(
      ({ role }) => /^drum (\w+) 0/.exec(role)?.[1] ?? [],
    );
  expect((await statesOf('sd ~ bd sd')).sort()).toEqual(['bd', 'sd']);
  expect(await statesOf('~')).toEqual([]);
});

test.each([
  ['kick', 'bd'],
  ['snaer', 'sd'],
  ['BD', 'bd'],
  ['bd2', 'bd'],
  ['ds', 'sd'],
  ['hg', 'ht'],
  ['constructor', undefined],
  ['36', undefined],
])('"%s" is an error at the word, which suggests %s', async (word, meant) => {
  const { diagnostics } = await compile(`drums("bd ${word} sd")`).catch((error) => error);
  expect(diagnostics).toMatchObject([{ start: 10, end: 10 + word.length }]);
  expect(diagnostics[0].message).toContain(
    `There is no drum "${word}".${meant ? ` Did you mean "${meant}"?` : ' The'}`,
  );
  expect(diagnostics[0].fix?.text).toBe(meant);
});

test.each(['bd:a', 'bd:1.5', 'bd:1:loud', 'bd:1:1:1'])(
  '"%s" is an error that shows how to write a variant',
  async (word) => {
    await expect(compile(`drums("${word}")`)).rejects.toThrow(`as in bd:1 or bd:1:0.5, but this is ${word}.`);
  },
);
