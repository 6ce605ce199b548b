// A core runs several passes of a loop at once, but only of a short loop. So a stage is faster in
// pieces, even though what passes between them must go through memory.
import type { Signal } from '../graph/signal';
import { type Format, NARROW, WIDE } from './format';
import type { Step } from './guards';

/** Vector operations in a piece, as timed on the examples. It may be the shortest where the work turns from 64 bits to 32. */
const [SHORTEST, USUAL] = [12, 64];
/** Each is a routine to compile, so the pieces of a long stage are longer. */
const MOST_PIECES = 32;

/** Cuts a stage that is not serial, and never through a guard. */
export function cutStage(
  steps: readonly Step[],
  formatOf: (node: Signal) => Format,
  workOf: (node: Signal) => number,
): Step[][] {
  let left = steps.reduce((sum, { node }) => sum + workOf(node), 0);
  const least = Math.max(SHORTEST, left / MOST_PIECES);
  const pieces: Step[][] = [[]];
  let done = 0;
  for (const step of steps) {
    const last = pieces.at(-1)!.at(-1);
    const open = last?.guards.length === 0 && step.guards.length === 0;
    const due = open && (done >= USUAL || (formatOf(last.node) === WIDE && formatOf(step.node) === NARROW));
    if (due && done >= least && left >= SHORTEST) {
      pieces.push([]);
      done = 0;
    }
    pieces.at(-1)!.push(step);
    done += workOf(step.node);
    left -= workOf(step.node);
  }
  return pieces;
}
