// Web Storage is small, but a write to it is done when the call returns, while a page that is closing takes its
// IndexedDB transactions with it. So entries go here first.
import { type Area, attempt, readStored, writeStored } from '../../../ui/web-storage';
import { type HistoryEntry, isEntry, KEYS } from './format';

function readEntry(area: Area, key: string): HistoryEntry | undefined {
  const value = attempt((): unknown => JSON.parse(readStored(area, key) ?? ''));
  return isEntry(value) ? value : undefined;
}

/** The text of this tab. A reload keeps it, and a duplicate of the tab starts with a copy. */
export const readOwn = (): HistoryEntry | undefined => readEntry('sessionStorage', KEYS.own);
export const writeOwn = (entry: HistoryEntry): void =>
  writeStored('sessionStorage', KEYS.own, JSON.stringify(entry));

/** The text that changed last, in any tab. */
export const readLatest = (): HistoryEntry | undefined => readEntry('localStorage', KEYS.latest);
export const writeLatest = (entry: HistoryEntry): void =>
  writeStored('localStorage', KEYS.latest, JSON.stringify(entry));

/** Entries, from any tab, that IndexedDB is not known to have. */
export function readPending(): HistoryEntry[] {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  return keys.flatMap((key) => (key.startsWith(KEYS.pending) ? (readEntry('localStorage', key) ?? []) : []));
}

export const writePending = (entry: HistoryEntry): void =>
  writeStored('localStorage', KEYS.pending + entry.id, JSON.stringify(entry));

/** Lets go of an entry, unless it has changed since. */
export function dropPending({ id, time }: HistoryEntry): void {
  const key = KEYS.pending + id;
  if (readEntry('localStorage', key)?.time === time) attempt(() => localStorage.removeItem(key));
}
