import type { PatchDocument } from '../document/patch';
import { crc32, join, word } from '../formats/bytes';
import { chunksOf, isPng, type PngChunk, SIGNATURE } from '../formats/png-chunks';
import { FormatError } from '../formats/text';
import { makeBundle, readBundle } from './bundle';

/** The chunk that holds a bundle. Its capitals mean: ancillary, private, and safe to copy. */
const BUNDLE = 'boWd';

export const STRIPPED =
  'This picture has no patch inside. Only a PNG exported from Bowditch has one, ' +
  'and editors and chat apps often remove it: ask for the original, sent as a file.';

function checkedChunks(png: Uint8Array): PngChunk[] {
  const chunks = [];
  for (const chunk of chunksOf(png)) {
    if (!/^[a-z]{4}$/i.test(chunk.type)) throw new FormatError('This picture is damaged. Ask for it again.');
    chunks.push(chunk);
  }
  if (chunks.at(-1)?.type !== 'IEND')
    throw new FormatError('This picture is cut short. Ask for it again, whole.');
  return chunks;
}

function withBundle(png: Uint8Array, bundle: Uint8Array): Uint8Array<ArrayBuffer> {
  const chunks = checkedChunks(png).flatMap(({ type, whole }) => (type === BUNDLE ? [] : [whole]));
  const summed = join([new TextEncoder().encode(BUNDLE), bundle]);
  chunks.splice(-1, 0, word(bundle.length), summed, word(crc32(summed)));
  return join([SIGNATURE, ...chunks]);
}

/** The same PNG with the patch inside. Rejects with FormatError. */
export const putInPng = (png: Uint8Array, patch: PatchDocument): Promise<Uint8Array<ArrayBuffer>> =>
  Promise.resolve(patch).then((inside) => withBundle(png, makeBundle(inside)));

/** False for a PNG that is only a picture. One that is damaged is left for `takeFromPng` to refuse. */
export function holdsBundle(png: Uint8Array): boolean {
  try {
    return checkedChunks(png).some(({ type }) => type === BUNDLE);
  } catch {
    return true;
  }
}

/** Rejects with FormatError. */
export async function takeFromPng(png: Uint8Array): Promise<PatchDocument> {
  const chunk = checkedChunks(png).find(({ type }) => type === BUNDLE);
  if (!chunk) throw new FormatError(STRIPPED);
  return readBundle(chunk.data);
}

/** The patch in a bundle or in an exported PNG. Rejects with FormatError. */
export const unpackDocument = (bytes: Uint8Array): Promise<PatchDocument> =>
  isPng(bytes) ? takeFromPng(bytes) : readBundle(bytes);
