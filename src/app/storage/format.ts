import type { DBSchema, IDBPDatabase } from 'idb';

/** What users have stored must open in every later release. docs/storage.md describes this form. */
export const VERSION = 1;
export const DATABASE = 'bowditch';

/** Keys in Web Storage. Each holds an `Entry` as JSON, except `followed`, which holds plain text. */
export const KEYS = {
  own: 'bowditch.1.own',
  followed: 'bowditch.1.followed',
  latest: 'bowditch.1.latest',
  pending: 'bowditch.1.pending.',
} as const;

/** A patch in the library. */
export interface Saved {
  readonly name: string;
  readonly text: string;
  /** Milliseconds since 1970. It goes up with every save, so it also tells one version from another. */
  readonly time: number;
}

/** The version of a patch in the library that a text descends from. */
export type Origin = Pick<Saved, 'name' | 'time'>;

export const KINDS = ['typed', 'checkpoint', 'opened', 'overwritten', 'deleted'] as const;
export type Kind = (typeof KINDS)[number];

/** A text in the history. */
export interface Entry {
  /** Random, and written by one load of one page only: this is what keeps tabs apart. */
  readonly id: string;
  readonly kind: Kind;
  readonly text: string;
  /** Milliseconds since 1970. */
  readonly time: number;
  readonly origin?: Origin;
}

export interface Schema extends DBSchema {
  patches: { key: string; value: Saved };
  history: { key: string; value: Entry; indexes: { time: number } };
}

export function upgrade(database: IDBPDatabase<Schema>, from: number): void {
  if (from < 1) {
    database.createObjectStore('patches', { keyPath: 'name' });
    database.createObjectStore('history', { keyPath: 'id' }).createIndex('time', 'time');
  }
}

/** `crypto.randomUUID` is missing from a page that is served over plain HTTP. */
export const newId = (): string =>
  Array.from(crypto.getRandomValues(new Uint32Array(4)), (word) => word.toString(36)).join('-');

const fieldsOf = (value: unknown): Partial<Record<string, unknown>> => Object(value) as object;
const isTime = (value: unknown): boolean => typeof value === 'number' && !isNaN(new Date(value).getTime());

function isOrigin(value: unknown): value is Origin {
  const { name, time } = fieldsOf(value);
  return typeof name === 'string' && isTime(time);
}

export const isSaved = (value: unknown): value is Saved =>
  typeof fieldsOf(value).text === 'string' && isOrigin(value);

export function isEntry(value: unknown): value is Entry {
  const { id, kind, text, time, origin } = fieldsOf(value);
  return (
    typeof id === 'string' &&
    KINDS.includes(kind as Kind) &&
    typeof text === 'string' &&
    isTime(time) &&
    (origin === undefined || isOrigin(origin))
  );
}
