// These texts are long enough that reading one again from each of its characters would take minutes.
import { expect, test } from 'vitest';
import { callsIn } from '../../src/editor/controls/calls';
import { highlight } from '../../src/editor/highlight';
import { complete } from '../../src/editor/services/reading/completion';
import { signatureAt } from '../../src/editor/services/reading/explanation';
import { clean } from '../../src/syntax/clean';
import { LEAVES } from '../../src/syntax/leaves';
import { outlineOf } from '../../src/syntax/outline';

const MANY = 400_000;

test.each(['\\"', "\\'", '\\”'])('a string of %s that is never closed is one string', (escape) => {
  const line = `é = ${escape[1]}${escape.repeat(MANY)}`;
  expect(highlight(line, false, () => false).runs.map(({ role }) => role)).toEqual([
    'plain',
    'operator',
    'string',
  ]);
});

test('opening quotes that nothing closes are all respelled', () => {
  expect(clean('„'.repeat(MANY)).text === '"'.repeat(MANY)).toBe(true);
});

test('a string that is never closed does not hide the next kind of string, or the next line', () => {
  expect(clean(`"a '−' −\n“−” −`).text).toBe(`"a '−' -\n"−" -`);
});

test('a level is read past a long comment of digits', () => {
  expect(LEAVES.number(`-/*${'1'.repeat(MANY)}*/20dB`).value).toBeCloseTo(0.1, 12);
});

test.each(['/', '/* '])('nothing is suggested at the end of a long comment of "%s"', (piece) => {
  const text = `a + //${piece.repeat(MANY)}`;
  expect(complete(outlineOf(text), text.length).suggestions).toEqual([]);
});

test('the innermost of very many open calls has its parameters shown', () => {
  const text = 'sin('.repeat(MANY / 8);
  expect(signatureAt(outlineOf(text), text.length).label).toMatch(/^sin\(/);
});

test.each([
  ['list', `f(k) = draw([${'(0.1, -k), '.repeat(20_000)}]) * slider(0.5, 0, 1)`],
  ['string', `f(k) = text("${'a'.repeat(200_000)}") * slider(0.5, 0, 1)`],
  ['comment', `f(k) = k /*${'a'.repeat(200_000)}*/ * slider(0.5, 0, 1)`],
  ['name', `f(k) = ${'a'.repeat(200_000)} * slider(0.5, 0, 1)`],
])('a slider is found after a %s that is too long for the grammar to match', (_, text) => {
  expect(callsIn(text).map(({ owner, args }) => [owner, args.get('value')?.text])).toEqual([['f', '0.5']]);
});
