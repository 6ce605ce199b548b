import { computed, signal } from '@preact/signals';

export type DeviceList = readonly MediaDeviceInfo[];

/** Missing on a page that is not secure. */
export function mediaDevices(): MediaDevices | undefined {
  return navigator.mediaDevices;
}

/** The sound devices that the browser will name. Until the page may use a microphone, that is none. */
export class DeviceWatcher {
  private readonly all = signal<DeviceList>([]);
  readonly inputs = computed(() => named(this.all.value, 'audioinput'));
  readonly outputs = computed(() => named(this.all.value, 'audiooutput'));

  /** `onChange` is called when something has been plugged in or out, with the lists as they were. */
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
 * Whether `id` may now stand for other hardware. '' is the system's default, which any device that comes or
 * goes may have moved. So may any change at all, where the browser names nothing.
 */
export function mayHaveMoved(id: string, before: DeviceList, after: DeviceList): boolean {
  const describe = (devices: DeviceList): string =>
    devices
      .filter(({ deviceId }) => !id || deviceId === id)
      .map(({ deviceId, label }) => `${deviceId} ${label}`)
      .join('\n');
  return before.length === 0 || describe(before) !== describe(after);
}
