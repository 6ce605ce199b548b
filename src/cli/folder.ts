import { existsSync, openAsBlob } from 'node:fs';
import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import { isAbsolute, posix, relative, resolve, sep } from 'node:path';
import { type FileSource, MissingFile } from '../build/file-loader';
import { type Files, filesMatching, isPattern, MAX_SOUND_SAMPLES, stringsIn, textOf } from '../formats/files';
import { standInFor } from '../formats/large-files';
import { pathsMentioned, pathsNeeded } from '../formats/recognise';
import { FormatError } from '../formats/text';
import { pathOf } from '../link/paths';
import { pathFrom, sourcePath } from '../syntax/paths';
import { reasonFor } from './report';

/** The longest sound that a patch may hold, as float64, with room for tags. */
const MAX_BYTES = 9 * MAX_SOUND_SAMPLES;
/** A video is left on the disk. Node takes the size of a larger file wrongly. */
const MAX_VIDEO = 2 ** 32;

const NO_SUCH_NAME = 'No file can have this name.';

function checkInside(folder: string, path: string): void {
  const way = relative(folder, path);
  if (way === '..' || way.startsWith(`..${sep}`) || isAbsolute(way))
    throw new FormatError('A patch can read only the files in its own folder, and in folders inside it.');
}

/** Where a name leads from a folder. `unlink --files` writes a name that is not safe in an escaped form, which comes first. */
export function placeIn(root: string, name: string): string {
  const escaped = resolve(root, pathOf(name));
  return existsSync(escaped) ? escaped : resolve(root, name);
}

/** The names of the files that a pattern matches. A Mac stores accents apart from their letters, and nobody types them so. */
async function listIn(folder: string, pattern: string): Promise<string[]> {
  const way = pattern.replace(/[^/\\]*$/, '');
  try {
    const root = await realpath(folder);
    checkInside(root, resolve(root, way));
    const path = await realpath(resolve(root, way));
    checkInside(root, path);
    const entries = (await readdir(path, { withFileTypes: true })).filter((entry) => !entry.isDirectory());
    return entries
      .map(({ name }) => way + name)
      .filter((name) => filesMatching(pattern.normalize(), [name.normalize()]).length > 0)
      .map((name) => (existsSync(resolve(root, name.normalize())) ? name.normalize() : name));
  } catch (error) {
    if (error instanceof FormatError) throw error;
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
    throw new FormatError(pattern.includes('\0') ? NO_SUCH_NAME : reasonFor('read', error));
  }
}

/** The files in a folder, for a patch to name. A patch may be a stranger's, so no path or symbolic link leads out. */
export function filesIn(folder: string): FileSource {
  const read: FileSource = async (name) => {
    if (name.includes('\0')) throw new FormatError(NO_SUCH_NAME);
    try {
      const root = await realpath(folder);
      const place = placeIn(root, name);
      checkInside(root, place);
      const path = await realpath(place);
      checkInside(root, path);
      const status = await stat(path);
      if (!status.isFile()) throw new FormatError('This is not a plain file.');
      const video = status.size < MAX_VIDEO ? await standInFor(await openAsBlob(path)) : undefined;
      if (video) return video;
      if (status.size > MAX_BYTES)
        throw new FormatError(`This file has ${status.size} bytes, and a patch reads ${MAX_BYTES} at most.`);
      return await readFile(path);
    } catch (error) {
      if (error instanceof FormatError) throw error;
      const Fault = (error as NodeJS.ErrnoException).code === 'ENOENT' ? MissingFile : FormatError;
      throw new Fault(reasonFor('read', error));
    }
  };
  return Object.assign(read, { list: (pattern: string) => listIn(folder, pattern) });
}

// The files that a patch reaches: those that it names, and those that they name. This needs no compiler, so a mistake
// in the patch hides none. A file is known by its content, whatever its name.

/** Names. A small file must not keep the command busy for long. */
const MAX_NAMES = 25_000;
/** Patches that are looked through. A link to a folder from inside it gives one file many paths. */
const MAX_SOURCES = 200;

/** Not every string is a file's name. Where one should be, the compiler says so. */
export function ignoreFormatError(error: unknown): undefined {
  if (!(error instanceof FormatError)) throw error;
}

/** None, for a string that is not a pattern or a folder that cannot be read. */
export async function namesMatching(pattern: string, files: Files | FileSource): Promise<string[]> {
  if (!isPattern(pattern)) return [];
  if (typeof files !== 'function') return filesMatching(pattern, files.keys());
  return ((await files.list?.(pattern).catch(ignoreFormatError)) ?? []).sort();
}

/** Every name under which a file may be asked for. `bytesOf` is called once for each. */
export async function namesReached(
  { text, files }: { readonly text: string; readonly files: Files | FileSource },
  bytesOf: (name: string) => Uint8Array | undefined | Promise<Uint8Array | undefined>,
  reach: 'needed' | 'mentioned too' = 'mentioned too',
): Promise<Set<string>> {
  const found = new Map<string, Uint8Array | undefined>();
  /** A file that names itself by way of "./" would never run out of new spellings. */
  const scanned = new Set<string>();

  async function visit(name: string): Promise<boolean> {
    if (found.has(name) || found.size >= MAX_NAMES) return found.get(name) !== undefined;
    const bytes = await bytesOf(name);
    found.set(name, bytes);
    if (!bytes || scanned.has(posix.normalize(name))) return bytes !== undefined;
    scanned.add(posix.normalize(name));
    const folder = name.slice(0, Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
    const needed = new Set(pathsNeeded(bytes));
    for (const path of [...needed, ...(reach === 'needed' ? [] : pathsMentioned(bytes))]) {
      // A reader tries a buffer's bare name next, since a browser is not told a dropped file's folder.
      if (!(await visit(folder + path)) && needed.has(path)) await visit(posix.basename(path));
    }
    return true;
  }
  const named = new Set<string>();
  const sources = new Map<string | undefined, string>([[undefined, text]]);
  for (const [file, source] of sources) {
    for (const name of stringsIn(source)) {
      const [path, patch] = [pathFrom(file, name), sourcePath(file, name)];
      named.add(path);
      await visit(path);
      for (const numbered of await namesMatching(path, files)) await visit(numbered);
      if (sources.size <= MAX_SOURCES && (await visit(patch)))
        sources.set(patch, textOf(found.get(patch)) ?? '');
    }
  }
  return new Set([...named, ...found.keys()]);
}
