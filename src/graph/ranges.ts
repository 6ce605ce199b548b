import { OPERATIONS } from './operations';
import { reachable } from './rewrite';
import { SAMPLE_RATES, type Signal, type SignalOf, type Table, wraps } from './signal';

export type Range = readonly [low: number, high: number];
export type Ranges = ReadonlyMap<Signal, Range>;

const ANY: Range = [-Infinity, Infinity];
const UNIT: Range = [0, 1];
const SWING: Range = [-1, 1];
/** Thirty years of seconds: large, but unlike infinity it survives a product with 0. */
const AGES = 1e9;

export const largest = (range: Range): number => Math.max(-range[0], range[1]);

/** The nearest that it comes to 0. */
export const smallest = (range: Range): number => Math.max(0, range[0], -range[1]);

function hull(values: Table): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return Number.isNaN(low) ? ANY : [low, high];
}

/** Bounds on every signal, by interval arithmetic. `nodes` has inputs first. */
export function findRanges(nodes: readonly Signal[]): Ranges {
  const ranges = new Map<Signal, Range>();
  for (const node of nodes)
    ranges.set(
      node,
      rangeFrom(
        node,
        node.inputs.map((input) => ranges.get(input)!),
      ),
    );
  return ranges;
}

/** Bounds on one signal. */
export const rangeOf = (node: Signal): Range => findRanges(reachable([node])).get(node)!;

function rangeFrom(node: Signal, inputs: readonly Range[]): Range {
  switch (node.kind) {
    case 'constant':
      return hull([node.value]);
    case 'time':
      return [0, AGES];
    case 'rate':
      return SAMPLE_RATES;
    case 'control':
    case 'placeholder':
      return [node.min, node.max];
    case 'phase':
      return wraps(node.role) ? UNIT : [-AGES, AGES];
    case 'blocked':
      return UNIT;
    case 'noise':
      return SWING;
    case 'table':
      return hull(node.values);
    case 'previous':
      return hull([0, ...inputs[0]!]);
    case 'operation':
      return rangeOfOperation(node, inputs);
    default:
      return ANY;
  }
}

function rangeOfOperation(
  { operation, inputs }: SignalOf<'operation'>,
  [p = ANY, q = ANY, r = ANY]: readonly Range[],
): Range {
  const evaluate: (...operands: number[]) => number = OPERATIONS[operation];
  // Right for whatever is monotonic in each operand.
  const corners = (): Range =>
    hull([evaluate(p[0], q[0]), evaluate(p[0], q[1]), evaluate(p[1], q[0]), evaluate(p[1], q[1])]);
  switch (operation) {
    case 'sin':
    case 'cos': {
      const crest = operation === 'sin' ? 0.25 : 0;
      const reaches = (turn: number): boolean => Math.ceil(p[0] - turn) <= p[1] - turn;
      const [low, high] = corners();
      return [reaches(crest + 0.5) ? -1 : low, reaches(crest) ? 1 : high];
    }
    case 'mul':
      return inputs[0] === inputs[1] ? [smallest(p) ** 2, largest(p) ** 2] : corners();
    case 'fract':
    case 'less':
    case 'atMost':
    case 'equal':
      return UNIT;
    case 'atan2':
      return [-Math.PI, Math.PI];
    case 'abs':
      return [smallest(p), largest(p)];
    case 'mod':
      return hull([0, ...q]);
    case 'select':
    case 'slot':
      return hull([...q, ...r]);
    case 'div':
      return q[0] > 0 || q[1] < 0 ? corners() : ANY;
    case 'pow':
      return p[0] > 0 || (p[0] === 0 && q[0] > 0) ? corners() : ANY;
    default:
      return corners();
  }
}
