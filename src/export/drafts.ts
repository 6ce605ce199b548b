// Files in the making lie in the origin-private file system, so that their length costs no memory.

const FOLDER = 'exports';
/** This page's drafts have names that begin with it, and the page holds a lock of that name while it lives. */
const OWNER = `bowditch-drafts-${Date.now()}-${Math.random().toString(36).slice(2)}`;
/** A worker that has been ended takes a moment to let go of its file. */
const RETRIES = { count: 40, milliseconds: 250 };

let claim: Promise<void> | undefined;
let drafts = 0;

/** Rejects where there is no such file system: on plain http, and in some private windows. */
export async function draftFolder(): Promise<FileSystemDirectoryHandle> {
  return (await navigator.storage.getDirectory()).getDirectoryHandle(FOLDER, { create: true });
}

/** Deletes what pages that have closed left behind. */
export async function sweepDrafts(): Promise<void> {
  try {
    const folder = await draftFolder();
    const names: string[] = [];
    for await (const name of folder.keys()) names.push(name);
    const { held = [] } = await navigator.locks.query();
    for (const name of names)
      if (!held.some((lock) => lock.name === name.split('.')[0])) await folder.removeEntry(name);
  } catch {
    // The next page will try again.
  }
}

export async function nameDraft(): Promise<string> {
  claim ??= new Promise((granted) => {
    if (!('locks' in navigator)) granted();
    else navigator.locks.request(OWNER, () => new Promise(() => granted())).catch(() => granted());
  });
  await claim;
  return `${OWNER}.${++drafts}`;
}

export async function discardDraft(name: string): Promise<void> {
  for (let tries = 0; tries < RETRIES.count; tries++) {
    try {
      await (await draftFolder()).removeEntry(name);
      return;
    } catch (error) {
      if ((error as Error).name !== 'NoModificationAllowedError') return;
      await new Promise((resolve) => setTimeout(resolve, RETRIES.milliseconds));
    }
  }
}
