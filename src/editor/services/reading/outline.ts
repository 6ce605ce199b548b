import { clean } from '../../../syntax/clean';
import { type Span, spanning } from '../../../syntax/diagnostic';
import { LEAVES } from '../../../syntax/leaves';
import { splitStatements } from '../../../syntax/statements';
import { type Token, tokenize } from '../../../syntax/tokens';

export interface Defined extends Span {
  readonly name: Token;
  /** Present if it is written as a function. */
  readonly parameters: readonly Token[] | undefined;
}

/**
 * What the tokenizer alone can tell of a patch: cheap enough for every keystroke, and sound on
 * half-typed text. Tokens are spelled as the compiler reads them, and placed in the user's text.
 */
export interface Outline {
  readonly text: string;
  readonly tokens: readonly Token[];
  readonly statements: readonly (readonly Token[])[];
  readonly definitions: ReadonlyMap<string, Defined>;
}

let last: Outline | undefined;

export function outlineOf(source: string): Outline {
  if (last?.text === source) return last;
  const { text, origin } = clean(source);
  const tokens = tokenize(text).map((token): Token => {
    const { start, end } = origin(token);
    return { kind: token.kind, text: spell(token), start, end, startsLine: token.startsLine };
  });
  const statements = cutAtDefinitions(tokens).flatMap((part) => splitStatements(part, source));

  const definitions = new Map<string, Defined>();
  for (const statement of statements) {
    const defined = definitionIn(statement);
    if (defined && !definitions.has(defined.name.text)) definitions.set(defined.name.text, defined);
  }
  return (last = { text: source, tokens, statements, definitions });
}

/** The token that holds the character at `offset`, or else the one that ends there. */
export function tokenAt({ tokens }: Outline, offset: number): Token | undefined {
  const touching = tokens.filter(({ start, end }) => start <= offset && offset <= end);
  return touching.findLast(({ kind }) => kind !== 'symbol') ?? touching.at(-1);
}

/** The parameters that the token at `index` gives a body to, if it is a `=>` or a function's `=`. */
export function parametersBefore(tokens: readonly Token[], index: number): Token[] | undefined {
  const [head, sign] = [tokens[index - 1], tokens[index]?.text];
  if (sign === '=>' && head?.kind === 'name') return [head];
  const opener = sign === '=>' || sign === '=' ? openerOfNames(tokens, index - 1) : undefined;
  return opener === undefined ? undefined : tokens.slice(opener, index).filter(({ kind }) => kind === 'name');
}

function spell({ kind, text }: Token): string {
  return kind === 'name' ? LEAVES.name(text).name : text;
}

/** Where `(p, q)` opens, given where it closes. */
function openerOfNames(tokens: readonly Token[], closer: number): number | undefined {
  if (tokens[closer]?.text !== ')') return undefined;
  let index = closer - 1;
  while (tokens[index]?.kind === 'name' || tokens[index]?.text === ',') index--;
  return tokens[index]?.text === '(' ? index : undefined;
}

/** Where the name stands that the token at `index` defines, if that is a `=`. */
function headOf(tokens: readonly Token[], index: number): number | undefined {
  if (tokens[index]?.text !== '=') return undefined;
  const head = (openerOfNames(tokens, index - 1) ?? index) - 1;
  return tokens[head]?.kind === 'name' ? head : undefined;
}

/** A bracket that is still open would swallow the rest of the patch. No expression holds a `=`, so cut there. */
function cutAtDefinitions(tokens: readonly Token[]): Token[][] {
  const heads = tokens.flatMap((_, index) => headOf(tokens, index) ?? []);
  const cuts = [0, ...heads.filter((head) => tokens[head]!.startsLine)];
  return cuts.map((cut, i) => tokens.slice(cut, cuts[i + 1]));
}

function definitionIn(tokens: readonly Token[]): Defined | undefined {
  const equals = tokens.findIndex(({ text }) => text === '=');
  if (headOf(tokens, equals) !== 0) return undefined;
  const arrow = tokens.findIndex(({ text }) => text === '=>');
  const isLambda = (openerOfNames(tokens, arrow - 1) ?? arrow - 1) === equals + 1;
  const parameters =
    parametersBefore(tokens, equals) ?? (isLambda ? parametersBefore(tokens, arrow) : undefined);
  return { name: tokens[0]!, parameters, ...spanning(tokens[0]!, tokens.at(-1)!) };
}
