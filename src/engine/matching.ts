// Finds what each state or control of a new program continues. `rank` sorts them beforehand, on any thread,
// so that `match` is only a walk along sorted numbers.
import type { Control } from '../library/builtin';
import type { State } from '../wasm/layout';
import type { Steps } from './steps';

/** Items with equal keys may continue one another. An item with no key is left for the next rule. */
type Rule<Item> = (item: Item) => string | undefined;

/** From the strictest. */
export const STATE_RULES: readonly Rule<State>[] = [
  ({ role, detail }) => `${role} ${detail}`,
  ({ role, depth, shape }) => `${role} ${depth} ${shape}`,
  ({ role, depth }) => `${role} ${depth}`,
  ({ role, rooted }) => (rooted ? undefined : role),
];

/** A control with another range and another name is another control: its value may mean anything. */
export const CONTROL_RULES: readonly Rule<Control>[] = [
  ({ kind, name }) => name && `${kind} ${name}`,
  ({ kind, min, max, values }) => `${kind} ${min} ${max} ${values.join()}`,
  ({ kind, min, max }) => `${kind} ${min} ${max}`,
];

/** For each rule, the items' indexes and hashed keys, in the order of the keys. */
export interface Ranking {
  readonly count: number;
  readonly rules: readonly { readonly indexes: Int32Array; readonly keys: Float64Array }[];
}

/** Items that one step looks at. */
const STEP_ITEMS = 1024;

/** Two hashes of FNV-1a's kind, which together fill the 53 bits of a float64. */
function hash(key: string): number {
  let [high, low] = [0x811c9dc5, 0x9e3779b9];
  for (let i = 0; i < key.length; i++) {
    high = Math.imul(high ^ key.charCodeAt(i), 0x01000193);
    low = Math.imul(low ^ (low >>> 15) ^ key.charCodeAt(i), 0x85ebca6b);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/** Items with equal keys keep their order, and so pair up in it. */
export function rank<Item>(
  items: readonly Item[],
  rules: readonly Rule<Item>[],
  indexOf: (item: Item, place: number) => number = (_, place) => place,
): Ranking {
  const sortedBy = (rule: Rule<Item>): Ranking['rules'][number] => {
    const entries = items.flatMap((item, place) => {
      const key = rule(item);
      return key === undefined ? [] : { index: indexOf(item, place), key: hash(key) };
    });
    entries.sort((first, second) => first.key - second.key);
    return {
      indexes: new Int32Array(entries.map(({ index }) => index)),
      keys: new Float64Array(entries.map(({ key }) => key)),
    };
  };
  return { count: items.length, rules: rules.map(sortedBy) };
}

/** For each item of `after`, the index of the one of `before` that it continues, or -1. */
export function* match(before: Ranking, after: Ranking): Steps<Int32Array> {
  const matches = new Int32Array(after.count).fill(-1);
  const taken = new Uint8Array(before.count);
  let pairsLeft = Math.min(before.count, after.count);
  let seen = 0;
  for (let rule = 0; rule < after.rules.length; rule++) {
    const { indexes: oldIndexes, keys: oldKeys } = before.rules[rule]!;
    const { indexes, keys } = after.rules[rule]!;
    for (let old = 0, next = 0; pairsLeft > 0 && old < oldKeys.length && next < keys.length;) {
      if (taken[oldIndexes[old]!] === 1 || oldKeys[old]! < keys[next]!) old++;
      else if (matches[indexes[next]!]! >= 0 || keys[next]! < oldKeys[old]!) next++;
      else {
        taken[oldIndexes[old]!] = 1;
        matches[indexes[next++]!] = oldIndexes[old++]!;
        pairsLeft--;
      }
      if (++seen % STEP_ITEMS === 0) yield;
    }
  }
  return matches;
}
