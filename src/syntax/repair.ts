// Makes half-typed text fit the grammar. It only cuts, adds and drops words: what they mean is the grammar's to say.
import { LEAVES } from './leaves';
import { MAX_NESTING } from './limits';
import { splitStatements } from './statements';
import { endsValue, INFIX, type Token } from './tokens';

/** Characters. Ohm takes time and memory for each, so a longer word gets a stand-in, and a longer statement is read in parts. */
const LONGEST_WORD = 100;
export const LONGEST_PART = 6000;

/** What the grammar is given in the place of a token. One that the repair has added has an empty span. */
export interface RepairedToken extends Token {
  /** For a stand-in: what its leaf in the tree is to hold, and the token that it stands for. */
  readonly leaf?: { readonly name: string } | { readonly value: string };
  readonly token?: Token;
}

/** A missing value. In the tree it is a name with no letters. */
export function hole(start: number, end = start): RepairedToken {
  return { kind: 'name', text: '_', leaf: { name: '' }, start, end, startsLine: false };
}

export function wordFor(token: Token): RepairedToken {
  const { kind, text, start, end } = token;
  if (kind === 'unclosed' || text.length <= LONGEST_WORD) return token;
  if (kind === 'string') return { ...token, text: '""', leaf: LEAVES.string(text), token };
  return { ...hole(start, end), leaf: { name: kind === 'name' ? text : '' }, token };
}

const stepOf = ({ text }: Token): number =>
  text === '(' || text === '[' ? 1 : text === ')' || text === ']' ? -1 : 0;

export function openBrackets(tokens: readonly Token[]): Token[] {
  const open: Token[] = [];
  for (const token of tokens) {
    if (stepOf(token) > 0) open.push(token);
    else if (stepOf(token) < 0) open.pop();
  }
  return open;
}

/** The index after the `)` of a list of names that opens at `index`. */
function afterNames(tokens: readonly Token[], index: number): number | undefined {
  if (tokens[index]?.text !== '(') return undefined;
  do index++;
  while (tokens[index]?.kind === 'name' || tokens[index]?.text === ',');
  return tokens[index]?.text === ')' ? index + 1 : undefined;
}

/** How many tokens from `index` on are the `name =` or `name(p, q) =` of a definition. */
export function headLength(tokens: readonly Token[], index = 0): number {
  if (tokens[index]?.kind !== 'name') return 0;
  const equals = afterNames(tokens, index + 1) ?? index + 1;
  return tokens[equals]?.text === '=' ? equals + 1 - index : 0;
}

/** As `splitStatements`, except that a bracket left open does not swallow the rest of the patch. */
export function splitHalfTyped(tokens: readonly Token[], text: string): Token[][] {
  // No expression holds a "=", so a definition always starts afresh.
  const cuts = [0];
  tokens.forEach(({ startsLine }, i) => {
    if ((startsLine || tokens[i - 1]?.text === ';') && headLength(tokens, i) > 0) cuts.push(i);
  });
  return cuts
    .flatMap((cut, i) => splitStatements(tokens.slice(cut, cuts[i + 1]), text))
    .flatMap((statement) => splitAfterOpenBracket(statement, text));
}

/** A bracket that never closes holds the next line only if it, a comma or a label is waiting for a value. */
function splitAfterOpenBracket(tokens: Token[], text: string): Token[][] {
  const open = new Set(openBrackets(tokens));
  if (open.size === 0) return [tokens];
  const disguised = tokens.map((token): RepairedToken => {
    if (open.has(token)) return { ...token, kind: 'keyword', text: 'not', token };
    return /^[,:]$/.test(token.text) ? { ...token, text: '+', token } : token;
  });
  return splitStatements(disguised, text).map((part) =>
    part.map((word: RepairedToken) => word.token ?? word),
  );
}

/** Where each part of a statement begins. There is one, unless it is very long or nested past the limit. */
export function partStarts(tokens: readonly Token[]): number[] {
  const starts = [0];
  for (;;) {
    const from = starts.at(-1)!;
    let [next, size, depth, level, shallowest] = [from, 0, 0, 0, Infinity];
    let cut: number | undefined;
    for (; next < tokens.length && size < LONGEST_PART && depth <= MAX_NESTING; next++) {
      const token = tokens[next]!;
      size += Math.min(token.text.length, LONGEST_WORD);
      depth = Math.max(depth + stepOf(token), 0);
      level += stepOf(token);
      if (size > LONGEST_PART / 2 && level <= shallowest && /^([-+*,&]|\|>)$/.test(token.text))
        [cut, shallowest] = [next, level];
    }
    // The name of a call stays with its bracket.
    if (depth > MAX_NESTING) starts.push(next - 2);
    else if (next < tokens.length) starts.push(cut ?? next);
    else return starts;
  }
}

/** A bracket or an `if` that has not ended yet. */
interface Open {
  readonly awaits: ')' | ']' | 'then' | 'else';
  /** Whether it is a bracket that follows a value: a call or an index. */
  readonly suffix?: boolean;
}

/** Closes brackets, quotes and choices, puts a hole where a value is missing, and drops what can have no place. */
export function repair(words: readonly RepairedToken[]): RepairedToken[] {
  const result: RepairedToken[] = [];
  const open: Open[] = [];
  let offset = words[0]!.start;
  const last = (back = 1): string | undefined => result.at(-back)?.text;
  const hasValue = (): boolean => endsValue(result.at(-1));
  const add = (text: string): void =>
    void result.push({ kind: 'symbol', text, start: offset, end: offset, startsLine: false });
  const fill = (): void => {
    if (!hasValue()) result.push(hole(offset));
  };
  const inCall = (): boolean => open.at(-1)?.awaits === ')' && open.at(-1)!.suffix === true;
  const inChoice = (): boolean => /^(then|else)$/.test(open.at(-1)?.awaits ?? '');

  /** Ends the innermost of what is open, with the word that was written for that, if there is one. */
  const close = (word?: RepairedToken, next?: RepairedToken): void => {
    const { awaits, suffix } = open.pop()!;
    const mayBeEmpty = awaits === ')' ? suffix === true || next?.text === '=>' : awaits === ']' && !suffix;
    if (last() !== ',' && !(mayBeEmpty && stepOf(result.at(-1)!) > 0)) fill();
    if (word) result.push(word);
    else add(awaits);
    if (awaits === 'then') open.push({ awaits: 'else' });
  };

  /** Whether what has just ended can be the parameters of a function. */
  const endsParameters = (): boolean => {
    const start = last() === ')' ? result.findLastIndex(({ text }) => text === '(') : result.length - 1;
    const isList = afterNames(result, start) === result.length && last(2) !== ',';
    const before = result[start - 1];
    return (isList || result.at(-1)?.kind === 'name') && !endsValue(before) && before?.text !== '.';
  };

  /** Whether the word has a place here, once what it needs has been added. */
  const take = (word: RepairedToken, next: RepairedToken | undefined): boolean => {
    const { kind, text } = word;
    if (last() === '.' && kind !== 'name') fill();
    if (stepOf(word) < 0 || text === 'then' || text === 'else') {
      const index = open.findLastIndex(
        ({ awaits }) => awaits === text || (kind === 'keyword' && awaits !== 'else'),
      );
      if (text === 'else' && open.at(-1)?.awaits === 'then') close();
      if (index < 0 || open[index]!.awaits !== text) return false;
      while (open.length > index + 1) close();
      close(word, next);
      return true;
    }
    if (stepOf(word) > 0) {
      open.push({ awaits: text === '(' ? ')' : ']', suffix: hasValue() });
    } else if (/^(name|number|string)$/.test(kind) || text === 'if' || text === 'not') {
      if (hasValue()) add(inCall() && next?.text === ':' ? ',' : '+');
      if (text === 'if') open.push({ awaits: 'then' });
    } else if (text === ',') {
      while (inChoice()) close();
      if (open.length === 0 || (open.at(-1)!.suffix && !inCall())) return false;
      fill();
    } else if (text === ':') {
      if (!inCall() || result.at(-1)!.kind !== 'name' || !/^[(,]$/.test(last(2)!)) return false;
    } else if (text === '=>') {
      if (!endsParameters()) return false;
    } else if (text === '.' || (INFIX.has(text) && text !== '=')) {
      if (text !== '-') fill();
    } else {
      return false;
    }
    result.push(word);
    return true;
  };

  const head = headLength(words);
  words.forEach((word, i) => {
    if (i < head) {
      if (word.kind === 'name' && hasValue()) add(',');
      if (word.text !== ',') result.push(word);
    } else if (!take(closeQuote(word), words[i + 1]) && hasValue()) {
      // Without an operator in its place, the values on either side might become a call.
      add('+');
    }
    offset = word.end;
  });
  while (open.length > 0) close();
  fill();
  return result;
}

function closeQuote(token: RepairedToken): RepairedToken {
  if (token.kind !== 'unclosed' || token.text.startsWith('/*')) return token;
  return { ...token, kind: 'string', text: '""', leaf: LEAVES.string(`${token.text}"`), token };
}
