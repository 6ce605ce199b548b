import type { VNode } from 'preact';
import { readsMidi } from '../../playback/inputs-read';
import type { Instrument } from '../../playback/playback';
import { tokenize } from '../../syntax/tokens';
import { useLazy } from '../../ui/use-lazy';

/** A slider's tie to a knob is in the text, and not in the program. */
const tiesKnobs = (text: string): boolean =>
  text.includes('cc') &&
  tokenize(text).some((token, i, all) => token.text === 'cc' && all[i + 1]?.text === ':');

/** Loads the signs when there can first be any: with the devices, or for a patch that listens or is played from MIDI. */
export function LazyDeviceStatus({ instrument }: { instrument: Instrument }): VNode {
  const { amplifier, patch } = instrument;
  const [devices, loaded] = [amplifier.devices.value, patch.loaded.value];
  const signs = useLazy(Boolean(devices ?? loaded?.program.listens), () =>
    amplifier.loadDevices().then(() => import('./status')),
  );
  const played = readsMidi(loaded?.program) || tiesKnobs(loaded?.text ?? '');
  const midi = useLazy(played, () => import('../midi/views'));
  return (
    <>
      <div role="status" aria-label="Devices">
        {(signs === 'lost' || midi === 'lost') && (
          <p class="notice error">Part of the page could not be loaded. Check the connection, then reload.</p>
        )}
        {typeof signs === 'object' && devices && (
          <signs.DeviceStatus instrument={instrument} devices={devices} />
        )}
      </div>
      {played && typeof midi === 'object' && <midi.MidiStatus instrument={instrument} />}
    </>
  );
}
