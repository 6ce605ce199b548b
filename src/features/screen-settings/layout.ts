import { applyEdits } from '../../document/edit';
import { statementsOf } from '../../editor/controls/words';
import type { Span } from '../../syntax/diagnostic';
import { INFIX } from '../../syntax/tokens';
import type { Argument, Call } from './calls';

/** Characters. An argument that would end past this goes on a new line, before a narrow editor wraps it. */
const WIDTH = 42;

const lineBreakOf = (text: string): string => /\r\n?|\n/.exec(text)?.[0] ?? '\n';

const lineUpTo = (text: string, offset: number): string =>
  text.slice(Math.max(text.lastIndexOf('\n', offset - 1), text.lastIndexOf('\r', offset - 1)) + 1, offset);

/** Puts a statement below the opening comments. The end of a text may be inside something unfinished. */
export function addFirst(text: string, statement: string): string {
  const next = statementsOf(text)[0]?.[0];
  const start = next?.start ?? 0;
  const ending = INFIX.has(next?.text ?? '') ? ';' : '';
  return text.slice(0, start) + statement + ending + lineBreakOf(text) + text.slice(start);
}

export const addLast = (text: string, statement: string): string =>
  /[\r\n]$/.test(text) ? text + statement + lineBreakOf(text) : text + lineBreakOf(text) + statement;

/** Adds an argument at the end of a call, laid out as the others are. */
export function addArgument(text: string, { tokens, args }: Call, argument: string): string {
  const insert = (start: number, added: string) => ({ start, end: start, text: added }) as const;
  const [last, closer] = [args.at(-1), tokens.at(-1)!];
  if (!last) return applyEdits(text, [insert(tokens[1]!.end, argument)]);

  const end = last.comma?.end ?? last.end;
  const [before, after] = last.comma ? ['', ','] : [',', ''];
  const stacked = args.every((each, i) => each.tokens[0]!.startsLine || (i === 0 && args.length > 1));
  const line = lineUpTo(text, end);
  if (!stacked && line.length + argument.length + 3 <= WIDTH)
    return applyEdits(text, [insert(end, `${before} ${argument}${after}`)]);

  const opener = args.findLast((each) => each.tokens[0]!.startsLine)?.tokens[0] ?? tokens[0]!;
  const indent = /^[ \t]*/.exec(lineUpTo(text, opener.start))![0] + (opener === tokens[0] ? '  ' : '');
  // A comment stays beside the argument that it follows.
  const comments = text.slice(end, closer.start).trimEnd();
  const added = `${lineBreakOf(text)}${indent}${argument}${after}`;
  return applyEdits(text, [insert(end, before), insert(end + comments.length, added)]);
}

/** Takes out an argument with one comma, or the whole call if it has no other. Comments stay. */
export function removeArgument(text: string, call: Call, argument: Argument): string {
  if (call.args.length === 1) return cutAll(text, [...call.tokens, ...semicolonAfter(text, call)]);
  const comma = argument.comma ?? call.args.at(-2)!.comma!;
  const cut = cutAll(text, [...argument.tokens, comma]);
  // A bracket that shared its line with the argument is not left alone on it.
  const closeUp = (at: number, gap: RegExp): string => cut.slice(0, at) + cut.slice(at).replace(gap, '');
  if (!argument.comma && !call.tokens.at(-1)!.startsLine) return closeUp(comma.start, /^\s+(?=\))/);
  const opens = argument === call.args[0] && !argument.tokens[0]!.startsLine;
  return opens ? closeUp(call.tokens[1]!.end, /^\s+(?=\w)/) : cut;
}

/** One that keeps the next line from continuing the statement before must stay. */
function semicolonAfter(text: string, { tokens }: Call): Span[] {
  const { end } = tokens.at(-1)!;
  const found = /^[ \t]*;/.exec(text.slice(end))?.[0];
  const next = statementsOf(text).find(([first]) => first!.start >= end)?.[0];
  return found && !INFIX.has(next?.text ?? '')
    ? [{ start: end + found.length - 1, end: end + found.length }]
    : [];
}

const cutAll = (text: string, spans: readonly Span[]): string =>
  spans.toSorted((first, second) => second.start - first.start).reduce(cutOne, text);

/** Takes out a token with the spaces that are then spare, or with its line if that is left blank. */
function cutOne(text: string, { start, end }: Span): string {
  const [left, right] = [text.slice(0, start), text.slice(end)];
  const [bareLeft, bareRight] = [left.replace(/[ \t]+$/, ''), right.replace(/^[ \t]+/, '')];
  const startsLine = /(^\uFEFF?|[\r\n])$/.test(bareLeft);
  const endsLine = /^([\r\n]|$)/.test(bareRight);
  if (startsLine && endsLine)
    return bareRight ? bareLeft + bareRight.replace(/^(\r\n?|\n)/, '') : bareLeft.replace(/(\r\n?|\n)$/, '');
  if (!startsLine && (endsLine || /^[,)]/.test(bareRight))) return bareLeft + bareRight;
  return left + (startsLine || left !== bareLeft || left.endsWith('(') ? bareRight : right);
}
