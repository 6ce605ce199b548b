// Marks that a later pass finds in a graph, and that change no sample.
import type { Span } from '../syntax/diagnostic';
import type { Point, Shape } from './point';
import { make, type Operand, type Signal } from './signal';

/**
 * `select(BYPASS, plain, silenced)` holds a signal both ways, so that noises can be numbered as if no line were
 * silenced. Whoever uses it puts 0 in its place, in a last pass.
 */
export const BYPASS = make({ kind: 'placeholder', min: 0, max: 1 });

/** `max(p, p)` reads a signal only for its level. What is done with the reading asks no precision of the signal. */
export const isReading = (node: Signal): boolean =>
  node.kind === 'operation' && node.operation === 'max' && node.inputs[0] === node.inputs[1];

/**
 * In a patch that names `hide`, shapes leave marks by which it finds each copy of each solid. The `hiding` family brings
 * the code for that. Like the counters, it is in a module variable for the length of a build.
 */
export interface Marking {
  /** Marks the index of one of `count` slots. */
  readonly slot: (index: Signal, count: Signal) => Signal;
  /** Gives `actual`, but solids are placed as if it were `assumed`. */
  readonly assuming: (actual: Signal, assumed: Operand) => Signal;
  /** Gives `actual`, but its solids are sought in each of the parts that it is mixed from. */
  readonly mixture: (actual: Shape, parts: readonly Shape[]) => Shape;
  /** Tells each `hide` in a shape where a lens is: at `eye` / `weight`, or with a weight of 0 infinitely far that way. */
  readonly seenFrom: (shape: Point, eye: readonly Operand[], weight: Operand, context: Warns) => Point;
  /** Takes the marks out. */
  readonly finish: (outputs: readonly Signal[]) => Signal[];
}

export interface Warns {
  readonly span: Span;
  readonly warn: (span: Span, message: string) => void;
}

export let marking: Marking | undefined;

export function withMarking<Result>(given: Marking | undefined, work: () => Result): Result {
  marking = given;
  try {
    return work();
  } finally {
    marking = undefined;
  }
}
