import { type Entry, isEntry, KEYS } from './format';

/**
 * Web Storage is small, but a write to it is done when the call returns, while a page that is closing
 * takes its IndexedDB transactions with it. Where it is blocked, even naming it throws.
 */
type Area = 'sessionStorage' | 'localStorage';

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

const read = (area: Area, key: string): string | undefined =>
  attempt(() => globalThis[area].getItem(key) ?? undefined);

function write(area: Area, key: string, value: string): void {
  try {
    globalThis[area].setItem(key, value);
  } catch {
    // What is there is out of date, and must not be taken for the latest.
    attempt(() => globalThis[area].removeItem(key));
  }
}

function readEntry(area: Area, key: string): Entry | undefined {
  const value = attempt((): unknown => JSON.parse(read(area, key) ?? ''));
  return isEntry(value) ? value : undefined;
}

/** The text of this tab. A reload keeps it, and a duplicate of the tab starts with a copy. */
export const readOwn = (): Entry | undefined => readEntry('sessionStorage', KEYS.own);
export const writeOwn = (entry: Entry): void => write('sessionStorage', KEYS.own, JSON.stringify(entry));

/** Which step of this tab's Back and Forward list its own text belongs to. */
export const readPlace = (): string | undefined => read('sessionStorage', KEYS.place);
export const writePlace = (place: string): void => write('sessionStorage', KEYS.place, place);

/** The step that the page before this one was at as it went. It lasts only from one page to the next. */
export const readLeft = (): string | undefined => read('sessionStorage', KEYS.left);
export const writeLeft = (place: string): void => write('sessionStorage', KEYS.left, place);

/** The text that changed last, in any tab. */
export const readLatest = (): Entry | undefined => readEntry('localStorage', KEYS.latest);
export const writeLatest = (entry: Entry): void => write('localStorage', KEYS.latest, JSON.stringify(entry));

/** The version of a served file that this tab took last. */
export const readFollowed = (): string | undefined => read('sessionStorage', KEYS.followed);
export const writeFollowed = (text: string): void => write('sessionStorage', KEYS.followed, text);

/** Entries, from any tab, that IndexedDB is not known to have. */
export function readPending(): Entry[] {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  return keys.flatMap((key) => (key.startsWith(KEYS.pending) ? (readEntry('localStorage', key) ?? []) : []));
}

export const writePending = (entry: Entry): void =>
  write('localStorage', KEYS.pending + entry.id, JSON.stringify(entry));

/** Lets go of an entry, unless it has changed since. */
export function dropPending({ id, time }: Entry): void {
  const key = KEYS.pending + id;
  if (readEntry('localStorage', key)?.time === time) attempt(() => localStorage.removeItem(key));
}
