/** Thrown when building a graph has taken all the steps that it was allowed. */
export class Exhausted extends Error {}

let remaining = Infinity;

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
    remaining = Infinity;
  }
}
