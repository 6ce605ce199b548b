import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyEdits } from '../../../src/document/edit';
import { format } from '../../../src/editor/services/edits/format';
import { parse } from '../../../src/syntax/parse';
import { untidyPatches } from './patches';

const formatted = (text: string) => applyEdits(text, format(text));

describe('format', () => {
  it.each([
    ['circle( 440 )+line(a,b)', 'circle(440) + line(a, b)'],
    ['f (p,q)=p^2*- q', 'f(p, q) = p ^ 2 * -q'],
    ['1 .. 5|>sum(k=>sine(k,phase :1) . x)', '1..5 |> sum(k => sine(k, phase: 1).x)'],
    ['1 .. .5', '1.. .5'],
    ['if(t>1)then-1 else[1] [0]', 'if (t > 1) then -1 else [1][0]'],
    ['p=1 ;q=2', 'p = 1; q = 2'],
    ['circle() -6dB', 'circle() - 6dB'],
    ['circle()×2', 'circle() × 2'],
    [
      '  circle()  \n\n\n|>spin(1)//turn  \n     // why\n+ a\n',
      'circle()\n\n\n  |> spin(1) //turn\n  // why\n  + a\n',
    ],
    ['circle()\n  -square()', 'circle()\n-square()'],
    ['circle()\n- square()', 'circle()\n  - square()'],
    ['circle()\n--a', 'circle()\n--a'],
    ['p =\ncircle()', 'p =\n  circle()'],
    ['draw([\na,\nb\n+ c,\n// last\n])', 'draw([\n  a,\n  b\n    + c,\n  // last\n])'],
    ['p=1\r\n   q=2\r\n', 'p = 1\r\nq = 2\r\n'],
  ])('sets %j', (text, expected) => expect(formatted(text)).toBe(expected));

  it('leaves a statement that does not parse alone', () => {
    expect(formatted('p=1\n  3t+ 2  \nq=2\ncircle( 1,\nr=3')).toBe(
      'p = 1\n  3t+ 2  \nq = 2\ncircle( 1,\nr=3',
    );
    expect(format(`p=${'('.repeat(5000)}`)).toEqual([]);
  });

  it.each(readdirSync('examples').filter((name) => name.endsWith('.xy')))('keeps the lines of %s', (name) => {
    const text = readFileSync(`examples/${name}`, 'utf8');
    const lines = (all: string) => all.split('\n').map((line) => line.replace(/\s/g, ''));
    expect(lines(formatted(text))).toEqual(lines(text));
  });

  const meaning = (text: string) => {
    const { statements, faults } = parse(text);
    const placeless = (key: string, value: unknown) => (key === 'start' || key === 'end' ? undefined : value);
    return JSON.stringify([statements, faults.map(({ message }) => message)], placeless);
  };
  const comments = (text: string) => text.replaceAll('"a  // b"', '').match(/\/\/.*\S|\/\*[^]*?\*\//g);
  const marks = (text: string) => text.replace(/[ \t\u00a0\u200b]/g, '');

  it('keeps the meaning, the comments and the line breaks of any patch, and is idempotent', () => {
    let changed = 0;
    fc.assert(
      fc.property(untidyPatches, (text) => {
        const once = formatted(text);
        changed += Number(once !== text);
        expect(meaning(once)).toBe(meaning(text));
        expect(comments(once)).toEqual(comments(text));
        expect(marks(once)).toBe(marks(text));
        expect(format(once)).toEqual([]);
      }),
      { seed: 1815, numRuns: 500 },
    );
    expect(changed).toBeGreaterThan(300);
  });
});
