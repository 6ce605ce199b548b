import { NodeMap, NodeSet } from '../graph/node-map';
import { COUNTING, type Operation } from '../graph/operations';
import { largest, type Ranges, smallest } from '../graph/ranges';
import {
  dependencies,
  isAmong,
  isOperation,
  isOscillator,
  Pace,
  type Signal,
  type SignalOf,
  valueOf,
  wraps,
} from '../graph/signal';
import type { Settled } from './settled';

/** Float32 rounds by up to 6e-8 of a number's size, so this keeps each node's share of the error under 4e-6. */
const MAX_SWAY = 64;
/** Sizes that leave float32 room for a product. */
const NARROW_SIZES = [1e-18, 1e18] as const;
/** A gain at which the last bit of float64 would show. */
const DELICATE = 1e9;

/** Their results turn on the last digits of their operands, however large those are. */
const WRAPPING: Operation[] = ['floor', 'fract', 'mod', 'less', 'atMost', 'equal', 'within'];
const SMOOTH: Operation[] = ['add', 'sub', 'mul', 'neg', 'tanh', 'sin', 'cos', 'during'];
const PLAIN: Operation[] = [
  'add',
  'sub',
  'mul',
  'div',
  'neg',
  'abs',
  'min',
  'max',
  'select',
  'slot',
  'during',
];

export const isSine = (node: Signal): boolean =>
  node.kind === 'operation' && (node.operation === 'sin' || node.operation === 'cos');

/** What adds up from sample to sample. An oscillator that wraps has a narrow form of its own. */
const accumulates = (node: Signal): boolean =>
  node.kind === 'time' || (node.kind === 'phase' && (!wraps(node.role) || !isOscillator(node)));

/**
 * For each moving node, how far an output can move for each unit of error in it. No gain is taken to be over `most`.
 * `nodes` has inputs first.
 */
function findGains(nodes: readonly Signal[], conditioning: Conditioning, most: number): NodeMap<number> {
  const gains = new NodeMap<number>();
  const moving = nodes.filter(({ pace }) => pace === Pace.moving).reverse();
  const gainOf = (node: Signal): number => gains.get(node) ?? 1;
  const raise = (node: Signal, gain: number): void =>
    gains.set(node, Math.max(gains.get(node) ?? 0, Math.min(gain, most)));
  const pass = (): void => {
    for (const node of moving)
      node.inputs.forEach((input, i) => raise(input, conditioning.gain(node, i, gainOf(node))));
  };
  pass();
  // What a loop remembers is made after its users, so a gain that matters reaches it only on a second pass.
  const steep = moving.filter((node) => node.kind === 'feedback' && gainOf(node) > MAX_SWAY);
  for (const node of steep) raise(dependencies(node)[0]!, gainOf(node));
  if (steep.length > 0) pass();
  return gains;
}

export interface Precision {
  /** The moving signals that need 64 bits: those whose rounding in 32 would show at an output. */
  readonly wide: NodeSet;
  /** Those of them that lead to a pole or a root, so that even the last of 64 bits may show. */
  readonly delicate: NodeSet;
}

/** Unless `thorough`, a node is wide only for its own size and use, and not for what magnifies its error later. */
export function findPrecision(
  nodes: readonly Signal[],
  ranges: Ranges,
  serial: (node: Signal) => boolean,
  thorough: boolean,
): Precision {
  const conditioning = new Conditioning(nodes, ranges, serial);
  const gains = findGains(nodes, conditioning, thorough ? Infinity : 1);
  const bound = (node: Signal): number => largest(ranges.get(node)!);
  const extreme = (node: Signal): boolean => {
    const size = bound(node);
    return (size > NARROW_SIZES[1] && size < Infinity) || (size > 0 && size < NARROW_SIZES[0]);
  };

  const wide = new NodeSet();
  const delicate = new NodeSet();
  /** Frequencies and times, in which an error adds up or puts an exact ratio out. */
  const exact = new NodeSet();
  /** Signals without a bound on their way to being wrapped: they may be counters that grow all night. */
  const growing = new NodeSet();

  for (const node of nodes.toReversed()) {
    if (node.pace < Pace.moving) continue;
    const gain = gains.get(node) ?? 1;
    const rounding = thorough || bound(node) < Infinity ? conditioning.rounding(node) : 1;
    const keepsExact = exact.has(node) && (isAmong(node, PLAIN) || node.kind === 'table');
    if (rounding * gain > MAX_SWAY || keepsExact || growing.has(node) || serial(node)) wide.add(node);
    if (accumulates(node) || extreme(node) || node.inputs.some(extreme)) wide.add(node);
    // The last bit of a loop is left as it is: with another, a chaotic system would draw another path.
    if (gain >= DELICATE && wide.has(node) && !serial(node)) delicate.add(node);

    const wrapped = isSine(node) || isAmong(node, WRAPPING) || growing.has(node);
    for (let i = 0; i < node.inputs.length; i++) {
      const input = node.inputs[i]!;
      if (keepsExact || node.kind === 'phase' || (node.kind === 'delay' && i === 1)) exact.add(input);
      if (wrapped && bound(input) === Infinity) growing.add(input);
    }
  }
  /** Float32 holds a small whole number exactly, however that was worked out. */
  const whole = new NodeSet();
  for (const node of nodes) {
    const follows = isAmong(node, WRAPPING) || node.kind === 'previous';
    const exact = node.inputs.every((input) => whole.has(input));
    const counts =
      isAmong(node, COUNTING) || Number.isInteger(valueOf(node)) || (node.kind === 'previous' && exact);
    if (counts && bound(node) <= MAX_SWAY) whole.add(node);
    if (follows && !(exact && counts) && node.inputs.some((input) => wide.has(input))) wide.add(node);
  }
  return { wide, delicate };
}

/** The nodes that reach the outputs only through sums, products and smooth curves, and are no output themselves. */
export function findForgiving(
  nodes: readonly Signal[],
  outputs: readonly Signal[],
  settled: Settled,
): NodeSet {
  const isSmooth = (node: Signal): boolean =>
    isAmong(node, SMOOTH) || (isOperation(node, 'div') && settled.avoidsZero(node.inputs[1]!));
  const strict = new NodeSet();
  for (const node of nodes) if (node.kind === 'feedback') strict.add(node.loop.source!);
  // A test that only a settled choice reads is never run, and so asks nothing of its operands.
  const run = new NodeSet([...outputs, ...strict.values(), ...nodes.filter(({ kind }) => kind === 'phase')]);
  for (const node of nodes.toReversed()) {
    if (!run.has(node)) continue;
    const same = settled.resolve(node);
    const operands = same === node ? dependencies(node) : [same];
    for (const operand of operands) run.add(operand);
    if (strict.has(node) || (same === node && !isSmooth(node)))
      for (const operand of operands) strict.add(operand);
  }
  for (const output of outputs) for (const node of [output, settled.resolve(output)]) strict.add(node);
  return new NodeSet(nodes.filter((node) => !strict.has(node)));
}

/** The phases that are outputs, or are read by more than sines, to which a whole turn is nothing. */
export function findExposed(nodes: readonly Signal[], outputs: readonly Signal[]): NodeSet {
  const exposed = new NodeSet(outputs);
  for (const node of nodes)
    for (const input of dependencies(node)) if (input.kind === 'phase' && !isSine(node)) exposed.add(input);
  return exposed;
}

// What follows finds how much each operation can magnify an error, over the whole range of its operands.

/** Cycles of phase for each hertz of error in a frequency, given that rounding errors mostly cancel. */
const FREQUENCY_GAIN = 0.01;

class Conditioning {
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
    if (isOperation(node, 'select', 'slot', 'during') && input === 0) return 1;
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
