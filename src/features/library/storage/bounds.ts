import { type Entry, isSame, type Kind, KINDS, refsIn } from './format';

/** Each kind has room of its own, so that a walk through the examples cannot push out what was typed. */
const MOST: Record<Kind, number> = {
  typed: 100,
  checkpoint: 100,
  opened: 50,
  linked: 50,
  overwritten: 50,
  deleted: 50,
};
/** Of each kind. */
const MOST_CHARACTERS = 2_000_000;
const MOST_FILE_BYTES = 256 * 1024 * 1024;

export const newestFirst = (entries: readonly Entry[]): Entry[] =>
  entries.toSorted((first, second) => second.time - first.time);

/** A link's files get new ids each time that it is opened. */
export const isRepeat = (first: Entry, second: Entry): boolean =>
  first.kind === 'linked' && second.kind === 'linked'
    ? first.text === second.text
    : isSame(first, second) && first.origin?.name === second.origin?.name;

function fileBytes(entries: readonly Entry[]): number {
  const refs = entries.flatMap((entry) => [...refsIn(entry).values()]);
  return [...new Map(refs.map(({ id, size }) => [id, size])).values()].reduce((sum, size) => sum + size, 0);
}

/** The entries that the history has no room for, or holds twice. The newest of a kind always stays. */
export function surplus(entries: readonly Entry[]): Entry[] {
  return KINDS.flatMap((kind) => {
    const kept: Entry[] = [];
    let [room, fileRoom] = [MOST_CHARACTERS, MOST_FILE_BYTES];
    return newestFirst(entries.filter((entry) => entry.kind === kind)).filter((entry) => {
      if (kept.some((other) => isRepeat(entry, other))) return true;
      const tooLarge = entry.text.length > room || (entry.files && fileBytes([...kept, entry]) > fileRoom);
      if (kept.length === MOST[kind] || (kept.length > 0 && tooLarge)) return true;
      if (kept.length === 0) fileRoom = Math.max(fileRoom, fileBytes([entry]));
      kept.push(entry);
      // One huge paste takes no more than a quarter of the room.
      room -= Math.min(entry.text.length, MOST_CHARACTERS / 4);
      return false;
    });
  });
}
