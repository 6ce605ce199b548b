import { createReadStream } from 'node:fs';
import { decodeText, FormatError } from '../formats/text';
import { MAX_TEXT } from '../syntax/limits';
import { EXIT, Failure, fileFailure } from './failure';

export interface Source {
  /** As it is shown in messages. */
  readonly name: string;
  readonly text: string;
}

/** In any encoding, this many bytes are more than a patch may be, so the compiler has enough to refuse it. */
const ENOUGH = 6 * MAX_TEXT;

/** A patch from a file, or from standard input for `-`. */
export async function readPatch(path: string): Promise<Source> {
  const name = path === '-' ? '<stdin>' : path;
  try {
    const pieces: Buffer[] = [];
    let size = 0;
    for await (const piece of (path === '-'
      ? process.stdin
      : createReadStream(path)) as AsyncIterable<Buffer>) {
      pieces.push(piece);
      if ((size += piece.length) > ENOUGH) break;
    }
    return { name, text: decodeText(Buffer.concat(pieces)) };
  } catch (error) {
    throw error instanceof FormatError
      ? new Failure(EXIT.badInput, `${name}: ${error.message}`)
      : fileFailure(name, 'read', error);
  }
}

/** The patch that a call names: by a path, or with `-e`. */
export async function readInput(path: string | undefined, text: string | undefined): Promise<Source> {
  if (path !== undefined && text === undefined) return readPatch(path);
  if (path === undefined && text !== undefined) return { name: '<text>', text };
  throw new Failure(EXIT.wrongCall, `Give one patch: a file, - for standard input, or -e 'circle(440)'.`);
}
