// This runs in a worker: only there can a private file be written in place.
import { draftFolder } from './drafts';
import type { Write } from './job';

export interface DraftFile {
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

async function onDisk(name: string): Promise<DraftFile> {
  const file = (await (await draftFolder()).getFileHandle(name, { create: true })) as WorkerFileHandle;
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
export function inBlobs(): DraftFile {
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

export const openDraft = (name: string): Promise<DraftFile> => onDisk(name).catch(inBlobs);

export function reasonFor(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.name === 'QuotaExceededError'
    ? 'The browser has no more room on the disk for this site.'
    : error.message;
}
