import { signal } from '@preact/signals';
import { type IDBPDatabase, type IDBPTransaction, openDB } from 'idb';
import { DATABASE, isSaved, type Saved, type Schema, upgrade, VERSION } from './format';

/** Milliseconds without an answer before the user is told. */
const SLOW_AFTER = 8000;

const ADVICE = 'Download the patch to keep it.';
export const TROUBLES = {
  full: `The browser's storage is full, so your work may not be kept. ${ADVICE}`,
  blocked: `The browser does not let this page use its storage, so your work may not be kept. ${ADVICE}`,
  slow: `The browser's storage is not answering, so your work may not be kept. ${ADVICE}`,
  newer:
    'Your patches were stored by a newer Bowditch, so this one leaves them untouched. ' +
    'Reload the page, or download this patch to keep it.',
};
export type StorageTrouble = keyof typeof TROUBLES;

export function troubleOf(error: unknown): StorageTrouble {
  const name = error instanceof DOMException ? error.name : '';
  return name === 'QuotaExceededError' ? 'full' : name === 'VersionError' ? 'newer' : 'blocked';
}

/** Asks the browser not to clear the library when the disk runs low. Plain HTTP and some WebKits have no way to ask. */
export function askToPersist(): void {
  (navigator as Partial<Navigator>).storage?.persist().catch(() => false);
}

const STORES = ['patches', 'history', 'files'] as ['patches', 'history', 'files'];
export type DatabaseTransaction<Mode extends IDBTransactionMode> = IDBPTransaction<
  Schema,
  typeof STORES,
  Mode
>;

export const savedPatchesIn = async (
  transaction: DatabaseTransaction<'readonly'> | DatabaseTransaction<'readwrite'>,
): Promise<Saved[]> => (await transaction.objectStore('patches').getAll()).filter(isSaved);

/** IndexedDB, and what is wrong with it. Each task is one transaction, so no other tab can come between its steps. */
export class Database {
  readonly trouble = signal<StorageTrouble | undefined>(undefined);
  private connection: Promise<IDBPDatabase<Schema>> | undefined;

  read<Result>(task: (transaction: DatabaseTransaction<'readonly'>) => Promise<Result>): Promise<Result> {
    return this.run('readonly', task);
  }

  write<Result>(task: (transaction: DatabaseTransaction<'readwrite'>) => Promise<Result>): Promise<Result> {
    return this.run('readwrite', task);
  }

  private async run<Mode extends IDBTransactionMode, Result>(
    mode: Mode,
    task: (transaction: DatabaseTransaction<Mode>) => Promise<Result>,
  ): Promise<Result> {
    const timer = setTimeout(() => (this.trouble.value ??= 'slow'), SLOW_AFTER);
    try {
      const transaction = (await (this.connection ??= this.connect())).transaction(STORES, mode);
      const working = task(transaction);
      // A task that throws would otherwise commit what it had written so far. It may have been aborted already.
      working.catch(() => transaction.abort()).catch(() => undefined);
      const [outcome, ending] = await Promise.allSettled([working, transaction.done]);
      // When a transaction aborts, it knows why and its requests do not.
      if (outcome.status === 'rejected') throw transaction.error ?? outcome.reason;
      if (ending.status === 'rejected') throw transaction.error ?? ending.reason;
      if (mode === 'readwrite' || this.trouble.peek() === 'slow') this.trouble.value = undefined;
      return outcome.value;
    } catch (error) {
      this.trouble.value = troubleOf(error);
      this.disconnect();
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  private async connect(): Promise<IDBPDatabase<Schema>> {
    return openDB<Schema>(DATABASE, VERSION, {
      upgrade,
      // A newer release in another tab cannot upgrade the database until this one lets go.
      blocking: (_, wanted) => {
        this.disconnect();
        if (wanted !== null) this.trouble.value = 'newer';
      },
      terminated: () => this.disconnect(),
    });
  }

  private disconnect(): void {
    this.connection?.then(
      (database) => database.close(),
      () => undefined,
    );
    this.connection = undefined;
  }
}
