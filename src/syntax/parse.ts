import { clean } from './clean';
import { attempt, CompileError, type Fault, LimitError, type Span } from './diagnostic';
import { MAX_FAULTS, MAX_TEXT } from './limits';
import { Matcher, relocating, Stuck, type Trees } from './matcher';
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

export interface ParseOptions {
  /** Every span then names this file. */
  readonly file?: string;
  /** For `Piecemeal`. */
  readonly long?: number;
}

/** At the place where the grammar gave up. `explain.ts` can tell why. */
export class Unparsed extends CompileError {}

/** Each edit leaves a few trees behind. After this many, the whole text is parsed, which drops them. */
const MAX_EDITS = 200;

/** Parses one version of a text after another, and reuses what they have in common. */
export class Parser {
  private trees: Trees = new Map();
  /** The last version that had no mistake. */
  private last: { source: string; statements: readonly Statement[] } = { source: '', statements: [] };
  private edits = 0;

  constructor(private readonly options: ParseOptions = {}) {}

  /** Text to tree. A mistake costs one statement, and the others are still read. */
  parse(source: string): Parsed {
    checkSize(source);
    const edited = this.edits++ < MAX_EDITS && this.parseEdit(source);
    const parsed = edited ? { statements: edited, faults: [] } : this.parseWhole(source);
    if (parsed.faults.length === 0) this.last = { source, statements: parsed.statements };
    return parsed;
  }

  private parseWhole(source: string): Parsed {
    const earlier = this.trees;
    this.trees = new Map();
    this.edits = 0;
    return this.read(source, 0, earlier);
  }

  /**
   * Reads only the lines that have changed, with an unchanged statement on each side: an edit can join a line to its
   * neighbour. It gives nothing if they have a mistake, or if the change reaches further, as an open comment does.
   */
  private parseEdit(source: string): readonly Statement[] | undefined {
    const { source: old, statements } = this.last;
    if (source === old) return statements;
    const shortest = Math.min(old.length, source.length);
    let [head, tail] = [0, 0];
    while (head < shortest && old.charCodeAt(head) === source.charCodeAt(head)) head++;
    while (
      head + tail < shortest &&
      old.charCodeAt(old.length - 1 - tail) === source.charCodeAt(source.length - 1 - tail)
    )
      tail++;

    const beginsLine = (i: number): boolean =>
      i > 0 && old.slice(statements[i - 1]!.end, statements[i]!.start).includes('\n');
    const from = statements.findLastIndex(({ end }, i) => end < head && beginsLine(i));
    const to = statements.findIndex(
      (_, i) => (statements[i - 1]?.start ?? 0) > old.length - tail && beginsLine(i),
    );
    if (from < 0 && to < 0) return undefined;
    const growth = source.length - old.length;
    const start = statements[from]?.start ?? 0;
    const middle = this.read(source.slice(start, to < 0 ? undefined : statements[to]!.start + growth), start);
    if (middle.faults.length > 0) return undefined;
    if (to >= 0 && middle.statements.at(-1)?.start !== statements[to - 1]!.start + growth) return undefined;
    const after = to < 0 ? [] : statements.slice(to);
    return statements
      .slice(0, Math.max(0, from))
      .concat(middle.statements, growth === 0 ? after : shifted(after, growth));
  }

  /** `source` stands at `offset` in the whole text. */
  private read(source: string, offset: number, earlier?: Trees): Parsed {
    const { file, long } = this.options;
    const cleaned = clean(source);
    const { text } = cleaned;
    const origin = (span: Span): Span => {
      const { start, end } = cleaned.origin(span);
      return { start: start + offset, end: end + offset, ...(file !== undefined && { file }) };
    };
    const reader = new Piecemeal(new Matcher({ text, origin }, this.trees, earlier), long);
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
}

export const parse = (source: string, options?: ParseOptions): Parsed => new Parser(options).parse(source);

/** A copy of part of a tree, further on in the text. */
function shifted<Part>(part: Part, by: number): Part {
  if (typeof part !== 'object') return part;
  if (Array.isArray(part)) return part.map((item: unknown) => shifted(item, by)) as Part;
  const copy = { ...part } as Record<string, unknown> & { start: number; end: number };
  for (const key in copy) if (typeof copy[key] === 'object') copy[key] = shifted(copy[key], by);
  copy.start += by;
  copy.end += by;
  return copy as Part;
}

function checkSize(source: string): void {
  // No code unit takes more than three bytes.
  if (source.length * 3 <= MAX_TEXT) return;
  const { read: fits } = new TextEncoder().encodeInto(source, new Uint8Array(MAX_TEXT));
  if (fits < source.length) {
    const message = `A patch may be ${MAX_TEXT / 1024} kB long, and this one passes that limit here.`;
    throw new LimitError({ start: fits, end: fits + 1 }, message);
  }
}
