import type { Edit } from '../../../document/edit';
import { clean } from '../../../syntax/clean';
import { splitStatements } from '../../../syntax/statements';
import { endsValue, INFIX, type Token, tokenize } from '../../../syntax/tokens';
import { analyse } from '../analysis';

const INDENT = '  ';

/** How the gap before a token is set. */
interface Setting {
  /** If the token shares a line with the one before. */
  readonly spaced: boolean;
  /** Levels, if it starts a line; and those of the comment lines above it. */
  readonly indent: number;
  readonly commentIndent: number;
  /** A minus that starts a statement would become a subtraction if a space came after it. */
  readonly afterSign?: boolean;
}

/**
 * Sets the spaces and the indentation. It edits only the gaps between tokens, and keeps every comment
 * and line break in them. A statement that does not parse is left alone, with the gaps round it.
 */
export function format(source: string): Edit[] {
  const { text, origin } = clean(source);
  const tokens = tokenize(text);
  const sound = new Set(analyse(source).statements.map(({ start }) => start));
  const settings = new Map<Token, Setting>();
  const broken = new Set<Token | undefined>();
  for (const statement of splitStatements(tokens, text)) {
    if (!sound.has(origin(statement[0]!).start)) statement.forEach((token) => broken.add(token));
    else lay(statement).forEach((setting, i) => settings.set(statement[i]!, setting));
  }

  return [...tokens, undefined].flatMap((token, i) => {
    const previous = tokens[i - 1];
    if (broken.has(previous) || broken.has(token)) return [];
    const setting = (token && settings.get(token)) ?? { spaced: false, indent: 0, commentIndent: 0 };
    const gap = setGap(text.slice(previous?.end, token?.start), setting, !previous, !token);
    const [start, end] = [previous ? origin(previous).end : 0, token ? origin(token).start : source.length];
    return gap === source.slice(start, end) ? [] : [{ start, end, text: gap }];
  });
}

function lay(statement: readonly Token[]): Setting[] {
  /** For each open bracket: the indent of its line, and whether the item in hand began a line. */
  const open: { indent: number; ownLine: boolean }[] = [{ indent: -1, ownLine: true }];
  let lineIndent = 0;
  return statement.map((token, i) => {
    const previous = statement[i - 1];
    const bracket = open.at(-1)!;
    const closes = token.text === ')' || token.text === ']';
    const startsItem = !previous || /^[([,]$/.test(previous.text);
    if (startsItem) bracket.ownLine = !previous || token.startsLine;
    const commentIndent = bracket.indent + 1 + Number(!startsItem && !closes && bracket.ownLine);
    const indent = closes ? bracket.indent : commentIndent;
    if (token.startsLine) lineIndent = indent;

    if (closes) open.pop();
    else if (token.text === '(' || token.text === '[') open.push({ indent: lineIndent, ownLine: false });
    const afterSign = previous?.text === '-' && !endsValue(statement[i - 2]);
    return { spaced: !previous || isSpaced(previous, token, afterSign), indent, commentIndent, afterSign };
  });
}

function isSpaced(previous: Token, token: Token, afterSign: boolean): boolean {
  // `1.. .5` must not become `1...5`.
  if (tokenize(previous.text + token.text)[0]?.text !== previous.text) return true;
  if (afterSign) return false;
  if (/^(\.\.|[.([])$/.test(previous.text) || /^(\.\.|[.,:)\]])$/.test(token.text)) return false;
  return INFIX.has(token.text) || !endsValue(previous);
}

function setGap(gap: string, setting: Setting, first: boolean, last: boolean): string {
  const pieces = gap.match(/\r\n?|\n|\/\/[^\n\r]*|\/\*[^]*?\*\//g) ?? [];
  let startsLine = first;
  let result = '';
  for (const [i, piece] of pieces.entries()) {
    const breaks = /^[\n\r]/.test(piece);
    const tight = result === '' && setting.afterSign;
    // A lone \r and a \n, with only spaces between them, must stay two breaks.
    if (breaks) result += piece === '\n' && pieces[i - 1] === '\r' ? '\r\n' : piece;
    else result += (startsLine ? INDENT.repeat(setting.commentIndent) : tight ? '' : ' ') + piece.trimEnd();
    startsLine = breaks;
  }
  if (last) return result;
  if (startsLine) return result + INDENT.repeat(setting.indent);
  return setting.spaced || pieces.length > 0 ? `${result} ` : result;
}
