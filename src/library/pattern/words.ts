// Facts about a pattern that can be found without playing it.
import type { Notation, Word } from '../../syntax/pattern';

/** The patterns that a pattern plays, each once. The numbers that only time them are left out. */
export function partsOf(pattern: Notation): readonly Notation[] {
  if ('steps' in pattern) return [...new Set(pattern.steps.map((step) => step.pattern))];
  if ('parts' in pattern) return pattern.parts;
  return 'pattern' in pattern ? [pattern.pattern] : [];
}

export const wordsIn = (pattern: Notation): Word[] =>
  pattern.kind === 'word' ? [pattern] : partsOf(pattern).flatMap(wordsIn);

/** The most steps that sound at once. */
export function voicesIn(pattern: Notation): number {
  const counts = partsOf(pattern).map(voicesIn);
  return pattern.kind === 'layers' ? counts.reduce((sum, count) => sum + count) : Math.max(1, ...counts);
}

export const mayRest = (pattern: Notation): boolean =>
  ['rest', 'chance', 'spread'].includes(pattern.kind) || partsOf(pattern).some(mayRest);

export const numberIn = ({ text }: Pick<Word, 'text'>): number | undefined =>
  /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/.test(text) ? Number(text) : undefined;
