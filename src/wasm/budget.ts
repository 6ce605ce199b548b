import { MAX_CODE, MAX_DELAY_SECONDS, MAX_WORK, OPEN_DELAY_SECONDS } from '../compiler/limits';
import type { Ranges } from '../graph/ranges';
import type { Signal } from '../graph/signal';
import { type Fault, LimitError, type Span, warning } from '../syntax/diagnostic';
import { NARROW, type VectorFormat, WIDE } from './format';
import { IMPLEMENTATIONS } from './operations';

/** As in `IMPLEMENTATIONS`, for the nodes that are not operations. */
const KERNEL_COSTS: Partial<Record<Signal['kind'], number>> = {
  constant: 0,
  phase: 6,
  table: 10,
  stored: 100,
  blocked: 5000,
  outline: 150,
  noise: 20,
  delay: 20,
  // The engine may have to resample it.
  input: 1000,
};

const lengthOf = (node: Signal): number =>
  node.kind === 'input' && node.feed.live
    ? 3
    : node.kind === 'operation'
      ? IMPLEMENTATIONS[node.operation].cost
      : (KERNEL_COSTS[node.kind] ?? 3);

/**
 * Vector operations for four samples. One at a time, that is four passes, each waiting on the last.
 * Its weight also keeps a loop of feedback under the 50,000 locals that a function may have.
 */
export const costOf = (node: Signal, format: VectorFormat): number =>
  lengthOf(node) * (format === NARROW ? 1 : format === WIDE ? 3 : 10);

function check(span: Span, amount: number, limit: number, what: string, advice: string): void {
  if (amount <= limit) return;
  const [has, allowed] = [amount, limit].map((count) => count.toLocaleString('en'));
  throw new LimitError(span, `This takes ${has!} ${what}, and the limit is ${allowed!}. ${advice}`);
}

export function checkCode(span: Span, nodes: readonly Signal[]): void {
  const length = nodes.reduce((sum, node) => sum + lengthOf(node), 0);
  check(span, length, MAX_CODE, 'operations in all', 'For many copies, use repeat.');
}

export function checkWork(span: Span, work: number, oversample: number): void {
  check(
    span,
    work * oversample,
    MAX_WORK,
    'operations for every four samples',
    `${oversample > 1 ? 'Oversample less, add' : 'Add'} fewer shapes together, or join them with &.`,
  );
}

/** How many seconds each delay line must hold. */
export function measureDelays(
  nodes: readonly Signal[],
  ranges: Ranges,
  faults: Fault[],
  oversample = 1,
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
    if (total * oversample > MAX_DELAY_SECONDS) {
      const limit = `${MAX_DELAY_SECONDS / oversample} s in all${oversample > 1 ? ` with oversample: ${oversample}` : ''}`;
      const message = `Delays may hold ${limit}, X and Y counting apart, and this one passes that limit.`;
      throw new LimitError(node.span, message);
    }
  }
  return lengths;
}
