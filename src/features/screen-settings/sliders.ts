import { amountOf, valueOf } from '../../editor/controls/literal';
import type { SettingName } from '../../library/screen-settings';
import { spellSeconds } from '../../ui/scale-labels';

/** A slider of the panel. It moves between stops, so that what it writes is round. */
export interface Knob {
  readonly label: string;
  readonly stops: readonly number[];
  readonly show: (value: number) => string;
}

const round = (value: number): number => Number(value.toPrecision(6));

const evenly = (low: number, high: number, step: number): number[] =>
  Array.from({ length: Math.round((high - low) / step) + 1 }, (_, n) =>
    round((Math.round(low / step) + n) * step),
  );

/** The same steps in each decade. */
const byRatio = (
  low: number,
  high: number,
  steps = [1, 1.2, 1.5, 1.8, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8],
): number[] =>
  evenly(-5, 2, 1)
    .flatMap((power) => steps.map((step) => round(step * 10 ** power)))
    .filter((value) => value >= low && value <= high);

const plain = (value: number): string => String(Number(value.toPrecision(3))).replace('-', '−');
const orOff = (value: number): string => (value === 0 ? 'off' : plain(value));
const signed = (value: number): string => (value > 0 ? '+' : '') + plain(value);
const share = (label: string): Knob => ({ label, stops: evenly(0, 1, 0.05), show: orOff });

export const KNOBS = {
  intensity: { label: 'Intensity', stops: byRatio(0.1, 20), show: plain },
  focus: { label: 'Focus', stops: byRatio(0.001, 0.04), show: plain },
  persistence: { label: 'Persistence', stops: byRatio(0.002, 5), show: spellSeconds },
  glow: { label: 'Glow', stops: evenly(0, 2, 0.05), show: orOff },
  exposure: { label: 'Exposure', stops: evenly(-3, 3, 0.1), show: signed },
  hue: {
    label: 'Hue',
    stops: evenly(-180, 180, 5).map((degrees) => valueOf(degrees, 'deg')),
    show: (value) => `${signed(amountOf(value, 'deg'))}°`,
  },
  z: share('Blanking (z)'),
  graticule: { label: 'Graticule', stops: [0, ...byRatio(0.3, 8)], show: orOff },
  curvature: share('Curvature'),
  vignette: share('Vignette'),
  scanlines: share('Scanlines'),
  reflection: share('Reflection'),
  fire: { label: 'Fire', stops: evenly(0, 1.5, 0.05), show: orOff },
  water: share('Water'),
  edges: share('Edges'),
  tear: share('Tear'),
  timebase: {
    label: 'Time/div',
    stops: [0, ...byRatio(1e-5, 2, [1, 2, 5])],
    show: (value) => (value === 0 ? 'auto' : spellSeconds(value)),
  },
  gain: { label: 'Gain', stops: byRatio(0.1, 20), show: (value) => `×${plain(value)}` },
  offset: { label: 'Offset', stops: evenly(-1, 1, 0.02), show: signed },
} satisfies Partial<Record<SettingName, Knob>>;
