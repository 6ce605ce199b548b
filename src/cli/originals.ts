// Keeps an output from landing on the input, or on a file that the patch reaches. Files are compared by device and
// inode, which no spelling or link changes.
import { type BigIntStats, fstatSync } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { ignoreFormatError, namesReached, placeIn } from './folder';
import { type CommandInput, readInput } from './input';
import { outputName } from './output';
import { EXIT, Failure } from './report';

const [STDIN, STDOUT] = [0, 1];

/** Only a file that holds data has one. A terminal may well be both the input and the output. */
async function identityOf(file: string | number): Promise<string | undefined> {
  try {
    const stats: BigIntStats =
      typeof file === 'number' ? fstatSync(file, { bigint: true }) : await stat(file, { bigint: true });
    if (!stats.isFile()) return undefined;
    // Some network drives number every file 0.
    return stats.ino === 0n ? await realpath(String(file)) : `${stats.dev} ${stats.ino}`;
  } catch {
    return undefined;
  }
}

const outputIdentity = (output: string): Promise<string | undefined> =>
  identityOf(output === '-' ? STDOUT : output);

/** `what` says what the files are. */
export async function refuseIfAmong(
  output: string,
  files: readonly (string | number)[],
  what: string,
): Promise<void> {
  const identity = await outputIdentity(output);
  if (identity !== undefined && (await Promise.all(files.map(identityOf))).includes(identity))
    throw new Failure(
      EXIT.wrongCall,
      `${outputName(output)}: This is ${what}, and writing to it would destroy it. Choose another name for the output.`,
    );
}

/** `path` is what the call gave for `input`. With no path, a patch's files are in the current folder. */
export async function protectOriginals(
  output: string,
  path: string | undefined,
  input?: CommandInput,
): Promise<void> {
  if ((await outputIdentity(output)) === undefined) return;
  if (path !== undefined) await refuseIfAmong(output, [path === '-' ? STDIN : path], 'the input');
  if (!input || !('text' in input)) return;
  const { files } = input;
  // A link or a bundle brings its own files.
  if (typeof files !== 'function') return;
  const root = await realpath(dirname(path ?? '.'));
  for (const name of await namesReached(input, (each) => files(each).catch(ignoreFormatError)))
    await refuseIfAmong(
      output,
      [placeIn(root, name)],
      `"${name}", which the patch or one of its files names`,
    );
}

/** As `readInput`, for a command that will write to `output`. */
export async function readInputFor(
  output: string,
  path: string | undefined,
  text: string | undefined,
): Promise<CommandInput> {
  const input = await readInput(path, text);
  await protectOriginals(output, path, input);
  return input;
}
