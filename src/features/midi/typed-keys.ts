import type { Signal } from '@preact/signals';
import type { Playback } from '../../playback/playback';

/** From C up, by their places, so that they lie as a piano's do on any layout. */
const KEYS = [...Array.from('AWSEDFTGYHUJKOLP', (letter) => `Key${letter}`), 'Semicolon'];
const OCTAVE_KEYS: Readonly<Record<string, number>> = { KeyZ: -1, KeyX: 1 };
const OCTAVES = [0, 7] as const;
const VELOCITY = 0.8;
const TAKES_TEXT = 'input:not([type=range], [type=checkbox]), textarea, select, .monaco-editor';

/** Makes the computer's keyboard a piano, wherever typing means nothing else. Returns what undoes it. */
export function playTypedKeys(playback: Pick<Playback, 'sendInput'>, octave: Signal<number>): () => void {
  const down = new Map<string, number>();
  const lift = (code: string, time?: number): void => {
    if (down.has(code)) playback.sendInput({ kind: 'release', note: down.get(code)! }, time);
    down.delete(code);
  };
  const liftAll = (): void => down.forEach((_, code) => lift(code));
  const press = (event: KeyboardEvent): void => {
    const { code, target, repeat, ctrlKey, metaKey, altKey } = event;
    if (repeat || ctrlKey || metaKey || altKey || (target instanceof Element && target.closest(TAKES_TEXT)))
      return;
    octave.value = Math.min(Math.max(octave.value + (OCTAVE_KEYS[code] ?? 0), OCTAVES[0]), OCTAVES[1]);
    if (!KEYS.includes(code)) return;
    event.preventDefault();
    down.set(code, 12 * (octave.value + 1) + KEYS.indexOf(code));
    playback.sendInput({ kind: 'press', note: down.get(code)!, velocity: VELOCITY }, event.timeStamp);
  };

  const listening = new AbortController();
  const { signal } = listening;
  addEventListener('keydown', press, { signal });
  addEventListener('keyup', ({ code, timeStamp }) => lift(code, timeStamp), { signal, capture: true });
  addEventListener('blur', liftAll, { signal });
  return () => {
    listening.abort();
    liftAll();
  };
}
