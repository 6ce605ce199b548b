import { type ReadonlySignal, useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { FIRST_PATCH } from '../../document/first-patch';
import type { Instrument } from '../../playback/playback';
import type { Reading } from '../../scope/views/viewer';
import { Tool } from '../../ui/tool';
import { Pad } from '../sketch/pad';
import { goToStep, tourKnown } from '../tour/state';
import './toolbar.css';

/** What lies along the top of the screen: the pencil, and for a newcomer the offer of a tour. It loads after the first picture. */
export function ScreenTools({
  instrument,
  reading,
}: {
  instrument: Instrument;
  reading: ReadonlySignal<Reading>;
}): VNode {
  const { patch } = instrument;
  const sketching = useSignal(false);
  if (sketching.value)
    return <Pad instrument={instrument} reading={reading} onDone={() => (sketching.value = false)} />;
  const offered = !tourKnown.value && patch.text.value === FIRST_PATCH;
  return (
    <div class={offered ? 'screen-bar' : 'screen-bar bare'}>
      <Tool name="Sketch" icon="pencil" hint="draw on the screen" onClick={() => (sketching.value = true)} />
      {offered && (
        <>
          <button type="button" class="tool onward" onClick={() => goToStep(patch, 0)}>
            Take the tour
          </button>
          <Tool name="No tour" icon="close" onClick={() => (tourKnown.value = true)} />
        </>
      )}
    </div>
  );
}
