import type { Packet } from '../audio/packet';
import { DEFAULTS, type ScopeOptions } from '../scope/options';

/** A patch's settings are signals and may swing anywhere, but the scope refuses what is out of range. */
const RANGES = {
  persistence: [1e-4, Infinity],
  focus: [1e-4, 1],
  intensity: [0, Infinity],
  glow: [0, Infinity],
  z: [0, 1],
} as const;

type Setting = keyof typeof RANGES;

/** The scope's options for a packet. What the patch does not give returns to the scope's default. */
export function screenOptions(packet: Pick<Packet, 'view' | 'screenNames' | 'screenValues'>): ScopeOptions {
  const options: ScopeOptions = { view: packet.view };
  for (const name of Object.keys(RANGES) as Setting[]) {
    const [low, high] = RANGES[name];
    const value = packet.screenValues[packet.screenNames.indexOf(name)] ?? NaN;
    options[name] = Number.isFinite(value) ? Math.min(Math.max(value, low), high) : DEFAULTS[name];
  }
  return options;
}
