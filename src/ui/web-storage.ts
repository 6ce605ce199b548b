// Web Storage, which may be blocked or full. Nothing here throws.
import { type Signal, signal } from '@preact/signals';

/** By name: where it is blocked, even naming it throws. */
export type Area = 'sessionStorage' | 'localStorage';

export function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export const readStored = (area: Area, key: string): string | undefined =>
  attempt(() => globalThis[area].getItem(key) ?? undefined);

export function writeStored(area: Area, key: string, value: string): void {
  try {
    globalThis[area].setItem(key, value);
  } catch {
    // What is there is out of date, and must not be taken for the latest.
    attempt(() => globalThis[area].removeItem(key));
  }
}

/** A small setting that outlasts a reload, or failing that the page. `read` makes sense of whatever was stored. */
export function remembered<Value>(name: string, read: (stored: unknown) => Value): Signal<Value> {
  const key = `bowditch.${name}`;
  let saved = read(attempt((): unknown => JSON.parse(readStored('localStorage', key) ?? 'null')));
  const setting = signal(saved);
  setting.subscribe((value) => {
    if (value !== saved) writeStored('localStorage', key, JSON.stringify(value));
    saved = value;
  });
  return setting;
}

/** `crypto.randomUUID` is missing from a page that is served over plain HTTP. */
export const newId = (): string =>
  Array.from(crypto.getRandomValues(new Uint32Array(4)), (word) => word.toString(36)).join('-');
