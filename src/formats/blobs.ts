// A large video stays on the disk. Among a patch's files its first bytes stand in for it, which are enough to tell its
// format. Whatever writes those files out must first get them whole: see `large-files.ts`.

const wholes = new WeakMap<Uint8Array, Blob>();

/** A file as it is posted to a worker. */
export type PostedFile = Uint8Array | readonly [start: Uint8Array, whole: Blob];

/** Makes `start` stand in for the file that it is the start of. */
export function standIn(start: Uint8Array, whole: Blob): Uint8Array {
  wholes.set(start, whole);
  return start;
}

/** The file that these bytes stand in for, if they are not all of it. */
export const fileBehind = (bytes: Uint8Array): Blob | undefined => wholes.get(bytes);

export const sizeOfFile = (bytes: Uint8Array): number => wholes.get(bytes)?.size ?? bytes.length;

export const blobOf = (bytes: Uint8Array): Blob =>
  wholes.get(bytes) ?? new Blob([bytes as Uint8Array<ArrayBuffer>]);

export const toPosted = (bytes: Uint8Array): PostedFile =>
  wholes.has(bytes) ? [bytes, wholes.get(bytes)!] : bytes;

export const fromPosted = (posted: PostedFile): Uint8Array =>
  'buffer' in posted ? posted : standIn(...posted);
