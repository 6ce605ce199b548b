import { getSystemErrorMap } from 'node:util';
import { printable } from './report';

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
