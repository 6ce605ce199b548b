import type { Ranges } from '../graph/ranges';
import type { Signal } from '../graph/signal';
import { type Fault, LimitError, warning } from '../syntax/diagnostic';
import { MAX_DELAY_SECONDS, OPEN_DELAY_SECONDS } from './limits';

/** How many seconds each delay line must hold. */
export function measureDelays(
  nodes: readonly Signal[],
  ranges: Ranges,
  faults: Fault[],
): Map<Signal, number> {
  const lengths = new Map<Signal, number>();
  let total = 0;
  for (const node of nodes) {
    if (node.kind !== 'delay') continue;
    const time = node.inputs[1]!;
    const [shortest, longest] = ranges.get(time)!;
    const open = longest > MAX_DELAY_SECONDS && shortest < OPEN_DELAY_SECONDS && time.kind !== 'control';
    if (open) {
      const message = `This time has no clear bound, so it stops at ${OPEN_DELAY_SECONDS} s. Give it one with clamp.`;
      faults.push(warning(node.span, message));
    }
    const seconds = open ? OPEN_DELAY_SECONDS : Math.max(0, longest);
    lengths.set(node, seconds);
    total += seconds;
    if (total > MAX_DELAY_SECONDS) {
      const message = `Delays may hold ${MAX_DELAY_SECONDS} s in all, X and Y counting apart, and this one passes that limit.`;
      throw new LimitError(node.span, message);
    }
  }
  return lengths;
}
