import { NodeMap } from './node-map';
import { type Operation, OPERATIONS } from './operations';
import { reachable } from './rewrite';
import { SAMPLE_RATES, type Signal, type SignalOf, type Table, wraps } from './signal';

export type Range = readonly [low: number, high: number];
export type Ranges = NodeMap<Range>;

const ANY: Range = [-Infinity, Infinity];
const UNIT: Range = [0, 1];
const SWING: Range = [-1, 1];
/** Thirty years of seconds: large, but unlike infinity it survives a product with 0. */
const AGES = 1e9;

export const largest = (range: Range): number => Math.max(-range[0], range[1]);

/** The nearest that it comes to 0. */
export const smallest = (range: Range): number => Math.max(0, range[0], -range[1]);

function hull(values: Table): Range {
  let low = Infinity;
  let high = -Infinity;
  for (const value of values) {
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return Number.isNaN(low) ? ANY : [low, high];
}

/** A table may be a whole sound file, with many nodes that read it. */
const hulls = new WeakMap<Table, Range>();

/** Bounds on every signal, by interval arithmetic. `nodes` has inputs first. */
export function findRanges(nodes: readonly Signal[], oversample = 1): Ranges {
  const ranges = new NodeMap<Range>();
  const known = (input: Signal): Range => ranges.get(input)!;
  for (const node of nodes) ranges.set(node, rangeFrom(node, node.inputs.map(known), oversample));
  return ranges;
}

/** Bounds on one signal. */
export const rangeOf = (node: Signal): Range => findRanges(reachable([node])).get(node)!;

function rangeFrom(node: Signal, inputs: readonly Range[], oversample: number): Range {
  switch (node.kind) {
    case 'constant':
      return Number.isNaN(node.value) ? ANY : [node.value, node.value];
    case 'time':
      return [0, AGES];
    case 'rate':
      return [SAMPLE_RATES[0], SAMPLE_RATES[1] * oversample];
    case 'control':
    case 'placeholder':
      return [node.min, node.max];
    case 'phase':
      return wraps(node.role) ? UNIT : [-AGES, AGES];
    case 'blocked':
      return UNIT;
    case 'stored':
      return inputs[1]![1] < 0 ? ANY : node.values.range;
    case 'mark':
      return inputs[node.index]!;
    case 'noise':
      return SWING;
    case 'table':
      return hulls.get(node.values) ?? hulls.set(node.values, hull(node.values)).get(node.values)!;
    case 'previous':
      return hull([0, ...inputs[0]!]);
    case 'operation':
      return rangeOfOperation(node, inputs);
    default:
      return ANY;
  }
}

/** Right for whatever is monotonic in each operand. */
function corners(operation: Operation, p: Range, q: Range): Range {
  const evaluate: (...operands: number[]) => number = OPERATIONS[operation];
  return hull([evaluate(p[0], q[0]), evaluate(p[0], q[1]), evaluate(p[1], q[0]), evaluate(p[1], q[1])]);
}

function rangeOfOperation({ operation, inputs }: SignalOf<'operation'>, ranges: readonly Range[]): Range {
  const p = ranges[0]!;
  const q = ranges[1] ?? ANY;
  switch (operation) {
    case 'sin':
    case 'cos': {
      const crest = operation === 'sin' ? 0.25 : 0;
      const reaches = (turn: number): boolean => Math.ceil(p[0] - turn) <= p[1] - turn;
      const [low, high] = corners(operation, p, q);
      return [reaches(crest + 0.5) ? -1 : low, reaches(crest) ? 1 : high];
    }
    case 'mul':
      return inputs[0] === inputs[1] ? [smallest(p) ** 2, largest(p) ** 2] : corners(operation, p, q);
    case 'fract':
    case 'less':
    case 'atMost':
    case 'equal':
    case 'within':
      return UNIT;
    case 'atan2':
      return [-Math.PI, Math.PI];
    case 'abs':
      return [smallest(p), largest(p)];
    case 'mod':
      return hull([0, ...q]);
    case 'select':
    case 'slot':
    case 'during':
      return hull([...q, ...ranges[2]!]);
    case 'div':
      return q[0] > 0 || q[1] < 0 ? corners(operation, p, q) : ANY;
    case 'pow':
      return p[0] > 0 || (p[0] === 0 && q[0] > 0) ? corners(operation, p, q) : ANY;
    default:
      return corners(operation, p, q);
  }
}
