// With a `beam` statement, each jump is a travel that takes time, and so shapes are built differently. The `beam` family
// brings the code for that. Like the counters, it is in a module variable for the length of a build.
import type { Cycle, DrawSlot } from './cycle';
import type { Shape } from './point';
import type { Signal } from './signal';
import type { Draft } from './value';

export interface Travels {
  /** The share of a cycle at this frequency that one travel takes. */
  readonly shareOf: (frequency: Signal) => Signal;
  /** A travel takes at most `room` of a slot. Unless that is given, a lone slot has none. */
  readonly inSlots: (count: Signal, draw: DrawSlot, cycle: Cycle, room?: Signal) => Shape;
  /** The first `count` shapes, a slot each. */
  readonly join: (shapes: readonly Shape[], count: Signal) => Shape;
  /** The magnification of a point that is hidden from a lens. It is hidden from the depth `edge` on. */
  readonly behindEye: (depth: Signal, edge: Signal) => Signal;
  /** Puts in what the statement gave. `complete` gives a signal the patch's cycle and tempo. */
  readonly finish: (outputs: Signal[], draft: Draft, complete: (signals: Signal[]) => Signal[]) => Signal[];
}

/** Nothing, in a patch whose jumps are instant. */
export let travels: Travels | undefined;

export function withTravels<Result>(given: Travels | undefined, work: () => Result): Result {
  travels = given;
  try {
    return work();
  } finally {
    travels = undefined;
  }
}
