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
