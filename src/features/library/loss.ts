import { editBetween } from '../../document/edit';

/** Characters, not counting spaces and punctuation. */
const MUCH = 16;

const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}]+/gu) ?? [];
const lengthOf = (words: readonly string[]): number => words.reduce((sum, { length }) => sum + length, 0);

/**
 * Whether edits did away with something worth keeping: a few words, all that a line said, or most of a short
 * text. Moving words loses none.
 */
export function losesText(before: string, after: string): boolean {
  const { start, end, text } = editBetween(before, after);
  const left = new Set(wordsOf(text));
  const words = wordsOf(before.slice(start, end));
  const lost = lengthOf(words.filter((word) => !left.has(word)));
  if (lost >= MUCH) return true;
  const lines = before.slice(before.slice(0, start).lastIndexOf('\n') + 1, `${before}\n`.indexOf('\n', end));
  return (
    lost > Math.max(1, lengthOf(wordsOf(lines)) / 2) && (text === '' || end - start >= before.length / 2)
  );
}
