import { getSystemErrorMap } from 'node:util';
import type { Diagnostic } from '../syntax/diagnostic';

export const EXIT = { badInput: 1, wrongCall: 2 } as const;

/** Ends the command with a message and no stack trace. */
export class Failure extends Error {
  constructor(
    readonly status: (typeof EXIT)[keyof typeof EXIT],
    message: string,
  ) {
    super(message);
  }
}

/** What the system said of a file, in words. Any other error is thrown on. */
export function reasonFor(doing: 'read' | 'write', error: unknown): string {
  const { errno = 0 } = error as NodeJS.ErrnoException;
  const [code, words] = getSystemErrorMap().get(errno) ?? [];
  if (words === undefined) throw error;
  const reason =
    code === 'EISDIR'
      ? 'it is a folder'
      : code === 'ENOENT' && doing === 'write'
        ? 'there is no such folder'
        : words;
  return `Cannot ${doing} this file: ${reason}.`;
}

export const fileFailure = (name: string, doing: 'read' | 'write', error: unknown): Failure =>
  new Failure(EXIT.badInput, `${name}: ${reasonFor(doing, error)}`);

/** Prints a failure and sets the exit status. Any other error is thrown on. */
export function reportFailure(error: unknown): void {
  if (!(error instanceof Failure)) throw error;
  console.error(printable(error.message));
  process.exitCode = error.status;
}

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
export function describe({ name, text }: { name: string; text: string }, diagnostic: Diagnostic): string {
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
