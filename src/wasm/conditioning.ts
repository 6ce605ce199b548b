// How much each operation can magnify an error, over the whole range of its operands.
import { NodeMap } from '../graph/node-map';
import { COUNTING } from '../graph/operations';
import { largest, type Ranges, smallest } from '../graph/ranges';
import { isAmong, isOperation, Pace, type Signal, type SignalOf } from '../graph/signal';

/** Cycles of phase for each hertz of error in a frequency, given that rounding errors mostly cancel. */
const FREQUENCY_GAIN = 0.01;

export class Conditioning {
  private readonly sizes = new NodeMap<number>();
  /** For each sum of squares, the size of the smallest thing that is squared. Its root is a length. */
  private readonly sides = new NodeMap<number>();

  /** `nodes` has inputs first. */
  constructor(
    nodes: readonly Signal[],
    private readonly ranges: Ranges,
    private readonly serial: (node: Signal) => boolean,
  ) {
    for (const node of nodes) {
      const { 0: p, 1: q } = node.inputs as [Signal, Signal];
      const bound = largest(ranges.get(node)!);
      this.sizes.set(node, bound < Infinity ? bound : Math.max(1, this.likelySize(node)));
      if (node.pace < Pace.moving && ranges.get(node)![0] >= 0) this.sides.set(node, Number.MAX_VALUE);
      else if (isOperation(node, 'mul') && p === q)
        this.sides.set(node, Math.min(this.size(p), Number.MAX_VALUE));
      else if (isOperation(node, 'add') && this.sides.has(p) && this.sides.has(q))
        this.sides.set(node, Math.min(this.sides.get(p)!, this.sides.get(q)!));
    }
  }

  /** The error that working a node out in some precision adds, as a multiple of that precision's rounding of 1. */
  rounding(node: Signal): number {
    const size = this.size(node);
    if (node.kind !== 'operation') return size;
    const { 0: p, 1: q } = node.inputs as [Signal, Signal];
    switch (node.operation) {
      // Large operands that cancel leave their own rounding in a small result.
      case 'add':
      case 'sub':
      case 'mod':
        return Math.max(size, this.size(p), this.size(q));
      case 'exp':
        return size * Math.max(1, Math.log(size));
      case 'pow':
        return size * Math.max(1, Math.log(size), this.size(q));
      // The error of these is a part of 1, even where their result is small.
      case 'sin':
      case 'cos':
      case 'tanh':
      case 'log':
      case 'log2':
      case 'log10':
      case 'atan2':
        return Math.max(1, size);
      default:
        return size;
    }
  }

  /** How far an output can move for each unit of error in one input of a node, whose own figure is `gain`. */
  gain(node: Signal, input: number, gain: number): number {
    if (node.kind === 'phase') return FREQUENCY_GAIN;
    if (node.kind === 'delay' || node.kind === 'previous') return gain;
    // A step is wrong only within rounding of its edge.
    if (node.kind !== 'operation' || isAmong(node, COUNTING)) return 1;
    if (isOperation(node, 'select', 'slot') && input === 0) return 1;
    const twice = node.inputs[0] === node.inputs[1] ? 2 : 1;
    const result = gain * twice * this.slope(node, input);
    // Where an infinity has met a 0, nothing is known.
    return Number.isNaN(result) ? Infinity : result;
  }

  /** The largest that a node gets, or is likely to. Past a pole it is infinite. */
  private size(node: Signal): number {
    return this.sizes.get(node)!;
  }

  /** For a node with no bound. What comes from a loop or a file is taken to be as large as what goes in, or 1. */
  private likelySize(node: Signal): number {
    const { 0: p, 1: q } = node.inputs as [Signal, Signal];
    if (isOperation(node, 'mul')) return this.factor(node, p) * this.factor(node, q) || 0;
    if (isOperation(node, 'div')) return this.size(p) / this.least(q) || 0;
    if (isOperation(node, 'pow', 'exp', 'log', 'log2', 'log10')) return Infinity;
    // A loop may keep its number with a large offset, which is not in its result.
    const inputs = node.inputs.filter(({ kind }) => kind !== 'constant' || !this.serial(node));
    return Math.max(...inputs.map((input) => this.size(input)));
  }

  /** The size of one side of a product. The bounds on a filter's coefficients are far wider than any that they have together. */
  private factor(product: Signal, side: Signal): number {
    const isCoefficient = this.serial(product) && side.kind === 'operation' && !this.serial(side);
    return isCoefficient && this.size(side) < Infinity ? Math.min(this.size(side), 1) : this.size(side);
  }

  private least(node: Signal): number {
    return smallest(this.ranges.get(node)!);
  }

  /** The steepest that a result changes with one operand. At a pole or a root that is infinite. */
  private slope(node: SignalOf<'operation'>, input: number): number {
    const { 0: p, 1: q } = node.inputs as [Signal, Signal];
    switch (node.operation) {
      case 'mul':
        return this.factor(node, input === 0 ? q : p);
      case 'div':
        return (input === 0 ? 1 : this.size(node)) / this.least(q);
      case 'mod':
        return input === 0 ? 1 : 1 + this.size(p) / this.least(q);
      case 'sin':
      case 'cos':
        return 2 * Math.PI;
      case 'exp':
        return this.size(node);
      case 'log':
      case 'log2':
      case 'log10':
        return Math.LOG2E / this.least(p);
      case 'sqrt':
        // A length changes no faster than its sides, which is what this comes to once they are squared.
        return 0.5 / Math.max(this.sides.get(p) ?? 0, Math.sqrt(this.least(p)));
      case 'atan2':
        return 1 / Math.hypot(this.least(p), this.least(q));
      case 'pow':
        return input === 0 ? this.slopeOfBase(p, q) : this.slopeOfPower(node, p, q);
      default:
        return 1;
    }
  }

  /** q · p^(q - 1), which is greatest at a corner of the ranges. */
  private slopeOfBase(p: Signal, q: Signal): number {
    const corners = [this.least(p), this.size(p)].flatMap((base) =>
      this.ranges.get(q)!.map((power) => (base === 1 ? 1 : base ** (power - 1))),
    );
    return this.size(q) * Math.max(...corners);
  }

  /** p^q · ln p. Between 0 and 1 a positive q keeps that under 1 / (e · q). */
  private slopeOfPower(node: Signal, p: Signal, q: Signal): number {
    const [lowest] = this.ranges.get(q)!;
    const belowOne = lowest > 0 ? 1 / (Math.E * lowest) : -this.size(node) * Math.log(this.least(p));
    return Math.max(belowOne, this.size(node) * Math.log(this.size(p)));
  }
}
