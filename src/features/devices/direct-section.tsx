import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { INK } from '../../editor/appearance';
import type { Devices } from './devices';
import type { OutputDevice } from './output';

export function DirectSection({ devices: { output, pattern } }: { devices: Devices }): VNode {
  const warning = useSignal(false);
  const toggle = useRef<HTMLButtonElement>(null);
  const [direct, showing] = [output.direct.value, pattern.showing.value];
  const answer = (agreed: boolean): void => {
    warning.value = false;
    toggle.current?.focus();
    if (agreed) output.setDirect(true);
  };
  return (
    <>
      <h3>A real oscilloscope</h3>
      <div class="action-pair">
        <button
          ref={toggle}
          type="button"
          class="action"
          aria-pressed={direct}
          onClick={() => (direct ? output.setDirect(false) : (warning.value = !warning.value))}
        >
          Direct mode
        </button>
        <button
          type="button"
          class="action"
          aria-pressed={showing}
          onClick={() => (showing ? pattern.leave() : pattern.show())}
        >
          Test pattern
        </button>
      </div>
      {warning.value ? (
        <Warning onAnswer={answer} />
      ) : (
        <p class="hint">
          Direct mode sends the samples out untouched, with DC and at full level:{' '}
          <b style={{ color: INK.x }}>X</b> on the left channel and <b style={{ color: INK.y }}>Y</b> on the
          right.
        </p>
      )}
      {direct && <Brightness output={output} />}
    </>
  );
}

/** The focus goes to Cancel, so that pressing Enter twice does not turn direct mode on. */
function Warning({ onAnswer }: { onAnswer: (agreed: boolean) => void }): VNode {
  const cancel = useRef<HTMLButtonElement>(null);
  const id = useId();
  useLayoutEffect(() => cancel.current?.focus(), []);
  return (
    <div
      class="notice warning direct-warning"
      role="alertdialog"
      aria-label="Direct mode"
      aria-describedby={id}
    >
      <p id={id}>
        <b>Unplug headphones and speakers.</b>
        The volume control is bypassed. Full level can harm your hearing, and DC can burn out a loudspeaker.
      </p>
      <div class="action-pair">
        <button ref={cancel} type="button" class="action" onClick={() => onAnswer(false)}>
          Cancel
        </button>
        <button type="button" class="action lit" onClick={() => onAnswer(true)}>
          Turn it on
        </button>
      </div>
    </div>
  );
}

function Brightness({ output: { channels, invertZ } }: { output: OutputDevice }): VNode | null {
  if (channels.value === undefined) return null;
  if (channels.value < 3)
    return <p class="hint">This device has no third channel, so brightness is not sent.</p>;
  return (
    <label class="hint tick">
      <input
        type="checkbox"
        checked={invertZ.value}
        onChange={({ currentTarget }) => (invertZ.value = currentTarget.checked)}
      />
      Brightness is on channel 3 of {channels.value}. Invert it
    </label>
  );
}
