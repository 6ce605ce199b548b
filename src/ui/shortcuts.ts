export type Shortcut = 'apply' | 'stop' | 'toggle-code';

type Keystroke = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

const APPLE = /Mac|iPhone|iPad/;

/** How a shortcut is written for people, and for `aria-keyshortcuts`. */
export function keysOf(shortcut: Shortcut): { readonly label: string; readonly aria: string } {
  const key = { apply: 'Enter', stop: '.', 'toggle-code': 'Shift+H' }[shortcut];
  return APPLE.test(navigator.userAgent)
    ? { label: `Cmd+${key}`, aria: `Meta+${key}` }
    : { label: `Ctrl+${key}`, aria: `Control+${key}` };
}

export function shortcutFor({
  key,
  code,
  ctrlKey,
  metaKey,
  altKey,
  shiftKey,
}: Keystroke): Shortcut | undefined {
  const command = ctrlKey || metaKey;
  // Shift+Enter belongs to the editor. Ctrl and Alt together are AltGr, which types characters.
  if (key === 'Enter') return command !== altKey && !shiftKey ? 'apply' : undefined;
  if (!command || altKey) return undefined;

  // A layout in another script is known by where its keys lie.
  const foreign = /^(?!\p{Script=Latin})\p{Letter}$/u.test(key);
  // On AZERTY a full stop is Shift+";", and with Cmd down macOS reports the key without its Shift.
  const azerty = shiftKey && key === ';' && code === 'Comma';
  if (key === '.' || azerty || (foreign && code === 'Period' && !shiftKey)) return 'stop';
  if (shiftKey && (key.toLowerCase() === 'h' || (foreign && code === 'KeyH'))) return 'toggle-code';
  return undefined;
}

/** Listens in the capture phase, ahead of Monaco. A shortcut with no action is left alone. */
export function listenForShortcuts(actions: Partial<Record<Shortcut, () => void>>): () => void {
  const listener = (event: KeyboardEvent): void => {
    // A browser that fills in a form sends key events with no key.
    const shortcut = event instanceof KeyboardEvent && !event.isComposing ? shortcutFor(event) : undefined;
    const action = shortcut && actions[shortcut];
    if (!action || (shortcut === 'apply' && inEditorField(event.target))) return;
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat) action();
  };
  addEventListener('keydown', listener, { capture: true });
  return () => removeEventListener('keydown', listener, { capture: true });
}

/** Find, replace and rename have their own uses for Enter with a modifier. */
function inEditorField(target: EventTarget | null): boolean {
  return target instanceof Element && target.matches('.find-widget *, .rename-box *');
}
