import type { VNode } from 'preact';
import type { DeviceList } from './device-list';

interface Props {
  readonly name: string;
  readonly devices: DeviceList;
  readonly chosen: string;
  readonly onChoose: (deviceId: string) => void;
}

/** Chromium lists the system's default again under these ids. */
const ALIASES = ['default', 'communications'];

export function DeviceMenu({ name, devices, chosen, onChoose }: Props): VNode {
  const real = devices.filter(({ deviceId }) => !ALIASES.includes(deviceId));
  const unlisted = chosen !== '' && !real.some(({ deviceId }) => deviceId === chosen);
  return (
    <label class="field">
      Device
      <select
        aria-label={name}
        value={chosen}
        onChange={({ currentTarget }) => onChoose(currentTarget.value)}
      >
        <option value="">System default</option>
        {real.map(({ deviceId, label }, index) => (
          <option key={deviceId} value={deviceId}>
            {label || `Device ${index + 1}`}
          </option>
        ))}
        {unlisted && (
          <option value={chosen}>{real.length > 0 ? 'Unplugged' : 'The one chosen before'}</option>
        )}
      </select>
    </label>
  );
}
