// The files that a patch reaches: those that it names, and those that they name. This needs no compiler, so a mistake
// in the patch hides none. A file is known by its content, whatever its name.
import { posix } from 'node:path';
import { stringsIn } from '../formats/files';
import { pathsMentioned, pathsNeeded } from '../formats/recognise';
import { FormatError } from '../formats/text';

/** Names. A small file must not keep the command busy for long. */
const MAX_NAMES = 10_000;

/** Not every string is a file's name. Where one should be, the compiler says so. */
export function leaveOut(error: unknown): undefined {
  if (!(error instanceof FormatError)) throw error;
}

/** Every name under which a file may be asked for. `bytesOf` is called once for each. */
export async function namesReached(
  text: string,
  bytesOf: (name: string) => Uint8Array | undefined | Promise<Uint8Array | undefined>,
  reach: 'needed' | 'mentioned too' = 'mentioned too',
): Promise<Set<string>> {
  const found = new Map<string, boolean>();
  /** A file that names itself by way of "./" would never run out of new spellings. */
  const scanned = new Set<string>();

  async function visit(name: string): Promise<boolean> {
    if (found.has(name) || found.size >= MAX_NAMES) return found.get(name) ?? false;
    const bytes = await bytesOf(name);
    found.set(name, bytes !== undefined);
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
  const named = stringsIn(text);
  for (const name of named) await visit(name);
  return new Set([...named, ...found.keys()]);
}
