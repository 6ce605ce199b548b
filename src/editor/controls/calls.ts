import type { Edit } from '../../document/edit';
import type { Span } from '../../syntax/diagnostic';
import type { Token } from '../../syntax/tokens';
import { nameDefinedAt, remembering, statementsOf } from './words';

const PARAMETERS = { slider: ['value', 'min', 'max', 'step'], handle: ['x', 'y'] } as const;
export type Kind = keyof typeof PARAMETERS;

/** The parameters that a drag writes to. */
export const MOVING: Readonly<Record<Kind, readonly string[]>> = { slider: ['value'], handle: ['x', 'y'] };

/** A `slider(…)` or `handle(…)` in a text that need not compile. The span is that of its name. */
export interface Call extends Span {
  readonly kind: Kind;
  /** The definition that it is in. */
  readonly owner: string | undefined;
  /** Whether it comes straight after that definition's `=`. */
  readonly defines: boolean;
  /** Each argument's place and text, by parameter. */
  readonly args: ReadonlyMap<string, Edit>;
}

/** Tokens, by index. The end is exclusive. */
interface Run {
  from: number;
  to: number;
}

/** An open bracket, or the statement itself. */
interface Level {
  readonly opener: number;
  readonly owner: string | undefined;
  readonly items: Run[];
  /** Where the item in hand begins, and where in it the left side of a `|>` would. */
  item: number;
  operand: number;
}

const BEFORE_AN_EXPRESSION: ReadonlySet<string> = new Set([',', ':', '=', '=>', 'if', 'then', 'else']);

/** In the order of the text. */
export const callsIn = remembering((text): readonly Call[] =>
  statementsOf(text)
    .flatMap((tokens) => callsInStatement(tokens, text))
    .sort((first, second) => first.start - second.start),
);

function callsInStatement(tokens: readonly Token[], text: string): Call[] {
  const calls: Call[] = [];
  let owner: string | undefined;
  const open = (opener: number): Level => ({
    opener,
    owner,
    items: [],
    item: opener + 1,
    operand: opener + 1,
  });
  const levels = [open(-1)];
  const close = (to: number): void => {
    const { opener, owner, items, item } = levels.pop()!;
    const name = tokens[opener - 1];
    if (tokens[opener]!.text !== '(' || (name?.text !== 'slider' && name?.text !== 'handle')) return;
    const piped = tokens[opener - 2]?.text === '|>' ? [{ from: levels.at(-1)!.operand, to: opener - 2 }] : [];
    const args = bind(name.text, [...piped, ...items, { from: item, to }], tokens, text);
    const defines = tokens[opener - 2]?.text === '=' && tokens[opener - 3]?.text === owner;
    calls.push({ kind: name.text, start: name.start, end: name.end, owner, defines, args });
  };

  tokens.forEach(({ text: word }, i) => {
    const level = levels.at(-1)!;
    // After a bracket that was left open, one statement runs on through many definitions.
    owner = nameDefinedAt(tokens, i) ?? owner;
    if (BEFORE_AN_EXPRESSION.has(word)) level.operand = i + 1;
    if (word === '(' || word === '[') levels.push(open(i));
    else if ((word === ')' || word === ']') && levels.length > 1) close(i);
    else if (word === ',') {
      level.items.push({ from: level.item, to: i });
      level.item = i + 1;
    }
  });
  while (levels.length > 1) close(tokens.length);
  return calls;
}

/** As the compiler does: the arguments that have no name take the free parameters in order. */
function bind(kind: Kind, items: readonly Run[], tokens: readonly Token[], text: string): Map<string, Edit> {
  const args = new Map<string, Edit>();
  const give = (parameter: string | undefined, from: number, to: number): void => {
    if (parameter === undefined || from >= to) return;
    const [start, end] = [tokens[from]!.start, tokens[to - 1]!.end];
    args.set(parameter, { start, end, text: text.slice(start, end) });
  };
  const labelOf = ({ from, to }: Run): string | undefined =>
    from + 1 < to && tokens[from + 1]!.text === ':' ? tokens[from]!.text : undefined;

  const labels = items.map(labelOf);
  const free = PARAMETERS[kind].filter((parameter) => !labels.includes(parameter));
  items.forEach(({ from, to }, i) => give(labels[i] ?? free.shift(), labels[i] ? from + 2 : from, to));
  return args;
}
