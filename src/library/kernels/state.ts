import { div, exp, max, mul } from '../../graph/arithmetic';
import { blend, isPlace, type Shape } from '../../graph/point';
import { make, type Operand, RATE, type Signal, valueOf } from '../../graph/signal';

/** Several numbers that are made from each other's last samples, which start at 0. */
export function rememberAll<Result>(
  count: number,
  step: (last: readonly Signal[]) => { next: readonly Signal[]; result: Result },
): Result {
  const loops = Array.from({ length: count }, (): { source?: Signal } => ({}));
  const { next, result } = step(loops.map((loop) => make({ kind: 'feedback', loop })));
  loops.forEach((loop, i) => (loop.source = next[i]!));
  return result;
}

/** What is left of a decay after one sample. A time of 0 leaves nothing. */
export const remainder = (seconds: Operand): Signal => exp(div(-1, max(mul(seconds, RATE), 0.02)));

/** Treats each axis as a sound of its own, counted from 0, and leaves the light as it is. */
export function eachAxis(shape: Shape, treat: (signal: Signal, axis: number) => Signal): Shape {
  if (shape.type === 'number') return treat(shape, 0);
  return blend([shape], ([signal], channel) =>
    isPlace(channel) && valueOf(signal!) !== 0 ? treat(signal!, 'xyz'.indexOf(channel)) : signal!,
  );
}
