import { mergeAlike } from './alike';
import { add, atMost, clamp, div, floor, less, max, min, mod, mul, select, sub } from './arithmetic';
import { spend } from './counters';
import { operate, table } from './fold';
import { areNumbers, blend, type Shape } from './point';
import { signal, type Signal, valueOf } from './signal';

/** Up to this many constants are quicker to compare than to look up. */
const SHORT = 4;
/** Of a cell. Rounding may put a position this far into the wrong one. */
const LEEWAY = 0.01;
/** Lengths whose ratio is this near 1 differ only by rounding. */
const EVEN = 1e-12;

function constantsOf(signals: readonly Signal[]): number[] | undefined {
  spend(signals.length / 4);
  const values = signals.map(valueOf);
  return values.every((value) => value !== undefined) ? values : undefined;
}

/** Finds one of `count` results by halving. The module skips the half that no sample is in. */
function bisect<Result>(
  count: number,
  leaf: (index: number) => Result,
  fork: (middle: number, below: Result, above: Result) => Result,
): Result {
  const between = (from: number, to: number): Result => {
    const middle = (from + to) >> 1;
    return middle === from ? leaf(from) : fork(middle, between(from, middle), between(middle, to));
  };
  return between(0, count);
}

/** The signal at a whole `index` within the list. */
export function pickSignal(
  signals: readonly Signal[],
  index: Signal,
  operation: 'select' | 'slot' = 'select',
): Signal {
  const values = constantsOf(signals);
  if (values?.every((value) => value === values[0])) return signals[0]!;
  if (values && values.length > SHORT) return table(values, index);
  const merged = signals.length > SHORT && mergeAlike(signals, (constants) => pickSignal(constants, index));
  if (merged) return merged;
  return bisect(
    signals.length,
    (i) => signals[i]!,
    (middle, below, above) => operate(operation, less(index, middle), below, above),
  );
}

export function pickShape(shapes: readonly Shape[], index: Signal, operation?: 'select' | 'slot'): Shape {
  const pick = (signals: readonly Signal[]): Signal => pickSignal(signals, index, operation);
  return areNumbers(shapes) ? pick(shapes) : blend(shapes, pick);
}

/** Any number as an index: rounded down, and wrapped. */
export const wrapIndex = (index: Signal, length: number): Signal => mod(floor(index), length);

/** The index of the last of the rising `thresholds` that `position` has reached. */
export function search(thresholds: readonly Signal[], position: Signal): Signal {
  const values = constantsOf(thresholds);
  if (!values || values.length <= SHORT) {
    return bisect(thresholds.length, signal, (middle, below, above) =>
      select(less(position, thresholds[middle]!), below, above),
    );
  }
  // A grid says where to begin, so that the halving has only the thresholds of one cell to go through.
  const [first, last, cells] = [values[0]!, values.at(-1)!, 2 * values.length];
  const scale = cells / (last - first);
  const gridded = scale > 0 && scale < Infinity;
  const reached = (cell: number, from: number): number => {
    let index = from;
    while (index + 1 < values.length && (values[index + 1]! - first) * scale <= cell) index++;
    return index;
  };
  const starts = [0];
  let most = gridded ? 0 : values.length - 1;
  for (let cell = 0; gridded && cell <= cells; cell++) {
    starts[cell] = reached(cell - LEEWAY, starts.at(-1)!);
    most = Math.max(most, reached(cell + 1 + LEEWAY, starts[cell]!) - starts[cell]!);
  }
  const size = 2 ** Math.ceil(Math.log2(most + 1));
  const padded = Array.from({ length: values.length + size }, (_, i) => values[i] ?? last);
  let index = gridded ? table(starts, floor(clamp(mul(sub(position, first), scale), 0, cells))) : signal(0);
  for (let step = size / 2; step >= 1; step /= 2) {
    index = add(index, mul(step, atMost(table(padded, add(index, step)), position)));
  }
  return min(index, values.length - 1);
}

/** Which of some pieces, laid end to end, is at a share of their whole length, and how far through it that is. */
export function locate(lengths: readonly Signal[], progress: Signal): { index: Signal; part: Signal } {
  const values = constantsOf(lengths);
  if (values?.every((length) => Math.abs(length / values[0]! - 1) < EVEN)) {
    const gone = mul(progress, values.length);
    const index = clamp(floor(gone), 0, values.length - 1);
    return { index, part: clamp(sub(gone, index), 0, 1) };
  }
  const marks = [signal(0)];
  for (const length of lengths) marks.push(add(marks.at(-1)!, length));
  const distance = mul(progress, marks.pop()!);
  const index = search(marks, distance);
  const part = div(sub(distance, pickSignal(marks, index)), max(pickSignal(lengths, index), 1e-12));
  return { index, part: clamp(part, 0, 1) };
}
