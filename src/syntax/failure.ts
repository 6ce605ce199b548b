import type { Fix, Span } from './diagnostic';
import type { Token } from './tokens';

/** One thing that might be said of a fault. */
export interface Advice extends Span {
  readonly message: string;
  readonly fix?: Fix | undefined;
  /** A guess that is made only if its fix leaves the whole statement sound. */
  readonly strict?: boolean;
}

export const say = ({ start, end }: Span, message: string, fix?: Fix): Advice => ({
  start,
  end,
  message,
  fix,
});

/** Where the grammar gave up. `found` is missing at the end of the statement. */
export interface ParseFailure {
  /** The whole patch. */
  readonly text: string;
  readonly tokens: readonly Token[];
  readonly before: Token | undefined;
  readonly found: Token | undefined;
  readonly after: Token | undefined;
  /** The innermost bracket that is open there. */
  readonly bracket: Token | undefined;
  /** The `then` or `else` that an `if` in that bracket is still waiting for. */
  readonly awaited: string | undefined;
}

/** Where there are several, the likeliest comes first. */
export type Explainer = (failure: ParseFailure) => Advice | Advice[] | undefined;

export function failureAt(text: string, tokens: readonly Token[], offset: number): ParseFailure {
  const passed = tokens.filter(({ end }) => end <= offset);
  const levels: { bracket?: Token; awaited: string[] }[] = [{ awaited: [] }];
  for (const token of passed) {
    const { awaited } = levels.at(-1)!;
    if (/^[([]$/.test(token.text)) levels.push({ bracket: token, awaited: [] });
    else if (/^[)\]]$/.test(token.text)) levels.pop();
    else if (token.text === 'if') awaited.push('else', 'then');
    else if (token.text === awaited.at(-1)) awaited.pop();
  }
  const { bracket, awaited } = levels.at(-1)!;
  const [found, after] = tokens.slice(passed.length, passed.length + 2);
  return { text, tokens, before: passed.at(-1), found, after, bracket, awaited: awaited.at(-1) };
}
