import { type PatchDocument, TYPED_FILES } from '../../../document/patch';
import { fileBehind, sizeOfFile } from '../../../formats/blobs';
import type { Files } from '../../../formats/files';
import { newId } from '../../../ui/web-storage';
import type { Database, DatabaseTransaction } from './database';
import { type Contents, type FileRef, refsIn } from './format';
import { readLatest, readOwn, readPending } from './journal';

/** An id is random, and not a hash: the journal needs it at once, however large the file. */
const ids = new WeakMap<Uint8Array, string>();
/** Keeps the files of an entry in memory while it waits to be stored. */
const inMemory = new WeakMap<FileRef, Uint8Array>();
/** A file that two records share is read once, and is the same array in both. */
const byId = new Map<string, WeakRef<Uint8Array>>();

function remember(ref: FileRef, bytes: Uint8Array): FileRef {
  if (!ids.has(bytes)) byId.set(ref.id, new WeakRef(bytes));
  ids.set(bytes, ref.id);
  inMemory.set(ref, bytes);
  return ref;
}

/** A document in the form that is stored, with any `others` among its files. */
export function contentsOf(
  { text, files }: PatchDocument,
  others: readonly (readonly [string, FileRef])[] = [],
): Contents {
  const refs = [...files].map(
    ([name, bytes]) =>
      [
        name,
        remember(
          {
            id: ids.get(bytes) ?? newId(),
            size: sizeOfFile(bytes),
            ...(TYPED_FILES.has(bytes) && { text: TYPED_FILES.get(bytes) }),
          },
          bytes,
        ),
      ] as const,
  );
  return {
    text,
    files: refs.length + others.length > 0 ? Object.fromEntries([...others, ...refs]) : undefined,
  };
}

export const bytesInMemory = (ref: FileRef): Uint8Array | undefined =>
  inMemory.get(ref) ?? (typeof ref.text === 'string' ? new TextEncoder().encode(ref.text) : undefined);

/** Those of a record's files that have not been read from IndexedDB. */
export const unloadedFiles = (contents: Contents): [string, FileRef][] =>
  [...refsIn(contents)].filter(([, ref]) => !inMemory.has(ref));

async function withStandIns(stored: readonly unknown[]): Promise<unknown[]> {
  const large = await import('../../../formats/large-files').catch(() => undefined);
  return Promise.all(stored.map((file) => (file instanceof Blob ? large?.standInFor(file) : file)));
}

/** Those of a record's files that can be found. The compiler names any that is missing. */
export async function loadFiles(database: Database, contents: Contents): Promise<Files> {
  const wanted = unloadedFiles(contents);
  const load = (transaction: DatabaseTransaction<'readonly'>): Promise<unknown[]> =>
    Promise.all(
      wanted.map(async ([, { id }]) => byId.get(id)?.deref() ?? transaction.objectStore('files').get(id)),
    );
  // The database reports its own failures.
  const stored = wanted.length > 0 ? await database.read(load).catch(() => undefined) : [];
  const read = stored?.some((file) => file instanceof Blob) ? await withStandIns(stored) : stored;
  // A file counts as loaded only once the caller has it, or a keystroke meanwhile would store the text without it.
  wanted.forEach(([, ref], i) => {
    const bytes = byId.get(ref.id)?.deref() ?? read?.[i] ?? bytesInMemory(ref);
    if (bytes instanceof Uint8Array) remember(ref, bytes);
  });
  const found = [...refsIn(contents)].filter(([, ref]) => inMemory.has(ref));
  return new Map(found.map(([name, ref]) => [name, inMemory.get(ref)!]));
}

/** Call it in the transaction that stores the record, so that `deleteUnusedFiles` cannot come between. */
export async function storeFiles(
  transaction: DatabaseTransaction<'readwrite'>,
  contents: Contents,
): Promise<void> {
  const store = transaction.objectStore('files');
  // All are asked at once: a patch may have thousands of frames, and each answer waits for the page's thread.
  await Promise.all(
    [...refsIn(contents).values()].map(async (ref) => {
      const bytes = bytesInMemory(ref);
      if (bytes && (await store.count(ref.id)) === 0) await store.put(fileBehind(bytes) ?? bytes, ref.id);
    }),
  );
}

/** Deletes the files that nothing names any more. */
export async function deleteUnusedFiles(transaction: DatabaseTransaction<'readwrite'>): Promise<void> {
  const store = transaction.objectStore('files');
  const stored = await store.getAllKeys();
  if (stored.length === 0) return;
  const records = [
    ...(await transaction.objectStore('patches').getAll()),
    ...(await transaction.objectStore('history').getAll()),
    ...readPending(),
    readOwn() ?? {},
    readLatest() ?? {},
  ];
  const named = new Set(records.flatMap((record) => [...refsIn(record).values()].map(({ id }) => id)));
  await Promise.all(stored.filter((id) => !named.has(id)).map((id) => store.delete(id)));
}
