import { type Signal, signal } from '@preact/signals';

/**
 * A small setting that outlasts a reload. `read` makes sense of whatever was stored, or of `null`.
 * Where storage is blocked or full, the setting lasts as long as the page.
 */
export function remembered<Value>(name: string, read: (stored: unknown) => Value): Signal<Value> {
  const key = `bowditch.${name}`;
  let saved = read(attempt((): unknown => JSON.parse(localStorage.getItem(key) ?? 'null')));
  const setting = signal(saved);
  setting.subscribe((value) => {
    if (value !== saved) attempt(() => localStorage.setItem(key, JSON.stringify(value)));
    saved = value;
  });
  return setting;
}

function attempt<Result>(access: () => Result): Result | null {
  try {
    return access();
  } catch {
    return null;
  }
}
