// CSS text as a tree of tokens: the "component values" of CSS Syntax 3.
// css-tree's whole parser is not used: it drops a nested rule that does not begin with "&", and each mistake costs it a pass over the sheet.
import { tokenize, tokenTypes as TOKEN } from 'css-tree/tokenizer';
import { ident, string, url } from 'css-tree/utils';
import { checkLimit } from '../../reader';

export interface CssValue {
  readonly kind: 'word' | 'function' | 'at' | 'hash' | 'string' | 'url' | 'number' | 'mark' | '(' | '[' | '{';
  /** Its name, its contents or a number's unit. Names and units are in lower case, but for those of variables. */
  readonly text: string;
  readonly number: number;
  /** What a function or a pair of brackets holds. Spaces and comments are dropped. */
  readonly inside: readonly CssValue[];
  /** How many tokens it is made of. A long one counts as several. */
  readonly size: number;
  /** Offsets in the text. */
  readonly start: number;
  readonly end: number;
}

export type CssValues = readonly CssValue[];

export const MAX_TOKENS = 1_000_000;
export const MAX_BRACKETS = 64;
/** Characters that count as one token. */
const LONG_TOKEN = 64;
const NUMBER = /^[+-]?\d*\.?\d+(?:e[+-]?\d+)?/i;
const NOTHING: CssValues = [];
const PASSED_OVER = new Set([TOKEN.WhiteSpace, TOKEN.Comment, TOKEN.CDO, TOKEN.CDC]);
const CLOSERS: Partial<Record<CssValue['kind'], string>> = { function: ')', '(': ')', '[': ']', '{': '}' };

function nameOf(written: string): string {
  const name = written.includes('\\') ? ident.decode(written) : written;
  return name.startsWith('--') ? name : name.toLowerCase();
}

function meaningOf(type: number, written: string): [kind: CssValue['kind'], text: string, number?: number] {
  switch (type) {
    case TOKEN.Ident:
      return ['word', nameOf(written)];
    case TOKEN.Function:
      return ['function', nameOf(written.slice(0, -1))];
    case TOKEN.AtKeyword:
      return ['at', nameOf(written.slice(1))];
    case TOKEN.Hash:
      return ['hash', written];
    case TOKEN.String:
      return ['string', string.decode(written)];
    case TOKEN.Url:
      return ['url', url.decode(written)];
    case TOKEN.Number:
    case TOKEN.Percentage:
    case TOKEN.Dimension: {
      const digits = NUMBER.exec(written)![0];
      return ['number', nameOf(written.slice(digits.length)), Number(digits)];
    }
    default:
      return [written === '(' || written === '[' || written === '{' ? written : 'mark', written];
  }
}

/** Brackets that are open at the end are closed there. `line` is for errors. */
export function valuesIn(css: string, line: number): CssValues {
  const top: CssValue[] = [];
  const open: { value: CssValue & { size: number; end: number }; inside: CssValue[]; first: number }[] = [];
  let count = 0;
  const close = (end: number): void => {
    const { value, first } = open.pop()!;
    [value.size, value.end] = [value.size + count - first, end];
  };
  tokenize(css, (type, start, end) => {
    if (PASSED_OVER.has(type)) return;
    const [written, within] = [css.slice(start, end), open.at(-1)];
    if (within && written === CLOSERS[within.value.kind]) {
      close(end);
      return;
    }
    const size = Math.ceil(written.length / LONG_TOKEN);
    checkLimit((count += size), MAX_TOKENS, 'words and signs in one style', line);
    const [kind, text, number = NaN] = meaningOf(type, written);
    const inside: CssValue[] | undefined = CLOSERS[kind] ? [] : undefined;
    const value = { kind, text, number, inside: inside ?? NOTHING, size, start, end };
    (within?.inside ?? top).push(value);
    if (inside)
      checkLimit(
        open.push({ value, inside, first: count }),
        MAX_BRACKETS,
        'brackets inside each other',
        line,
      );
  });
  while (open.length > 0) close(css.length);
  return top;
}

/** An attribute that has a grammar of its own, such as path data, as one value. */
export function verbatim(text: string): CssValue {
  return { kind: 'string', text, number: NaN, inside: NOTHING, size: 1, start: 0, end: text.length };
}

export const sizeOf = (values: CssValues): number => values.reduce((sum, { size }) => sum + size, 0);

export const sourceOf = (values: CssValues, css: string): string =>
  css.slice(values[0]?.start ?? 0, values.at(-1)?.end ?? 0);

/** Whether it is this word or sign. */
export const is = (value: CssValue | undefined, text: string): boolean =>
  value?.text === text && (value.kind === 'word' || value.kind === 'mark');

export const isCall = (value: CssValue | undefined, name: string): boolean =>
  value?.kind === 'function' && value.text === name;

/** The value, if there is just one. */
export const only = (values: CssValues): CssValue | undefined =>
  values.length === 1 ? values[0] : undefined;

/** The word, or "" for anything else. */
export const wordOf = (value: CssValue | undefined): string => (value?.kind === 'word' ? value.text : '');

export function addressOf(value: CssValue | undefined): string | undefined {
  if (value?.kind === 'url') return value.text;
  return value && isCall(value, 'url') ? only(value.inside)?.text : undefined;
}

/** The runs between a word or sign. There is always at least one. */
export function split(values: CssValues, separator = ','): [CssValues, ...CssValues[]] {
  const runs: [CssValue[], ...CssValue[][]] = [[]];
  for (const value of values) {
    if (is(value, separator)) runs.push([]);
    else runs.at(-1)!.push(value);
  }
  return runs;
}

/** Whether any passes the test, at any depth. */
export const contains = (values: CssValues, test: (value: CssValue) => boolean): boolean =>
  values.some((value) => test(value) || contains(value.inside, test));

/** The items, unless one is missing. */
export const complete = <Item>(items: readonly (Item | undefined)[]): Item[] | undefined =>
  items.includes(undefined) ? undefined : (items as Item[]);
