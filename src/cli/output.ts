// Everything that the command writes goes through here, so that no failure passes unseen.
import { randomBytes } from 'node:crypto';
import { constants, createReadStream, fstatSync, type Stats, writeSync } from 'node:fs';
import { access, type FileHandle, open, readlink, realpath, rename, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import type { Write } from '../export/job';
import { EXIT, Failure, fileFailure } from './report';
import { withCleanup } from './cleanup';

type Fill = (write: Write) => Promise<void>;

type Destination =
  /** A file that the shell has opened: `-`, /dev/stdout or /dev/fd/3. Opening it again would lose what `>>` keeps. */
  | { readonly kind: 'descriptor'; readonly descriptor: number }
  /** A device or a pipe, which must be written to and not replaced. */
  | { readonly kind: 'device' }
  /** `path` has no symbolic link in it. */
  | { readonly kind: 'file'; readonly path: string; readonly old: Stats | undefined };

const STDOUT = 1;
/** Where Linux and macOS list a process's open files. */
const DESCRIPTORS = [`/proc/${process.pid}/fd`, '/dev/fd'];
/** The reader has gone, as `head` does when it has had enough. */
const CLOSED = ['EPIPE', 'ECONNRESET', 'ERR_STREAM_DESTROYED'];
const WRITE_BITS = 0o222;
const PRIVATE = 0o600;

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

export const isClosedPipe = (error: unknown): boolean => CLOSED.includes(codeOf(error));

export const outputName = (path: string): string => (path === '-' ? '<stdout>' : path);

const unwritable = (path: string, reason: string): Failure =>
  new Failure(EXIT.badInput, `${path}: Cannot write this file: ${reason}`);

/** Follows symbolic links, to a file that need not exist yet. One in a list of descriptors is not followed. */
async function follow(path: string): Promise<string> {
  const folder = await realpath(dirname(path));
  const place = join(folder, basename(path));
  const target = DESCRIPTORS.includes(folder) ? undefined : await readlink(place).catch(() => undefined);
  // Joining would cancel a ".." against the name before it, which may be a link.
  return target === undefined ? place : follow(isAbsolute(target) ? target : folder + sep + target);
}

async function destinationOf(given: string): Promise<Destination> {
  if (given === '-') return { kind: 'descriptor', descriptor: STDOUT };
  // A loop of links ends here.
  const old = await stat(given).catch((error: unknown) => {
    if (codeOf(error) !== 'ENOENT') throw error;
    return undefined;
  });
  if (old?.isDirectory() || given.endsWith('/')) throw unwritable(given, 'it is a folder.');
  // Windows has no real path for a device or a pipe.
  const path = await follow(given).catch((error: unknown) => {
    if (old?.isFile() !== false) throw error;
    return given;
  });
  const descriptor = old && DESCRIPTORS.includes(dirname(path)) ? Number(basename(path)) : undefined;
  if (descriptor === STDOUT || (descriptor !== undefined && old?.isFile()))
    return { kind: 'descriptor', descriptor };
  if (old && !old.isFile()) return { kind: 'device' };

  // Renaming over a file asks only its folder's permission, and the system lets root write to anything.
  if (old && ((old.mode & WRITE_BITS) === 0 || !(await isWritable(path))))
    throw unwritable(given, 'it is read-only. Make it writable, or choose another name.');
  if (!(await isWritable(dirname(path)))) throw unwritable(given, 'its folder is read-only.');
  return { kind: 'file', path, old };
}

const isWritable = (path: string): Promise<boolean> =>
  access(path, constants.W_OK).then(
    () => true,
    () => false,
  );

/** Streams to a file, or to standard output for `-`. A file appears whole or not at all. */
export async function writeOutput(path: string, fill: Fill): Promise<void> {
  try {
    const destination = await destinationOf(path);
    if (destination.kind === 'file') await replaceFile(destination.path, destination.old, fill);
    else if (destination.kind === 'device') await fillDevice(path, fill);
    else await fillInOrder(descriptorWriter(destination.descriptor), fill);
  } catch (error) {
    if (!isClosedPipe(error)) throw fileFailure(outputName(path), 'write', error);
  }
}

export async function isStandardOutput(path: string): Promise<boolean> {
  if (path === '-') return true;
  const [file, output] = [await stat(path).catch(() => undefined), fstatSync(STDOUT)];
  return file?.ino === output.ino && file.dev === output.dev;
}

export const print = (text: string): Promise<void> => writeOutput('-', (write) => write(Buffer.from(text)));

/** The system may take only some of the bytes, and gives its reason when it is offered the rest. */
const writerOf =
  (descriptor: number): Write =>
  (bytes, position) =>
    new Promise((resolve) => {
      for (let done = 0; done < bytes.length;) {
        const place = position === undefined ? null : position + done;
        done += writeSync(descriptor, bytes, done, bytes.length - done, place);
      }
      // A signal is heard only between turns of the event loop.
      setImmediate(resolve);
    });

function descriptorWriter(descriptor: number): Write {
  // Node's stream for a file does not notice a write that fell short.
  if (fstatSync(descriptor).isFile()) return writerOf(descriptor);
  // The callback gets the error too.
  if (process.stdout.listenerCount('error') === 0) process.stdout.on('error', () => undefined);
  return (bytes) =>
    new Promise((resolve, reject) =>
      process.stdout.write(bytes, (error) => (error ? reject(error) : resolve())),
    );
}

async function fillDevice(path: string, fill: Fill): Promise<void> {
  const file = await open(path, 'w');
  try {
    await fillInOrder((bytes) => file.writeFile(bytes), fill);
  } finally {
    await file.close();
  }
}

const draftIn = (folder: string): string => join(folder, `bowditch-${randomBytes(6).toString('hex')}.part`);

/** A video goes back to finish its header, which a pipe cannot do. So what is written by position is put together in a file first. */
async function fillInOrder(write: Write, fill: Fill): Promise<void> {
  const draft = draftIn(tmpdir());
  let opening: Promise<FileHandle> | undefined;
  const discard = async (): Promise<void> => {
    await opening?.then((file) => file.close()).then(() => rm(draft, { force: true }));
  };
  await withCleanup(discard, async () => {
    await fill(async (bytes, position) => {
      if (position === undefined && !opening) return write(bytes);
      return writerOf((await (opening ??= open(draft, 'wx', PRIVATE))).fd)(bytes, position);
    });
    if (opening) for await (const piece of createReadStream(draft)) await write(piece as Buffer<ArrayBuffer>);
  });
}

/** Writes a draft beside the file, and renames it when it is whole. */
function replaceFile(path: string, old: Stats | undefined, fill: Fill): Promise<void> {
  const draft = draftIn(dirname(path));
  // The draft of a private file is private from its first byte.
  const opening = open(draft, 'wx', old ? PRIVATE : 0o666);
  const discard = (): Promise<void> => opening.then(() => rm(draft, { force: true }));
  return withCleanup(discard, async () => {
    const file = await opening;
    try {
      await fill(writerOf(file.fd));
      if (old) {
        // Only root can give a file away, but anyone can give it to a group of their own. Some disks keep neither owners nor modes.
        await file.chown(old.uid, old.gid).catch(() => file.chown(-1, old.gid).catch(() => undefined));
        await file.chmod(old.mode & 0o777).catch(() => undefined);
        await file.sync();
      }
    } finally {
      await file.close();
    }
    await rename(draft, path);
  });
}
