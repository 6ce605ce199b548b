import type { Packet } from '../audio/packet';
import { readLane } from '../engine/lanes';
import type { Assets } from '../graph/value';
import { isSwitch, lanesOf, LOOKS, SETTING_ENTRIES } from '../library/screen-settings';
import { DEFAULTS, type ScopeOptions } from '../scope/options';

/** Values by lane, which take the place of the patch's. */
export type Overrides = Readonly<Record<string, number>>;

/**
 * The scope's options for a packet. What the patch does not give comes from its look, or returns to the
 * scope's default. The packet's view is used unless the patch names one.
 */
export function screenOptions(
  { view, lanes }: Pick<Packet, 'view' | 'lanes'>,
  assets?: Assets,
  overrides?: Overrides,
): ScopeOptions {
  const read = (lane: string): number => overrides?.[lane] ?? readLane(lanes, lane) ?? NaN;
  const look: ScopeOptions | undefined = Object.values(LOOKS)[read('look')];
  const options: Record<string, unknown> = { ...DEFAULTS, ...look, ...assets, view };
  for (const [name, setting] of SETTING_ENTRIES) {
    const names = lanesOf(name, setting);
    if (names.length === 3) {
      const parts = names.map(read);
      if (parts.every(Number.isFinite)) options[name] = parts;
    } else if (name !== 'look') {
      for (const lane of names) {
        const value = read(lane);
        if (!Number.isFinite(value)) continue;
        if ('words' in setting) options[lane] = setting.words[value] ?? options[lane];
        else if (isSwitch(setting)) options[lane] = value >= 0.5;
        else options[lane] = Math.min(Math.max(value, setting.least ?? setting.range[0]), setting.range[1]);
      }
    }
  }
  if (options.view === 'auto') options.view = view;
  return options;
}

/** Seconds of the past that go to make a picture: 100 time constants of the phosphor, or a sweep, from 2 to 30. */
export const memoryOf = ({ persistence = 0, timebase = 0 }: ScopeOptions): number =>
  Math.min(Math.max(100 * persistence, 10 * timebase, 2), 30);
