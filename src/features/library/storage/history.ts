import type { Database, DatabaseTransaction } from './database';
import { deleteUnusedFiles, storeFiles } from './files';
import { type EntryKind, type HistoryEntry, isEntry, isSame, KINDS, refsIn } from './format';
import { dropPending, readPending, writePending } from './journal';

/** Milliseconds before a failed write is tried again. Each failure doubles it, up to the second. */
const [FIRST_RETRY, LAST_RETRY] = [1000, 30_000];

/** Whether an entry was ever the last thing of the user's own in an editor. */
const isResumable = ({ kind }: HistoryEntry): boolean => kind === 'typed' || kind === 'opened';

/** Puts an entry in the history, unless a later state of it is there. Says whether the history grew. */
async function put(transaction: DatabaseTransaction<'readwrite'>, entry: HistoryEntry): Promise<boolean> {
  const store = transaction.objectStore('history');
  const stored = await store.get(entry.id);
  if (!isEntry(stored) || stored.time < entry.time) await store.put(entry);
  await storeFiles(transaction, entry);
  return stored?.kind !== entry.kind;
}

export async function record(
  transaction: DatabaseTransaction<'readwrite'>,
  entries: readonly HistoryEntry[],
): Promise<void> {
  const grew = await Promise.all(entries.map((entry) => put(transaction, entry)));
  if (!grew.includes(true)) return;
  const store = transaction.objectStore('history');
  await Promise.all(excessEntries((await store.getAll()).filter(isEntry)).map(({ id }) => store.delete(id)));
  await deleteUnusedFiles(transaction);
}

/** The texts that have been in an editor, within bounds. An entry goes to the journal at once, then to IndexedDB. */
export class History {
  /** By id. It starts with whatever earlier pages were closed too soon to store. */
  private readonly unstored = new Map(readPending().map((entry) => [entry.id, entry]));
  private storing = false;
  private retry: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly database: Database) {}

  keep(entry: HistoryEntry): void {
    const isNew = !this.unstored.has(entry.id);
    this.unstored.set(entry.id, entry);
    if (isNew) for (const old of excessEntries([...this.unstored.values()])) this.release(old);
    writePending(entry);
    void this.flush();
  }

  /** One transaction at a time, so that typing cannot queue up more than the disk takes. */
  async flush(retryAfter = FIRST_RETRY): Promise<void> {
    if (this.storing) return;
    clearTimeout(this.retry);
    this.storing = true;
    try {
      while (this.unstored.size > 0) {
        const entries = [...this.unstored.values()];
        await this.database.write((transaction) => record(transaction, entries));
        for (const entry of entries) this.release(entry);
      }
    } catch {
      // The database has reported the failure. Room may be made with no keystroke here.
      this.retry = setTimeout(() => void this.flush(Math.min(2 * retryAfter, LAST_RETRY)), retryAfter);
    } finally {
      this.storing = false;
    }
  }

  async find(id: string): Promise<HistoryEntry | undefined> {
    const entry = await this.database.read((transaction) => transaction.objectStore('history').get(id));
    return isEntry(entry) ? entry : undefined;
  }

  /** What was in an editor last, as far as IndexedDB knows. */
  latest(): Promise<HistoryEntry | undefined> {
    return this.database.read(async (transaction) => {
      let cursor = await transaction.objectStore('history').index('time').openCursor(null, 'prev');
      while (cursor && !(isEntry(cursor.value) && isResumable(cursor.value)))
        cursor = await cursor.continue();
      return cursor?.value;
    });
  }

  /** The entries that can be listed with no answer from IndexedDB. */
  listUnstored(): HistoryEntry[] {
    return this.merge([]);
  }

  async list(): Promise<HistoryEntry[]> {
    const stored = await this.database.read((transaction) => transaction.objectStore('history').getAll());
    return this.merge(stored.filter(isEntry));
  }

  async clear(): Promise<void> {
    for (const entry of [...this.unstored.values(), ...readPending()]) this.release(entry);
    await this.database.write(async (transaction) => {
      await transaction.objectStore('history').clear();
      await deleteUnusedFiles(transaction);
    });
  }

  private merge(stored: readonly HistoryEntry[]): HistoryEntry[] {
    return newestFirst([...this.unstored.values(), ...readPending(), ...stored])
      .filter((entry, index, all) => all.findIndex(({ id }) => id === entry.id) === index)
      .filter((entry, index, all) => all.findIndex((other) => isRepeat(entry, other)) === index)
      .filter(({ text }) => text.trim() !== '');
  }

  private release(entry: HistoryEntry): void {
    if (this.unstored.get(entry.id) === entry) this.unstored.delete(entry.id);
    dropPending(entry);
  }
}

/** Each kind has room of its own, so that a walk through the examples cannot push out what was typed. */
const MAX_ENTRIES: Record<EntryKind, number> = {
  typed: 100,
  checkpoint: 100,
  opened: 50,
  linked: 50,
  overwritten: 50,
  deleted: 50,
};
/** Of each kind. */
const MAX_CHARACTERS = 2_000_000;
const MAX_FILE_BYTES = 256 * 1024 * 1024;

export const newestFirst = (entries: readonly HistoryEntry[]): HistoryEntry[] =>
  entries.toSorted((first, second) => second.time - first.time);

/** A link's files get new ids each time that it is opened. */
export const isRepeat = (first: HistoryEntry, second: HistoryEntry): boolean =>
  first.kind === 'linked' && second.kind === 'linked'
    ? first.text === second.text
    : isSame(first, second) && first.origin?.name === second.origin?.name;

function fileBytes(entries: readonly HistoryEntry[]): number {
  const refs = entries.flatMap((entry) => [...refsIn(entry).values()]);
  return [...new Map(refs.map(({ id, size }) => [id, size])).values()].reduce((sum, size) => sum + size, 0);
}

/** The entries that the history has no room for, or holds twice. The newest of a kind always stays. */
export function excessEntries(entries: readonly HistoryEntry[]): HistoryEntry[] {
  return KINDS.flatMap((kind) => {
    const kept: HistoryEntry[] = [];
    let [room, fileRoom] = [MAX_CHARACTERS, MAX_FILE_BYTES];
    return newestFirst(entries.filter((entry) => entry.kind === kind)).filter((entry) => {
      if (kept.some((other) => isRepeat(entry, other))) return true;
      const tooLarge = entry.text.length > room || (entry.files && fileBytes([...kept, entry]) > fileRoom);
      if (kept.length === MAX_ENTRIES[kind] || (kept.length > 0 && tooLarge)) return true;
      if (kept.length === 0) fileRoom = Math.max(fileRoom, fileBytes([entry]));
      kept.push(entry);
      // One huge paste takes no more than a quarter of the room.
      room -= Math.min(entry.text.length, MAX_CHARACTERS / 4);
      return false;
    });
  });
}
