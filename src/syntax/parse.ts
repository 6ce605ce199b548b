import { matchStatement } from './actions';
import { clean } from './clean';
import { attempt, type Fault, Mistake, type Span, spanning, TooMuch } from './diagnostic';
import { explain } from './explain';
import { MAX_FAULTS, MAX_TEXT } from './limits';
import { checkNesting } from './nesting';
import { splitStatements } from './statements';
import { tokenize } from './tokens';
import type { Statement } from './tree';

export interface Parsed {
  /** The statements that parse. */
  readonly statements: readonly Statement[];
  readonly faults: readonly Fault[];
}

/** The trees of the last patch, by each statement's text, so that an edit matches only what it touched. */
let remembered = new Map<string, Statement>();

/** Text to tree. A mistake costs one statement, and the others are still read. */
export function parse(source: string): Parsed {
  checkSize(source);
  const { text, origin } = clean(source);
  const trees = new Map<string, Statement>();
  const statements: Statement[] = [];
  const faults: Fault[] = [];

  const pieces = splitStatements(tokenize(text), text).filter((tokens) =>
    attempt(faults, () => relocating(origin, () => (checkNesting(tokens), true))),
  );
  for (const tokens of pieces) {
    if (faults.length >= MAX_FAULTS) break;
    const { start, end } = spanning(tokens[0]!, tokens.at(-1)!);
    const written = text.slice(start, end);
    const place = (span: Span): Span => origin({ start: start + span.start, end: start + span.end });
    attempt(faults, () => {
      const tree = trees.get(written) ?? remembered.get(written) ?? relocating(place, () => read(written));
      trees.set(written, tree);
      statements.push(relocate(tree, place));
    });
  }
  remembered = trees;
  return { statements, faults };
}

function read(statement: string): Statement {
  const tokens = tokenize(statement);
  const foreign = tokens.find(({ kind, text }) => kind === 'symbol' && text > '\x7f');
  const result = foreign?.start ?? matchStatement(statement);
  if (typeof result === 'number') throw explain(tokens, result);
  return result;
}

function checkSize(source: string): void {
  const { read: fits } = new TextEncoder().encodeInto(
    source,
    new Uint8Array(Math.min(MAX_TEXT, source.length * 3)),
  );
  if (fits < source.length) {
    const message = `A patch may be ${MAX_TEXT / 1024} kB long, and this one passes that limit here.`;
    throw new TooMuch({ start: fits, end: fits + 1 }, message);
  }
}

/** A copy of a tree or a fault, with every span in it moved. */
function relocate<Part>(part: Part, place: (span: Span) => Span): Part {
  if (typeof part !== 'object' || part === null) return part;
  if (Array.isArray(part)) return part.map((item: unknown) => relocate(item, place)) as Part;
  const copy = { ...part };
  for (const key in copy) copy[key] = relocate(copy[key], place);
  return Object.assign(copy, place(part as unknown as Span));
}

function relocating<Result>(place: (span: Span) => Span, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof Mistake ? Object.assign(error, { fault: relocate(error.fault, place) }) : error;
  }
}
