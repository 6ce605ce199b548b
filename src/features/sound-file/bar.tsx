import type { VNode } from 'preact';
import { useLazy } from '../../ui/use-lazy';
import type { Workspace } from '../../ui/workspace';
import type { SoundFilePlayer } from './player';

/** The controls of a sound file, while one is playing. They load with the first. */
export function SoundFileBar({
  player,
  ...workspace
}: Workspace & { player: SoundFilePlayer }): VNode | null {
  const openFile = player.file.value;
  // Without them there would be no way back.
  const part = useLazy(Boolean(openFile), () => import('./controls').catch(() => player.close()));
  return openFile && typeof part === 'object' ? (
    <part.SoundFileControls {...workspace} player={player} openFile={openFile} />
  ) : null;
}
