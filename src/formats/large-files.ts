// Which files are left on the disk, and how they are had whole again.
import { fileBehind, standIn } from './blobs';
import { partOf } from './bytes';
import type { Files } from './files';
import { noLongerReadable } from './reader';
import { HEAD_BYTES } from './sniff';
import { FormatError } from './text';
import { mayBeVideo } from './video/recognise';

/** Bytes. No file of this size fits in a link. */
export const LARGE = 2 ** 21;
/** As much as a bundle holds. */
const MAX_MEGABYTES = 256;

/** What stands in for a file, if it is a large one of the kinds that are read a piece at a time. */
export async function standInFor(file: Blob): Promise<Uint8Array | undefined> {
  const start = file.size > LARGE ? await partOf(file, 0, HEAD_BYTES).catch(() => undefined) : undefined;
  return start && mayBeVideo(start) ? standIn(start, file) : undefined;
}

/** Rejects with FormatError. */
export async function wholeBytes(bytes: Uint8Array, name = 'This file'): Promise<Uint8Array> {
  const file = fileBehind(bytes);
  if (!file) return bytes;
  if (file.size > MAX_MEGABYTES * 2 ** 20)
    throw new FormatError(`${name} is over ${MAX_MEGABYTES} MB, too much to go with a patch.`);
  return partOf(file, 0, file.size).catch(() => {
    throw new FormatError(noLongerReadable(name));
  });
}

/** With nothing standing in for any of them. Rejects with FormatError. */
export async function wholeFiles(files: Files): Promise<Files> {
  const whole = new Map<string, Uint8Array>();
  for (const [name, bytes] of files) whole.set(name, await wholeBytes(bytes, name));
  return whole;
}
