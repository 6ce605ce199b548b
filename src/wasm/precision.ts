import { largest, type Ranges } from '../graph/ranges';
import type { Operation } from '../graph/operations';
import { dependencies, isOscillator, Pace, type Signal, valueOf, wraps } from '../graph/signal';
import type { Settled } from './settled';

/** Float32 rounds by up to 6e-8 of a number's size, so this keeps each node's share of the error under 4e-6. */
const MAX_SWAY = 64;
/** Sizes that leave float32 room for a product. */
const NARROW_SIZES = [1e-18, 1e18] as const;
/** Cycles of phase for each hertz of error in a frequency, given that rounding errors mostly cancel. */
const FREQUENCY_GAIN = 0.01;

/** Their results turn on the last digits of their operands, however large those are. */
const WRAPPING = new Set<Operation>(['floor', 'fract', 'mod', 'less', 'atMost', 'equal']);
const COUNTING = new Set<Operation>(['floor', 'less', 'atMost', 'equal']);
const SMOOTH = new Set<Operation>(['add', 'sub', 'mul', 'neg', 'tanh', 'sin', 'cos']);
const PLAIN = new Set<Operation>(['add', 'sub', 'mul', 'div', 'neg', 'abs', 'min', 'max', 'select', 'slot']);
/** Their error is a part of 1, even where their result is small. */
const APPROXIMATED = new Set<Operation>(['tanh', 'log', 'log2', 'log10', 'atan2']);

const isIn = (operations: ReadonlySet<Operation>, node: Signal): boolean =>
  node.kind === 'operation' && operations.has(node.operation);
export const isSine = (node: Signal): boolean =>
  node.kind === 'operation' && (node.operation === 'sin' || node.operation === 'cos');

/** What adds up from sample to sample. An oscillator that wraps has a narrow form of its own. */
const isClock = (node: Signal): boolean =>
  node.kind === 'time' || (node.kind === 'phase' && (!wraps(node.role) || !isOscillator(node)));

/** The moving signals that need 64 bits: those whose rounding in 32 would show at an output. */
export function findWide(
  nodes: readonly Signal[],
  ranges: Ranges,
  serial: (node: Signal) => boolean,
): Set<Signal> {
  const bound = (node: Signal): number => largest(ranges.get(node)!);
  const size = (node: Signal): number => (Number.isFinite(bound(node)) ? bound(node) : 1);
  const extreme = (node: Signal): boolean =>
    size(node) > NARROW_SIZES[1] || (size(node) > 0 && size(node) < NARROW_SIZES[0]);

  const wide = new Set<Signal>();
  const gains = new Map<Signal, number>();
  /** Frequencies and times, in which an error adds up or puts an exact ratio out. */
  const exact = new Set<Signal>();
  /** Signals without a bound on their way to being wrapped: they may be counters that grow all night. */
  const growing = new Set<Signal>();

  for (const node of nodes.toReversed()) {
    if (node.pace < Pace.moving) continue;
    const gain = gains.get(node) ?? 1;
    const error = isIn(APPROXIMATED, node) ? Math.max(1, size(node)) : size(node);
    const keepsExact = exact.has(node) && (isIn(PLAIN, node) || node.kind === 'table');
    if (error * gain > MAX_SWAY || keepsExact || growing.has(node) || serial(node)) wide.add(node);
    if (isClock(node) || extreme(node) || node.inputs.some(extreme)) wide.add(node);

    node.inputs.forEach((input, i) => {
      gains.set(input, Math.max(gains.get(input) ?? 0, gainOf(node, i, gain, size)));
      if (keepsExact || node.kind === 'phase' || (node.kind === 'delay' && i === 1)) exact.add(input);
      const wrapped = isSine(node) || isIn(WRAPPING, node) || growing.has(node);
      if (wrapped && bound(input) === Infinity) growing.add(input);
    });
  }
  /** Float32 holds a small whole number exactly, however that was worked out. */
  const whole = new Set<Signal>();
  for (const node of nodes) {
    const follows = isIn(WRAPPING, node) || node.kind === 'previous';
    const exact = node.inputs.every((input) => whole.has(input));
    const counts =
      isIn(COUNTING, node) || Number.isInteger(valueOf(node)) || (node.kind === 'previous' && exact);
    if (counts && bound(node) <= MAX_SWAY) whole.add(node);
    if (follows && !(exact && counts) && node.inputs.some((input) => wide.has(input))) wide.add(node);
  }
  return wide;
}

/** The nodes that reach the outputs only through sums, products and smooth curves, and are no output themselves. */
export function findForgiving(
  nodes: readonly Signal[],
  outputs: readonly Signal[],
  settled: Settled,
): Set<Signal> {
  const isSmooth = (node: Signal): boolean =>
    isIn(SMOOTH, node) ||
    (node.kind === 'operation' && node.operation === 'div' && settled.avoidsZero(node.inputs[1]!));
  const strict = new Set<Signal>();
  for (const node of nodes) if (node.kind === 'feedback') strict.add(node.loop.source!);
  for (const node of nodes.toReversed()) {
    const same = settled.resolve(node);
    if (same === node && (strict.has(node) || !isSmooth(node)))
      for (const input of dependencies(node)) strict.add(input);
    else if (strict.has(node)) strict.add(same);
  }
  for (const output of outputs) strict.add(output).add(settled.resolve(output));
  return new Set(nodes.filter((node) => !strict.has(node)));
}

/** The phases that are outputs, or are read by more than sines, to which a whole turn is nothing. */
export function findExposed(nodes: readonly Signal[], outputs: readonly Signal[]): Set<Signal> {
  const exposed = new Set(outputs);
  for (const node of nodes)
    for (const input of dependencies(node)) if (input.kind === 'phase' && !isSine(node)) exposed.add(input);
  return exposed;
}

/** How far an output can move for each unit of error in one input of a node, whose own figure is `gain`. */
function gainOf(node: Signal, input: number, gain: number, size: (node: Signal) => number): number {
  if (node.kind === 'phase') return FREQUENCY_GAIN;
  if (node.kind === 'delay') return gain;
  if (node.kind !== 'operation') return 1;
  const [p, q] = node.inputs as [Signal, Signal];
  switch (node.operation) {
    case 'mul':
      return gain * size(input === 0 ? q : p);
    case 'div':
      return (gain * size(node)) / Math.max(size(input === 0 ? p : q), Number.MIN_VALUE);
    case 'sin':
    case 'cos':
      return gain * 2 * Math.PI;
    case 'exp':
    case 'pow':
      return gain * size(node);
    case 'floor':
    case 'less':
    case 'atMost':
    case 'equal':
      return 1;
    case 'select':
    case 'slot':
      return input === 0 ? 1 : gain;
    default:
      return gain;
  }
}
