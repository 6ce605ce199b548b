// Edits that add and remove statements and arguments, laid out as the text round them is.
import { changesOf, editsOf } from '../../document/changes';
import { applyEdits, type Edit } from '../../document/edit';
import type { Span } from '../../syntax/diagnostic';
import { type Outline, outlineOf, type SourceStatement } from '../../syntax/outline';
import { INFIX, type Token } from '../../syntax/tokens';
import type { Argument, Call } from '../../syntax/tree';

const insert = (start: number, text: string): Edit => ({ start, end: start, text });

const lineBreakOf = (text: string): string => /\r\n?|\n/.exec(text)?.[0] ?? '\n';

const lineUpTo = (text: string, offset: number): string =>
  text.slice(Math.max(text.lastIndexOf('\n', offset - 1), text.lastIndexOf('\r', offset - 1)) + 1, offset);

/** A line that begins with an operator would continue the statement above it. */
const continues = (statement: SourceStatement | undefined): boolean =>
  INFIX.has(statement?.tokens[0]!.text ?? '');

/** Puts lines above a statement, and below any comments there. With no statement, they open the text. */
export function addAbove(text: string, next: SourceStatement | undefined, lines: readonly string[]): Edit {
  const lineBreak = lineBreakOf(text);
  return insert(next?.start ?? 0, lines.join(lineBreak) + (continues(next) ? ';' : '') + lineBreak);
}

/** Puts lines at the end of a text, or above the unfinished statement that would swallow them there. */
export function addLast(text: string, lines: readonly string[]): Edit {
  const { statements } = outlineOf(text);
  const unfinished = statements.find((statement) => statement.unfinished);
  const lineBreak = lineBreakOf(text);
  const added = lines.join(lineBreak);
  const opener = statements.length > 0 && continues(outlineOf(added).statements[0]) ? ';' : '';
  if (unfinished) return addAbove(text, unfinished, [opener + added]);
  const isOnNewLine = text === '' || /[\r\n]/.test(text.at(-1)!);
  return insert(text.length, (isOnNewLine ? '' : lineBreak) + opener + added + lineBreak);
}

/** An argument that is written in the brackets of its call, with its first token and the comma after it. */
interface Item extends Span {
  readonly argument: Argument;
  readonly first: Token;
  readonly comma: Token | undefined;
}

const tokenFrom = (outline: Outline, offset: number): Token | undefined =>
  outline.tokens[outline.indexBefore(offset) + 1];

const tokensIn = (outline: Outline, span: Span): Token[] =>
  outline.tokensAt(span).filter(({ start, end }) => start >= span.start && end <= span.end);

function itemsOf(outline: Outline, { args }: Call): Item[] {
  return args.flatMap((argument) => {
    const { start, end, value } = argument;
    const [first, next] = [tokenFrom(outline, start), tokenFrom(outline, end)];
    if (!first || start === end || value.kind === 'piped') return [];
    return { argument, start, end, first, comma: next?.text === ',' ? next : undefined };
  });
}

/** Adds an argument at the end of a call. It goes on a new line if the others do, or if it would end past `width` characters. */
export function addArgument(text: string, call: Call, argument: string, width = Infinity): Edit[] {
  // After "|>" a call needs no brackets.
  if (call.end === call.callee.end) return [insert(call.end, `(${argument})`)];
  const outline = outlineOf(text);
  const items = itemsOf(outline, call);
  const last = items.at(-1);
  if (!last) return [insert(tokenFrom(outline, call.callee.end)!.end, argument)];

  const end = last.comma?.end ?? last.end;
  const [before, after] = last.comma ? ['', ','] : [',', ''];
  const stacked = items.every(({ first }, i) => first.startsLine || (i === 0 && items.length > 1));
  if (!stacked && lineUpTo(text, end).length + argument.length + 3 <= width)
    return [insert(end, `${before} ${argument}${after}`)];

  const above = items.findLast(({ first }) => first.startsLine);
  const indent = /^[ \t]*/.exec(lineUpTo(text, (above ?? call).start))![0] + (above ? '' : '  ');
  const line = `${lineBreakOf(text)}${indent}${argument}${after}`;
  // A comment stays beside the argument that it follows.
  const { length } = text.slice(end, call.end - 1).trimEnd();
  return length > 0 && before
    ? [insert(end, before), insert(end + length, line)]
    : [insert(end + length, before + line)];
}

/** A text that is being cut, a piece at a time. An outline serves for as long as all cuts since it lie further on. */
export class Cuts {
  private changes;

  constructor(public text: string) {
    this.changes = changesOf([], text.length);
  }

  /** All the cuts so far, placed in the text as it was before them. */
  get edits(): Edit[] {
    return editsOf(this.changes);
  }

  /** Takes out an argument and one comma. Comments stay. */
  argument(outline: Outline, call: Call, argument: Argument): void {
    const items = itemsOf(outline, call);
    const item = items.find((each) => each.argument === argument)!;
    const comma = item.comma ?? items.at(-2)?.comma;
    const [opener, closer] = [
      tokenFrom(outline, call.callee.end)!,
      outline.tokens[outline.indexBefore(call.end)]!,
    ];
    this.tokens([...tokensIn(outline, item), ...(comma ? [comma] : [])]);
    // A bracket that shared its line with the argument is not left alone on it.
    if (comma && !item.comma && !closer.startsLine) this.gap(comma.start, /^\s+(?=\))/);
    else if (item === items[0] && !item.first.startsLine) this.gap(opener.end, /^\s+(?=\w)/);
  }

  /** Takes out a statement, with its ";" unless the next line needs that. Comments stay. */
  statement(outline: Outline, statement: SourceStatement): void {
    const after = tokenFrom(outline, statement.end);
    const next = after && tokenFrom(outline, after.end);
    const isSpare = after?.text === ';' && !after.startsLine && !INFIX.has(next?.text ?? '');
    this.tokens([...statement.tokens, ...(isSpare ? [after] : [])]);
  }

  private tokens(tokens: readonly Span[]): void {
    for (const token of tokens.toSorted((first, second) => second.start - first.start))
      this.cut(withSpareSpace(this.text, token));
  }

  private gap(start: number, pattern: RegExp): void {
    this.cut({ start, end: start + (pattern.exec(this.text.slice(start))?.[0].length ?? 0) });
  }

  private cut({ start, end }: Span): void {
    const edits = [{ start, end, text: '' }];
    this.changes = this.changes.compose(changesOf(edits, this.text.length));
    this.text = applyEdits(this.text, edits);
  }
}

/** A token with the spaces that would be spare without it, or with its line if that would be left blank. */
function withSpareSpace(text: string, { start, end }: Span): Span {
  let [from, to] = [start, end];
  while (/[ \t]/.test(text[from - 1] ?? '')) from--;
  while (/[ \t]/.test(text[to] ?? '')) to++;
  const [before, after] = [text.slice(Math.max(from - 2, 0), from), text.slice(to, to + 2)];
  const [above, below] = [/(\r\n?|\n)$/.exec(before)?.[0] ?? '', /^(\r\n?|\n)/.exec(after)?.[0] ?? ''];
  const startsLine = above !== '' || before === '' || (from === 1 && before === '\uFEFF');
  const endsLine = below !== '' || after === '';
  if (startsLine && endsLine) return { start: below ? from : from - above.length, end: to + below.length };
  if (!startsLine && (endsLine || /^[,)]/.test(after))) return { start: from, end: to };
  return { start, end: startsLine || from < start || text[start - 1] === '(' ? to : end };
}
