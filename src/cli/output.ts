import { type FileHandle, open, realpath, rename, rm, stat } from 'node:fs/promises';
import type { Write } from '../formats/export/job';
import { fileFailure } from './failure';
import { withCleanup } from './render-cleanup';

type Fill = (write: Write) => Promise<void>;

/** Streams to a file, or to standard output for `-`. A file appears whole or not at all. */
export async function writeOutput(path: string, fill: Fill): Promise<void> {
  try {
    if (path === '-') await fillStandardOutput(fill);
    // A device or a pipe must be written to, not replaced.
    else if ((await stat(path).catch(() => undefined))?.isFile() === false)
      await fillFile(await open(path, 'w'), fill);
    else await replaceFile(await realpath(path).catch(() => path), fill);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw fileFailure(path, 'write', error);
  }
}

function fillStandardOutput(fill: Fill): Promise<void> {
  // The callback gets the error too.
  process.stdout.on('error', () => undefined);
  return fill(
    (bytes) =>
      new Promise((resolve, reject) =>
        process.stdout.write(bytes, (error) => (error ? reject(error) : resolve())),
      ),
  );
}

async function fillFile(file: FileHandle, fill: Fill): Promise<void> {
  try {
    await fill(async (bytes, position) => {
      for (let done = 0; done < bytes.length;) {
        const place = position === undefined ? null : position + done;
        done += (await file.write(bytes, done, bytes.length - done, place)).bytesWritten;
      }
    });
  } finally {
    await file.close();
  }
}

function replaceFile(path: string, fill: Fill): Promise<void> {
  const draft = `${path}.${process.pid}.part`;
  const opening = open(draft, 'w');
  const discard = (): Promise<void> => opening.then(() => rm(draft, { force: true }));
  return withCleanup(discard, async () => {
    await fillFile(await opening, fill);
    await rename(draft, path);
  });
}
