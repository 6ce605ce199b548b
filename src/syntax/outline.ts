// A patch as tools read it. The text need not parse, and Ohm is slow, so a statement is matched only when
// something in it is asked about. One that parses has the tree that the compiler sees; any other is repaired first.
import { clean } from './clean';
import { LimitError, type Span, spanning } from './diagnostic';
import { LEAVES } from './leaves';
import { MAX_TEXT } from './limits';
import { Parser } from './parse';
import {
  headLength,
  hole,
  LONGEST_PART,
  openBrackets,
  partStarts,
  repair,
  type RepairedToken,
  splitHalfTyped,
  wordFor,
} from './repair';
import { endsValue, type Token, tokenize } from './tokens';
import type { Argument, Branch, Expression, Name, Statement } from './tree';

export type Node = Statement | Expression | Argument | Branch;

export interface Tree {
  readonly root: Statement;
  /** It is not just what was written: the statement has a mistake, or is too long to be read whole. */
  readonly repaired: boolean;
  readonly parents: ReadonlyMap<Node, Node>;
  /** The node of each name, number and string. */
  readonly leaves: ReadonlyMap<Token, Expression>;
}

/** A name, a number, a string or a hole, and where it stands. */
export interface Leaf {
  readonly statement: SourceStatement;
  readonly tree: Tree;
  readonly leaf: Expression;
  /** The nodes that hold the leaf, innermost first. */
  readonly ancestors: readonly Node[];
}

/** How many of the words that the grammar refuses are turned into holes, before a statement is given up. */
const MAX_RETRIES = 4;
/** Tokens. The later parts of a long definition are each read with its head, if that is no longer than this. */
const LONGEST_HEAD = 64;

/** A statement as it is written. */
export class SourceStatement implements Span {
  readonly start: number;
  readonly end: number;
  /** What it defines. */
  readonly name: Name | undefined;
  private starts: readonly number[] | undefined;
  private trees: Map<number, Tree | undefined> | undefined;

  constructor(readonly tokens: readonly Token[]) {
    const { text, start, end } = tokens[0]!;
    this.start = start;
    this.end = tokens.at(-1)!.end;
    this.name = headLength(tokens) > 0 ? { kind: 'name', name: text, start, end } : undefined;
  }

  /** Whether the compiler would take the next line for more of it. */
  get unfinished(): boolean {
    return !endsValue(this.tokens.at(-1)) || openBrackets(this.tokens).length > 0;
  }

  /** Those of the function that it defines. Only as much is matched as can hold them. */
  get parameters(): readonly Name[] | undefined {
    const { name, tokens } = this;
    const length =
      tokens[1]?.text === '=' ? tokens.findIndex(({ text }) => text === '=>') + 1 : headLength(tokens);
    const value =
      name && length > 0 ? new SourceStatement(tokens.slice(0, length)).treeAt(0)?.root.value : undefined;
    return value?.kind === 'function' ? value.parameters : undefined;
  }

  /** The tree that holds an offset. Only a very long statement has more than one. */
  treeAt(offset: number): Tree | undefined {
    const part = this.partAt(offset);
    this.trees ??= new Map();
    if (!this.trees.has(part)) this.trees.set(part, treeOf(this.wordsOf(part), this.starts!.length > 1));
    return this.trees.get(part);
  }

  placeOf(token: Token): Leaf | undefined {
    return this.find(this.treeAt(token.start), token);
  }

  /** The place that a value would have if it were typed at an offset between tokens. */
  placeBetween(offset: number): Leaf | undefined {
    const cursor = hole(offset);
    const words = this.wordsOf(this.partAt(offset));
    const index = words.findLastIndex(({ start }) => start < offset) + 1;
    return this.find(treeOf(words.toSpliced(index, 0, cursor), true), cursor);
  }

  private find(tree: Tree | undefined, token: Token): Leaf | undefined {
    const leaf = tree?.leaves.get(token);
    if (!tree || !leaf) return undefined;
    const ancestors: Node[] = [];
    for (let node = tree.parents.get(leaf); node; node = tree.parents.get(node)) ancestors.push(node);
    return { statement: this, tree, leaf, ancestors };
  }

  private partAt(offset: number): number {
    this.starts ??= partStarts(this.tokens);
    return Math.max(
      lastIndexBy(this.starts, (index) => this.tokens[index]!.start <= offset),
      0,
    );
  }

  private wordsOf(part: number): RepairedToken[] {
    const { tokens } = this;
    const from = this.starts![part]!;
    const head = headLength(tokens);
    return [
      ...(part > 0 && head <= LONGEST_HEAD ? tokens.slice(0, head) : []),
      ...(endsValue(tokens[from - 1]) ? [hole(tokens[from]!.start)] : []),
      ...tokens.slice(from, this.starts![part + 1]),
    ].map(wordFor);
  }
}

export class Outline {
  /** Spelled as the compiler reads them, and placed in the user's text. */
  readonly tokens: readonly Token[];
  readonly statements: readonly SourceStatement[];
  /** The first definition of each name. */
  readonly definitions = new Map<string, SourceStatement>();
  private names: Map<string, Token[]> | undefined;

  constructor(readonly text: string) {
    const cleaned = clean(text);
    let tokens = tokenize(cleaned.text);
    let statements = splitHalfTyped(tokens, cleaned.text);
    if (/[^\t\n\r -~]/.test(text)) {
      const spell = ({ kind, text }: Token): string => (kind === 'name' ? LEAVES.name(text).name : text);
      const placed = new Map(
        tokens.map((token) => [token, { ...token, ...cleaned.origin(token), text: spell(token) }]),
      );
      tokens = [...placed.values()];
      statements = statements.map((statement) => statement.map((token) => placed.get(token)!));
    }
    this.tokens = tokens;
    this.statements = statements.map((statement) => new SourceStatement(statement));
    for (const statement of this.statements) {
      const name = statement.name?.name;
      if (name !== undefined && !this.definitions.has(name)) this.definitions.set(name, statement);
    }
  }

  /** The index of the last token that starts before an offset, or -1. */
  indexBefore(offset: number): number {
    return lastIndexBy(this.tokens, ({ start }) => start < offset);
  }

  /** The tokens that touch a span or lie in it. */
  tokensAt({ start, end }: Span): Token[] {
    return this.tokens
      .slice(Math.max(this.indexBefore(start), 0), this.indexBefore(end + 1) + 1)
      .filter((token) => token.end >= start);
  }

  /** The token that holds the character at `offset`, or else the one that ends there. A word comes before a symbol. */
  tokenAt(offset: number): Token | undefined {
    const touching = this.tokensAt({ start: offset, end: offset });
    return touching.findLast(({ kind }) => kind !== 'symbol') ?? touching.at(-1);
  }

  /** Wherever a name is written, in the order of the text. */
  placesOf(name: string): Leaf[] {
    if (!this.names) {
      this.names = new Map();
      for (const token of this.tokens) {
        if (token.kind === 'name')
          (this.names.get(token.text) ?? this.names.set(token.text, []).get(token.text)!).push(token);
      }
    }
    return this.names.get(name)?.flatMap((token) => this.placeOf(token) ?? []) ?? [];
  }

  /** The last that starts at an offset or before it. */
  statementAt(offset: number): SourceStatement | undefined {
    return this.statements[lastIndexBy(this.statements, ({ start }) => start <= offset)];
  }

  placeOf(token: Token | undefined): Leaf | undefined {
    return token && this.statementAt(token.start)?.placeOf(token);
  }

  /** The place of the word that the cursor touches, or else of a hole there. There is none between statements. */
  placeAt(offset: number): Leaf | undefined {
    const [token, statement] = [this.tokenAt(offset), this.statementAt(offset)];
    if (token && token.kind !== 'symbol' && token.kind !== 'keyword') return this.placeOf(token);
    if (!statement) return undefined;
    const gap = { start: statement.end, end: Math.max(offset, statement.end) };
    const parted = this.tokensAt(gap).some(({ text, start }) => text === ';' && start < offset);
    if (parted || (/[\n\r]/.test(this.text.slice(gap.start, gap.end)) && !statement.unfinished))
      return undefined;
    return statement.placeBetween(offset);
  }
}

let outlines: Outline[] = [];

/** Those of the last two texts are kept: the one being edited, and the one at the start of a drag. */
export function outlineOf(text: string): Outline {
  const outline = outlines.find((each) => each.text === text) ?? new Outline(text);
  outlines = [outline, ...outlines.filter((each) => each !== outline)].slice(0, 2);
  return outline;
}

/** The last of some items to pass a test that only a run of them at the start pass, or -1. */
function lastIndexBy<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle]!)) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

function treeOf(written: readonly RepairedToken[], altered: boolean): Tree | undefined {
  let words = written;
  for (let attempt = 0; attempt <= MAX_RETRIES + 1; attempt++) {
    const line = lineOf(words);
    const outcome = matches.get(line.text);
    if (!outcome) return undefined;
    if ('kind' in outcome) return placed(outcome, line, altered || attempt > 0);
    if (attempt > 0) {
      // What is left is for the grammar alone to judge, such as "3t" or a point of four numbers.
      const first = line.words[outcome.start] ?? words.at(-1)!;
      const last = outcome.end > outcome.start ? line.words[outcome.end - 1]! : first;
      const [from, to] = [words.indexOf(first), words.indexOf(last) + 1];
      words = words.toSpliced(from, to - from, {
        ...hole(first.start, last.end),
        token: first.token ?? first,
      });
    }
    words = repair(words);
  }
  return undefined;
}

/** Words set on one line, with no comments. For each character: its word, and its span in the user's text. */
interface Line {
  text: string;
  readonly words: RepairedToken[];
  readonly spans: Span[];
}

function lineOf(words: readonly RepairedToken[]): Line {
  const line: Line = { text: '', words: [], spans: [] };
  const isWritten = ({ start, end, leaf }: RepairedToken): boolean => start < end && !leaf;
  words.forEach((word, i) => {
    const [previous, { start, end }] = [words[i - 1], word];
    const gap = !previous || (previous.end === start && isWritten(previous) && isWritten(word)) ? '' : ' ';
    const text = word.text.slice(0, LONGEST_PART);
    line.text += gap + text;
    // A word may be spelled longer or shorter than it was written, so its last character is placed from the end.
    for (let at = -gap.length; at < text.length; at++) {
      const isLast = at === text.length - 1;
      line.words.push(word);
      line.spans.push({
        start: isLast && at > 0 ? end - 1 : start + at,
        end: isLast ? end : Math.min(start + at + 1, end),
      });
    }
  });
  return line;
}

/** A copy of the tree of a line, with its spans in the user's text. */
function placed(matched: Statement, { words, spans }: Line, repaired: boolean): Tree {
  const parents = new Map<Node, Node>();
  const leaves = new Map<Token, Expression>();
  const copy = (part: unknown, parent?: Node): unknown => {
    if (typeof part !== 'object' || part === null) return part;
    if (Array.isArray(part)) return part.map((item) => copy(item, parent));
    const { kind, start, end } = part as Node;
    const node = { ...part, ...spanning(spans[start]!, spans[end - 1]!) } as Node;
    if (parent) parents.set(node, parent);
    if (kind === 'name' || kind === 'number' || kind === 'string') {
      const word = words[end - 1]!;
      leaves.set(word.token ?? word, Object.assign(node as Expression, word.leaf));
    } else {
      for (const [key, value] of Object.entries(node)) Reflect.set(node, key, copy(value, node));
    }
    return node;
  };
  return { root: copy(matched) as Statement, repaired, parents, leaves };
}

/** A line's tree, or the place of its first mistake. One that is past a limit has neither. */
type Outcome = Statement | Span | undefined;

/** Keeps what the grammar made of recent lines, so that a keystroke costs only the statement that it is in. */
class Matches {
  private readonly parser = new Parser();
  private recent = new Map<string, Outcome>();
  private older = new Map<string, Outcome>();
  /** Characters in `recent`. */
  private size = 0;

  get(line: string): Outcome {
    if (this.recent.has(line)) return this.recent.get(line);
    const outcome = this.older.has(line) ? this.older.get(line) : this.match(line);
    if (this.size > MAX_TEXT)
      [this.older, this.recent, this.size] = [this.recent, new Map<string, Outcome>(), 0];
    this.size += line.length;
    this.recent.set(line, outcome);
    return outcome;
  }

  private match(line: string): Outcome {
    try {
      const { statements, faults } = this.parser.parse(line);
      const [fault] = faults;
      return fault ? spanning(fault, fault) : statements.length === 1 ? statements[0] : { start: 0, end: 0 };
    } catch (error) {
      if (error instanceof LimitError) return undefined;
      throw error;
    }
  }
}

const matches = new Matches();
