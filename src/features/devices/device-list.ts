import { computed, signal } from '@preact/signals';

export type DeviceList = readonly MediaDeviceInfo[];

/** Undefined on a page that is not secure, whatever TypeScript's types say. */
export function mediaDevices(): MediaDevices | undefined {
  return navigator.mediaDevices;
}

/** Lists the sound devices that the browser names. It names none until the page may use a microphone. */
export class DeviceWatcher {
  private readonly all = signal<DeviceList>([]);
  readonly inputs = computed(() => named(this.all.value, 'audioinput'));
  readonly outputs = computed(() => named(this.all.value, 'audiooutput'));

  /** `onChange` is called when a device has been plugged in or out, with the lists from before the change. */
  constructor(onChange: (inputs: DeviceList, outputs: DeviceList) => void) {
    mediaDevices()?.addEventListener('devicechange', () => {
      const [inputs, outputs] = [this.inputs.peek(), this.outputs.peek()];
      void this.refresh().then(() => onChange(inputs, outputs));
    });
    void this.refresh();
  }

  async refresh(): Promise<void> {
    this.all.value =
      (await mediaDevices()
        ?.enumerateDevices()
        .catch(() => [])) ?? [];
  }
}

function named(devices: DeviceList, kind: MediaDeviceKind): DeviceList {
  return devices.filter((device) => device.kind === kind && device.deviceId);
}

/**
 * Whether `id` may now refer to different hardware. The id '' is the system's default, which can change whenever any device comes or goes. If the
 * browser names no devices, every change counts.
 */
export function mayHaveChanged(id: string, before: DeviceList, after: DeviceList): boolean {
  const describe = (devices: DeviceList): string =>
    devices
      .filter(({ deviceId }) => !id || deviceId === id)
      .map(({ deviceId, label }) => `${deviceId} ${label}`)
      .join('\n');
  return before.length === 0 || describe(before) !== describe(after);
}

export const kilohertz = (hertz: number): string => `${hertz / 1000}\u00a0kHz`;
