// What the readers of a patch's files have in common.
import type { Opened } from '../compiler/builder';
import type { DecodeWhole } from './sound/codec';
import { FormatError } from './text';

export interface Surroundings {
  /** Tells what share of the file has been read. */
  readonly progress: (share: number) => void;
  /** A file that this one names, by its path from this one's folder. */
  readonly beside: (path: string) => Promise<Uint8Array>;
  /** Samples of sound that the patch still has room for. */
  readonly room: number;
  readonly decodeWhole?: DecodeWhole | undefined;
}

/** It rejects or throws with FormatError. */
export type Reader<Contents> = (
  bytes: Uint8Array,
  around: Surroundings,
) => Opened<Contents> | Promise<Opened<Contents>>;

/** A file that is in order, but has no lines in it. That is a mistake in a drawing, and a dark frame among numbered files. */
export class NothingToDraw extends FormatError {
  constructor(
    message: string,
    readonly warnings: readonly string[] = [],
  ) {
    super([message, ...warnings].join(' '));
  }
}

export const counted = (count: number): string => count.toLocaleString('en');

export function checkLimit(count: number, limit: number, what: string, line?: number): void {
  if (count > limit)
    throw new FormatError(`This has more than ${counted(limit)} ${what}, which is the limit.`, line);
}

export function checkSize({ length }: Uint8Array, megabytes: number, kind: string): void {
  if (length === 0) throw new FormatError('This file is empty.');
  if (length > megabytes * 1e6)
    throw new FormatError(
      `This file has ${counted(length)} bytes, and the limit for ${kind} is ${megabytes} MB.`,
    );
}

/** A piece of a file, short enough for a message. */
export const quoted = (text: string): string => `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;

/** Runs a library's code. Whatever that throws is taken for a fault in the file. */
export async function blamingFile<Result>(
  complaint: string,
  action: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    if (error instanceof FormatError) throw error;
    throw new FormatError(
      `${complaint} (${error instanceof Error ? error.message.slice(0, 120) : 'no reason is given'}).`,
    );
  }
}

/** What is said of a file that was left on the disk, and is no longer there as it was. */
export const noLongerReadable = (subject = 'The file'): string =>
  `${subject} can no longer be read. It may have been moved or changed.`;
