import { expect, test } from 'vitest';
import { applyEdits } from '../../../src/document/edit';
import { draggablesIn } from '../../../src/editor/controls/draggables';
import { numberAt } from '../../../src/editor/controls/numbers';
import { numbersAt, writeNumbers } from '../../../src/editor/controls/rewrite';
import { load, output } from './compiled';

/** Steps the number at each `‸`. */
function nudge(marked: string, steps: number): string {
  const text = marked.replaceAll('‸', '');
  const carets = [...marked.matchAll(/‸/g)].map(({ index }, i) => index - i);
  return applyEdits(text, writeNumbers(numbersAt(text, carets, draggablesIn(text, load(text))), steps));
}

test.each([
  ['‸440', 1, '441'],
  ['0.9‸9', 1, '1.00'],
  ['0.10‸', -10, '0.00'],
  ['‸.5', 0.1, '0.51'],
  ['‸2e3', 1, '3e3'],
  ['‸1.5e-3s', 10, '2.5e-3s'],
  ['90d‸eg', -100, '-10deg'],
  ['‸-6dB', 7, '1dB'],
  ['−‸0.5', -1, '−0.6'],
  ['- ‸1', 1, '0'],
  ['‸0.30000000000000000001', 1, '0.30000000000000000002'],
  ['‸B3', 1, 'C4'],
  ['Eb‸2', -2, 'Db2'],
  ['‸C0', -1, 'C0'],
  ['sum(‸1..4, k => k)', -2, 'sum(-1..4, k => k)'],
  ['(‸9, ‸0.‸5)', 1, '(10, 0.6)'],
  ['slider(‸3, 1, 8, step: 2)', 9, 'slider(7, 1, 8, step: 2)'],
  ['slider(3, 1, ‸8, step: 2)', 9, 'slider(3, 1, 17, step: 2)'],
])('%s by %d steps is %s', (marked, steps, expected) => {
  expect(nudge(marked, steps)).toBe(expected);
});

test.each<[string, (value: number) => number]>([
  ['5 - ‸0.1', (value) => 5 - value],
  ['5-‸0.1', (value) => 5 - value],
  ['5 - ‸0.1 % 3', (value) => 5 - (((value % 3) + 3) % 3)],
  ['2^‸0.1', (value) => 2 ** value],
  ['2^‸0.1 * 3', (value) => 2 ** value * 3],
  ['‸0.1^2', (value) => value ** 2],
  ['-‸0.1^2', (value) => -(value ** 2)],
  ['2^‸0.1^2', (value) => 2 ** (value ** 2)],
  ['abs(‸0.1)^3', (value) => Math.abs(value) ** 3],
  ['k = 7\n‸0.1 * k', (value) => value * 7],
  ['7\n - ‸0.1', (value) => 7 - value],
  ['if 1 then ‸0.1 else 2', (value) => value],
  ['3 - ‸0.1dB', (value) => 3 - 10 ** (value / 20)],
  ['‸0.1dB^2', (value) => 10 ** (value / 10)],
])('%s keeps its meaning across zero, and back', (marked, formula) => {
  const below = nudge(marked, -4);
  expect(output(below)).toBeCloseTo(formula(-0.3), 5);
  expect(nudge(below.replace('0.3', '‸0.3'), 4)).toBe(marked.replace('‸', ''));
});

test('a sign that parts a number from a word leaves a space', () => {
  expect(output(nudge('if 1 then-‸1 else 5', 3))).toBe(2);
});

test.each(['x‸2 = 1', '// ‸12', '"‸12"', 'A1 = 2; ‸A1', '‸3t', '1 + ‸ 2', ''])(
  '%j has no number there',
  (marked) => {
    expect(numberAt(marked.replace('‸', ''), marked.indexOf('‸'))).toBeUndefined();
  },
);
