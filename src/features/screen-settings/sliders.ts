import { amountOf, valueOf } from '../../editor/controls/literal';
import { type Amount, SETTING_ENTRIES, type SettingName } from '../../library/screen-settings';
import { spellSeconds } from '../../ui/scale-labels';

/** A slider of the panel. It moves between stops, so that what it writes is round. */
export interface SliderStops {
  readonly stops: readonly number[];
  readonly show: (value: number) => string;
}

const round = (value: number): number => Number(value.toPrecision(6));

const evenly = (low: number, high: number, step: number): number[] =>
  Array.from({ length: Math.round((high - low) / step) + 1 }, (_, n) =>
    round((Math.round(low / step) + n) * step),
  );

/** The same steps in each decade, and only three where there are many decades. */
function byRatio(low: number, high: number): number[] {
  const steps = high / low > 1e4 ? [1, 2, 5] : [1, 1.2, 1.5, 1.8, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8];
  return evenly(-5, 2, 1)
    .flatMap((power) => steps.map((step) => round(step * 10 ** power)))
    .filter((value) => value >= low && value <= high);
}

const plain = (value: number): string => String(Number(value.toPrecision(3))).replace('-', '−');
const signed = (value: number): string => (value > 0 ? '+' : '') + plain(value);

function scaleOf(
  name: SettingName,
  kind: string,
  [low, high, step]: NonNullable<Amount['slider']>,
): SliderStops {
  const stops =
    typeof step === 'number' ? evenly(low, high, step) : [...(step ? [0] : []), ...byRatio(low, high)];
  if (kind === 'radians')
    return {
      stops: stops.map((degrees) => valueOf(degrees, 'deg')),
      show: (value) => `${signed(amountOf(value, 'deg'))}°`,
    };
  if (low < 0) return { stops, show: signed };
  const timed = kind.startsWith('seconds');
  const spell = timed ? spellSeconds : (value: number) => (name === 'gain' ? '×' : '') + plain(value);
  return {
    stops,
    show: (value) => (value === 0 && stops[0] === 0 ? (timed ? 'auto' : 'off') : spell(value)),
  };
}

/** For each setting that has a slider. */
export const SCALES: Partial<Record<SettingName, SliderStops>> = Object.fromEntries(
  SETTING_ENTRIES.flatMap(([name, setting]) =>
    'kind' in setting && setting.slider ? [[name, scaleOf(name, setting.kind, setting.slider)]] : [],
  ),
);
