import { newId } from '../../../ui/web-storage';
import type { Database, Transaction } from './database';
import { storeFiles } from './files';
import { type Contents, isSame, isSaved, type Kind, type Saved, type SavedVersion } from './format';
import { record } from './history';

export const MAX_NAME = 80;

/** Names that look alike are the same name. */
export const tidyName = (name: string): string => name.normalize().replace(/\s+/g, ' ').trim();

/** The name itself or, if that is taken, the first free of "name 2", "name 3" and so on. */
export function freeName(wanted: string, taken: ReadonlySet<string>): string {
  let name = wanted;
  for (let copy = 2; taken.has(name); copy++) name = `${wanted} ${copy}`;
  return name;
}

const byName = new Intl.Collator(undefined, { numeric: true });

function moveToHistory(transaction: Transaction<'readwrite'>, patch: Saved, kind: Kind): Promise<void> {
  const { name, time, ...contents } = patch;
  return record(transaction, [{ ...contents, id: newId(), kind, time: Date.now(), origin: { name, time } }]);
}

/** The named patches. Whatever is replaced or deleted goes to the history, in the same transaction. */
export class SavedPatches {
  constructor(private readonly database: Database) {}

  async list(): Promise<Saved[]> {
    const patches = await this.database.read((transaction) => transaction.objectStore('patches').getAll());
    return patches.filter(isSaved).sort((first, second) => byName.compare(first.name, second.name));
  }

  /** That version, if it is still the one that is saved. */
  async find({ name, time }: SavedVersion): Promise<Saved | undefined> {
    const patch = await this.database.read((transaction) => transaction.objectStore('patches').get(name));
    return isSaved(patch) && patch.time === time ? patch : undefined;
  }

  /** Writes over no version but `over`. If another has the name, it comes back as `rival`. */
  save(
    name: string,
    { text, files }: Contents,
    over?: SavedVersion,
  ): Promise<{ saved: Saved } | { rival: Saved }> {
    return this.database.write(async (transaction) => {
      const store = transaction.objectStore('patches');
      const old = await store.get(name);
      if (isSaved(old)) {
        if (isSame(old, { text, files })) return { saved: old };
        if (over?.name !== name || over.time !== old.time) return { rival: old };
        await moveToHistory(transaction, old, 'overwritten');
      }
      const saved = {
        ...old,
        name,
        text,
        files,
        time: Math.max(Date.now(), isSaved(old) ? old.time + 1 : 0),
      };
      await store.put(saved);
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

  rename(from: string, to: string): Promise<'renamed' | 'taken' | 'gone'> {
    return this.database.write(async (transaction) => {
      const store = transaction.objectStore('patches');
      const patch = await store.get(from);
      if (!patch) return 'gone';
      if (await store.count(to)) return 'taken';
      await store.add({ ...patch, name: to });
      await store.delete(from);
      return 'renamed';
    });
  }

  /** Returns what was removed, which `add` puts back. */
  remove(name: string): Promise<Saved | undefined> {
    return this.database.write(async (transaction) => {
      const store = transaction.objectStore('patches');
      const patch = await store.get(name);
      if (!patch) return undefined;
      await moveToHistory(transaction, patch, 'deleted');
      await store.delete(name);
      return patch;
    });
  }
}
