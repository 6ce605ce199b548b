// Works out formulas as the patch compiles, for built-ins that must know a shape's form before it plays.
import { spend } from '../../graph/counters';
import { NodeMap } from '../../graph/node-map';
import { OPERATIONS } from '../../graph/operations';
import { reachable } from '../../graph/rewrite';
import type { Signal } from '../../graph/signal';

/** So many operations count as one step of the compiler's budget. */
const OPERATIONS_A_STEP = 200;

/**
 * The values of each signal as the placeholder `along` goes through `places`, which are one cycle.
 * `valueOf` gives the value of any node that is not a formula.
 */
export function tabulate(
  signals: readonly Signal[],
  along: Signal,
  places: Float64Array,
  valueOf: (node: Signal) => number = () => 0,
): Float64Array[] {
  // A node that does not depend on `along` has one value.
  const columns = new NodeMap<Float64Array>();
  const at = (column: Float64Array, step: number): number => column[column.length > 1 ? step : 0]!;
  const columnOf = (node: Signal): Float64Array => {
    if (node === along) return places;
    const inputs = node.inputs.map((input) => columns.get(input)!);
    const [p, q = p, r = p] = inputs as [Float64Array, ...Float64Array[]];
    const column = new Float64Array(inputs.some(({ length }) => length > 1) ? places.length : 1);
    spend(column.length / OPERATIONS_A_STEP);
    if (node.kind === 'mark') return inputs[node.index]!;
    if (node.kind === 'previous') return column.map((_, step) => p.at(step - 1) ?? p[0]!);
    if (node.kind === 'table')
      return column.map((_, step) => node.values[at(p, step)] ?? node.values.at(-1)!);
    if (node.kind !== 'operation')
      return Float64Array.of(node.kind === 'constant' ? node.value : valueOf(node));
    const operate: (...operands: number[]) => number = OPERATIONS[node.operation];
    return column.map((_, step) => operate(at(p, step), at(q, step), at(r, step)));
  };
  for (const node of reachable(signals)) columns.set(node, columnOf(node));
  return signals.map((each) => places.map((_, step) => at(columns.get(each)!, step)));
}
