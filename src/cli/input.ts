import { createReadStream } from 'node:fs';
import { decodeText, FormatError } from '../formats/text';
import type { FileSource } from '../formats/compile';
import type { SoundFile } from '../formats/sound';
import { type Files, NO_FILES } from '../formats/work';
import { MAX_TEXT } from '../syntax/limits';
import { EXIT, Failure, fileFailure } from './failure';

export interface Source {
  /** As it is shown in messages. */
  readonly name: string;
  readonly text: string;
  /** What came with it in a link or a bundle, or else the folder that it is in. */
  readonly files: Files | FileSource;
}

export interface SoundSource {
  readonly name: string;
  /** On the disk, and not in memory, unless it came through a pipe. */
  readonly blob: Blob;
  readonly sound: SoundFile;
}

export type Input = Source | SoundSource;

export function expectPatch(input: Input): Source {
  if ('text' in input) return input;
  throw new Failure(EXIT.badInput, `${input.name}: This is a sound file, and a patch is needed.`);
}

/** The patch with the bytes of the files that it names. */
export async function gather({ text, files }: Source): Promise<{ text: string; files: Files }> {
  return Promise.resolve({ text, files: typeof files === 'function' ? NO_FILES : files });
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
    return { name, text: decodeText(Buffer.concat(pieces)), files: NO_FILES };
  } catch (error) {
    throw error instanceof FormatError
      ? new Failure(EXIT.badInput, `${name}: ${error.message}`)
      : fileFailure(name, 'read', error);
  }
}

/** The patch that a call names: by a path, or with `-e`. */
export async function readInput(path: string | undefined, text: string | undefined): Promise<Input> {
  if (path !== undefined && text === undefined) return readPatch(path);
  if (path === undefined && text !== undefined) return { name: '<text>', text, files: NO_FILES };
  throw new Failure(EXIT.wrongCall, `Give one patch: a file, - for standard input, or -e 'circle(440)'.`);
}
