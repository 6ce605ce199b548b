// Edits as tools make them: plain data, all placed in the text as it was before any of them.
import type { Span } from '../syntax/diagnostic';

/** `text` takes the place of the span. */
export interface Edit extends Span {
  readonly text: string;
}

/** The edits must not overlap. */
export function applyEdits(source: string, edits: readonly Edit[]): string {
  let [result, done] = ['', 0];
  for (const { start, end, text } of edits.toSorted((first, second) => first.start - second.start)) {
    result += source.slice(done, start) + text;
    done = end;
  }
  return result + source.slice(done);
}

const isLowSurrogate = (unit = ''): boolean => unit >= '\udc00' && unit <= '\udfff';

/** Leaves out of an edit what it would not change at either end. It never cuts a character in two. */
export function trimEdit(source: string, { start, end, text }: Edit): Edit {
  const most = Math.min(end - start, text.length);
  let [head, tail] = [0, 0];
  while (head < most && source[start + head] === text[head]) head++;
  if (head > 0 && isLowSurrogate(text[head])) head--;
  while (tail < most - head && source[end - 1 - tail] === text[text.length - 1 - tail]) tail++;
  if (tail > 0 && isLowSurrogate(text[text.length - tail])) tail--;
  return { start: start + head, end: end - tail, text: text.slice(head, text.length - tail) };
}

/** The shortest single edit that turns one text into another. */
export const editBetween = (before: string, after: string): Edit =>
  trimEdit(before, { start: 0, end: before.length, text: after });
