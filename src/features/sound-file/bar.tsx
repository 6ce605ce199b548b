import type { VNode } from 'preact';
import type { Instrument } from '../../playback/playback';
import { useLazy } from '../../ui/use-lazy';

/** The controls of a sound file, while one is playing. They load with the first. */
export function SoundFileBar({ instrument }: { instrument: Instrument }): VNode | null {
  const openFile = instrument.tape.openFile.value;
  // Without them there would be no way back.
  const part = useLazy(Boolean(openFile), () => import('./controls').catch(() => instrument.tape.eject()));
  return openFile && typeof part === 'object' ? (
    <part.SoundFileControls instrument={instrument} openFile={openFile} />
  ) : null;
}
