import { type Entry, type Kind, KINDS } from './format';

/** Each kind has room of its own, so that a walk through the examples cannot push out what was typed. */
const MOST: Record<Kind, number> = { typed: 100, checkpoint: 100, opened: 50, overwritten: 50, deleted: 50 };
/** Of each kind. */
const MOST_CHARACTERS = 2_000_000;

export const newestFirst = (entries: readonly Entry[]): Entry[] =>
  entries.toSorted((first, second) => second.time - first.time);

export const isRepeat = (first: Entry, second: Entry): boolean =>
  first.text === second.text && first.origin?.name === second.origin?.name;

/** The entries that the history has no room for, or holds twice. The newest of a kind always stays. */
export function surplus(entries: readonly Entry[]): Entry[] {
  return KINDS.flatMap((kind) => {
    const kept: Entry[] = [];
    let room = MOST_CHARACTERS;
    return newestFirst(entries.filter((entry) => entry.kind === kind)).filter((entry) => {
      if (kept.some((other) => isRepeat(entry, other))) return true;
      if (kept.length === MOST[kind] || (kept.length > 0 && entry.text.length > room)) return true;
      kept.push(entry);
      // One huge paste takes no more than a quarter of the room.
      room -= Math.min(entry.text.length, MOST_CHARACTERS / 4);
      return false;
    });
  });
}
