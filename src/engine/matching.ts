import type { Control } from '../library/builtin';
import type { State } from '../wasm/layout';

/** For each item of the new version, the one of the old that it continues. */
export type Matches<Item> = ReadonlyMap<Item, Item>;

/** Pairs items by each key in turn, from the strictest. Those with equal keys pair up in order. */
function match<Item>(
  before: readonly Item[],
  after: readonly Item[],
  keys: readonly ((item: Item) => string | undefined)[],
): Matches<Item> {
  const matches = new Map<Item, Item>();
  const free = new Set(before.toReversed());
  for (const keyOf of keys) {
    const waiting = new Map<string | undefined, Item[]>();
    for (const item of free) {
      const key = keyOf(item);
      if (!waiting.get(key)?.push(item)) waiting.set(key, [item]);
    }
    waiting.delete(undefined);
    for (const item of after) {
      const earlier = matches.has(item) ? undefined : waiting.get(keyOf(item))?.pop();
      if (earlier && free.delete(earlier)) matches.set(item, earlier);
    }
  }
  return matches;
}

export function matchStates(before: readonly State[], after: readonly State[]): Matches<State> {
  return match(before, after, [
    ({ role, detail }) => `${role} ${detail}`,
    ({ role, depth, shape }) => `${role} ${depth} ${shape}`,
    ({ role, depth }) => `${role} ${depth}`,
    ({ role, rooted }) => (rooted ? undefined : role),
  ]);
}

/** A control with another range and another name is another control: its value may mean anything. */
export function matchControls(before: readonly Control[], after: readonly Control[]): Matches<Control> {
  return match(before, after, [
    ({ kind, name }) => name && `${kind} ${name}`,
    ({ kind, min, max, values }) => `${kind} ${min} ${max} ${values.join()}`,
    ({ kind, min, max }) => `${kind} ${min} ${max}`,
  ]);
}
