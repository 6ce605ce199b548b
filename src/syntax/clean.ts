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

const FOREIGN = /[^\t\n\r -~]/;
const COMMENT = /\/\/[^\n\r\v\f\u0085\u2028\u2029]*|\/\*[^]*?(?:\*\/|$)/;
const PIECE = new RegExp(`(${COMMENT.source})|["']|${FOREIGN.source}`, 'g');

/** The ways to write a string, each as far as it gets. The group is its closing quote. Straight quotes are tried first. */
const STRINGS = [
  /"(?:\\.|[^"\\\n\r])*(")?/y,
  /'(?:\\.|[^'\\\n\r])*(')?/y,
  /["“”„‟](?:\\.|[^"“”\\\n\r])*(["“”])?/y,
  /['‘’‚](?:\\.|[^'‘’\\\n\r])*(['‘’])?/y,
];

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
  // Where one string is never closed, no other of its kind that begins inside it is, so that stretch is read once.
  const unclosedTo = STRINGS.map(() => 0);
  const endOfString = (start: number): number | undefined => {
    for (const [kind, pattern] of STRINGS.entries()) {
      pattern.lastIndex = start;
      const match = start >= unclosedTo[kind]! && pattern.exec(source);
      if (match && match[1]) return pattern.lastIndex;
      if (match) unclosedTo[kind] = pattern.lastIndex;
    }
    return undefined;
  };
  for (let piece = PIECE.exec(source); piece; piece = PIECE.exec(source)) {
    if (piece[1]) continue;
    respell(piece.index);
    const end = endOfString(piece.index);
    if (end !== undefined) respell((PIECE.lastIndex = end) - 1);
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
