import type { Desk } from '../library';
import { type Entry, isEntry, isSaved, newId } from '../storage/format';
import { FileIds } from './file-ids';
import type { Backup } from './format';
import { type HistoryMerge, mergeHistory, mergePatches, type PatchMerge } from './merge';

export interface Restored {
  readonly patches: PatchMerge;
  readonly history: HistoryMerge;
}

/** Adds what storage lacks, in one transaction: if it rejects, nothing has changed. */
export function restoreLibrary({ database, history }: Desk, library: Backup): Promise<Restored> {
  const files = new FileIds(library);
  return database.write(async (transaction) => {
    const [patchStore, historyStore] = [
      transaction.objectStore('patches'),
      transaction.objectStore('history'),
    ];
    const saved = (await patchStore.getAll()).filter(isSaved);
    const stored = (await historyStore.getAll()).filter(isEntry);
    // Texts that are still on their way to IndexedDB will need their room too.
    const entries = [...new Map([...stored, ...history.atHand()].map((entry) => [entry.id, entry])).values()];
    await files.matchWith(transaction, [...saved, ...entries]);

    const patches = mergePatches(
      saved.map((patch) => files.comparable(patch)),
      library.patches.map(({ name, time, ...work }) => ({ name, time, ...files.contentsOf(work) })),
      await patchStore.getAllKeys(),
    );
    const texts = [...(library.editor ? [library.editor] : []), ...library.history];
    const merged = mergeHistory(
      entries,
      texts.map(({ kind, time, origin, ...work }): Entry => ({
        id: newId(),
        kind,
        time,
        origin,
        ...files.contentsOf(work),
      })),
      (entry) => files.comparable(entry),
    );

    for (const patch of patches.added) await patchStore.add(patch);
    for (const entry of merged.added) await historyStore.add(entry);
    for (const record of [...patches.added, ...merged.added]) await files.storeFilesOf(transaction, record);
    return { patches, history: merged };
  });
}
