import type { DBSchema, IDBPDatabase } from 'idb';

/** What users have stored must open in every later release. docs/storage.md describes this form. */
export const VERSION = 2;
export const DATABASE = 'bowditch';

/** Keys in Web Storage. Each holds an `HistoryEntry` as JSON. */
export const KEYS = {
  own: 'bowditch.1.own',
  latest: 'bowditch.1.latest',
  pending: 'bowditch.1.pending.',
} as const;

/** Stands for a file, whose bytes are stored once however many records name it. */
export interface FileRef {
  /** Its key in the `files` store. */
  readonly id: string;
  /** Bytes. */
  readonly size: number;
  /** Only for a file that has been typed in. The journal has this at once, while the bytes may never reach their store. */
  readonly text?: string;
}

/** A patch's text and files, as they are stored. */
export interface Contents {
  readonly text: string;
  /** By the names that the text calls them, or once did. */
  readonly files?: Readonly<Record<string, FileRef>>;
}

/** A patch in the library. */
export interface Saved extends Contents {
  readonly name: string;
  /** Milliseconds since 1970. It goes up with every save, so it also tells one version from another. */
  readonly time: number;
  /** The times of its earlier versions, oldest first. */
  readonly earlier?: readonly number[];
}

/** The version of a patch in the library that a text descends from. */
export type SavedVersion = Pick<Saved, 'name' | 'time'>;

export const KINDS = ['typed', 'checkpoint', 'opened', 'linked', 'overwritten', 'deleted'] as const;
export type EntryKind = (typeof KINDS)[number];

/** A text in the history. */
export interface HistoryEntry extends Contents {
  /** Random, and written by one load of one page only: this is what keeps tabs apart. */
  readonly id: string;
  readonly kind: EntryKind;
  /** Milliseconds since 1970. */
  readonly time: number;
  readonly origin?: SavedVersion;
  /** The name of the file or the example that it was opened from, if it has no origin. */
  readonly title?: string;
}

export interface Schema extends DBSchema {
  patches: { key: string; value: Saved };
  history: { key: string; value: HistoryEntry; indexes: { time: number } };
  /** A large video is a Blob, which stays on the disk. */
  files: { key: string; value: Uint8Array | Blob };
}

export function upgrade(database: IDBPDatabase<Schema>, from: number): void {
  if (from < 1) {
    database.createObjectStore('patches', { keyPath: 'name' });
    database.createObjectStore('history', { keyPath: 'id' }).createIndex('time', 'time');
  }
  if (from < 2) database.createObjectStore('files');
}

export const fieldsOf = (value: unknown): Partial<Record<string, unknown>> => Object(value) as object;
const isTime = (value: unknown): boolean => typeof value === 'number' && !isNaN(new Date(value).getTime());

function isOrigin(value: unknown): value is SavedVersion {
  const { name, time } = fieldsOf(value);
  return typeof name === 'string' && isTime(time);
}

function isFileRef(value: unknown): value is FileRef {
  const { id, size } = fieldsOf(value);
  return typeof id === 'string' && typeof size === 'number';
}

/** A record's files, by name. A damaged one is passed over, and does not take the text with it. */
export const refsIn = ({ files }: Pick<Contents, 'files'>): Map<string, FileRef> =>
  new Map(Object.entries(files ?? {}).filter(([, ref]) => isFileRef(ref)));

/** Whether `second` has every file that `first` has. */
export function keepsFiles(first: Contents, second: Contents): boolean {
  const kept = refsIn(second);
  return [...refsIn(first)].every(([name, { id }]) => kept.get(name)?.id === id);
}

export const isSame = (first: Contents, second: Contents): boolean =>
  first.text === second.text && keepsFiles(first, second) && keepsFiles(second, first);

export const isSaved = (value: unknown): value is Saved =>
  typeof fieldsOf(value).text === 'string' && isOrigin(value);

/** The times of all a patch's versions, oldest first. */
export const versionsOf = ({ earlier, time }: Saved): number[] => [
  ...(Array.isArray(earlier) ? (earlier as number[]) : []),
  time,
];

/** The patch that a version belongs to, whatever it is called now. A rename keeps the times. */
export function findPatch(patches: readonly Saved[], { name, time }: SavedVersion): Saved | undefined {
  const found = patches.filter((patch) => versionsOf(patch).includes(time));
  // Restoring a backup can bring a second patch with the same time.
  return found.find((patch) => patch.name === name) ?? found[0];
}

export function isEntry(value: unknown): value is HistoryEntry {
  const { id, kind, text, time, origin } = fieldsOf(value);
  return (
    typeof id === 'string' &&
    KINDS.includes(kind as EntryKind) &&
    typeof text === 'string' &&
    isTime(time) &&
    (origin === undefined || isOrigin(origin))
  );
}
