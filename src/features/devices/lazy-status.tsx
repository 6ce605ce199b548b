import type { VNode } from 'preact';
import { NOT_LOADED } from '../../ui/notice';
import { useLazy } from '../../ui/use-lazy';
import type { Workspace } from '../../ui/workspace';
import type { DeviceLoader } from './loader';

/** Loads the devices' status when there can first be any: with the devices, or for a patch that listens. */
export function LazyDeviceStatus({ patch, playback, loader }: Workspace & { loader: DeviceLoader }): VNode {
  const devices = loader.devices.value;
  const needed = Boolean(devices ?? patch.loaded.value?.program.listens);
  const part = useLazy(needed, () => loader.load().then(() => import('./status')));
  return (
    <div role="status" aria-label="Devices">
      {part === 'lost' && <p class="notice error">{NOT_LOADED.text}</p>}
      {typeof part === 'object' && devices && <part.DeviceStatus sound={playback.output} devices={devices} />}
    </div>
  );
}
