import { expect, test } from 'vitest';
import { compile, PatchError } from '../../src';
import { gap, play, TAU } from '../play';

const lines = (count: number, line: (i: number) => string, between = '\n') =>
  Array.from({ length: count }, (_, i) => line(i)).join(between);
const nested = (depth: number, open: string, close = '') => `${open.repeat(depth)}1${close.repeat(depth)}`;

test.each([
  ['5,000 brackets', nested(5000, '(', ')'), /^1:65: .*64 levels/],
  ['5,000 brackets left open', '['.repeat(5000), /^1:65: .*64 levels/],
  ['5,000 signs', nested(5000, '-'), /64 levels/],
  ['5,000 powers', nested(5000, '1^'), /64 levels/],
  ['5,000 functions in functions', nested(5000, 'k => '), /64 levels/],
  ['5,000 choices in choices', nested(5000, 'if 1 then ', ' else 0'), /64 levels/],
  ['5,000 calls in a row', `f${'()'.repeat(5000)}`, /64 levels/],
  ['a long range', 'sum(1..1e9)', /^1:5: .*20,000 items/],
  [
    'functions that double 40 times',
    `f0(v) = sin(v)\n${lines(40, (i) => `f${i + 1}(v) = f${i}(f${i}(v))`)}\nf40(t)`,
    /^42:1: .*steps/,
  ],
  [
    'shapes that double 40 times',
    `s0 = circle()\n${lines(40, (i) => `s${i + 1} = s${i} & at(s${i}, u) + s${i}`)}\ns40`,
    /the limit/,
  ],
  ['sums of sums', 'sum(1..20000, i => sum(1..20000, j => i * j))', /^1:1: .*steps/],
  ['a function applied to itself', 'f = g => g(g)\nf(f)', /^1:10: .*call itself/],
  ['a year of delay', 'delay(sine(), 365 * 86400)', /^1:15: .*120 s/],
  ['many delays', 'sum(1..100, k => delay(sine(k), 5s))', /120 s/],
  ['more oscillators than could play', 'sum(1..6000, k => circle(k))', /the limit/],
  [
    'more feedback than could play',
    'sum(1..400, k => feedback(p => (2 + p) ^ sine(k) / 9))',
    /for every four samples/,
  ],
  ['a text of 257 kB', `//${'é'.repeat(257 * 512)}`, /256 kB/],
])('%s: refused, with the limit and the place', async (_, text, message) => {
  const error = await compile(text).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(PatchError);
  expect(error.message).toMatch(message);
});

test.each([
  ['64 brackets', nested(64, '(', ')'), 1],
  ['64 calls', nested(64, 'abs(', ')'), 1],
  ['a flat sum of 5,000 terms', lines(5000, () => 'cosine()', ' + '), 5000],
  ['a chain of 3,000 definitions', `${lines(3000, (i) => `v${i} = v${i + 1} + 1`)}\nv3000 = u\nv0`, 3000],
  ['1,000 pipes', `1${' |> abs'.repeat(1000)}`, 1],
  ['500 branches', `${lines(500, (i) => `if u > ${1 - i / 500} then sine(${i}) else`)} 7`, 7],
  ['a billion copies', 'repeat(1e9, i => circle() * (i + 1))', 1],
])('%s: within the limits', async (_, text, first) => {
  expect((await play(text, 1)).x[0]).toBe(first);
});

test.each(['sine', 'saw', 'circle'])('there is room for a thousand of %s', async (name) => {
  expect((await compile(`sum(1..1000, k => ${name}(k * 7) / k)`)).warnings).toEqual([]);
});

test('the longest loop of feedback that is allowed can be run', async () => {
  const patch = 's = slider(1, 0, 1)\nfeedback(p => max(p, map(1..19900, k => s * k)))';
  expect((await play(patch, 1)).x[0]).toBe(19_900);
});

test('a thousand oscillators add up to their formula', async () => {
  const { x } = await play('sum(1..1000, k => sine(k * 20) / k)', 200);
  const series = (i: number) =>
    Array.from({ length: 1000 }, (_, k) => Math.sin((TAU * (k + 1) * 20 * i) / 48_000) / (k + 1));
  expect(gap(x, (i) => series(i).reduce((sum, term) => sum + term))).toBeLessThan(1e-5);
});

test('three hundred shapes under & are each drawn in their slot', async () => {
  const { x } = await play('freq = 16\ndraw(map(0..299, k => circle() * k / 300 + (sine(k), 0)))', 3000);
  const expected = (i: number, k = Math.floor(i / 10)) =>
    (Math.cos((TAU * i) / 10) * k) / 300 + Math.sin((TAU * k * i) / 48_000);
  expect(gap(x, expected)).toBeLessThan(1e-5);
});
