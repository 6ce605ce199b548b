// Facts about a pattern that can be found without playing it.
import type { Pattern, Word } from '../../syntax/pattern';

/** The patterns that a pattern plays, each once. The numbers that only time them are left out. */
export function partsOf(pattern: Pattern): readonly Pattern[] {
  if ('steps' in pattern) return [...new Set(pattern.steps.map((step) => step.pattern))];
  if ('parts' in pattern) return pattern.parts;
  return 'pattern' in pattern ? [pattern.pattern] : [];
}

export const wordsIn = (pattern: Pattern): Word[] =>
  pattern.kind === 'word' ? [pattern] : partsOf(pattern).flatMap(wordsIn);

/** The most steps that sound at once. */
export function voicesIn(pattern: Pattern): number {
  const counts = partsOf(pattern).map(voicesIn);
  return pattern.kind === 'layers' ? counts.reduce((sum, count) => sum + count) : Math.max(1, ...counts);
}

export const mayRest = (pattern: Pattern): boolean =>
  ['rest', 'chance', 'spread'].includes(pattern.kind) || partsOf(pattern).some(mayRest);

export const numberIn = ({ text }: Word): number | undefined =>
  /^[+-]?(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : undefined;
