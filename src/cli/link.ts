import { type Command, InvalidArgumentError } from 'commander';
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
import { stringsIn } from '../formats/files';
import { wholeFiles } from '../formats/large-files';
import { FormatError } from '../formats/text';
import { decodeLink, encodeLink, LONGEST_LINK, looksLikeLink, makeBundle, STRIPPED } from '../link';
import { layOut } from '../link/bundle';
import { isSafe, nameOf } from '../link/paths';
import { commandOnInput } from './arguments';
import { examine } from './check';
import { withCleanup } from './cleanup';
import { namesReached } from './folder';
import { expectPatch, gather, type PatchInput, readInput } from './input';
import { protectOriginals, readInputFor, refuseIfAmong } from './originals';
import { print, writeOutput } from './output';
import { describe, EXIT, Failure, fileFailure, printable } from './report';

/** Where `bowditch serve` answers. There is no public site for a link to lead to. */
const LOCAL = 'http://127.0.0.1:4400/';

function address(text: string): string {
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text))
    throw new InvalidArgumentError('It must be an address that begins with http:// or https://.');
  return new URL(text).href.split('#')[0]!;
}

/** A patch with a mistake may be sent, to ask for help. But its sender should know if files have stayed behind. */
async function gatherAndReport(source: PatchInput): Promise<PatchDocument> {
  if (typeof source.files === 'function' && stringsIn(source.text).size > 0) {
    const { program, diagnostics, sourceOf } = await examine(source);
    if (!program) {
      for (const diagnostic of diagnostics) console.error(describe(sourceOf(diagnostic.file), diagnostic));
      console.error('Until that is mended, any files that the patch names may be left out.');
    }
  }
  const { text, files } = await gather(source);
  return { text, files: await refusing(source.name, () => wholeFiles(files)) };
}

async function link(
  input: string | undefined,
  options: { eval?: string; base?: string; bundle?: string },
): Promise<void> {
  const source = expectPatch(await readInputFor(options.bundle ?? '-', input, options.eval));
  const patch = await gatherAndReport(source);
  if (options.bundle !== undefined) return writeBundle(options.bundle, patch);
  const fragment = await refusing(
    source.name,
    () => encodeLink(patch),
    patch.files.size > 0 ? 'Use --bundle patch.zip.' : '',
  );
  await print(`${options.base ?? LOCAL}#${fragment}\n`);
  if (fragment.length > LONGEST_LINK)
    console.error(
      `This link is over ${LONGEST_LINK} characters long, and may not arrive whole. --bundle patch.zip makes a file to send instead.`,
    );
  if (options.base === undefined && process.stderr.isTTY)
    console.error('It opens wherever bowditch serve is running. For a site of your own, give --base.');
}

async function unlink(given: string, { files, bundle }: { files?: string; bundle?: string }): Promise<void> {
  const patch = await readShared(given);
  if (files === undefined || bundle !== undefined) await protectOriginals(bundle ?? '-', given);
  if (files !== undefined) return writeFolder(files, patch, bundle);
  if (bundle !== undefined) return writeBundle(bundle, patch);
  // A file gets the text exactly. A terminal must not be steered by it.
  const text = process.stdout.isTTY
    ? printable(patch.text.replace(/\r\n?/g, '\n')).replace(/\n?$/, '\n')
    : patch.text;
  await print(text);
  if (patch.files.size > 0) console.error('This patch comes with files. --files <folder> writes them out.');
}

/** Adds `link` and `unlink`. */
export function addLinkCommands(bowditch: Command): Command {
  commandOnInput(bowditch, 'link', 'print a share link that holds a patch and its files')
    .addOption(
      bowditch
        .createOption('--base <url>', `where the playground is (default: ${LOCAL}, that of bowditch serve)`)
        .env('BOWDITCH_BASE')
        .argParser(address),
    )
    .option('--bundle <file>', 'write a bundle, a zip file, in place of the link')
    .action(link);
  bowditch
    .command('unlink')
    .description('print the patch in a share link')
    .argument('<link>', 'a link; a file that holds one; a bundle or exported PNG; or - for standard input')
    .option('--files <folder>', 'write patch.xy and its files to a new or empty folder')
    .option('--bundle <file>', 'write them as a bundle, a zip file')
    .action(unlink);
  return bowditch;
}

/** Makes a FormatError the command's failure. */
async function refusing<Result>(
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
async function readShared(given: string): Promise<PatchDocument> {
  const { text, files } = await readLinkOrFile(given);
  const names = await namesReached({ text, files }, (name) => files.get(name));
  return { text, files: new Map([...files].filter(([name]) => names.has(name))) };
}

async function writeBundle(path: string, patch: PatchDocument): Promise<void> {
  const bundle = await refusing(path, () => makeBundle(patch));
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
async function writeFolder(folder: string, patch: PatchDocument, bundle?: string): Promise<void> {
  const places = placesOf(patch);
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
      await writeBundle(bundle, patch);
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
