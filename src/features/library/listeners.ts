// What the library listens for on the whole page.
import { useLayoutEffect } from 'preact/hooks';

/** On a keyboard with no Latin letters, the key is known by its place. AltGr counts as Ctrl+Alt. */
function isSave({ key, code, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): boolean {
  if (!(ctrlKey || metaKey) || altKey || shiftKey) return false;
  return /^[ -~]$/.test(key) ? key.toLowerCase() === 's' : code === 'KeyS';
}

/** Takes Ctrl+S or Cmd+S from the browser, wherever the focus is. */
export function useSaveKey(save: () => void): void {
  useLayoutEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      if (!isSave(event)) return;
      event.preventDefault();
      if (!event.repeat) save();
    };
    addEventListener('keydown', onKey, { capture: true });
    return () => removeEventListener('keydown', onKey, { capture: true });
  });
}

/** Buttons that close, move or uncover something, so that a second click would land on something else. */
const ONE_CLICK = '.library button, .notice-bar button, [aria-haspopup=dialog]';

/** Drops the second click of a double click that began on such a button. Returns what stops it. */
export function ignoreDoubleClicks(): () => void {
  const listening = new AbortController();
  let guarded = false;
  const listener = (event: MouseEvent): void => {
    if (event.type === 'mousedown' && event.detail < 2) {
      guarded = event.target instanceof Element && event.target.closest(ONE_CLICK) !== null;
    } else if (guarded && event.detail > 1) {
      event.preventDefault();
      event.stopPropagation();
    }
  };
  for (const type of ['mousedown', 'click', 'dblclick'] as const)
    addEventListener(type, listener, { capture: true, signal: listening.signal });
  return () => listening.abort();
}
