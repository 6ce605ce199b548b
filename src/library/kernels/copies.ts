// Many shapes in the slots of the cycle, from one graph wherever that draws what `&` would.
import { add, fract, min, mul } from '../../graph/arithmetic';
import { pickShape } from '../../graph/choice';
import { CURRENT, type Cycle, inSlots, join, placeholder, retime, travels } from '../../graph/cycle';
import { rebuild } from '../../graph/fold';
import type { NodeSet } from '../../graph/node-map';
import type { Operation } from '../../graph/operations';
import type { Shape } from '../../graph/point';
import { rangeOf } from '../../graph/ranges';
import { dependents, discover, reachable, rewrite, substitute } from '../../graph/rewrite';
import {
  isClock,
  isOperation,
  Pace,
  signal,
  type Signal,
  type SignalOf,
  TIME,
  wraps,
} from '../../graph/signal';
import { isWhole, type Term, termsOf } from '../../graph/terms';
import { mapSignals, signalsOf } from '../../graph/value';
import { CompileError, LimitError } from '../../syntax/diagnostic';
import type { Context } from '../builtin';
import { paired, seedOf } from './hash';

/** Nodes. The most that is written out copy by copy: where one graph will not do, and where it does nearly as well. */
const MAX_UNROLLED = 16_000;
const FEW = 4000;
/** The copies that get state of their own when the count has no bound. All of it runs, whether or not they are drawn. */
const MOST_UNBOUNDED = 64;
/** The nodes that a measured curve counts as, since each takes milliseconds to build: when fixed, and with controls. */
const MEASURING = { fixed: MAX_UNROLLED / 25, steady: MAX_UNROLLED / 8 };

const LINEAR: Operation[] = ['add', 'sub', 'neg', 'mul', 'div', 'select', 'slot'];
const PERIODIC: Operation[] = ['sin', 'cos', 'fract', 'mod'];
const FORMULAS = new Set([
  'operation',
  'table',
  'stored',
  'outline',
  'placeholder',
  'pending',
  'mark',
  'blocked',
]);

const betterFixed = new WeakSet<Signal>();

/** Says that a built-in does better with fixed numbers than with these signals. If an index is what moves them, it can be fixed. */
export function preferFixed(signals: readonly Signal[]): void {
  for (const node of discover(signals.filter(({ pace }) => pace === Pace.moving)))
    if (node.kind === 'placeholder') betterFixed.add(node);
}

/** One graph for all the copies, and what in it differs from copy to copy. */
class Template {
  readonly nodes: readonly Signal[];
  /** What depends on the index. */
  private readonly own: NodeSet;
  private readonly controlled: NodeSet;
  /** Sums and products that have `t` or `beat` in them. */
  private readonly timed = new Set<Signal>();
  /** What changes in the course of one copy. */
  private readonly moving: NodeSet;

  constructor(
    readonly shape: Shape,
    readonly index: Signal,
  ) {
    const nodes = (this.nodes = reachable(signalsOf(shape)));
    this.own = dependents(nodes, [index]);
    this.controlled = dependents(
      nodes,
      nodes.filter(({ kind }) => kind === 'control'),
    );
    const sources = nodes.filter((node) => node.pace === Pace.moving && !FORMULAS.has(node.kind));
    this.moving = dependents(nodes, [...sources, CURRENT.position, CURRENT.phase]);
    for (const node of nodes)
      if (
        isClock(node) ||
        (isOperation(node, ...LINEAR) && node.inputs.some((input) => this.timed.has(input)))
      )
        this.timed.add(node);
  }

  /** Whether the copies have frequencies of their own. In `sin(2pi * f * i * t)` that matters only if `f` can be moved. */
  get hasOwnPhases(): boolean {
    return this.own.values().some((node) => node.kind === 'phase' || this.isSwept(node));
  }

  /** Whether the copies have state that one graph cannot keep for them all. */
  get hasOwnState(): boolean {
    const isUnsteady = (factor: Signal): boolean => this.moving.has(factor) || this.controlled.has(factor);
    const wouldChirp = (factor: Signal): boolean => {
      const parts = discover([factor]);
      return parts.some(isClock) && parts.some(({ kind }) => kind === 'control');
    };
    return this.own.values().some((node) => {
      if (node.kind === 'phase') return this.termsOf(node).some(({ factor }) => isUnsteady(factor));
      if (this.isSwept(node)) return this.termsOf(node).some(({ factor }) => wouldChirp(factor));
      return node.kind === 'feedback' || node.kind === 'delay';
    });
  }

  /** The shape with each phase worked out from the index, where it can be. */
  withoutOwnPhases(): Shape {
    if (!this.own.values().some(({ kind }) => kind === 'phase')) return this.shape;
    const imageOf = rewrite(
      this.nodes.filter((node) => this.own.has(node) && node !== this.index),
      (node, inputs) => (node.kind === 'phase' && this.phaseFor(node)) || rebuild(node, inputs),
    );
    return mapSignals(this.shape, imageOf);
  }

  /** Whether a node is a wave of a clock, with a control in it. */
  private isSwept(node: Signal): boolean {
    return isOperation(node, ...PERIODIC) && this.timed.has(node.inputs[0]!) && this.controlled.has(node);
  }

  /** Of a phase's frequency, or a wave's angle. */
  private termsOf({ kind, inputs }: Signal): Term[] {
    return termsOf(inputs[0]!, (node) => this.own.has(node) || (kind !== 'phase' && this.timed.has(node)));
  }

  /** The running sum of `i * f` is `i` times that of `f`, which all the copies share. */
  private phaseFor(phase: SignalOf<'phase'>): Signal | undefined {
    const terms = this.termsOf(phase);
    if (terms.some(({ factor }) => this.moving.has(factor))) return undefined;
    const parts = terms.map(({ factor, scale }) => {
      if (isWhole(factor, this.index)) return mul(factor, rebuild(phase, [scale]));
      // A product with `t` comes back to the figure of a fresh start after an edit, as a cycle must.
      const isFormula = phase.role === 'cycle' && !this.moving.has(scale);
      return mul(factor, isFormula ? mul(scale, TIME) : rebuild({ ...phase, role: 'count' }, [scale]));
    });
    const cycles = parts.reduce((sum, part) => add(sum, part));
    return wraps(phase.role) ? fract(cycles) : cycles;
  }
}

type Draw = (index: Signal) => Shape;

function templateOf(count: Signal, draw: Draw): Template {
  const index = placeholder(0, rangeOf(count)[1] - 1);
  // The node may be one that the last build made.
  betterFixed.delete(index);
  return new Template(draw(index), index);
}

/** `count` shapes in the slots of the cycle. With a `context`, each may have state of its own, such as a filter. */
export const copies = (count: Signal, draw: Draw, context?: Context): Shape =>
  fromTemplate(count, templateOf(count, draw), context);

/** As `copies`, for a patch's own function: each copy is a call of it, and so has noises of its own. */
export function repeated(count: Signal, draw: Draw, context: Context): Shape {
  const template = templateOf(count, draw);
  const { shape, index, nodes } = template;
  // Any other index that was made inside has been filled by now.
  const seeds = nodes.filter(({ kind, id }) => kind === 'placeholder' && id > index.id);
  const [, most] = rangeOf(count);
  const measuring = nodes.some(({ kind }) => kind === 'control') ? MEASURING.steady : MEASURING.fixed;
  const [size, limit] = betterFixed.has(index)
    ? [Math.max(nodes.length, measuring), MAX_UNROLLED]
    : [nodes.length, FEW];
  const differ = most > 1 && (seeds.length > 0 || betterFixed.has(index));
  const each = differ && context.unroll(most * size, limit) && drawEach(most, draw);
  if (each) return join(each, count);
  if (!differ || seeds.length === 0) return fromTemplate(count, template, context);
  const imageOf = substitute(nodes, new Map(seeds.map((seed) => [seed, paired(seedOf(seed), index)])));
  return fromTemplate(count, new Template(mapSignals(shape, imageOf), index), context);
}

/** Nothing, if a fixed index is refused where one that moves is not, as in `polygon(i)`. */
function drawEach(count: number, draw: Draw): Shape[] | undefined {
  try {
    return Array.from({ length: count }, (_, i) => draw(signal(i)));
  } catch (error) {
    if (!(error instanceof CompileError) || error instanceof LimitError) throw error;
    return undefined;
  }
}

function fromTemplate(count: Signal, template: Template, context: Context | undefined): Shape {
  const { shape, index, nodes, hasOwnState } = template;
  const [least, most] = rangeOf(count);
  const fits = (number: number, limit: number): boolean => {
    const size = number * nodes.length;
    return context ? context.unroll(size, limit) : size <= FEW;
  };
  let unrolled = 0;
  if (hasOwnState ? fits(most, MAX_UNROLLED) : template.hasOwnPhases && fits(most, FEW)) unrolled = most;
  else if (hasOwnState) {
    unrolled = MOST_UNBOUNDED;
    while (unrolled >= least && !fits(unrolled, MAX_UNROLLED)) unrolled >>= 1;
    if (unrolled < least) unrolled = 0;
    context?.warn(context.span, sharingWarning(unrolled));
  }

  const copy = (of: Shape, cycle: Cycle, number: Signal): Shape => retime([of], cycle, [[index, number]])[0]!;
  const writtenOut = (cycle: Cycle): Shape[] =>
    Array.from({ length: unrolled }, (_, i) => copy(shape, cycle, signal(i)));
  if (travels && unrolled === most) return join(writtenOut(CURRENT), count);
  return inSlots(count, (cycle, slot) => {
    const first = writtenOut(cycle);
    if (unrolled === most) return pickShape(first, slot, 'slot');
    const rest = copy(template.withoutOwnPhases(), cycle, slot);
    return unrolled === 0 ? rest : pickShape([...first, rest], min(slot, unrolled), 'slot');
  });
}

function sharingWarning(unrolled: number): string {
  const state = 'a filter, a delay or a moving frequency of their own';
  return unrolled === 0
    ? `These are too many copies to each have ${state}, so they share one. Draw fewer.`
    : `Only the first ${unrolled} copies have ${state}, and any more share one. Keep the count within that with clamp(n, 1, ${unrolled}).`;
}
