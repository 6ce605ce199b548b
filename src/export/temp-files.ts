// Files in the making lie in the origin-private file system, so that their length costs no memory.
import type { Write } from './job';

const FOLDER = 'exports';
/** This page's files have names that begin with it, and the page holds a lock of that name while it lives. */
const OWNER = `bowditch-exports-${Date.now()}-${Math.random().toString(36).slice(2)}`;
/** A worker that has been ended takes a moment to let go of its file. */
const RETRIES = { count: 40, milliseconds: 250 };

let claim: Promise<void> | undefined;
let count = 0;

/** Rejects where there is no such file system: on plain http, and in some private windows. */
async function tempFolder(): Promise<FileSystemDirectoryHandle> {
  return (await navigator.storage.getDirectory()).getDirectoryHandle(FOLDER, { create: true });
}

/** Deletes what pages that have closed left behind. */
export async function sweepTempFiles(): Promise<void> {
  try {
    const folder = await tempFolder();
    const names: string[] = [];
    for await (const name of folder.keys()) names.push(name);
    const { held = [] } = await navigator.locks.query();
    for (const name of names)
      if (!held.some((lock) => lock.name === name.split('.')[0])) await folder.removeEntry(name);
  } catch {
    // The next page will try again.
  }
}

export async function nameTempFile(): Promise<string> {
  claim ??= new Promise((granted) => {
    if (!('locks' in navigator)) granted();
    else navigator.locks.request(OWNER, () => new Promise(() => granted())).catch(() => granted());
  });
  await claim;
  return `${OWNER}.${++count}`;
}

export async function discardTempFile(name: string): Promise<void> {
  for (let tries = 0; tries < RETRIES.count; tries++) {
    try {
      await (await tempFolder()).removeEntry(name);
      return;
    } catch (error) {
      if ((error as Error).name !== 'NoModificationAllowedError') return;
      await new Promise((resolve) => setTimeout(resolve, RETRIES.milliseconds));
    }
  }
}

export interface TempFile {
  readonly write: Write;
  /** All that was written by calls that succeeded. */
  finish(): Promise<Blob>;
}

/** TypeScript has this only among a worker's types. */
interface WorkerFileHandle extends FileSystemFileHandle {
  createSyncAccessHandle(): Promise<{
    write(bytes: Uint8Array, options: { at: number }): number;
    truncate(size: number): void;
    close(): void;
  }>;
}

async function onDisk(name: string): Promise<TempFile> {
  const file = (await (await tempFolder()).getFileHandle(name, { create: true })) as WorkerFileHandle;
  const access = await file.createSyncAccessHandle();
  let size = 0;
  return {
    write: (bytes, at = size) =>
      new Promise((resolve) => {
        if (access.write(bytes, { at }) !== bytes.length) throw new DOMException('', 'QuotaExceededError');
        size = Math.max(size, at + bytes.length);
        resolve();
      }),
    finish() {
      access.truncate(size);
      access.close();
      return file.getFile();
    },
  };
}

/** A browser may move a large blob to the disk by itself. */
export function inBlobs(): TempFile {
  let parts: Blob[] = [];
  let size = 0;
  return {
    write(bytes, at = size) {
      const fresh = new Blob([new Uint8Array(Math.max(0, at - size)), bytes]);
      if (at < size) {
        const whole = new Blob(parts);
        parts = [whole.slice(0, at), fresh, whole.slice(at + bytes.length)];
      } else parts.push(fresh);
      size = Math.max(size, at + bytes.length);
      return Promise.resolve();
    },
    finish: () => Promise.resolve(new Blob(parts)),
  };
}

/** Call it in a worker: only there can a private file be written in place. */
export const openTempFile = (name: string): Promise<TempFile> => onDisk(name).catch(inBlobs);

export function reasonFor(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.name === 'QuotaExceededError'
    ? 'The browser has no more room on the disk for this site.'
    : error.message;
}
