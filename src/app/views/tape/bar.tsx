import type { VNode } from 'preact';
import type { Instrument } from '../../instrument';
import { useLazy } from '../use-lazy';

/** The controls of a sound file, while one is playing. They load with the first. */
export function TapeBar({ instrument }: { instrument: Instrument }): VNode | null {
  const reel = instrument.tape.reel.value;
  // Without them there would be no way back.
  const part = useLazy(Boolean(reel), () => import('./controls').catch(() => instrument.tape.eject()));
  return reel && typeof part === 'object' ? <part.TapeControls instrument={instrument} reel={reel} /> : null;
}
