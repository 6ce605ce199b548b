import type { VNode } from 'preact';
import { DeviceMenu } from './device-menu';
import type { Devices } from './devices';

export function InputSection({ devices: { input, watcher } }: { devices: Devices }): VNode {
  const watching = input.watching.value;
  const inputs = watcher.inputs.value;
  return (
    <>
      <h3>Microphone or line in</h3>
      <button type="button" class="action" onClick={() => (watching ? input.close() : input.open('watch'))}>
        {watching ? 'Stop watching' : 'Open the microphone and watch it'}
      </button>
      {(inputs.length > 0 || input.chosen.value) && (
        <DeviceMenu
          name="Input device"
          devices={inputs}
          chosen={input.chosen.value}
          onChoose={(id) => input.choose(id)}
        />
      )}
      <p class="hint">
        Your patch stays as it is, and the Screen settings apply. To play with the input in a patch, write{' '}
        <code>mic()</code>.
      </p>
    </>
  );
}
