import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gap, play } from '../play';

const valueOf = async (text: string) => (await play(text, 1)).x[0];

test.each([
  ['.5', 0.5],
  ['2e3', 2000],
  ['1.5E-2', 0.015],
  ['2kHz', 2000],
  ['250ms + 2s', 2.25],
  ['90deg + 90° + 0.5turn', 2 * Math.PI],
  ['2pi + 2π + π', 5 * Math.PI],
  ['-6dB', 10 ** (-6 / 20)],
  ['1 - 6dB', 1 - 10 ** (6 / 20)],
  ['A4', 440],
  ['C#3', 440 * 2 ** (-20 / 12)],
  ['Eb2', 440 * 2 ** (-30 / 12)],
  ['-2^2', -4],
  ['2^-1', 0.5],
  ['2^3^2', 512],
  ['7 % -4', -1],
  ['8 / 2 / 2 - 1 - 1', 0],
  ['not 1 < 0 and 0 or 0', 0],
  ['1 or 0 and 0', 1],
  ['0 < 5 < 2', 0],
  ['sum(1..2 + 1)', 6],
  ['(3..1)[0]', 3],
  ['[1, 2, 3][-1] + [1, 2, 3][4]', 5],
  ['1 + 2 |> max(4) * 2', 8],
  ['if 0 then 1 else if 1 then 2 else 3 |> max(9)', 2],
  ['((p, q) => p - q)(q: 1, p: 3)', 2],
  ['adder(n) = k => k + n\nadder(1)(2)', 3],
  ['((1, 2, 3) * 2 + (1, 1)).z', 6],
  ['(1, 2).z + length((3, 4))', 5],
  ['later + 1; later = 2', 3],
  ['pi = pi * 2\npi', 2 * Math.PI],
  ['f(__proto__, constructor) = __proto__ + constructor\ntoString = 1\nf(toString, 2)', 3],
  ['größe = 2; 半径 = 3; आकार = 1\ngro\u0308ße * 半径 + आकार', 7],
  ['iffy = 1; order = 2; note = 3\niffy + order + note', 6],
])('%s is %d', async (text, expected) => {
  expect(await valueOf(text)).toBe(Math.fround(expected));
});

test.each([
  ['after an operator', 'x = 1 +\n  2'],
  ['after =', 'x =\n\n  3'],
  ['inside brackets', 'x = max(\n  1,\n  3,\n)'],
  ['before an operator and a space', 'x = 4\n  // less one\n  - 1'],
  ['before a pipe', 'x = 1\n  |> max(3)'],
  ['through a choice', 'x = if 0\n  then 1\n  else 3'],
  ['past a comment', 'x = 1 + /* one\n two */ 2'],
])('a line continues %s', async (_, text) => {
  expect(await valueOf(text)).toBe(3);
});

test.each([
  ['q = 4\n-1', -1],
  ['f = k => 9\n(3)', 3],
])('in %j the second line is a statement of its own', async (text, expected) => {
  expect(await valueOf(text)).toBe(expected);
});

test('text from a slide reads as it was typed', async () => {
  const typed = await play('r = 2 * 0.25 - 0.1\nsquare() * r |> rotate(30deg, axis: "y")');
  const pasted = await play(
    '\uFEFFr\u00A0= 2 × 0.25 − 0.1\u200B\r\nsquare() · r |> rotate(30°, axis: “y”)\r\n',
  );
  expect(gap(pasted.x, (i) => typed.x[i])).toBe(0);
});

test('arithmetic groups as JavaScript does', async () => {
  const { sum } = fc.letrec<{ sum: string; term: string }>((tie) => ({
    term: fc.oneof(
      { maxDepth: 3 },
      fc.integer({ min: 1, max: 9 }).map(String),
      tie('sum').map((inner) => `(${inner})`),
      tie('term').map((inner) => `- ${inner}`),
    ),
    sum: fc
      .array(fc.tuple(fc.constantFrom('+', '-', '*', '/'), tie('term')), { minLength: 1, maxLength: 5 })
      .map((parts) => parts.flat().slice(1).join(' ')),
  }));
  const agrees = async (text: string) => {
    const { default: expected } = await import(
      `data:text/javascript,export default ${encodeURIComponent(text)}`
    );
    expect((await valueOf(text)) + 0).toBeCloseTo(Number.isFinite(expected) ? Math.fround(expected) : 0, 10);
  };
  await fc.assert(fc.asyncProperty(sum, agrees), { seed: 1773, numRuns: 100 });
});
