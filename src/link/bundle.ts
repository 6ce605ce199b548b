import type { PatchDocument } from '../document/patch';
import { join } from '../formats/bytes';
import { stringsIn, textOf, folderOf } from '../formats/files';
import { decodeText, FormatError } from '../formats/text';
import { MAX_TEXT } from '../syntax/limits';
import { pathFrom } from '../syntax/paths';
import { checkLimits, MAX_BUNDLE, megabytes } from './limits';
import { nameOf, PATCH_PATH, pathOf } from './paths';
import { depthOf, listZip, writeZip, type ZipEntry, type ZipWording } from './zip';

/** The same patch makes the same bundle, on any day. */
const DATE = new Date(2000, 0, 1);
/** Bytes. A larger file is nearly always sound, which would hold the page up for seconds and hardly shrink. */
const WORTH_DEFLATING = 4 * 1024 * 1024;

const WORDING: ZipWording = {
  noun: 'bundle',
  ifCut: 'Ask for it again, whole.',
  ifDamaged: 'Ask for the bundle again.',
};

function checkSize(sizes: readonly number[]): void {
  if (sizes.reduce((sum, size) => sum + size, 0) > MAX_BUNDLE)
    throw new FormatError(
      `This patch and its files are over ${megabytes(MAX_BUNDLE)}, too much for a bundle.`,
    );
}

/** The patch as a folder: bytes by their paths, none of which leads out of it. */
export const layOut = ({ text, files }: PatchDocument): Map<string, Uint8Array> =>
  new Map([
    [PATCH_PATH, new TextEncoder().encode(text)],
    ...[...files].map(([name, bytes]) => [pathOf(name), bytes] as const),
  ]);

/** A zip file. Throws FormatError if no bundle can hold the patch. */
export function makeBundle(patch: PatchDocument): Uint8Array<ArrayBuffer> {
  checkLimits(patch.text, [...patch.files.keys()]);
  const folder = layOut(patch);
  checkSize([...folder.values()].map(({ length }) => length));
  const pieces = writeZip(
    [...folder].map(([path, bytes]) => ({
      path,
      bytes,
      date: DATE,
      deflate: bytes.length <= WORTH_DEFLATING,
    })),
  );
  checkSize(pieces.map(({ length }) => length));
  return join(pieces);
}

/** Patches that are read to see which of them the others use. */
const MAX_COMPARED = 100;

/** Those that none of the others names. */
async function outermost(patches: readonly ZipEntry[]): Promise<readonly ZipEntry[]> {
  if (patches.length === 1 || patches.length > MAX_COMPARED) return patches;
  const named = new Set<string>();
  for (const entry of patches.filter(({ size }) => size <= MAX_TEXT)) {
    for (const name of stringsIn(textOf(await entry.read()) ?? '')) {
      const path = pathFrom(entry.path, name).normalize();
      if (path !== entry.path.normalize()) named.add(path);
    }
  }
  const unnamed = patches.filter(({ path }) => !named.has(path.normalize()));
  return unnamed.length > 0 ? unnamed : patches;
}

/** Of the patches nearest the top, `patch.xy`, or else the one that uses the others. A Mac adds a `._` twin of every file. */
async function findPatch(entries: readonly ZipEntry[]): Promise<ZipEntry> {
  const patches = entries.filter(({ path }) => /\.xy$/i.test(path) && !/(^|\/)\._/.test(path));
  const top = patches.reduce((least, entry) => Math.min(least, depthOf(entry)), Infinity);
  const nearest = patches.filter((entry) => depthOf(entry) === top);
  const named = nearest.filter((entry) => entry.path === folderOf(entry.path) + PATCH_PATH);
  const [patch, second] = named.length > 0 ? named : await outermost(nearest);
  if (!patch) throw new FormatError('This zip file is not a bundle: it has no .xy patch in it.');
  if (second)
    throw new FormatError(
      `This bundle has both “${patch.path}” and “${second.path}”. Keep one patch, or name one ${PATCH_PATH}.`,
    );
  return patch;
}

/** Rejects with FormatError. */
export async function readBundle(zip: Uint8Array): Promise<PatchDocument> {
  const entries = listZip(zip, WORDING);
  const patch = await findPatch(entries);
  const folder = folderOf(patch.path);
  const beside = entries.filter((entry) => entry !== patch && entry.path.startsWith(folder));
  const named = new Map(beside.map((entry) => [nameOf(entry.path.slice(folder.length)), entry]));
  checkSize([patch, ...beside].map(({ size }) => size));
  const text = decodeText(await patch.read());
  checkLimits(text, [...named.keys()]);
  const files = new Map<string, Uint8Array>();
  for (const [name, entry] of named) files.set(name, await entry.read());
  return { text, files };
}
