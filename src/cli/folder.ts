import { existsSync } from 'node:fs';
import { readFile, realpath, stat } from 'node:fs/promises';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import type { FileSource } from '../build/file-loader';
import { MAX_SOUND_SAMPLES } from '../formats/files';
import { FormatError } from '../formats/text';
import { pathOf } from '../link/paths';
import { reasonFor } from './failure';

/** The longest sound that a patch may hold, as float64, with room for tags. */
const MAX_BYTES = 9 * MAX_SOUND_SAMPLES;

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

/** The files in a folder, for a patch to name. A patch may be a stranger's, so no path or symbolic link leads out. */
export function filesIn(folder: string): FileSource {
  return async (name) => {
    if (name.includes('\0')) throw new FormatError('No file can have this name.');
    try {
      const root = await realpath(folder);
      const place = placeIn(root, name);
      checkInside(root, place);
      const path = await realpath(place);
      checkInside(root, path);
      const status = await stat(path);
      if (!status.isFile()) throw new FormatError('This is not a plain file.');
      if (status.size > MAX_BYTES)
        throw new FormatError(`This file has ${status.size} bytes, and a patch reads ${MAX_BYTES} at most.`);
      return await readFile(path);
    } catch (error) {
      throw error instanceof FormatError ? error : new FormatError(reasonFor('read', error));
    }
  };
}
