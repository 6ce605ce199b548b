import { newId } from '../../../ui/web-storage';
import { type Database, type DatabaseTransaction, savedPatchesIn } from './database';
import { storeFiles } from './files';
import {
  type Contents,
  type EntryKind,
  findPatch,
  isSame,
  type Saved,
  type SavedVersion,
  versionsOf,
} from './format';
import { record } from './history';

export const MAX_NAME = 80;
/** How many of a patch's earlier versions can still be traced to it after a rename. */
const MAX_EARLIER = 1000;

/** Names that look alike are the same name. */
export const tidyName = (name: string): string => name.normalize().replace(/\s+/g, ' ').trim();

/** The name itself or, if that is taken, the first free of "name 2", "name 3" and so on. */
export function freeName(wanted: string, taken: ReadonlySet<string>): string {
  let name = wanted;
  for (let copy = 2; taken.has(name); copy++) name = `${wanted} ${copy}`;
  return name;
}

/** The present time or, if a version has that, the next that none has. It is later than that of `old`. */
function newTime(patches: readonly Saved[], old?: Saved): number {
  const taken = new Set(patches.flatMap(versionsOf));
  let time = Math.max(Date.now(), old?.time ?? 0);
  while (taken.has(time)) time++;
  return time;
}

/** What a save came to. With `existing`, nothing was written, since that patch has the name. */
export type SaveOutcome = { saved: Saved } | { existing: Saved };

export interface SaveOptions {
  /** The version that the text came from. If that has been renamed since, the save goes to the new name. */
  readonly origin?: SavedVersion | undefined;
  /** Another version that the user has agreed to write over. */
  readonly replace?: SavedVersion;
  /** Whether to save under a numbered name if this one is taken. */
  readonly asCopy?: boolean;
}

function moveToHistory(
  transaction: DatabaseTransaction<'readwrite'>,
  patch: Saved,
  kind: EntryKind,
): Promise<void> {
  const { name, time, ...contents } = patch;
  delete contents.earlier;
  return record(transaction, [{ ...contents, id: newId(), kind, time: Date.now(), origin: { name, time } }]);
}

/** The named patches. Whatever is replaced or deleted goes to the history, in the same transaction. */
export class SavedPatches {
  constructor(private readonly database: Database) {}

  save(
    wanted: string,
    { text, files }: Contents,
    { origin, replace, asCopy }: SaveOptions,
  ): Promise<SaveOutcome> {
    return this.database.write(async (transaction) => {
      const patches = await savedPatchesIn(transaction);
      const name = asCopy
        ? freeName(wanted, new Set(patches.map(({ name }) => name)))
        : ((origin?.name === wanted ? findPatch(patches, origin)?.name : undefined) ?? wanted);
      const old = patches.find((patch) => patch.name === name);
      if (old) {
        if (isSame(old, { text, files })) return { saved: old };
        if (old.time !== origin?.time && old.time !== replace?.time) return { existing: old };
        await moveToHistory(transaction, old, 'overwritten');
      }
      const versions = old && { earlier: versionsOf(old).slice(-MAX_EARLIER) };
      const saved = { ...old, ...versions, name, text, files, time: newTime(patches, old) };
      await transaction.objectStore('patches').put(saved);
      await storeFiles(transaction, saved);
      return { saved };
    });
  }

  /** Adds a patch under its own name or, if that is taken, a numbered one. */
  add(patch: Saved): Promise<Saved> {
    return this.database.write(async (transaction) => {
      const store = transaction.objectStore('patches');
      const name = freeName(patch.name, new Set(await store.getAllKeys()));
      await store.add({ ...patch, name });
      await storeFiles(transaction, patch);
      return { ...patch, name };
    });
  }

  rename(version: SavedVersion, to: string): Promise<'renamed' | 'taken' | 'gone'> {
    return this.database.write(async (transaction) => {
      const store = transaction.objectStore('patches');
      const patch = findPatch(await savedPatchesIn(transaction), version);
      if (!patch) return 'gone';
      if (await store.count(to)) return 'taken';
      await store.add({ ...patch, name: to });
      await store.delete(patch.name);
      return 'renamed';
    });
  }

  /** Returns what was removed, which `add` puts back. */
  remove(version: SavedVersion): Promise<Saved | undefined> {
    return this.database.write(async (transaction) => {
      const store = transaction.objectStore('patches');
      const patch = findPatch(await savedPatchesIn(transaction), version);
      if (!patch) return undefined;
      await moveToHistory(transaction, patch, 'deleted');
      await store.delete(patch.name);
      return patch;
    });
  }
}
