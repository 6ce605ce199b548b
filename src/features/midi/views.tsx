import type { VNode } from 'preact';
import { draggablesOf, titleOf } from '../../editor/controls/draggables';
import type { Workspace } from '../../ui/workspace';
import { controllerOf } from './knobs';
import { midiInputOf } from './midi-input';
import './midi.css';
import { mayOpen, type Ports, type PortsState } from './ports';

const STATES: Readonly<Record<PortsState, string>> = {
  closed: 'Not connected.',
  asking: 'Asking the browser…',
  open: 'No device is plugged in.',
  refused: 'The browser did not allow it. Allow MIDI in the site’s settings.',
  failed: 'The system could not open MIDI. Close other programs that use it, and try again.',
  unsupported: 'This browser offers no MIDI here.',
};

const statusOf = ({ state, names }: Ports): string => names.value.join(', ') || STATES[state.value];

/** Over the transport, for a patch that is played from MIDI. */
export function MidiStatus(workspace: Workspace): VNode {
  const { ports, playsNotes, octave } = midiInputOf(workspace);
  return (
    <p class="midi-status" role="status" aria-label="MIDI">
      <b>MIDI</b>{' '}
      {mayOpen(ports.state.value) && (
        <button type="button" class="notice-action" onClick={() => void ports.open()}>
          Connect
        </button>
      )}{' '}
      {ports.state.value !== 'closed' && statusOf(ports)}
      {playsNotes.value && (
        <span> Outside the code, keys A to L play from C{octave.value}. Z and X change the octave.</span>
      )}
    </p>
  );
}

export function MidiSection(workspace: Workspace): VNode {
  const midi = midiInputOf(workspace);
  const { ports, learning } = midi;
  const sliders = draggablesOf(workspace.patch).filter(({ kind, lock }) => kind === 'slider' && !lock);
  const learn = (key: string): void => {
    learning.value = learning.value === key ? undefined : key;
    void ports.open();
  };
  return (
    <>
      <h3>MIDI</h3>
      {mayOpen(ports.state.value) && (
        <button type="button" class="action" onClick={() => void ports.open()}>
          Connect MIDI devices
        </button>
      )}
      <p class="hint" role="status" aria-label="MIDI devices">
        {statusOf(ports)}
      </p>
      {sliders.map((draggable) => {
        const [controller, waiting] = [controllerOf(draggable), learning.value === draggable.key];
        const name = titleOf(draggable);
        return (
          <div key={draggable.key} class="chips midi-tie" role="group" aria-label={name}>
            <code>{name}</code>
            {controller !== undefined && (
              <button type="button" onClick={() => midi.tie(draggable.key, undefined)}>
                Forget cc {controller}
              </button>
            )}
            <button type="button" aria-pressed={waiting} onClick={() => learn(draggable.key)}>
              {waiting ? 'Turn a knob…' : 'Learn'}
            </button>
          </div>
        );
      })}
      <p class="hint">
        Any slider in the patch can learn a knob here. For notes, write <code>midi(…)</code>.
      </p>
    </>
  );
}
