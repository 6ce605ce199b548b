// Edits as a `ChangeSet`, which can be composed and inverted, and which maps places from one text to the next.
import { ChangeSet, Text } from '@codemirror/state';
import type { Edit } from './edit';

/** `length` is that of the text that the edits are placed in. */
export const changesOf = (edits: readonly Edit[], length: number): ChangeSet =>
  ChangeSet.of(
    edits.map(({ start, end, text }) => ({ from: start, to: end, insert: text })),
    length,
  );

/** In the order of the text. */
export function editsOf(changes: ChangeSet): Edit[] {
  const edits: Edit[] = [];
  changes.iterChanges((start, end, _from, _to, text) => edits.push({ start, end, text: text.toString() }));
  return edits;
}

/** The changes that lead back to `before`. */
export const inverseOf = (changes: ChangeSet, before: string): ChangeSet =>
  changes.invert(Text.of(before.split('\n')));
