import { clean } from '../../syntax/clean';
import { MAX_TEXT } from '../../syntax/limits';
import { splitStatements } from '../../syntax/statements';
import { type Token, tokenize } from '../../syntax/tokens';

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
