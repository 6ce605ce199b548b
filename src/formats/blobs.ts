// A long video stays on the disk. Among a patch's files its first bytes stand in for it, which are enough to tell its format.

const wholes = new WeakMap<Uint8Array, Blob>();

/** Makes `start` stand in for the file that it is the start of. */
export function standIn(start: Uint8Array, file: Blob): Uint8Array {
  wholes.set(start, file);
  return start;
}

/** The file that these bytes stand in for, if they are not all of it. */
export const fileBehind = (bytes: Uint8Array): Blob | undefined => wholes.get(bytes);

export const blobOf = (bytes: Uint8Array): Blob =>
  wholes.get(bytes) ?? new Blob([bytes as Uint8Array<ArrayBuffer>]);
