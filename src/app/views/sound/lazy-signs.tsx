import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Instrument } from '../../instrument';
import type { Signs } from './signs';

/** Loads the signs when there can first be any: with the devices, or for a patch that listens. */
export function LazySigns({ instrument }: { instrument: Instrument }): VNode {
  const { amplifier, patch } = instrument;
  const loaded = useSignal<typeof Signs | 'lost' | undefined>(undefined);
  const devices = amplifier.devices.value;
  const needed = Boolean(devices ?? patch.loaded.value?.program.listens);
  useEffect(() => {
    if (!needed) return;
    Promise.all([import('./signs'), amplifier.loadDevices()]).then(
      ([module]) => (loaded.value = module.Signs),
      () => (loaded.value = 'lost'),
    );
  }, [amplifier, loaded, needed]);

  const Loaded = loaded.value;
  return (
    <div role="status" aria-label="Devices">
      {Loaded === 'lost' && (
        <p class="notice error">Part of the page could not be loaded. Check the connection, then reload.</p>
      )}
      {typeof Loaded === 'function' && devices && <Loaded instrument={instrument} devices={devices} />}
    </div>
  );
}
