import { LcsDiff } from 'monaco-editor/base/common/diff/diff';
import type { Edit } from '../../document/edit';

/** Rounds of the search, each of which allows two more changed words. Past this, one edit covers them all. */
const EFFORT = 400;

/** The smallest edits that turn one text into another, so that what lies between them keeps its place. */
export function difference(before: string, after: string): Edit[] {
  if (before === after) return [];
  const whole = trim(before, { start: 0, end: before.length, text: after });
  const [old, fresh] = [wordsOf(before.slice(whole.start, whole.end)), wordsOf(whole.text)];
  let rounds = 0;
  const search = new LcsDiff(
    { getElements: () => old },
    { getElements: () => fresh },
    () => rounds++ < EFFORT,
  );
  const { changes, quitEarly } = search.ComputeDiff(false);
  if (quitEarly) return [whole];

  const offsets = [whole.start];
  for (const word of old) offsets.push(offsets.at(-1)! + word.length);
  return changes.map(({ originalStart, originalLength, modifiedStart, modifiedLength }) =>
    trim(before, {
      start: offsets[originalStart]!,
      end: offsets[originalStart + originalLength]!,
      text: fresh.slice(modifiedStart, modifiedStart + modifiedLength).join(''),
    }),
  );
}

const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}.]+|[^]/gu) ?? [];

const isLowSurrogate = (unit = ''): boolean => unit >= '\udc00' && unit <= '\udfff';

/** Leaves out of an edit what it would not change at either end. It never cuts a character in two. */
function trim(before: string, { start, end, text }: Edit): Edit {
  const most = Math.min(end - start, text.length);
  let [head, tail] = [0, 0];
  while (head < most && before[start + head] === text[head]) head++;
  if (head > 0 && isLowSurrogate(text[head])) head--;
  while (tail < most - head && before[end - 1 - tail] === text[text.length - 1 - tail]) tail++;
  if (tail > 0 && isLowSurrogate(text[text.length - tail])) tail--;
  return { start: start + head, end: end - tail, text: text.slice(head, text.length - tail) };
}
