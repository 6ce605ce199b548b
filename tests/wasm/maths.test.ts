import { describe, expect, test } from 'vitest';
import { gap, peak, play, start } from '../play';

const COUNT = 4800;

const FUNCTIONS: [text: string, from: number, to: number, formula: (v: number) => number][] = [
  ['sin(v)', -7, 7, Math.sin],
  ['cos(v)', -7, 7, Math.cos],
  ['tan(v)', -1, 1, Math.tan],
  ['asin(v)', -0.99, 0.99, Math.asin],
  ['acos(v)', -0.99, 0.99, Math.acos],
  ['atan(v)', -8, 8, Math.atan],
  ['atan2(sin(v), cos(v))', -3.1, 3.1, (v) => v],
  ['sinh(v)', -2, 2, Math.sinh],
  ['cosh(v)', -2, 2, Math.cosh],
  ['tanh(v)', -12, 12, Math.tanh],
  ['exp(v)', -30, 2, Math.exp],
  ['log(v)', 0.1, 9, Math.log],
  ['log2(v)', 0.1, 9, Math.log2],
  ['log10(v)', 0.1, 9, Math.log10],
  ['sqrt(v)', 0.01, 9, Math.sqrt],
  ['v ^ 1.7', 0.01, 3, (v) => v ** 1.7],
  ['2 ^ v', -5, 2, (v) => 2 ** v],
  ['v ^ -3', 0.6, 3, (v) => v ** -3],
  ['smoothstep(-1, 1, v)', -1, 1, (v) => 0.5 + 0.75 * v - 0.25 * v ** 3],
];

describe.each(FUNCTIONS)('%s', (text, from, to, formula) => {
  const sweep = `v = ${from} + ${to - from} * ramp(10)\nw = ${text}\n`;
  const at = (i: number) => formula(from + ((to - from) * i) / COUNT);

  test('is within 1e-5', async () => {
    expect(gap((await play(`${sweep}w`, COUNT)).x, at)).toBeLessThan(1e-5);
  });

  test('has the digits to stand a gain of 100,000', async () => {
    expect(
      gap((await play(`${sweep}sin(100000 * w)`, COUNT)).x, (i) => Math.sin(100_000 * at(i))),
    ).toBeLessThan(1e-4);
  });
});

// `z` is 0 on the first sample, but the compiler cannot know it.
const EDGES: [string, number][] = [
  ['(z - 2) ^ (z + 3)', -8],
  ['(z - 2) ^ (z + 2)', 4],
  ['z ^ z', 1],
  ['z ^ (z + 2)', 0],
  ['exp(z - 1000)', 0],
  ['exp(log(z))', 0],
  ['tanh(z + 1000)', 1],
  ['tanh(z - 1000)', -1],
  ['atan2(z, z)', 0],
  ['atan2(-z, z - 1)', Math.PI],
  ['(z - 1) % 4', 3],
  ['(z + 1) % -4', -3],
  ['round(z - 0.5)', 0],
  ['sign(z)', 0],
  ['[1, 2, 3, 4, 5, 6][z - 1]', 6],
  ['(z + 1) * 1e60 / 4e60', 0.25],
];

test.each(EDGES)(
  '%s is %d at z = 0, whether z moves, is a control or is a constant',
  async (text, expected) => {
    for (const z of ['sine()', 'feedback(p => p * sine())', 'slider(0, -1, 1)', '0']) {
      const engine = await start(`z = ${z}\n${text}`);
      expect(engine.render(1).x[0], z).toBeCloseTo(expected, 5);
    }
  },
);

test('a sine reaches 1 and never passes it, so its arcsine is a number', async () => {
  const engine = await start('s = sin(2pi * (0.25 + (ramp(0.5) - 0.5) / 500))\n(s, asin(s))');
  expect(peak(engine.render(96_000).x)).toBe(1);
  expect(engine.nonFinite).toBe(false);
});

test('tanh is within 3e-7 everywhere, and never passes 1', async () => {
  const { x } = await play('tanh(16 * (ramp(48000 / 65536) - 0.5))', 65_536);
  expect(gap(x, (i) => Math.tanh(16 * (i / 65_536 - 0.5)))).toBeLessThan(3e-7);
  expect(peak((await play('tanh(40 * sine(100))')).x)).toBe(1);
});
