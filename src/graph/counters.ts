// What a build counts as it makes nodes. Built-ins are plain functions that are given no context for this,
// so the counters in use are a module variable. That is safe because a build never waits while they are set.

/** Thrown when building a graph has taken all the steps that it was allowed. */
export class Exhausted extends Error {}

/** Outside any build these number the nodes that modules make as they load, such as default arguments. */
let counters = { nextId: 0, stepsLeft: Infinity, stepsTaken: 0 };

/** Runs `work` with counters of its own. Its nodes must not be mixed with another call's, unless they are given new ids. */
export function withOwnCounters<Result>(work: () => Result): Result {
  const outer = counters;
  counters = { nextId: outer.nextId, stepsLeft: Infinity, stepsTaken: 0 };
  try {
    return work();
  } finally {
    counters = outer;
  }
}

/** The id of the next node to be made. */
export const nextId = (): number => counters.nextId;
export const takeId = (): number => counters.nextId++;

export const stepsLeft = (): number => counters.stepsLeft;

/** In all the calls of `withinSteps` that have ended. */
export const stepsTaken = (): number => counters.stepsTaken;

/** Every loop that a patch can lengthen pays here, so no patch can hang the compiler or fill its memory. */
export function spend(steps: number): void {
  counters.stepsLeft -= steps;
  if (counters.stepsLeft < 0) throw new Exhausted();
}

export function withinSteps<Result>(steps: number, work: () => Result): Result {
  counters.stepsLeft = steps;
  try {
    return work();
  } finally {
    counters.stepsTaken += steps - Math.max(0, counters.stepsLeft || 0);
    counters.stepsLeft = Infinity;
  }
}
