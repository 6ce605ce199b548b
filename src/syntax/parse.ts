import { clean } from './clean';
import { attempt, CompileError, type Fault, LimitError } from './diagnostic';
import { MAX_FAULTS, MAX_TEXT } from './limits';
import { Matcher, relocating, Stuck } from './matcher';
import { checkNesting } from './nesting';
import { Piecemeal } from './piecemeal';
import { splitStatements } from './statements';
import { type Token, tokenize } from './tokens';
import type { Statement } from './tree';

export interface Parsed {
  /** The statements that parse. */
  readonly statements: readonly Statement[];
  readonly faults: readonly Fault[];
}

/** At the place where the grammar gave up. `explain.ts` can tell why. */
export class Unparsed extends CompileError {}

/** Parses one version of a text after another, and reuses what they have in common. */
export class Parser {
  private trees: ReadonlyMap<string, unknown> | undefined;

  /** `long` is for `Piecemeal`. */
  constructor(private readonly long?: number) {}

  /** Text to tree. A mistake costs one statement, and the others are still read. */
  parse(source: string): Parsed {
    checkSize(source);
    const matcher = new Matcher(clean(source), this.trees);
    this.trees = matcher.trees;
    return readStatements(matcher, this.long);
  }
}

export const parse = (source: string, long?: number): Parsed => new Parser(long).parse(source);

function readStatements(matcher: Matcher, long?: number): Parsed {
  const { text, origin } = matcher.clean;
  const reader = new Piecemeal(matcher, long);
  const statements: Statement[] = [];
  const faults: Fault[] = [];

  const read = (tokens: readonly Token[]): Statement => {
    try {
      // The grammar would take any such symbol for a letter, or a control character for a space.
      const foreign = tokens.find((token) => token.kind === 'symbol' && /[^!-~]/.test(token.text));
      if (foreign) throw new Stuck(foreign.start);
      return reader.statement(tokens);
    } catch (error) {
      if (!(error instanceof Stuck)) throw error;
      throw new Unparsed(origin({ start: error.offset, end: error.offset }), 'This is not understood.');
    }
  };
  const balanced = splitStatements(tokenize(text), text).filter((tokens) =>
    attempt(faults, () => relocating(origin, () => (checkNesting(tokens), true))),
  );
  for (const tokens of balanced) {
    if (faults.length < MAX_FAULTS) attempt(faults, () => statements.push(read(tokens)));
  }
  return { statements, faults };
}

function checkSize(source: string): void {
  const room = new Uint8Array(Math.min(MAX_TEXT, source.length * 3));
  const { read: fits } = new TextEncoder().encodeInto(source, room);
  if (fits < source.length) {
    const message = `A patch may be ${MAX_TEXT / 1024} kB long, and this one passes that limit here.`;
    throw new LimitError({ start: fits, end: fits + 1 }, message);
  }
}
