import { expect, test } from 'vitest';
import { compile } from '../../src';
import { gap, play, start, TAU } from '../play';
import { planOf } from './plan';

const wave = (i) => Math.sin((TAU * 100 * i) / 48_000);

function isSettled(text) {
  const { nodes, resolve } = planOf(text);
  return nodes.some((node) => resolve(node) !== node);
}

test.each([
  ['min(sine(100), 2)', true, wave],
  ['max(sine(100), 2)', true, () => 2],
  ['min(-2, sine(100))', true, () => -2],
  ['if sine(100) < 1.5 then sine(100) else 3', true, wave],
  ['if sine(100) + 2 <= 0.5 then 3 else sine(100)', true, wave],
  ['clamp(sine(100) > 0.3, 0, 1)', true, (i) => Number(wave(i) > 0.3)],
  ['min(sine(100), 0.5)', false, (i) => Math.min(wave(i), 0.5)],
  ['min(sine(100), 1)', false, wave],
  ['max(floor(sine(100) / 4 + 0.5), 0)', false, () => 0],
  ['min(sine(100), slider(2, 2, 3))', false, wave],
])('%s is settled: %s', async (text, settled, formula) => {
  expect(isSettled(text)).toBe(settled);
  expect(gap((await play(text)).x, formula)).toBeLessThan(1e-6);
});

test.each(['sin(sqrt(sine(100) - 2))', 'sine(100) % (0 * t + (t > 9))'])(
  '%s is a NaN, and so is not under 2',
  async (nan) => {
    expect(gap((await play(`if ${nan} < 2 then 1 else 0.5`)).x, () => 0.5)).toBe(0);
  },
);

test('a figure that an edit takes past the eye is blanked there', async () => {
  const [far, near] = [0.4, 4].map((depth) => `(sine(100), 0, ${depth} * cosine(100)) |> perspective(60deg)`);
  expect(isSettled(far)).toBe(true);
  const engine = await start(far);
  expect(Math.min(...engine.render(4800).brightness)).toBe(1);
  engine.load(await compile(near));
  engine.render(4800);
  const { brightness } = engine.render(480);
  expect([brightness[1], brightness[240]]).toEqual([0, 1]);
});
