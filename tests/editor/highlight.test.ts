import fc from 'fast-check';
import { expect, test } from 'vitest';
import { highlight } from '../../src/editor/highlight';

const isBuiltin = (name: string): boolean => ['circle', 'sine', 'freq'].includes(name);

function roles(text: string): string[] {
  let inComment = false;
  return text.split('\n').flatMap((line) => {
    const { runs, endsInComment } = highlight(line, inComment, isBuiltin);
    inComment = endsInComment;
    return runs.map(({ start, role }, i) => `${role} ${line.slice(start, runs[i + 1]?.start).trim()}`);
  });
}

test.each([
  ['circle(2kHz) // ring', ['builtin circle', 'bracket (', 'number 2kHz', 'bracket )', 'comment // ring']],
  ['freq = C#3', ['plain freq', 'operator =', 'number C#3']],
  ['phase: 90°', ['label phase', 'bracket :', 'number 90°']],
  ['// X, not XY, and Y', ['comment //', 'x X', 'comment , not XY, and', 'y Y']],
  ['1..8', ['number 1', 'operator ..', 'number 8']],
  ['if größe then x else y', ['keyword if', 'plain größe', 'keyword then', 'x x', 'keyword else', 'y y']],
  ['k => k |> sine', ['plain k', 'operator =>', 'plain k', 'operator |>', 'builtin sine']],
  ['"a // b" & "open', ['string "a // b"', 'operator &', 'string "open']],
  ['“z” −\u200b 2 × π', ['string “z”', 'operator −\u200b', 'number 2', 'operator ×', 'plain π']],
  [
    '1 /* one\ncircle\ntwo */ 2',
    ['number 1', 'comment /* one', 'comment circle', 'comment two */', 'number 2'],
  ],
  ['/*\n\n/ still */ 2', ['comment /*', 'comment ', 'comment / still */', 'number 2']],
])('%j', (text, expected) => {
  expect(roles(text)).toEqual(expected);
});

test('runs start at 0, rise, and stay inside any line', () => {
  const unit = fc.constantFrom(...'/*"\' aX1.(|>…≤\u200b😀');
  fc.assert(
    fc.property(fc.string({ unit }), fc.boolean(), (line, inComment) => {
      const starts = highlight(line, inComment, isBuiltin).runs.map(({ start }) => start);
      expect(starts[0] ?? 0).toBe(0);
      for (const [i, start] of starts.entries()) {
        expect(start).toBeGreaterThanOrEqual(starts[i - 1] ?? 0);
        expect(start).toBeLessThanOrEqual(line.length);
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});
