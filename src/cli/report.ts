import type { Diagnostic } from '../syntax/diagnostic';
import type { Source } from './input';

/** Characters of a long line that are shown on either side of a fault. */
const CONTEXT = 60;

/** Users' text stays text: nothing in it may steer the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\t\n]|\p{Bidi_Control}/gu, '\uFFFD');

const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/u;

/** As many of `mark` as the text takes columns in a terminal. */
function cover(text: string, mark: string): string {
  return text.replace(/./gsu, (letter) => {
    if (letter === '\t' && mark === ' ') return letter;
    return mark.repeat(/[\p{Mn}\p{Cf}]/u.test(letter) ? 0 : WIDE.test(letter) ? 2 : 1);
  });
}

/** `file:line:column: message`, the line, and carets under the fault. */
export function describe({ name, text }: Source, diagnostic: Diagnostic): string {
  const { severity, message, line, column, endLine, endColumn } = diagnostic;
  const written = printable(text.replace(/^\uFEFF/, '').split(/\r\n?|\n/)[line - 1] ?? '');
  const start = column - 1;
  const end = Math.min(endLine === line ? endColumn - 1 : written.length, start + CONTEXT);
  const before = (start > CONTEXT ? '…' : '') + written.slice(Math.max(0, start - CONTEXT), start);
  const after = written.slice(end, end + CONTEXT) + (written.length > end + CONTEXT ? '…' : '');
  const fault = written.slice(start, end);
  return [
    printable(`${name}:${line}:${column}: ${severity === 'warning' ? 'warning: ' : ''}${message}`),
    `  ${before}${fault}${after}`,
    `  ${cover(before, ' ')}${cover(fault, '^') || '^'}`,
  ].join('\n');
}
