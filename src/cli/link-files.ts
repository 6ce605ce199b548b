import {
  closeSync,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  realpathSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, posix } from 'node:path';
import type { PatchDocument } from '../document/patch';
import { FormatError } from '../formats/text';
import { decodeLink, looksLikeLink, makeBundle, STRIPPED } from '../link';
import { layOut } from '../link/bundle';
import { isSafe, nameOf } from '../link/paths';
import { EXIT, Failure, fileFailure } from './failure';
import { expectPatch, readInput } from './input';
import { namesReached } from './named-files';
import { refuseIfAmong } from './originals';
import { writeOutput } from './output';
import { withCleanup } from './render-cleanup';
import { printable } from './report';

/** Makes a FormatError the command's failure. */
export async function refusing<Result>(
  name: string,
  action: () => Result | Promise<Result>,
  advice = '',
): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new Failure(EXIT.badInput, `${name}: ${error.message} ${advice}`.trimEnd());
  }
}

async function readLinkOrFile(given: string): Promise<PatchDocument> {
  // A link may be cut so short that it no longer looks like one.
  if (!existsSync(given) && (looksLikeLink(given) || /^\d\w*$|#/.test(given)))
    return refusing('<link>', () => decodeLink(given));
  const { name, text, files, drawing } = expectPatch(await readInput(given, undefined));
  if (drawing === 'png') throw new Failure(EXIT.badInput, `${name}: ${STRIPPED}`);
  if (typeof files !== 'function') return { text, files };
  if (looksLikeLink(text.trim()) || /^\s*\d|#\d/.test(text)) return refusing(name, () => decodeLink(text));
  throw new Failure(EXIT.badInput, `${name}: This is not a link, a bundle or an exported PNG.`);
}

/** What `unlink` is given, with only the files that its patch reaches. */
export async function readShared(given: string): Promise<PatchDocument> {
  const { text, files } = await readLinkOrFile(given);
  const names = await namesReached(text, (name) => files.get(name));
  return { text, files: new Map([...files].filter(([name]) => names.has(name))) };
}

export async function writeBundle(path: string, work: PatchDocument): Promise<void> {
  const bundle = await refusing(path, () => makeBundle(work));
  await writeOutput(path, (write) => write(bundle));
}

/** Where each file goes in a folder. "./a.bin" is plain "a.bin" there, unless another file has that name. */
function placesOf({ text, files }: PatchDocument): Map<string, Uint8Array> {
  const plain = new Map<string, Uint8Array>();
  for (const [name, bytes] of files) {
    const short = posix.normalize(name);
    const rival = files.get(short) ?? plain.get(short) ?? bytes;
    plain.set(isSafe(short) && Buffer.compare(rival, bytes) === 0 ? short : name, bytes);
  }
  return layOut({ text, files: plain });
}

/**
 * Writes the patch with its files, and a bundle too if one is named: all of it or none. Only an empty folder is sure to
 * hold nothing that a stranger's names could replace, and no way out of it.
 */
export async function writeFolder(folder: string, work: PatchDocument, bundle?: string): Promise<void> {
  const places = placesOf(work);
  /** The files and folders that have been made, to be removed after a failure or Ctrl+C. */
  const made: string[] = [];
  const undo = (): void => {
    for (const path of made.reverse()) {
      if (lstatSync(path).isDirectory()) rmdirSync(path);
      else rmSync(path);
    }
  };
  const makeFolder = (path: string): void => {
    if (existsSync(path)) return;
    if (dirname(path) !== path) makeFolder(dirname(path));
    if (existsSync(path)) return;
    mkdirSync(path);
    made.push(path);
  };
  const makeFile = (path: string, bytes: Uint8Array): void => {
    makeFolder(dirname(path));
    const descriptor = openSync(path, 'wx');
    made.push(path);
    try {
      writeFileSync(descriptor, bytes);
    } finally {
      closeSync(descriptor);
    }
  };

  await withCleanup(undo, async () => {
    const root = writing(folder, () => {
      makeFolder(folder);
      if (readdirSync(folder).length === 0) return realpathSync.native(folder);
      throw new Failure(EXIT.wrongCall, `${folder}: This folder is not empty. Name a new one.`);
    });
    for (const [inside, bytes] of places)
      writing(join(folder, inside), () => makeFile(join(root, inside), bytes));
    if (bundle !== undefined) {
      await refuseIfAmong(bundle, made, 'one of the files that --files writes');
      await writeBundle(bundle, work);
    }
    made.length = 0;
  });
  for (const inside of places.keys()) {
    if (nameOf(inside) !== inside)
      console.error(
        printable(
          `"${nameOf(inside)}" is not safe as a name, so it is written as ${inside}, where the patch finds it.`,
        ),
      );
  }
}

function writing<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw fileFailure(path, 'write', error);
  }
}
