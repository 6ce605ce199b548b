import { signal } from '@preact/signals';
import type { Workspace } from '../../ui/workspace';
import type { Devices } from './devices';

/** Loads the devices with the sound, or when the user looks for them. */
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
