import { createWriteStream, rmSync } from 'node:fs';
import { realpath, rename, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { fileFailure } from './failure';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Streams to a file, or to standard output for `-`. A file appears whole or not at all. */
export async function writeOutput(path: string, pieces: Iterable<Uint8Array>): Promise<void> {
  try {
    if (path === '-') await pipeline(pieces, process.stdout);
    // A device or a pipe must be written to, not replaced.
    else if ((await stat(path).catch(() => undefined))?.isFile() === false)
      await pipeline(pieces, createWriteStream(path));
    else await replaceFile(await realpath(path).catch(() => path), pieces);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw fileFailure(path, 'write', error);
  }
}

async function replaceFile(path: string, pieces: Iterable<Uint8Array>): Promise<void> {
  const draft = `${path}.${process.pid}.part`;
  const discard = (): void => rmSync(draft, { force: true });
  const abandon = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, abandon);
  try {
    await pipeline(pieces, createWriteStream(draft));
    await rename(draft, path);
  } finally {
    discard();
    for (const signal of SIGNALS) process.off(signal, abandon);
  }
}
