import type { VNode } from 'preact';
import { readsMidi } from '../../playback/inputs-read';
import { tokenize } from '../../syntax/tokens';
import { NOT_LOADED } from '../../ui/notice';
import { useLazy } from '../../ui/use-lazy';
import type { Workspace } from '../../ui/workspace';

/** A slider's tie to a knob is in the text, and not in the program. */
const tiesKnobs = (text: string): boolean =>
  text.includes('cc') &&
  tokenize(text).some((token, i, all) => token.text === 'cc' && all[i + 1]?.text === ':');

/** Loads MIDI for a patch that is played from it. */
export function LazyMidiStatus(workspace: Workspace): VNode | null {
  const loaded = workspace.patch.loaded.value;
  const played =
    readsMidi(loaded?.program) ||
    [loaded?.text ?? '', ...(loaded?.program.texts?.values() ?? [])].some(tiesKnobs);
  const part = useLazy(played, () => import('./views'));
  if (!played || !part) return null;
  return part === 'lost' ? <p class="notice error">{NOT_LOADED.text}</p> : <part.MidiStatus {...workspace} />;
}
