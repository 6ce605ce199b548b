import type { Span } from './diagnostic';

const PATTERNS = {
  space: /\s+/u,
  comment: /\/\/[^\n\r]*|\/\*[^]*?\*\//u,
  string: /"(?:\\.|[^"\\\n\r])*"|'(?:\\.|[^'\\\n\r])*'/u,
  unclosed: /\/\*[^]*|["'][^\n\r]*/u,
  number: /(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?(?:°|\p{XID_Continue}*)/u,
  keyword: /(?:if|then|else|or|and|not)(?!\p{XID_Continue})/u,
  name: /[A-G]#\d|[\p{XID_Start}_]\p{XID_Continue}*/u,
  // The first and last patterns hold other languages' operators, so that a message can name them whole.
  symbol: new RegExp(
    [/===|!==|\.\.\./, /\|>|=>|[<>=!]=|\.\./, /\*\*|&&|\|\||->|>>|=<|[-+*/:]=|[^]/]
      .map(({ source }) => source)
      .join('|'),
    'u',
  ),
};
type Kind = keyof typeof PATTERNS;

const KINDS = Object.keys(PATTERNS) as Kind[];
const TOKEN = new RegExp(KINDS.map((kind) => `(${PATTERNS[kind].source})`).join('|'), 'gu');

export interface Token extends Span {
  readonly kind: Kind;
  readonly text: string;
  readonly startsLine: boolean;
}

/**
 * A rough cut of clean text into words, without spaces and comments. It never fails, so it can find
 * statements and explain mistakes in text that the grammar refuses.
 */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let startsLine = true;
  for (const match of text.matchAll(TOKEN)) {
    const { index: start, 0: word } = match;
    const kind = KINDS[match.indexOf(word, 1) - 1]!;
    if (kind === 'space' || kind === 'comment') {
      startsLine ||= /[\n\r]/.test(word);
    } else {
      tokens.push({ kind, text: word, start, end: start + word.length, startsLine });
      startsLine = false;
    }
  }
  return tokens;
}

/** What stands between two values. */
export const INFIX: ReadonlySet<string> = new Set(
  '+ - * / % ^ .. < <= > >= == != and or & |> => = then else'.split(' '),
);

/** Whether what follows a token is an operator or a suffix, and not the start of a value. */
export const endsValue = (token: Token | undefined): boolean =>
  token !== undefined && (/^(name|number|string)$/.test(token.kind) || /^[)\]]$/.test(token.text));
