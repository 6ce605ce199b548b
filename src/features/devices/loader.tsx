import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { NOT_LOADED } from '../../ui/notice';
import { useLazy } from '../../ui/use-lazy';
import type { Workspace } from '../../ui/workspace';
import type { Devices } from './devices';

/** Loads the devices' code when the sound starts, or when the user opens the Sound panel. */
export class DeviceLoader {
  readonly devices = signal<Devices | undefined>(undefined);

  constructor(private readonly workspace: Workspace) {
    workspace.playback.output.prepare = async (speakers) => (await this.load()).attach(speakers);
  }

  async load(): Promise<Devices> {
    const { Devices } = await import('./devices');
    return (this.devices.value ??= new Devices(this.workspace));
  }
}

/** Loads the devices' status only once there can be any: when the devices have loaded, or the patch uses `mic()`. */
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
