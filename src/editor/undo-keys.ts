import type { OpenDocument } from '../document/document';

/** Undoes on Ctrl+Z or Cmd+Z, and redoes with Shift or on Ctrl+Y, where `applies` allows. Returns what stops it. */
export function listenForUndo(
  target: Window | HTMLElement,
  doc: Pick<OpenDocument, 'travel'>,
  applies: (event: KeyboardEvent) => boolean,
): () => void {
  const listener = (event: Event): void => {
    // A browser that fills in a form sends key events with no key.
    if (!(event instanceof KeyboardEvent) || event.isComposing) return;
    const { key, code, ctrlKey, metaKey, altKey, shiftKey } = event;
    // On a layout with no Latin letters, the key's place says which it is.
    const letter = (key > '\x7f' ? code.replace('Key', '') : key).toLowerCase();
    if (!(ctrlKey || metaKey) || altKey || !(letter === 'z' || (letter === 'y' && ctrlKey))) return;
    if (!applies(event)) return;
    event.preventDefault();
    event.stopPropagation();
    doc.travel(letter === 'y' || shiftKey ? 'redo' : 'undo');
  };
  target.addEventListener('keydown', listener, true);
  return () => target.removeEventListener('keydown', listener, true);
}
