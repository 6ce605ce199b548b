// Timing functions (CSS Easing 2). SMIL's keySplines are the same Bézier curves.
import { numberOf } from '../css/quantities';
import { complete, type CssValue, type CssValues, isCall, only, split, wordOf } from '../css/values';
import { lastAtOrBefore } from './track';

/** From a share of the time to a share of the way. `waiting` is for an animation that has yet to begin. */
export type Easing = (share: number, waiting?: boolean) => number;

const HALVINGS = 24;

const cubic = (first: number, second: number, t: number): number =>
  3 * (1 - t) * t * ((1 - t) * first + t * second) + t ** 3;

/** Nothing, unless there are two control points, each within the span of time. */
export function bezier(controls: readonly number[] | undefined): Easing | undefined {
  const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = controls ?? [];
  if (controls?.length !== 4 || Math.min(x1, x2) < 0 || Math.max(x1, x2) > 1) return undefined;
  return (share) => {
    if (share <= 0 || share >= 1) return share;
    let t = 0.5;
    for (let i = 2; i < HALVINGS; i++) t += (cubic(x1, x2, t) < share ? 1 : -1) / 2 ** i;
    return cubic(y1, y2, t);
  };
}

function steps(count = 0, position = 'end'): Easing | undefined {
  const jumps = count + Number(position === 'jump-both') - Number(position === 'jump-none');
  if (!Number.isInteger(count) || Math.min(count, jumps) < 1) return undefined;
  if (!/^((jump-)?(start|end)|jump-(both|none))$/.test(position)) return undefined;
  const first = Number(/start|both/.test(position));
  return (share, waiting) => {
    const taken = waiting ? Math.ceil(share * count) - 1 : Math.floor(share * count + 1e-9);
    return Math.min(Math.max(taken + first, 0), jumps) / jumps;
  };
}

/** The inside of linear(). Stops that have no place are spread evenly between those that do. */
function piecewise(inside: CssValues): Easing | undefined {
  const stops = split(inside).flatMap((stop) => {
    const places = stop.filter(({ text }) => text === '%').map(({ number }) => number / 100);
    const level = numberOf(stop.find(({ text }) => text !== '%')) ?? NaN;
    return (places.length > 0 ? places : [undefined]).map((place) => ({ level, place }));
  });
  if (stops.length < 2 || stops.some(({ level }) => Number.isNaN(level))) return undefined;
  const places = [stops[0]!.place ?? 0];
  stops.forEach(({ place }, i) => {
    const given = place ?? (i === stops.length - 1 ? 1 : undefined);
    if (i === 0 || given === undefined) return;
    const [from, count] = [places.at(-1)!, i + 1 - places.length];
    for (let k = 1; k <= count; k++) places.push(from + (Math.max(given - from, 0) * k) / count);
  });
  return (share) => {
    const i = Math.min(Math.max(lastAtOrBefore(places, share), 0), stops.length - 2);
    const [from, to, span] = [stops[i]!.level, stops[i + 1]!.level, places[i + 1]! - places[i]!];
    return span > 0 ? from + ((to - from) * (share - places[i]!)) / span : to;
  };
}

export const EASE = bezier([0.25, 0.1, 0.25, 1])!;

const NAMED = new Map(
  Object.entries<Easing | undefined>({
    linear: (share) => share,
    ease: EASE,
    'ease-in': bezier([0.42, 0, 1, 1]),
    'ease-out': bezier([0, 0, 0.58, 1]),
    'ease-in-out': bezier([0.42, 0, 0.58, 1]),
    'step-start': steps(1, 'start'),
    'step-end': steps(1),
  }),
);

export function easingOf(value: CssValue | undefined): Easing | undefined {
  if (value?.kind !== 'function') return NAMED.get(wordOf(value));
  const given = split(value.inside).map(only);
  if (isCall(value, 'cubic-bezier')) return bezier(complete(given.map((each) => numberOf(each))));
  if (isCall(value, 'steps')) return steps(numberOf(given[0]), given[1]?.text);
  return isCall(value, 'linear') ? piecewise(value.inside) : undefined;
}
