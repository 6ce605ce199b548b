import type { Packet } from '../audio/packet';
import { readLane } from '../engine/lanes';
import type { Assets } from '../graph/value';
import { type Amount, type Choice, LOOKS, SCREEN_SETTINGS, SWITCH } from '../library/screen-settings';
import { DEFAULTS, type ScopeOptions } from '../scope/options';

const { offset, camera, gaze, sky, ...SINGLE } = SCREEN_SETTINGS;
const TRIPLES = Object.keys({ camera, gaze, sky });
/** By the names that they travel under, which but for `look` are those of the scope's options. */
const SETTINGS: Readonly<Record<string, Amount | Choice>> = { ...SINGLE, offsetX: offset, offsetY: offset };
/** A signal may swing to 0, but the scope refuses a spot or a glow of no size. */
const FLOORS: Readonly<Record<string, number>> = { focus: 1e-4, persistence: 1e-4 };
const { upsample: _, ...STANDARD } = DEFAULTS;
const BY_LOOK = Object.values(LOOKS satisfies Record<string, ScopeOptions>).map((look) => ({
  ...STANDARD,
  ...look,
}));

/**
 * The scope's options for a packet. What the patch does not give comes from its look, or returns to the
 * scope's default. The packet's view is used unless the patch names one.
 */
export function screenOptions(
  { view, lanes }: Pick<Packet, 'view' | 'lanes'>,
  assets?: Assets,
): ScopeOptions {
  const look = BY_LOOK[readLane(lanes, 'look') ?? 0] ?? STANDARD;
  const options: Record<string, unknown> = { ...look, ...assets, view };
  lanes.names.forEach((name, index) => {
    const [setting, value] = [SETTINGS[name], lanes.values[index]!];
    if (!setting || name === 'look' || !Number.isFinite(value)) return;
    if ('words' in setting) options[name] = setting.words[value] ?? options[name];
    else if (setting === SWITCH) options[name] = value >= 0.5;
    else options[name] = Math.min(Math.max(value, FLOORS[name] ?? setting.range[0]), setting.range[1]);
  });
  for (const name of TRIPLES) {
    const parts = ['X', 'Y', 'Z'].map((axis) => readLane(lanes, name + axis));
    if (parts.every(Number.isFinite)) options[name] = parts;
  }
  if (options.view === 'auto') options.view = view;
  return options;
}
