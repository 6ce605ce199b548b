import { add, div, exp, lerp, max, mul, select, sub } from '../../graph/arithmetic';
import { blend, isPlace, type Shape } from '../../graph/point';
import { type Loop, make, type Operand, RATE, type Signal, valueOf } from '../../graph/signal';

/** Several numbers that are made from each other's last samples, which start at 0. */
export function rememberAll<Result>(
  purpose: string,
  count: number,
  step: (last: readonly Signal[]) => { next: readonly Signal[]; result: Result },
): Result {
  const loops = Array.from({ length: count }, (_, i): Loop => ({ purpose: `${purpose} ${i}` }));
  const { next, result } = step(loops.map((loop) => make({ kind: 'feedback', loop })));
  loops.forEach((loop, i) => (loop.source = next[i]!));
  return result;
}

/** One such number. */
export const remember = (purpose: string, step: (last: Signal) => Signal): Signal =>
  rememberAll(purpose, 1, ([last]) => {
    const next = step(last!);
    return { next: [next], result: next };
  });

/** Added to what `lagging` keeps, so that 0 can mean that it has not begun. */
const BEGUN = 2 ** 20;

/** Follows a signal, keeping a share of the way to it at each sample. It begins at the signal, and not at 0. */
export function lagging(purpose: string, input: Signal, kept: Signal): Signal {
  return rememberAll(purpose, 1, ([last]) => {
    const result = select(last!, lerp(input, sub(last!, BEGUN), kept), input);
    return { next: [add(result, BEGUN)], result };
  });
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
