import type { PatchDocument } from '../../../document/patch';
import { newId } from '../../../ui/web-storage';
import type { Transaction } from '../storage/database';
import { type Contents, refsIn } from '../storage/format';
import { DistinctFiles } from './distinct-files';
import { type Backup, recordsOf } from './format';

/** A stored file's id is random, so a backup's files are matched with the stored ones by their bytes. */
export class FileIds {
  private readonly distinct = new DistinctFiles();
  private readonly ids = new Map<Uint8Array, string>();
  /** For each stored file, the one id that stands for all that have its bytes. */
  private readonly standIns = new Map<string, string>();
  /** The backup's files that storage lacks. */
  private readonly unstored = new Map<string, Uint8Array>();

  constructor(library: Backup) {
    for (const { files } of recordsOf(library)) for (const bytes of files.values()) this.distinct.add(bytes);
  }

  /** Reads only those stored files that are as long as one of the backup's. */
  async matchWith(transaction: Transaction<'readwrite'>, records: readonly Contents[]): Promise<void> {
    const store = transaction.objectStore('files');
    const present = new Set(await store.getAllKeys());
    for (const { id, size } of records.flatMap((record) => [...refsIn(record).values()])) {
      if (!present.has(id) || this.standIns.has(id)) continue;
      const bytes = this.distinct.hasSize(size) ? await store.get(id) : undefined;
      const twin = bytes instanceof Uint8Array ? this.distinct.find(bytes) : undefined;
      if (twin && !this.ids.has(twin)) this.ids.set(twin, id);
      this.standIns.set(id, twin ? this.ids.get(twin)! : id);
    }
  }

  /** A stored record, as it would come back from a backup: without any file that storage has lost. */
  comparable<Stored extends Contents>(record: Stored): Stored {
    const refs = [...refsIn(record)].flatMap(([name, { id, size }]) =>
      this.standIns.has(id) ? [[name, { id: this.standIns.get(id)!, size }] as const] : [],
    );
    return { ...record, files: refs.length > 0 ? Object.fromEntries(refs) : undefined };
  }

  /** A work from the backup, in the form that is stored. */
  contentsOf({ text, files }: PatchDocument): Contents {
    const refs = [...files].map(
      ([name, bytes]) => [name, { id: this.idOf(bytes), size: bytes.length }] as const,
    );
    return { text, files: refs.length > 0 ? Object.fromEntries(refs) : undefined };
  }

  async storeFilesOf(transaction: Transaction<'readwrite'>, record: Contents): Promise<void> {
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
