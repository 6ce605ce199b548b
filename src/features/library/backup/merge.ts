// Which of a backup's records to add to those that are stored. Nothing stored is ever changed or pushed out.
import { isRepeat, newestFirst, surplus } from '../storage/bounds';
import { type Entry, isSame, type Saved } from '../storage/format';
import { freeName } from '../storage/saved-patches';

export interface PatchMerge {
  readonly added: readonly Saved[];
  /** Those of them whose names were taken. */
  readonly renamed: readonly { readonly from: string; readonly to: string }[];
  /** How many were there already. */
  readonly present: number;
}

/** A file must have one id in both lists. */
export function mergePatches(
  stored: readonly Saved[],
  incoming: readonly Saved[],
  taken: Iterable<string>,
): PatchMerge {
  const unmatched = new Set(stored);
  function takeTwin(patch: Saved, field: 'name' | 'time'): boolean {
    for (const other of unmatched)
      if (other[field] === patch[field] && isSame(other, patch)) return unmatched.delete(other);
    return false;
  }
  // A patch keeps its time when it is renamed, whether by the user or by an earlier restore.
  const absent = incoming
    .filter((patch) => !takeTwin(patch, 'name'))
    .filter((patch) => !takeTwin(patch, 'time'));

  const used = new Set(taken);
  const usedOrWanted = new Set([...used, ...incoming.map(({ name }) => name)]);
  const renamed: { from: string; to: string }[] = [];
  const added = absent.map((patch) => {
    const name = used.has(patch.name) ? freeName(patch.name, usedOrWanted) : patch.name;
    if (name !== patch.name) renamed.push({ from: patch.name, to: name });
    used.add(name);
    usedOrWanted.add(name);
    return { ...patch, name };
  });
  return { added, renamed, present: incoming.length - absent.length };
}

export interface HistoryMerge {
  readonly added: readonly Entry[];
  /** How many the history has no room for. */
  readonly leftOut: number;
}

/**
 * The newest come first, while the history's bounds leave room. `comparable` gives a stored entry the file ids
 * that `incoming` has for the same bytes.
 */
export function mergeHistory(
  stored: readonly Entry[],
  incoming: readonly Entry[],
  comparable: (entry: Entry) => Entry,
): HistoryMerge {
  const doomed = new Set(surplus(stored));
  const kept = stored.filter((entry) => !doomed.has(entry));
  const known = kept.map(comparable);
  const added: Entry[] = [];
  let leftOut = 0;
  for (const entry of newestFirst(incoming)) {
    if ([...known, ...added].some((other) => isRepeat(entry, other))) continue;
    const ofItsKind = [...kept, ...added].filter(({ kind }) => kind === entry.kind);
    if (surplus([...ofItsKind, entry]).length > 0) leftOut++;
    else added.push(entry);
  }
  return { added, leftOut };
}
