import { newId } from '../../../ui/web-storage';
import type { Library } from '../library';
import { type Entry, isEntry, isSaved } from '../storage/format';
import { FileIds } from './file-ids';
import type { Backup } from './format';
import { type HistoryMerge, mergeHistory, mergePatches, type PatchMerge } from './merge';

export interface Restored {
  readonly patches: PatchMerge;
  readonly history: HistoryMerge;
}

/** Adds what storage lacks, in one transaction: if it rejects, nothing has changed. */
export function restoreLibrary({ database, history }: Library, backup: Backup): Promise<Restored> {
  const files = new FileIds(backup);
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
      backup.patches.map(({ name, time, ...work }) => ({ name, time, ...files.contentsOf(work) })),
      await patchStore.getAllKeys(),
    );
    const texts = [...(backup.editor ? [backup.editor] : []), ...backup.history];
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
