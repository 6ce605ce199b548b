import type { PatchDocument } from '../../../document/patch';
import { LARGE } from '../../../formats/large-files';
import { bytesOf } from '../../../formats/patch-file';
import { newId } from '../../../ui/web-storage';
import type { Library } from '../library';
import type { Database, DatabaseTransaction } from '../storage/database';
import {
  type Contents,
  type HistoryEntry,
  isEntry,
  isSame,
  isSaved,
  refsIn,
  type Saved,
} from '../storage/format';
import { excessEntries, isRepeat, newestFirst } from '../storage/history';
import { freeName } from '../storage/saved-patches';
import { type Backup, DistinctFiles, recordsOf } from './format';

export interface Restored {
  readonly patches: PatchMerge;
  readonly history: HistoryMerge;
}

/** Adds what storage lacks, in one transaction: if it rejects, nothing has changed. */
export async function restoreLibrary({ database, history }: Library, backup: Backup): Promise<Restored> {
  const files = new FileIds(backup);
  await files.matchBlobs(database);
  return database.write(async (transaction) => {
    const [patchStore, historyStore] = [
      transaction.objectStore('patches'),
      transaction.objectStore('history'),
    ];
    const saved = (await patchStore.getAll()).filter(isSaved);
    const stored = (await historyStore.getAll()).filter(isEntry);
    // Texts that are still on their way to IndexedDB will need their room too.
    const entries = [
      ...new Map([...stored, ...history.listUnstored()].map((entry) => [entry.id, entry])).values(),
    ];
    await files.matchWith(transaction, [...saved, ...entries]);

    const patches = mergePatches(
      saved.map((patch) => files.comparable(patch)),
      backup.patches.map(({ name, time, ...contents }) => ({ name, time, ...files.contentsOf(contents) })),
      await patchStore.getAllKeys(),
    );
    const texts = [...(backup.editor ? [backup.editor] : []), ...backup.history];
    const merged = mergeHistory(
      entries,
      texts.map(({ kind, time, origin, title, ...contents }): HistoryEntry => ({
        id: newId(),
        kind,
        time,
        origin,
        title,
        ...files.contentsOf(contents),
      })),
      (entry) => files.comparable(entry),
    );

    for (const patch of patches.added) await patchStore.add(patch);
    for (const entry of merged.added) await historyStore.add(entry);
    for (const record of [...patches.added, ...merged.added]) await files.storeFilesOf(transaction, record);
    return { patches, history: merged };
  });
}

/** A stored file's id is random, so a backup's files are matched with the stored ones by their bytes. */
export class FileIds {
  private readonly distinct = new DistinctFiles();
  private readonly ids = new Map<Uint8Array, string>();
  /** For each stored file, the one id that stands for all that have its bytes. */
  private readonly sharedIds = new Map<string, string>();
  /** The backup's files that storage lacks. */
  private readonly unstored = new Map<string, Uint8Array>();
  /** For each stored Blob, the backup's file that has its bytes. */
  private readonly sameAsBlobs = new Map<string, Uint8Array | undefined>();
  private readonly hasLarge: boolean;

  constructor(library: Backup) {
    const all = recordsOf(library).flatMap(({ files }) => [...files.values()]);
    for (const bytes of all) this.distinct.add(bytes);
    this.hasLarge = all.some(({ length }) => length > LARGE);
  }

  /** Call it first: a transaction cannot wait for a Blob to be read. */
  async matchBlobs(database: Database): Promise<void> {
    if (!this.hasLarge) return;
    for (const id of await database.read((transaction) => transaction.objectStore('files').getAllKeys())) {
      const file = await database.read((transaction) => transaction.objectStore('files').get(id));
      if (file instanceof Blob && this.distinct.hasSize(file.size))
        this.sameAsBlobs.set(
          id,
          await bytesOf(file).then(
            (bytes) => this.distinct.find(bytes),
            () => undefined,
          ),
        );
    }
  }

  /** Reads only those stored files that are as long as one of the backup's. */
  async matchWith(
    transaction: DatabaseTransaction<'readwrite'>,
    records: readonly Contents[],
  ): Promise<void> {
    const store = transaction.objectStore('files');
    const present = new Set(await store.getAllKeys());
    for (const { id, size } of records.flatMap((record) => [...refsIn(record).values()])) {
      if (!present.has(id) || this.sharedIds.has(id)) continue;
      const bytes = this.distinct.hasSize(size) ? await store.get(id) : undefined;
      const duplicate = bytes instanceof Uint8Array ? this.distinct.find(bytes) : this.sameAsBlobs.get(id);
      if (duplicate && !this.ids.has(duplicate)) this.ids.set(duplicate, id);
      this.sharedIds.set(id, duplicate ? this.ids.get(duplicate)! : id);
    }
  }

  /** A stored record, as it would come back from a backup: without any file that storage has lost. */
  comparable<Stored extends Contents>(record: Stored): Stored {
    const refs = [...refsIn(record)].flatMap(([name, { id, size }]) =>
      this.sharedIds.has(id) ? [[name, { id: this.sharedIds.get(id)!, size }] as const] : [],
    );
    return { ...record, files: refs.length > 0 ? Object.fromEntries(refs) : undefined };
  }

  /** A text from the backup with its files, in the form that is stored. */
  contentsOf({ text, files }: PatchDocument): Contents {
    const refs = [...files].map(
      ([name, bytes]) => [name, { id: this.idOf(bytes), size: bytes.length }] as const,
    );
    return { text, files: refs.length > 0 ? Object.fromEntries(refs) : undefined };
  }

  async storeFilesOf(transaction: DatabaseTransaction<'readwrite'>, record: Contents): Promise<void> {
    for (const { id } of refsIn(record).values()) {
      const bytes = this.unstored.get(id);
      this.unstored.delete(id);
      if (bytes) await transaction.objectStore('files').add(bytes, id);
    }
  }

  private idOf(given: Uint8Array): string {
    const bytes = this.distinct.add(given);
    const known = this.ids.get(bytes);
    if (known) return known;
    const id = newId();
    this.ids.set(bytes, id);
    this.unstored.set(id, bytes);
    return id;
  }
}

export interface PatchMerge {
  readonly added: readonly Saved[];
  /** Those of them whose names were taken. */
  readonly renamed: readonly { readonly from: string; readonly to: string }[];
  /** How many were there already. */
  readonly present: number;
}

/** A file must have one id in both lists. */
export function mergePatches(
  stored: readonly Saved[],
  incoming: readonly Saved[],
  taken: Iterable<string>,
): PatchMerge {
  const unmatched = new Set(stored);
  function takeDuplicate(patch: Saved, field: 'name' | 'time'): boolean {
    for (const other of unmatched)
      if (other[field] === patch[field] && isSame(other, patch)) return unmatched.delete(other);
    return false;
  }
  // A patch keeps its time when it is renamed, whether by the user or by an earlier restore.
  const absent = incoming
    .filter((patch) => !takeDuplicate(patch, 'name'))
    .filter((patch) => !takeDuplicate(patch, 'time'));

  const used = new Set(taken);
  const usedOrWanted = new Set([...used, ...incoming.map(({ name }) => name)]);
  const renamed: { from: string; to: string }[] = [];
  const added = absent.map((patch) => {
    const name = used.has(patch.name) ? freeName(patch.name, usedOrWanted) : patch.name;
    if (name !== patch.name) renamed.push({ from: patch.name, to: name });
    used.add(name);
    usedOrWanted.add(name);
    return { ...patch, name };
  });
  return { added, renamed, present: incoming.length - absent.length };
}

export interface HistoryMerge {
  readonly added: readonly HistoryEntry[];
  /** How many the history has no room for. */
  readonly leftOut: number;
}

/**
 * The newest come first, while the history's bounds leave room. `comparable` gives a stored entry the file ids
 * that `incoming` has for the same bytes.
 */
export function mergeHistory(
  stored: readonly HistoryEntry[],
  incoming: readonly HistoryEntry[],
  comparable: (entry: HistoryEntry) => HistoryEntry,
): HistoryMerge {
  const excess = new Set(excessEntries(stored));
  const kept = stored.filter((entry) => !excess.has(entry));
  const known = kept.map(comparable);
  const added: HistoryEntry[] = [];
  let leftOut = 0;
  for (const entry of newestFirst(incoming)) {
    if ([...known, ...added].some((other) => isRepeat(entry, other))) continue;
    const ofItsKind = [...kept, ...added].filter(({ kind }) => kind === entry.kind);
    if (excessEntries([...ofItsKind, entry]).length > 0) leftOut++;
    else added.push(entry);
  }
  return { added, leftOut };
}
