// A slip of the hand can make any number huge for a moment. Nothing may stay stuck afterward.
import { expect, test } from 'vitest';
import { compile } from '../../src';
import { gap, start, swing } from '../play';

const RATE = 48_000;

/** Each with a sane value for `v`. */
const PATCHES: [string, number][] = [
  ['smooth(sine(3) * v, 20ms)', 1],
  ['lowpass(sine(3) * v, 10)', 1],
  ['echo(noise() * v, 100ms)', 0.3],
  ['reverb(noise() * v)', 0.3],
  ['env(gate("x*8") * v)', 1],
  ['random(v + lfo(1))', 200],
  ['random(v)', 200],
  ['fract(integrate(p => v, 0))', 20],
  ['fract(feedback(p => p + v / samplerate))', 20],
  ['feedback(p => mix(p, v * sine(3), 0.0005))', 1],
  ['bpm = v\nfract(beat)', 600],
  ['bpm = v + lfo(1)\ngate("x x x x")', 600],
];

test.each(PATCHES)('%s comes back within a second of a value of 1e30', async (patch, sane) => {
  const fresh = await start(`v = ${sane}\n${patch}`, { fit: true });
  const expected = swing(fresh.render(2.5 * RATE).x.subarray(-RATE));
  const recoveries = {
    edit: ['1e30', async (engine) => engine.load(await compile(`v = ${sane}\n${patch}`))],
    slider: ['slider(1e30, 0, 1e30)', async (engine) => engine.set('v', sane)],
  } as const;
  for (const [how, [huge, recover]] of Object.entries(recoveries)) {
    const engine = await start(`v = ${huge}\n${patch}`, { fit: true });
    engine.render(RATE / 2);
    await recover(engine);
    expect(swing(engine.render(2 * RATE).x.subarray(-RATE)) / expected, how).toBeCloseTo(1, 1);
  }
});

test.each(['echo(sine(220) * v, 100ms)', 'reverb(sine(220) * v)'])(
  '%s forgets a mistyped 1e8 as soon as it is mended',
  async (patch) => {
    const engine = await start(`v = 1e8\n${patch}`);
    engine.render(RATE / 2);
    engine.load(await compile(`v = 0.3\n${patch}`));
    const size = swing(engine.render(RATE).x.subarray(RATE / 4));
    expect([size > 0.3, size < 2]).toEqual([true, true]);
  },
);

test('a counter goes on after a spike of 1e30 that no edit follows, and the spike is reported', async () => {
  const engine = await start('fract(feedback(p => p + (if t < 0.01 then 1e30 else 20 / samplerate)))');
  expect(swing(engine.render(RATE).x.subarray(RATE / 2))).toBeCloseTo(1, 2);
  expect(engine.nonFinite).toBe(true);
});

test('a counter that a mistyped step has made too large to add to starts again when that is mended', async () => {
  const engine = await start('feedback(p => p + 1e10)');
  engine.render(RATE);
  engine.load(await compile('feedback(p => p + 0.001)'));
  expect(engine.render(RATE).x.at(-1)).toBeCloseTo(48, 3);
});

test('a loop may keep large whole numbers, through an edit too', async () => {
  const text = 'feedback(p => (p * 69069 + 1) % 2 ^ 32) / 2 ^ 32';
  const engine = await start(text);
  engine.render(1280);
  engine.load(await compile(`// A comment\n${text}`));
  let state = 0;
  const expected = Array.from({ length: 2560 }, () => (state = (state * 69_069 + 1) % 2 ** 32) / 2 ** 32);
  expect(gap(engine.render(1280).x, (i) => expected[1280 + i])).toBeLessThan(1e-7);
});

test.each([
  ['an edit', 'bpm = 1e8', async (engine) => engine.load(await compile('beat'))],
  ['a slider', 'bpm = slider(1e8, 0, 1e8)', async (engine) => engine.set('bpm', 120)],
])('after a bpm of 1e8 and %s, the beat is where a fresh start would have it', async (_, tempo, recover) => {
  const engine = await start(`${tempo}\nbeat`);
  engine.render(RATE);
  await recover(engine);
  expect(engine.render(RATE).x.at(-1)).toBeCloseTo(4, 3);
});

test('an attack that is shortened does not run its old length', async () => {
  const engine = await start('adsr(1, attack: 1000s, sustain: 1)');
  engine.render(RATE / 2);
  engine.load(await compile('adsr(1, attack: 0.1s, sustain: 1)'));
  expect(engine.render(RATE / 4).x.at(-1)).toBeCloseTo(1, 5);
});
