import { MAX_CODE, MAX_WORK } from '../compiler/limits';
import type { Signal } from '../graph/signal';
import { LimitError, type Span } from '../syntax/diagnostic';
import { type Format, NARROW, WIDE } from './format';
import { IMPLEMENTATIONS } from './operations';

/** As in `IMPLEMENTATIONS`, for the nodes that are not operations. */
const KERNEL_COSTS: Partial<Record<Signal['kind'], number>> = {
  constant: 0,
  phase: 6,
  table: 10,
  blocked: 5000,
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
export const costOf = (node: Signal, format: Format): number =>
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

export function checkWork(span: Span, work: number): void {
  check(
    span,
    work,
    MAX_WORK,
    'operations for every four samples',
    'Add fewer shapes together, or join them with &.',
  );
}
