import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildResolved, noFiles, resolveText } from '../../src/compiler';
import { BUILTINS } from '../../src/library';
import { type Fault, locate, PatchError } from '../../src/syntax/diagnostic';
import { parse, Parser } from '../../src/syntax/parse';

const RUNS = Number(process.env.RUNS ?? 80);
const LINES = [
  'p = 1',
  'q = f(2,\n 3)',
  '  r = p |> g',
  '-p',
  '- q',
  's = "a;b"; u = 90°',
  '// note',
  '/* c\n*/ v',
  '',
  'w = “x”',
];
const SCRAPS = [
  '',
  '\n',
  '\r\n',
  ' ',
  ';',
  '7',
  '+',
  '-',
  '(',
  ')',
  '/*',
  '*/',
  '//',
  '"',
  '”',
  '\u200B',
  '/* a */',
  'if',
  '= 2',
];

test('after any edits, a parser gives the trees and the faults that a new one does', () => {
  const lines = fc.array(fc.constantFrom(...LINES), { minLength: 8, maxLength: 14 });
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(999)), fc.nat(4), fc.constantFrom(...SCRAPS)), {
    minLength: 6,
  });
  const property = fc.property(lines, edits, (first, changes) => {
    const parser = new Parser();
    let text = first.join('\n');
    parser.parse(text);
    for (const [place, length, scrap] of changes) {
      const start = place % (text.length + 1);
      const edited = text.slice(0, start) + scrap + text.slice(start + length);
      const expected = parse(edited);
      expect(parser.parse(edited)).toEqual(expected);
      if (expected.faults.length === 0) text = edited;
    }
  });
  fc.assert(property, { seed: 2027, numRuns: RUNS });
});

test('a comment that is opened on one line hides the statements up to a later end', () => {
  const parser = new Parser();
  const text = 'a\nb\nc\nd\ne\nf\ng // */ h\ni';
  parser.parse(text);
  expect(parser.parse(text.replace('c', '/* c')).statements).toHaveLength(4);
});

test('the statements away from an edit keep their trees', () => {
  const parser = new Parser();
  const text = Array.from({ length: 9 }, (_, i) => `p${i} = ${i}00`).join('\n');
  const before = parser.parse(text).statements;
  const after = parser.parse(text.replace('400', '410')).statements;
  expect(after.map((statement, i) => Number(statement === before[i])).join('')).toBe('111000111');
});

test('the spans of a text that is given a file name carry it into messages and controls', () => {
  const text = '\nsize = slider(3, 0, 1)\nX = 1 / 0 |> abs';
  const warnings: Fault[] = [];
  const resolved = resolveText(text, BUILTINS, new Parser({ file: 'other.xy' }));
  const { controls } = buildResolved(resolved, warnings, { openFile: noFiles });
  expect(controls[0].span).toEqual({ start: 8, end: 23, file: 'other.xy' });
  const located = locate('', warnings, new Map([['other.xy', text]]));
  expect(new PatchError(located).message.match(/^\S+/gm)).toEqual(['other.xy:2:15:', 'other.xy:3:5:']);
  expect(parse('1 +', { file: 'other.xy' }).faults).toMatchObject([{ file: 'other.xy' }]);
});
