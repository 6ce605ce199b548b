// Tests and clamps whose outcome the ranges decide. The graph keeps them, so that an edit which
// turns the decision does not change how its states are known.
import { operate } from '../graph/fold';
import { NodeMap } from '../graph/node-map';
import type { Operation } from '../graph/operations';
import { largest, type Ranges } from '../graph/ranges';
import { Pace, signal, type Signal, valueOf } from '../graph/signal';
import { restsAtZero } from '../graph/sections';

/** The clock passes this, and so its range is only a guess. */
const MAX_BOUND = 1e6;
/** Of a signal's size: far more than rounding can carry it out of its range. */
const MARGIN = 1e-3;

const TESTS = new Set<Operation>(['less', 'atMost', 'equal']);
/** Of operands that are 0 or 1, so are their results. */
const LOGICAL = new Set<Operation>(['mul', 'min', 'max']);

export class Settled {
  private readonly outcomes = new NodeMap<Signal>();
  /** How far each node may stray from its range. One that may be a NaN, or follows a control, has no entry. */
  private readonly slack = new NodeMap<number>();

  /** `nodes` has inputs first. */
  constructor(
    nodes: readonly Signal[],
    private readonly ranges: Ranges,
  ) {
    for (const node of nodes) {
      const slack = this.slackOf(node);
      if (slack !== undefined) this.slack.set(node, slack);
      const outcome = node.pace === Pace.moving && this.decide(node);
      if (outcome) this.outcomes.set(node, outcome);
    }
  }

  /** The constant or the earlier node that this one always equals, or else itself. */
  readonly resolve = (node: Signal): Signal => this.outcomes.get(node) ?? node;

  avoidsZero(node: Signal): boolean {
    const [low, high] = this.bounds(node);
    return low > 0 || high < 0;
  }

  /** Whether a node is sure to be finite, and never negative. */
  readonly isForward = (node: Signal): boolean =>
    this.bounds(restsAtZero(node) ? node.inputs[1]! : node)[0] > 0;

  private slackOf(node: Signal): number | undefined {
    const size = largest(this.ranges.get(node)!);
    if (node.kind === 'operation' && TESTS.has(node.operation)) return 0;
    // After an edit, a control glides in from wherever it was.
    if (!(size < MAX_BOUND) || node.kind === 'control') return undefined;
    if (node.kind === 'constant') return node.value === 0 || node.value === 1 ? 0 : MARGIN * size;
    if (node.kind === 'operation' || node.kind === 'previous') {
      if (!node.inputs.every((input) => this.slack.has(input))) return undefined;
    }
    if (node.kind !== 'operation') return MARGIN * size;
    // These turn a little rounding into a leap.
    if (node.operation === 'floor' || node.operation === 'mod') return undefined;
    if (node.operation === 'div' && !this.avoidsZero(node.inputs[1]!)) return undefined;
    const isFlag = LOGICAL.has(node.operation) && node.inputs.every((input) => this.slack.get(input) === 0);
    return isFlag ? 0 : MARGIN * size;
  }

  /** NaNs, which pass no comparison, if nothing is sure. */
  private bounds(node: Signal): readonly [low: number, high: number] {
    const [low, high] = this.ranges.get(node)!;
    const slack = this.slack.get(node) ?? NaN;
    return [low - slack, high + slack];
  }

  private decide(node: Signal): Signal | undefined {
    if (node.kind === 'previous') return valueOf(this.resolve(node.inputs[0]!)) === 0 ? signal(0) : undefined;
    if (node.kind !== 'operation') return undefined;
    if (node.inputs.some((input) => this.outcomes.has(input))) {
      const inputs = node.inputs.map(this.resolve);
      const folded = operate(node.operation, ...inputs);
      if (folded.kind === 'constant' || inputs.includes(folded)) return folded;
    }
    return this.compare(node.operation, node.inputs);
  }

  private compare(operation: Operation, [p, q]: readonly Signal[]): Signal | undefined {
    const isTest = operation === 'less' || operation === 'atMost';
    if (!p || !q || !(isTest || operation === 'min' || operation === 'max')) return undefined;
    const [[pLow, pHigh], [qLow, qHigh]] = [this.bounds(p), this.bounds(q)];
    if (isTest) return pHigh < qLow ? signal(1) : qHigh < pLow ? signal(0) : undefined;
    const order = pHigh <= qLow ? [p, q] : qHigh <= pLow ? [q, p] : undefined;
    return order && this.resolve(order[operation === 'min' ? 0 : 1]!);
  }
}
