// Ways to go from one value to the next.
import { add, cosTurns, equal, mul, pow, select, square, sub } from '../../graph/arithmetic';
import { areNumbers, blend, type Shape } from '../../graph/point';
import type { Signal } from '../../graph/signal';

/** Each takes 0 to 0 and 1 to 1. */
export const CURVES = {
  both: (part: Signal): Signal => mul(square(part), sub(3, mul(2, part))),
  in: (part: Signal): Signal => pow(part, 3),
  out: (part: Signal): Signal => sub(1, pow(sub(1, part), 3)),
  spring: (part: Signal): Signal => sub(1, mul(pow(sub(1, part), 3), cosTurns(mul(2.5, part)))),
};

/** Blends from the shape at the whole number `index` toward the next, by `amount`. Shapes with no weight cost almost nothing. */
export function crossfade(shapes: readonly Shape[], index: Signal, amount: Signal): Shape {
  const weights = shapes.map((_, i) =>
    add(mul(equal(index, i), sub(1, amount)), mul(equal(index, (i || shapes.length) - 1), amount)),
  );
  const weighed = (signals: readonly Signal[]): Signal =>
    signals
      .map((each, i) => select(weights[i]!, mul(weights[i]!, each), 0))
      .reduce((sum, next) => add(sum, next));
  if (areNumbers(shapes)) return weighed(shapes);
  return blend(shapes, (signals, channel) => {
    if (signals.every((each) => each === signals[0])) return signals[0]!;
    if (channel !== 'lit') return weighed(signals);
    return signals.map((each, i) => select(weights[i]!, each, 1)).reduce((all, next) => mul(all, next));
  });
}
