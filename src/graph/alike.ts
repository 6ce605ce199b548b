import { spend } from './counters';
import { operate } from './fold';
import type { Operation } from './operations';
import { discover } from './rewrite';
import { operationOf, signal, type Signal, TIME } from './signal';

/** What folding leaves out of a sum or a product, so that one signal may be like the rest without showing it. */
const NEUTRAL: Partial<Record<Operation, number>> = { add: 0, mul: 1 };
/** Past this many look-ups, or operations, it is quicker to skip to the one signal that is wanted. */
const [MAX_LOOKUPS, MAX_OPERATIONS] = [4, 32];

const isConstant = ({ kind }: Signal): boolean => kind === 'constant';

/** The operands of an operation, with a constant last if their order is free. */
function operandsOf({ inputs }: Signal, operation: Operation): readonly Signal[] {
  return operation in NEUTRAL && isConstant(inputs[0]!) ? inputs.toReversed() : inputs;
}

/** Signals that differ only in their constants, as one formula that has `pick` of each set of those. */
export function mergeAlike(
  signals: readonly Signal[],
  pick: (constants: readonly Signal[]) => Signal,
): Signal | undefined {
  const left = { lookups: MAX_LOOKUPS, operations: MAX_OPERATIONS };
  const merge = (nodes: readonly Signal[]): Signal | undefined => {
    spend(nodes.length / 4);
    // A sine of `f * t` is yet to become an oscillator, which it cannot if `f` is looked up.
    if (nodes.every((node) => node === nodes[0]))
      return discover([nodes[0]!]).includes(TIME) ? undefined : nodes[0];
    if (nodes.every(isConstant)) {
      const picked = pick(nodes);
      return isConstant(picked) || left.lookups-- > 0 ? picked : undefined;
    }
    // The outermost operation was made last.
    const operation = operationOf(nodes.reduce((latest, node) => (node.id > latest.id ? node : latest)));
    if (!operation || left.operations-- <= 0) return undefined;
    const neutral = NEUTRAL[operation];
    if (neutral === undefined && nodes.some((node) => operationOf(node) !== operation)) return undefined;
    const rows = nodes.map((node) =>
      operationOf(node) === operation ? operandsOf(node, operation) : [node, signal(neutral!)],
    );
    const operands = rows[0]!.map((_, i) => merge(rows.map((row) => row[i]!)));
    return operands.every((operand) => operand !== undefined) ? operate(operation, ...operands) : undefined;
  };
  return merge(signals);
}
