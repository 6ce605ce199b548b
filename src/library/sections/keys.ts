// Key frames.
import { clamp, div, lerp, sub, unchanged } from '../../graph/arithmetic';
import { pickSignal, search } from '../../graph/choice';
import { travels } from '../../graph/cycle';
import { areNumbers, blend, type Shape } from '../../graph/point';
import { signal, type Signal, valueOf } from '../../graph/signal';
import { crossfade, CURVES } from '../kernels/blending';
import { cutBetween } from '../kernels/cuts';
import { litWhere } from '../kernels/jumps';

export const KEY_CURVES = {
  linear: (part: Signal): Signal => part,
  step: (): Signal => signal(0),
  ...CURVES,
};
export type Curve = keyof typeof KEY_CURVES;

interface Keys {
  readonly at: readonly number[];
  readonly values: readonly Shape[];
  /** One for each span between two keys. */
  readonly curves: readonly Curve[];
}

const pickNumber = (numbers: readonly number[], index: Signal): Signal =>
  pickSignal(numbers.map(signal), index);

/** Between the values at `index` and the next. Numbers that are fixed are looked up, which costs the same however many there are. */
function between(values: readonly Shape[], index: Signal, amount: Signal): Shape {
  const faded = crossfade(values, index, amount);
  const lookUp = (signals: readonly Signal[], otherwise: Signal): Signal =>
    signals.every((each) => valueOf(each) !== undefined)
      ? lerp(pickSignal(signals, index), pickSignal([...signals.slice(1), signals.at(-1)!], index), amount)
      : otherwise;
  if (areNumbers(values)) return lookUp(values, faded as Signal);
  return blend([faded, ...values], ([own, ...signals], channel) =>
    channel === 'lit' ? own! : lookUp(signals, own!),
  );
}

function interpolated(position: Signal, { at, values, curves }: Keys): Shape {
  if (at.length === 1) return values[0]!;
  const index = search(at.map(signal), position);
  // After the last key the span has no end, so its part stays at 0.
  const spans = at.map((place, i) => (at[i + 1] ?? Infinity) - place);
  const part = clamp(div(sub(position, pickNumber(at, index)), pickNumber(spans, index)), 0, 1);
  const kinds = [...new Set(curves)];
  const kind = pickNumber(
    [...curves, curves[0]!].map((name) => kinds.indexOf(name)),
    index,
  );
  return between(
    values,
    index,
    pickSignal(
      kinds.map((name) => KEY_CURVES[name](part)),
      kind,
    ),
  );
}

/** A step from one point to another is a jump of the beam. */
export function keyed(position: Signal, keys: Keys): Shape {
  const { at, values, curves } = keys;
  if (areNumbers(values) || !curves.includes('step')) return interpolated(position, keys);
  const firsts = at.map((_, i) => i).filter((i) => i === 0 || curves[i - 1] === 'step');
  const index = search(
    firsts.map((i) => signal(at[i]!)),
    position,
  );
  if (!travels) return litWhere(interpolated(position, keys), unchanged(index));
  const unbroken = firsts.map((first, i) => {
    const end = firsts[i + 1] ?? at.length;
    return interpolated(position, {
      at: at.slice(first, end),
      values: values.slice(first, end),
      curves: curves.slice(first, end - 1),
    });
  });
  return cutBetween(unbroken, index);
}
