/** Thrown when building a graph has taken all the steps that it was allowed. */
export class Exhausted extends Error {}

let remaining = Infinity;
let taken = 0;

/** In all the calls of `withinSteps` that have ended. */
export const stepsTaken = (): number => taken;

/** Every loop that a patch can lengthen pays here, so no patch can hang the compiler or fill its memory. */
export function spend(steps: number): void {
  remaining -= steps;
  if (remaining < 0) throw new Exhausted();
}

export function withinSteps<Result>(steps: number, work: () => Result): Result {
  remaining = steps;
  try {
    return work();
  } finally {
    taken += steps - Math.max(0, remaining || 0);
    remaining = Infinity;
  }
}
