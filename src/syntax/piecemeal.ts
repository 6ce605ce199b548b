// Ohm keeps about 5 kB for each character that it matches. So a long sum, list or call is cut at its
// operators and commas, and matched a piece at a time. The tree is the one that the whole would give.
import { type Span, spanning } from './diagnostic';
import { type Matcher, Stuck } from './matcher';
import { group, type Piece } from './precedence';
import { endsValue, INFIX, type Token } from './tokens';
import type { Argument, Expression, Statement } from './tree';

/** Tokens. */
const LONG = 200;

type Tokens = readonly Token[];

const spanOf = (tokens: Tokens): Span => spanning(tokens[0]!, tokens.at(-1)!);

/** The indexes of the tokens that no bracket holds, the outermost brackets among them. */
function outermost(tokens: Tokens): number[] {
  let depth = 0;
  return tokens.flatMap(({ text }, i) => {
    if (text === ')' || text === ']') depth--;
    return (text === '(' || text === '[' ? depth++ : depth) === 0 ? i : [];
  });
}

/** What lies between the tokens at `cuts`. */
function between(tokens: Tokens, cuts: readonly number[]): Tokens[] {
  return [-1, ...cuts].map((cut, i) => {
    const part = tokens.slice(cut + 1, cuts[i]);
    if (part.length === 0) throw new Stuck(tokens[cut + 1]?.start ?? tokens[cut]!.end);
    return part;
  });
}

export class Piecemeal {
  constructor(
    private readonly matcher: Matcher,
    private readonly long = LONG,
  ) {}

  statement(tokens: Tokens): Statement {
    const defines = tokens[0]!.kind === 'name' && tokens[1]?.text === '=' && tokens.length > 2;
    const hasParameters = !defines && outermost(tokens).some((i) => tokens[i]!.text === '=');
    if (tokens.length <= this.long || hasParameters) return this.matcher.read('Statement', spanOf(tokens));
    const value = this.expression(tokens.slice(defines ? 2 : 0));
    if (!defines) return { kind: 'drawing', value, ...spanning(value, value) };
    const name = this.matcher.read('name', tokens[0]!);
    return { kind: 'definition', name, value, ...spanning(name, value) };
  }

  private expression(tokens: Tokens): Expression {
    if (tokens.length <= this.long) return this.matcher.read('Expression', spanOf(tokens));
    const cuts: number[] = [];
    for (const i of outermost(tokens)) {
      const { text } = tokens[i]!;
      // A function or a choice takes all that follows it.
      if (/^(=>|if|then|else|=)$/.test(text)) break;
      if (INFIX.has(text) && endsValue(tokens[i - 1])) cuts.push(i);
    }
    const signAt = (token: Token): Piece => ({
      kind: 'sign',
      text: token.text,
      ...this.matcher.clean.origin(spanning(token, token)),
    });
    return group(
      between(tokens, cuts).flatMap((part, i) => [
        ...(i > 0 ? [signAt(tokens[cuts[i - 1]!]!)] : []),
        ...this.operand(part),
      ]),
    );
  }

  /** One that ends in a long list or call is matched with those brackets empty, and then they are filled. */
  private operand(tokens: Tokens): Piece[] {
    const whole = (): Piece[] => this.matcher.read('Operand', spanOf(tokens));
    const closer = tokens.at(-1)!;
    if (tokens.length <= this.long || !/^[)\]]$/.test(closer.text)) return whole();
    const outer = outermost(tokens);
    const open = outer.at(-2)!;
    const follows = endsValue(tokens[open - 1]);
    const inside = tokens.slice(open + 1, tokens.at(-2)!.text === ',' ? -2 : -1);
    const isPlain = outer.every((i) => !/^(=>|if)$/.test(tokens[i]!.text));
    if (!isPlain || follows !== (closer.text === ')') || inside.length === 0) return whole();

    const pieces = this.matcher.read('Operand', spanning(tokens[0]!, tokens[open]!), closer.text);
    const items = between(
      inside,
      outermost(inside).filter((i) => inside[i]!.text === ','),
    );
    const shell = pieces.pop() as Expression;
    const contents = follows
      ? { args: items.map((item) => this.argument(item)) }
      : { items: items.map((item) => this.expression(item)) };
    return [...pieces, { ...shell, ...contents, end: this.matcher.clean.origin(closer).end }];
  }

  private argument(tokens: Tokens): Argument {
    const labelled = tokens[0]!.kind === 'name' && tokens[1]?.text === ':' && tokens.length > 2;
    const label = labelled ? this.matcher.read('name', tokens[0]!) : undefined;
    const value = this.expression(tokens.slice(labelled ? 2 : 0));
    return { kind: 'argument', label, value, ...spanning(label ?? value, value) };
  }
}
