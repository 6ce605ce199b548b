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
