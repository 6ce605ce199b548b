import type { Builtins } from '../../library/builtin';
import { clean } from '../../syntax/clean';
import { splitStatements } from '../../syntax/statements';
import { type Token, tokenize } from '../../syntax/tokens';

/** The names before the "=" of a statement, but for its parameters. There are two in `let r = 1`. */
export function namesDefinedBy(statement: readonly Token[]): string[] {
  const head = statement.slice(
    0,
    statement.findIndex(({ kind }) => kind !== 'name'),
  );
  const next = statement[head.length]?.text;
  const afterParameters = statement[statement.findIndex(({ text }) => text === ')') + 1]?.text;
  if (next !== '=' && (next !== '(' || afterParameters !== '=')) return [];
  return head.map(({ text }) => text);
}

/** What the tokenizer alone can tell of a patch, whether or not it parses. */
export class TokenFacts {
  /** Tokens are spelled as the compiler reads them, and placed in the user's text. */
  readonly statements: readonly (readonly Token[])[];
  readonly defined: ReadonlySet<string>;

  constructor(
    readonly text: string,
    readonly builtins: Builtins,
  ) {
    const cleaned = clean(text);
    this.statements = splitStatements(tokenize(cleaned.text), cleaned.text).map((tokens) =>
      tokens.map((token) => ({ ...token, ...cleaned.origin(token) })),
    );
    this.defined = new Set(this.statements.flatMap(namesDefinedBy));
  }

  statementAt(offset: number): readonly Token[] {
    return this.statements.findLast(([first]) => first!.start <= offset) ?? [];
  }

  /** The tokens of a statement from an offset on. */
  tokensFrom(offset: number): Token[] {
    return this.statementAt(offset).filter(({ start }) => start >= offset);
  }
}
