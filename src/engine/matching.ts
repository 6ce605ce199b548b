// Finds what each state or control of a new program continues. `rank` sorts them beforehand, on any thread,
// so that `match` is only a walk along sorted numbers.
import type { StateOrigin } from '../compiler/identity';
import type { Control } from '../library/builtin';
import type { State } from '../wasm/layout';
import type { Steps } from './steps';

/** Items with equal keys may continue one another. An item with no key is left for the next rule. */
type Key = readonly (string | number)[];
type Rule<Item> = (item: Item, place: number) => Key | undefined;

const fromSource =
  (keyOf: (source: StateOrigin, detail: number) => Key): Rule<State> =>
  ({ source, shape, depth, detail }) =>
    source && [shape, depth, source.nth, source.of, ...keyOf(source, detail)];

/** From the strictest. What an edit has not touched comes first, so that nothing edited into its likeness takes its state. */
const LIKENESSES: readonly Rule<State>[] = [
  fromSource(({ text, statement }) => [text, statement]),
  fromSource(({ text }) => [text]),
  fromSource(({ form, statement }, detail) => [form, detail, statement]),
  fromSource(({ form }, detail) => [form, detail]),
  fromSource(({ form }) => [form]),
  ({ source, detail }) => source && [detail, source.nth, source.of],
  ({ role, detail }) => [role, detail],
  ({ role, depth, shape }) => [role, depth, shape],
  ({ role, depth }) => [role, depth],
  ({ role, rooted }) => (rooted ? undefined : [role]),
];

const inSection =
  (rule: Rule<State>): Rule<State> =>
  (state, place) => {
    const key = state.section === undefined ? undefined : rule(state, place);
    return key && [state.section!, ...key];
  };

/** A section's states are first sought in the same section, so that an edit to another leaves them be. */
export const STATE_RULES: readonly Rule<State>[] = [...LIKENESSES.map(inSection), ...LIKENESSES];

/** A control with another range and another name is another control: its value may mean anything. */
export const CONTROL_RULES: readonly Rule<Control>[] = [
  ({ kind, name }) => (name ? [kind, name] : undefined),
  ({ kind, min, max, values }, place) => [kind, min, max, ...values, place],
  ({ kind, min, max, values }) => [kind, min, max, ...values],
  ({ kind, min, max }) => [kind, min, max],
];

export interface Ranking {
  /** What each item stands for, by its index. Several items may stand for one thing. */
  readonly owners: Int32Array;
  /** For each rule, the items' indexes and hashed keys, in the order of the keys. */
  readonly rules: readonly { readonly indexes: Int32Array; readonly keys: Float64Array }[];
}

/** Items that one step looks at. */
const STEP_ITEMS = 1024;

/** Two hashes of FNV-1a's kind, which together fill the 53 bits of a float64. */
function hash(key: Key): number {
  let [high, low] = [0x811c9dc5, 0x9e3779b9];
  const stir = (word: number): void => {
    high = Math.imul(high ^ (high >>> 13) ^ word, 0x01000193);
    low = Math.imul(low ^ (low >>> 15) ^ word, 0x85ebca6b);
  };
  for (const part of key) {
    if (typeof part === 'number' && part === (part | 0)) stir(part);
    else for (const character of `${part} `) stir(character.codePointAt(0)!);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/** Items with equal keys keep their order, and so pair up in it. */
export function rank<Item>(
  items: readonly Item[],
  rules: readonly Rule<Item>[],
  ownerOf: (item: Item, place: number) => number = (_, place) => place,
): Ranking {
  const sortedBy = (rule: Rule<Item>): Ranking['rules'][number] => {
    const hashes = new Float64Array(items.length);
    const places: number[] = [];
    items.forEach((item, place) => {
      const key = rule(item, place);
      if (!key) return;
      hashes[place] = hash(key);
      places.push(place);
    });
    places.sort((first, second) => hashes[first]! - hashes[second]!);
    return { indexes: new Int32Array(places), keys: new Float64Array(places.map((place) => hashes[place]!)) };
  };
  return { owners: new Int32Array(items.map(ownerOf)), rules: rules.map(sortedBy) };
}

/** For each owner in `after`, the one in `before` that it continues, or -1. Its best item decides. */
export function* match(before: Ranking, after: Ranking): Steps<Int32Array> {
  const matches = new Int32Array(after.owners.length).fill(-1);
  const [taken, given] = [new Uint8Array(before.owners.length), new Uint8Array(after.owners.length)];
  let pairsLeft = Math.min(taken.length, given.length);
  let seen = 0;
  for (let rule = 0; rule < after.rules.length; rule++) {
    const { indexes: oldIndexes, keys: oldKeys } = before.rules[rule]!;
    const { indexes, keys } = after.rules[rule]!;
    for (let old = 0, next = 0; pairsLeft > 0 && old < oldKeys.length && next < keys.length;) {
      if (taken[oldIndexes[old]!] === 1 || oldKeys[old]! < keys[next]!) old++;
      else if (given[indexes[next]!] === 1 || keys[next]! < oldKeys[old]!) next++;
      else {
        const owner = after.owners[indexes[next]!]!;
        if (matches[owner]! < 0) matches[owner] = before.owners[oldIndexes[old]!]!;
        taken[oldIndexes[old++]!] = given[indexes[next++]!] = 1;
        pairsLeft--;
      }
      if (++seen % STEP_ITEMS === 0) yield;
    }
  }
  return matches;
}
