import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyEdits } from '../../../src/document/edit';
import { difference } from '../../../src/editor/monaco/difference';

test('what lies between two changes is left alone', () => {
  expect(difference('handle(0.25, 0.5)\nring\n440', 'handle(0.27, -0.5)\nring\n441')).toEqual([
    { start: 10, end: 11, text: '7' },
    { start: 13, end: 13, text: '-' },
    { start: 25, end: 26, text: '1' },
  ]);
});

test('the edits give the new text, and cut no character in two', () => {
  const text = fc.string({ unit: fc.constantFrom('a', '1', ' ', '\n', '😀', '😁', '🈀', '𝑥') });
  const property = fc.property(text, text, (before, after) => {
    const edits = difference(before, after);
    expect(applyEdits(before, edits)).toBe(after);
    for (const edit of edits)
      expect(edit.text + ' ' + before.slice(edit.start, edit.end)).not.toMatch(/\p{Cs}/u);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('long texts with nothing in common are one edit', () => {
  const [before, after] = ['p+'.repeat(50_000), 'q-'.repeat(50_000)];
  expect(difference(before, after)).toEqual([{ start: 0, end: before.length, text: after }]);
});
