import { expect, test } from 'vitest';
import { compile } from '../../src';
import { Engine } from '../../src/engine/engine';
import { LiveInputs } from '../../src/engine/live-inputs';
import { LIVE } from '../../src/graph/live-inputs';
import { gap, joined, play, start, steepest, TAU } from '../play';

const RATE = 48_000;

test('before the first sample, a control moves at once', async () => {
  const engine = await start('size = slider(0.2, 0, 1)\np = handle(0, 0)\nsize * p + a');
  engine.set('size', 0.5);
  engine.set('p', [1, -1]);
  engine.set('a', { x: 0.25, y: 0 });
  const { x, y } = engine.render(1);
  expect([x[0], y[0]]).toEqual([0.75, -0.5]);
});

test('later it glides, in a straight line of about 30 ms with no steps', async () => {
  const engine = await start('size = slider(0, 0, 1)\nsize');
  engine.render(128);
  engine.set('size', 7);
  const { x } = engine.render(4800);
  expect(gap(x, (i) => Math.min(1, (i + 1) / 1536))).toBeLessThan(1e-6);
});

/** Drags `f` from 200 to 300 Hz as a pointer would, an hour in, and then lets it rest for 0.5 s. */
async function drag(patch: string) {
  const engine = await start(`f = slider(200, 0, 1000)\n${patch}`);
  engine.seek(3600.3);
  const pieces = Array.from(
    { length: 21 },
    (_, i) => (engine.set('f', 200 + 5 * i), engine.render(i % 7 === 6 ? 4000 : 800)),
  );
  pieces.push(engine.render(RATE / 2));
  const [x, y, brightness] = ['x', 'y', 'brightness'].map((axis) =>
    joined(pieces.map((piece) => piece[axis])),
  );
  return { x, y, brightness, engine, time: 3600.3 + x.length / RATE };
}

test.each([
  'circle(f)',
  '(cos(2pi * f * t), sin(2pi * f * t))',
  'freq = f\ncircle()',
  'lissajous(f / 100, f / 100, 100, phase: 90deg)',
])('%s never chirps, and ends on the phase of a fresh start', async (patch) => {
  const { x, y, engine, time } = await drag(patch);
  const hertz = x.subarray(1).map((across, i) => (Math.asin(x[i] * y[i + 1] - y[i] * across) * RATE) / TAU);
  expect(gap(hertz, () => 250)).toBeLessThan(50 + 2);
  expect(gap(engine.render(480).y, (i) => Math.sin(TAU * 300 * (time + i / RATE)))).toBeLessThan(1e-5);
});

test('a 3:2 figure keeps its shape while its frequency moves, and while it eases', async () => {
  const { x, y } = await drag('(cosine(1.5 * f), cosine(f))');
  // Both sides are cos 6θ.
  expect(
    gap(
      x.map((v) => 2 * v ** 2 - 1),
      (i) => 4 * y[i] ** 3 - 3 * y[i],
    ),
  ).toBeLessThan(1e-4);
});

test('a spin carries on from where it was', async () => {
  const engine = await start('speed = slider(1, 0, 2)\n(1, 0) |> spin(speed)');
  engine.seek(10.25);
  engine.render(128);
  engine.set('speed', 0);
  const { x, y } = engine.render(RATE);
  expect(steepest(x)).toBeLessThan((1.01 * TAU) / RATE);
  expect(y.at(-1)).toBeGreaterThan(0.99);
});

test('what was set survives an edit, unless the edit changes that value', async () => {
  const engine = await start('p = slider(0.1, 0, 1)\nq = slider(0.1, 0, 1)\n(p, q)');
  for (const name of ['p', 'q']) engine.set(name, 0.5);
  engine.render(480);
  engine.load(await compile('q = slider(0.25, 0, 1)\nrenamed = slider(0.1, 0, 1)\n(renamed, q)'));
  const { x, y } = engine.render(4800);
  expect([x.at(-1), y.at(-1)]).toEqual([0.5, 0.25]);
});

test.each([
  ['slider(0.3)', 0, 1],
  ['slider(440)', 0, 880],
  ['slider(-3, max: 0)', -6, 0],
  ['slider(0, max: 0)', -1, 0],
  ['slider(1, min: 1)', 1, 2],
])('%s goes from %d to %d', async (patch, ...ends) => {
  const engine = await start(`k = ${patch}\nk`);
  expect([-1e9, 1e9].map((value) => (engine.set('k', value), engine.render(4800).x.at(-1)))).toEqual(ends);
});

test('a slider is the number that it shows', async () => {
  const patch = (number: (value: number) => string) =>
    `repeat(${number(3)}, i => polygon(${number(5)}, ${number(110)}) * (i + 1) / 3) |> rotate(${number(1)})`;
  const [written, slid] = [
    await play(patch(String)),
    await play(patch((value) => `slider(${value}, 0, 200)`)),
  ];
  expect(gap(slid.x, (i) => written.x[i])).toBeLessThan(1e-5);
});

test.each([
  ['sise', 1, 'The patch has no slider or handle "sise". It has "size", "a".'],
  ['size', NaN, 'The slider "size" takes one finite number, but was given NaN.'],
  ['a', 1, 'The handle "a" takes two finite numbers, x and y, but was given 1.'],
])('set(%s, %d) is refused', async (name, value, message) => {
  const engine = await start('size = slider(1, 0, 1)\na * size');
  expect(() => engine.set(name, value)).toThrow(message);
});

/** Waves of at most 900 Hz, with each of the ways that `f` can come to multiply a clock. */
const SWEPT = [
  'repeat(2, i => (sin(2pi * f * (i + 1) * t), 0))',
  'repeat(2, i => (sin(2pi * t * 2 ^ (i / 12 + f / 300) * 100), 0))',
  'repeat(2 + floor(t / 1e6), i => (sin(2pi * (f + 50 * i) * t), 0))',
  'repeat(2 + floor(t / 1e6), i => circle(f * (i + 1)))',
  'repeat(2 + floor(t / 1e6), i => (sin(2pi * t * 2 ^ (i / 12 + f / 300) * 100), 0))',
  'repeat(2 + floor(t / 1e6), i => (1, 0) |> spin(f * (i + 0.5)))',
  'repeat(2, i => (sin(tau * f * beat / (i + 2)), 0))',
  '(sin(tau * f * beat / 2), 0)',
  '(sin(2pi * smooth(f) * t), 0)',
  'bpm = 120 + lfo(1)\n(sin(tau * f * beat / 2), 0)',
  '(sin(tau * fract(f * beat)), 0)',
  '(sin(tau * f * (t - 30)), 0)',
  '(sin(tau * (beat + 40) * f / 2), 0)',
  '(sin(tau * f * (t % 1000)), 0)',
  '(sin(tau * f * max(t - 5, 0)), 0)',
  '(sin(tau * (f * t - floor(f * t))), 0)',
  '(abs(f * t - round(f * t)), 0)',
  '(sin(tau * (f * t % 1)), 0)',
  '(sin(tau * f * (t % (1 / f))), 0)',
  '(sin(2pi * f * t * [1, 2][beat / 1e6]), 0)',
  '(sin(2pi * (if t < 0 then 2 * f * t else f * t)), 0)',
];

test.each([
  ...SWEPT,
  'repeat(2 + floor(t / 1e6), i => circle(f * 2 ^ (i / 12)))',
  '(sin(2pi * f * t * [1.5, 2][beat / 1e6]), 0)',
])('moving f does not chirp in %s', async (patch) => {
  const { x, brightness } = await drag(patch);
  expect(gap(x, (i) => (i > 0 && brightness[i] > 0 ? x[i - 1] : x[i]))).toBeLessThan((TAU * 900) / RATE);
});

test.each(SWEPT.filter((patch) => !/spin|lfo|smooth/.test(patch)))(
  '%s then comes to the figure of a fresh start',
  async (patch) => {
    const { engine, time } = await drag(patch);
    const fresh = await start(`f = 300\n${patch}`);
    fresh.seek(time);
    const [{ x }, expected] = [engine.render(4800), fresh.render(4800).x];
    expect(gap(x, (i) => expected[i])).toBeLessThan(1e-4);
  },
);

test.each(['sin(2pi * cc(1, 200, 400) * t)', 'sin(tau * (300 + 100 * mouse.x) * beat / 2)'])(
  'a knob or the pointer bends the pitch of %s',
  async (patch) => {
    const engine = new Engine({ sampleRate: RATE });
    engine.load(await compile(patch));
    engine.seek(60.3);
    engine.render(4800);
    engine.live = new LiveInputs();
    engine.live.schedule({ event: { kind: 'set', place: LIVE.controllers + 1, value: 2 }, at: 0 });
    engine.live.schedule({ event: { kind: 'pointer', x: 1, y: 0 }, at: 0 });
    expect(steepest(engine.render(9600).x)).toBeCloseTo((TAU * 400) / RATE, 3);
  },
);

test('a wave of the beat stays on the beat after its slider and the tempo have both moved', async () => {
  const engine = await start(
    'bpm = slider(120, 60, 200)\nk = slider(1, 0, 4)\n(cos(tau * k * beat), cos(tau * 3 * beat))',
  );
  engine.render(70_000);
  engine.set('bpm', 93);
  engine.render(10_000);
  engine.set('k', 3);
  engine.render(RATE / 2);
  const { x, y } = engine.render(RATE);
  expect(gap(x, (i) => y[i])).toBeLessThan(1e-5);
});

test('a slider with no name stays still while another is edited to its value', async () => {
  const engine = await start('(slider(0.1, 0, 1), slider(0.2, 0, 1))');
  engine.render(1000);
  engine.load(await compile('(slider(0.2, 0, 1), slider(0.2, 0, 1))'));
  expect(gap(engine.render(4800).y, () => 0.2)).toBeLessThan(1e-6);
});
