import type { Span } from './diagnostic';

/** What slides, word processors and chat apps put in the place of what was typed. */
const RESPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/[\p{Cf}\uFE0F]/u, ''],
  [/[\v\f\u0085\u2028\u2029]/, '\n'],
  [/\p{Zs}/u, ' '],
  [/[−–‐‑]/, '-'],
  [/[×·⋅∙∗]/, '*'],
  [/[÷∕]/, '/'],
  [/[“”„‟]/, '"'],
  [/[‘’‚]/, "'"],
  [/[º˚]/, '°'],
  [/…/, '..'],
  [/≤/, '<='],
  [/≥/, '>='],
  [/≠/, '!='],
  [/♯/, '#'],
  [/♭/, 'b'],
];

const COMMENT = /\/\/[^\n\r\v\f\u0085\u2028\u2029]*|\/\*[^]*?(?:\*\/|$)/;
const STRAIGHT = /"(?:\\.|[^"\\\n\r])*"|'(?:\\.|[^'\\\n\r])*'/;
const CURLY = /["“”„‟](?:\\.|[^"“”\\\n\r])*["“”]|['‘’‚](?:\\.|[^'‘’\\\n\r])*['‘’]/;
const FOREIGN = /[^\t\n\r -~]/;
const PIECE = new RegExp(`(${COMMENT.source}|${STRAIGHT.source})|(${CURLY.source})|${FOREIGN.source}`, 'g');

export interface CleanText {
  readonly text: string;
  /** Where a span of the clean text stands in the user's. */
  readonly origin: (span: Span) => Span;
}

/** Spells pasted symbols as the grammar has them. Comments and the insides of strings stay as they are. */
export function clean(source: string): CleanText {
  if (!FOREIGN.test(source)) return { text: source, origin: (span) => span };

  const respelled = new Map<number, string>();
  const respell = (offset: number): void => {
    const match = RESPELLINGS.find(([pattern]) => pattern.test(source[offset]!));
    if (match) respelled.set(offset, match[1]);
  };
  for (const { index, 0: piece, 1: untouched, 2: curly } of source.matchAll(PIECE)) {
    if (untouched === undefined) respell(index);
    if (curly !== undefined) respell(index + piece.length - 1);
  }

  let text = '';
  const offsets: number[] = [];
  for (let offset = 0; offset < source.length; offset++) {
    text += respelled.get(offset) ?? source[offset]!;
    while (offsets.length < text.length) offsets.push(offset);
  }
  offsets.push(source.length);
  return {
    text,
    origin: ({ start, end }) => ({
      start: offsets[start]!,
      end: end > start ? offsets[end - 1]! + 1 : offsets[start]!,
    }),
  };
}
