import { readLiteral } from '../../editor/controls/literal';
import { definedNames, remembering, statementsOf } from '../../editor/controls/words';
import type { Span } from '../../syntax/diagnostic';
import { endsValue, type Token } from '../../syntax/tokens';

/** A number or a word, as it is written. */
export interface Part extends Span {
  readonly value: number | string;
  readonly unit: string;
}

/** `name: value`. The span is the value's. */
export interface Argument extends Span {
  readonly name: string;
  /** From the name to the end of the value. */
  readonly tokens: readonly Token[];
  readonly comma: Token | undefined;
  /** One for a number or a word, two for a point, and none for any other expression. */
  readonly parts: readonly Part[];
}

/** A statement that is one well-formed `screen(...)`. */
export interface Call {
  readonly tokens: readonly Token[];
  readonly args: readonly Argument[];
}

export interface Calls {
  /** In the order of the text. What the last to give a setting says is what holds. */
  readonly calls: readonly Call[];
  /** The patch also reaches `screen` through a name or a function. `calls` are then only those that end it. */
  readonly indirect: boolean;
  /** Why nothing can be written. */
  readonly obstacle: 'redefined' | 'unfinished' | undefined;
}

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']' };

/** The `screen` calls of a text that need not compile. */
export const screenCallsIn = remembering((text): Calls => {
  const defined = definedNames(text);
  if (defined.has('screen')) return { calls: [], indirect: false, obstacle: 'redefined' };
  const statements = statementsOf(text);
  const read = statements.map((tokens) => callOf(tokens, text, defined));
  const others = statements.filter(
    (tokens, i) => !read[i] && tokens.some((token) => token.text === 'screen'),
  );
  if (others.length === 0)
    return { calls: read.filter((call) => call !== undefined), indirect: false, obstacle: undefined };
  // A call that is being typed looks like one of these, and so does a call after a bracket left open.
  const unfinished = others.some(([first]) => first!.text === 'screen') || !statements.every(isWhole);
  const calls = read.slice(read.lastIndexOf(undefined) + 1) as Call[];
  return { calls, indirect: true, obstacle: unfinished ? 'unfinished' : undefined };
});

/** Whether its brackets pair up, and nothing after it would be taken for more of it. */
function isWhole(tokens: readonly Token[]): boolean {
  const awaited: string[] = [];
  for (const { kind, text } of tokens) {
    if (kind === 'unclosed' || (/^[)\]]$/.test(text) && awaited.pop() !== text)) return false;
    if (kind === 'symbol' && CLOSERS[text]) awaited.push(CLOSERS[text]);
  }
  return awaited.length === 0 && endsValue(tokens.at(-1));
}

/** The runs of tokens between the commas in a pair of brackets, if that pair is all there is. */
function itemsOf(tokens: readonly Token[]): { tokens: Token[]; comma?: Token }[] | undefined {
  if (tokens[0]?.text !== '(' || !isWhole(tokens)) return undefined;
  const items: { tokens: Token[]; comma?: Token }[] = [{ tokens: [] }];
  let depth = 0;
  for (const token of tokens.slice(1, -1)) {
    if (/^[([]$/.test(token.text)) depth++;
    else if (/^[)\]]$/.test(token.text) && --depth < 0) return undefined;
    if (depth === 0 && token.text === ',') {
      items.at(-1)!.comma = token;
      items.push({ tokens: [] });
    } else items.at(-1)!.tokens.push(token);
  }
  return items.at(-1)!.tokens.length > 0 ? items : items.slice(0, -1);
}

function callOf(tokens: readonly Token[], text: string, defined: ReadonlySet<string>): Call | undefined {
  const items = tokens[0]!.text === 'screen' ? itemsOf(tokens.slice(1)) : undefined;
  const named = items?.every(
    ({ tokens: [name, colon, ...value] }) => name?.kind === 'name' && colon?.text === ':' && isValue(value),
  );
  if (!items || !named) return undefined;
  const args = items.map(({ tokens: own, comma }): Argument => {
    const value = own.slice(2);
    const pair = itemsOf(value);
    const parts = (pair?.length === 2 ? pair.map((item) => item.tokens) : [value]).map((each) =>
      partOf(each, text, defined),
    );
    const span = { start: value[0]!.start, end: value.at(-1)!.end };
    return {
      name: own[0]!.text,
      ...span,
      tokens: own,
      comma,
      parts: parts.every((part) => part !== undefined) ? parts : [],
    };
  });
  return { tokens, args };
}

/** With its comma missing, an argument would take in the next: `glow: 1 z: 0`. */
const isValue = (tokens: readonly Token[]): boolean =>
  isWhole(tokens) && !tokens.some(({ text }, i) => text === ':' && !/^[(,]$/.test(tokens[i - 2]?.text ?? ''));

function partOf(tokens: readonly Token[], text: string, defined: ReadonlySet<string>): Part | undefined {
  const [first, last] = [tokens[0], tokens.at(-1)];
  if (!first || !last || defined.has(first.text)) return undefined;
  const span = { start: first.start, end: last.end };
  if (first === last && first.kind === 'string') return { ...span, value: first.text.slice(1, -1), unit: '' };
  const literal = readLiteral(text.slice(span.start, span.end));
  return literal && { ...span, value: literal.value, unit: literal.unit };
}
