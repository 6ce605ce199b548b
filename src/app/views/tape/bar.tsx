import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Instrument } from '../../instrument';
import type { TapeControls } from './controls';

/** The controls of a sound file, while one is playing. They load with the first. */
export function TapeBar({ instrument }: { instrument: Instrument }): VNode | null {
  const reel = instrument.tape.reel.value;
  const loaded = useSignal<typeof TapeControls | undefined>(undefined);
  useEffect(() => {
    if (!reel) return;
    import('./controls').then(
      (module) => (loaded.value = module.TapeControls),
      // Without them there would be no way back.
      () => instrument.tape.eject(),
    );
  }, [instrument, loaded, reel]);
  const Controls = loaded.value;
  return reel && Controls ? <Controls instrument={instrument} reel={reel} /> : null;
}
