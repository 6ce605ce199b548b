import { expect, test } from 'vitest';
import { compile } from '../../src';
import { NARROW } from '../../src/wasm/format';
import { gap, peak, play, start, TAU } from '../play';
import { planOf } from './plan';

const COUNT = 9600;
const { abs, acos, log, sin, sqrt, tanh } = Math;

test.each<[string, (x: number, u: number) => number]>([
  ['(1 - cos(x)) / x ^ 2', (x) => (2 * sin(x / 2) ** 2) / x ** 2],
  ['sin(1 / (u - 0.5003))', (_, u) => sin(1 / (u - 0.5003))],
  ['sqrt(1 + x)', (x) => sqrt(1 + x)],
  ['acos(x)', acos],
  ['log(1.000001 - x)', (x) => log(1.000001 - x)],
  ['x ^ 1000', (x) => x ** 1000],
  ['(x + 1e5) - 1e5', (x) => x],
  ['(u - 0.5) / (u - 0.500001)', (_, u) => (u - 0.5) / (u - 0.500001)],
  ['atan2(u - 0.50001, 1e-5)', (_, u) => Math.atan2(u - 0.50001, 1e-5)],
])('%s keeps its digits', async (text, formula) => {
  const { y } = await play(`x = sine(55); y = ${text}`, COUNT);
  const error = (i: number) => {
    const u = ((55 * i) % 48_000) / 48_000;
    const x = sin(TAU * u);
    // Where x is 0 the first is 0 / 0.
    return abs(x) < 1e-9 ? 0 : (y[i] - formula(x, u)) / Math.max(1, abs(formula(x, u)));
  };
  expect(peak(Array.from(y, (_, i) => error(i)))).toBeLessThan(1e-5);
});

test.each([
  ['(1 - cos(x)) / x ^ 2', 0.5],
  ['(1 - sin(x + pi / 2)) / x ^ 2', 0.5],
  ['tanh(x) / x', 1],
  ['sinh(x) / x / 2', Math.sinh(1) / 2],
])('%s stays under %d where x passes 0, so the fit gain is left alone', async (text, most) => {
  const engine = await start(`x = sine(55); y = ${text}`, { fit: true });
  expect(peak(engine.render(480_000).y)).toBeLessThan(most + 1e-6);
  expect(engine.gain).toBe(1);
});

test('a sample that is 4e-6 from a pole is as right after an hour as at the start', async () => {
  const engine = await start('sin(1 / (u - 0.5001))');
  for (const hour of [0, 1]) {
    engine.seek(3600 * hour);
    // The slope there is 6e10, so each last bit of u is worth 6e-6.
    expect(gap(engine.render(COUNT).x, (i) => sin(1 / (((55 * i) % 48_000) / 48_000 - 0.5001)))).toBeLessThan(
      1e-4,
    );
  }
});

test('a filter takes a large offset off a small signal', async () => {
  const [offset, plain] = await Promise.all(
    ['1e5 + ', ''].map((more) => play(`highpass(${more}sine(440), 100)`, 48_000)),
  );
  expect(gap(offset.x.subarray(24_000), (i) => plain.x[24_000 + i])).toBeLessThan(1e-5);
});

test.each(['1 / (1 + x ^ 2)', 'length((x, cosine(33)))', 'log(2 + x)', 'tan(x)', 'lowpass(x, 9000)'])(
  'what is not steep, such as %s, reads its sine in 32 bits',
  (text) => {
    const { nodes, formatOf } = planOf(`x = sine(55); y = ${text}`);
    expect(formatOf(nodes.find((node) => node.operation === 'sin' && node.inputs[0].kind === 'phase'))).toBe(
      NARROW,
    );
  },
);

test('a patch that is too much work in 64 bits plays in 32, with a warning', async () => {
  const text = 'sum(1..1500, k => tanh(sine(k))) / 1500';
  expect((await compile(text)).warnings).toEqual([]);
  const steep = `sqrt(abs(${text}))`;
  expect((await compile(steep)).warnings).toMatchObject([
    { message: expect.stringContaining('may be inexact') },
  ]);
  const mean = (t: number) =>
    Array.from({ length: 1500 }, (_, k) => tanh(sin(TAU * (k + 1) * t))).reduce((p, q) => p + q) / 1500;
  expect(gap((await play(steep, 128)).x, (i) => sqrt(abs(mean(i / 48_000))))).toBeLessThan(1e-3);
});
