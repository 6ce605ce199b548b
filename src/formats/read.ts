import type { Opened } from '../compiler/builder';
import type { FileKinds } from '../library/builtin';
import type { Reader, Surroundings } from './reader';
import { findFormat, formatOf, parserFor, useOf } from './recognise';
import type { FormatParser, Use } from './records';

/** For a use whose parsers do all the work. A file that is not recognised goes to the first, which says what is wrong. */
async function parserAlone<For extends 'sound' | 'svg' | 'voxels' | 'song'>(
  use: For,
  bytes: Uint8Array,
): Promise<FormatParser<For>> {
  const first = findFormat((format) => format.use === use);
  return (await parserFor(use, formatOf(bytes))) ?? (await parserFor(use, first))!;
}

const READERS: { [For in Use]: (bytes: Uint8Array) => Promise<Reader<FileKinds[For]>> } = {
  sound: (bytes) => parserAlone('sound', bytes),
  svg: (bytes) => parserAlone('svg', bytes),
  voxels: (bytes) => parserAlone('voxels', bytes),
  song: (bytes) => parserAlone('song', bytes),
  frames: async () => (await import('./frames')).readFrames,
  mesh: async () => (await import('./mesh')).readMesh,
  picture: async () => (await import('./picture')).readPicture,
  font: async () => (await import('./font')).readFont,
};

/** Rejects with FormatError if a file is plainly not for that use. Some readers would make nonsense of it, and not fail. */
export async function checkUse(use: Use, name: string, bytes: Uint8Array): Promise<void> {
  const format = formatOf(bytes);
  if (format && useOf(format) === use) return;
  const { refuseUnreadable } = await import('./unreadable');
  await refuseUnreadable(new Blob([bytes as Uint8Array<ArrayBuffer>]), name, use);
}

/** Reads a file for a function of a patch. Rejects with FormatError. */
export async function readFor<For extends Use>(
  use: For,
  name: string,
  bytes: Uint8Array,
  around: Surroundings,
): Promise<Opened<FileKinds[For]>> {
  await checkUse(use, name, bytes);
  return (await READERS[use](bytes))(bytes, around);
}
