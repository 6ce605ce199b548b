/** Characters, not counting spaces and punctuation. */
const MUCH = 60;

const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}]+/gu) ?? [];
const lengthOf = (words: readonly string[]): number => words.reduce((sum, { length }) => sum + length, 0);

/** The parts of two texts that lie between what they start with and end with in common. */
function differing(before: string, after: string): [string, string] {
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) end++;
  return [before.slice(start, before.length - end), after.slice(start, after.length - end)];
}

/** Whether one edit did away with much of a text, as typing over a selection does. Moving words loses none. */
export function losesMuch(before: string, after: string): boolean {
  const [removed, added] = differing(before, after);
  const left = new Set(wordsOf(added));
  const words = wordsOf(removed);
  const lost = lengthOf(words.filter((word) => !left.has(word)));
  return lost >= MUCH || (removed.length >= before.length / 2 && lost > Math.max(1, lengthOf(words) / 2));
}
