import { clean } from '../../syntax/clean';
import type { Span } from '../../syntax/diagnostic';
import { MAX_TEXT } from '../../syntax/limits';
import { splitStatements } from '../../syntax/statements';
import { type Token, tokenize } from '../../syntax/tokens';

/** A span of a text, and what is to take its place. */
export interface Edit extends Span {
  readonly text: string;
}

/** The edits are in the order of the text, and do not overlap. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  const pieces = edits.map((edit, i) => text.slice(edits[i - 1]?.end ?? 0, edit.start) + edit.text);
  return pieces.join('') + text.slice(edits.at(-1)?.end ?? 0);
}

/** Keeps the answers for two texts: the one being edited, and the one being played. */
export function remembering<Answer>(work: (text: string) => Answer): (text: string) => Answer {
  let recent: { text: string; answer: Answer }[] = [];
  return (text) => {
    const entry = recent.find((each) => each.text === text) ?? { text, answer: work(text) };
    recent = [entry, ...recent.filter((each) => each !== entry)].slice(0, 2);
    return entry.answer;
  };
}

/** The tokens of each statement, errors or not. They are spelled cleanly, but placed in the user's text. */
export const statementsOf = remembering((source): readonly (readonly Token[])[] => {
  if (source.length > MAX_TEXT) return [];
  const { text, origin } = clean(source);
  const statements = splitStatements(tokenize(text), text);
  if (text === source) return statements;
  return statements.map((tokens) => tokens.map((token) => ({ ...token, ...origin(token) })));
});

/** The name that the token at `index` defines, if it is the `=` of `name =` or of `name(p, q) =`. */
export function nameDefinedAt(tokens: readonly Token[], index: number): string | undefined {
  if (tokens[index]?.text !== '=') return undefined;
  let at = index - 1;
  if (tokens[at]?.text === ')') {
    do at--;
    while (tokens[at]?.kind === 'name' || tokens[at]?.text === ',');
    at--;
  }
  return tokens[at]?.kind === 'name' ? tokens[at]!.text : undefined;
}

export const definedNames = remembering(
  (text): ReadonlySet<string> =>
    new Set(statementsOf(text).flatMap((tokens) => tokens.flatMap((_, i) => nameDefinedAt(tokens, i) ?? []))),
);
