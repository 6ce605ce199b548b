// Gives a section a clock of its own, by rewriting its graph.
import { add, clamp, div, fract, max, min, mul } from '../../graph/arithmetic';
import { beats, phaseOf, TEMPO } from '../../graph/cycle';
import { operate, rebuild } from '../../graph/fold';
import { NodeMap, NodeSet } from '../../graph/node-map';
import { dependents, reachable, rewrite } from '../../graph/rewrite';
import { isState, sectionOf } from '../../graph/sections';
import { isOperation, type Operand, Pace, signal, type Signal, type SignalOf } from '../../graph/signal';
import type { Context } from '../builtin';
import { pending } from '../kernels/pending';

export const BEATS_IN_BAR = 4;
/** Bars. A section has this length unless it is told another, and outside any section `progress` goes round in it. */
export const USUAL_LENGTH = 4;
/** For lengths and tempos that are divided by. */
export const LEAST = 1e-9;

export const during = (on: Signal, value: Operand, otherwise = 0): Signal =>
  operate('during', on, value, otherwise);

/** Where a section lies, in beats of the clock around it. */
export interface Place {
  readonly on: Signal;
  /** Beats since it began. Before that it is negative. */
  readonly elapsed: Signal;
  readonly start: Signal;
  readonly length: Signal;
}

type Inside = (place: Place, context: Context) => Signal;
type Sectional = ((context: Context) => Signal) & { readonly is: (node: Signal) => boolean };

/** By the `finish` of the pending node that stands for each. */
const INSIDES = new Map<unknown, Inside>();

/** A signal that the innermost section around it decides. */
function sectional(outside: () => Signal, inside: Inside): Sectional {
  const finish = (inputs: readonly Signal[]): readonly Signal[] => inputs;
  INSIDES.set(finish, inside);
  return Object.assign((context: Context) => pending(context, 1, [outside()], finish)[0]!, {
    is: (node: Signal) => node.kind === 'pending' && node.finish === finish,
  });
}

const insideOf = (node: Signal): Inside | undefined =>
  node.kind === 'pending' ? INSIDES.get(node.finish) : undefined;

export const progress = sectional(
  () => fract(div(beats(), USUAL_LENGTH * BEATS_IN_BAR)),
  ({ elapsed, length }) => clamp(div(elapsed, max(length, LEAST)), 0, 1),
);

/** In beats. */
export const sectionLength = sectional(
  () => signal(USUAL_LENGTH * BEATS_IN_BAR),
  ({ length }) => length,
);

/** The beats of the whole patch at which the section first starts and ends. */
export const sectionStart: Sectional = sectional(
  () => signal(0),
  ({ start }, context) => add(sectionStart(context), start),
);
export const sectionEnd: Sectional = sectional(
  () => signal(Infinity),
  ({ start, length }, context) => min(sectionEnd(context), add(sectionStart(context), add(start, length))),
);

/** How many sections are around. */
export const sectionDepth: Sectional = sectional(
  () => signal(0),
  (_, context) => add(sectionDepth(context), 1),
);

export const isBeat = (node: Signal): boolean => node.kind === 'phase' && node.role === 'beat';

/**
 * A tone runs on through all sections, and so stays in step with the cycle. The lag of a knob belongs to the knob, and a loop
 * that is still being built is around the section.
 */
function restarts(node: Signal): boolean {
  if (node.kind === 'phase') return node.role !== 'cycle';
  if (node.kind === 'feedback') return !!node.loop.source && !node.loop.purpose?.startsWith('hand');
  return node.kind === 'time' || isState(node) || insideOf(node) !== undefined;
}

/** At a steady tempo the seconds follow from the beats, and need no state. */
const secondsIn = ([beat, on, tempo]: readonly Signal[]): Signal[] => [
  tempo!.pace === Pace.moving ? phaseOf(during(on!, 1), 'count') : mul(beat!, div(60, max(tempo!, LEAST))),
];

/** Maps some signals to what they are inside a section: its clocks start from 0, and its states rest until then. */
export function inSection(
  roots: readonly Signal[],
  place: Place,
  context: Context,
): (node: Signal) => Signal {
  const { on } = place;
  const beat = max(place.elapsed, 0);
  const nodes = reachable(roots);
  const affected = dependents(nodes, nodes.filter(restarts));
  const loops = nodes.filter((node) => node.kind === 'feedback' && restarts(node) && !sectionOf(node));
  const sourceOf = (loop: Signal): Signal => (loop as SignalOf<'feedback'>).loop.source!;
  const sources = new NodeSet(loops.map(sourceOf));

  const localised = (node: Signal, inputs: readonly Signal[]): Signal => {
    const [first, ...rest] = inputs as [Signal, ...Signal[]];
    if (isBeat(node)) return beat;
    if (node.kind === 'time') return pending(context, 1, [beat, on, TEMPO], secondsIn)[0]!;
    if (isOperation(node, 'within')) return rebuild(node, [during(on, first, -1), ...rest]);
    const isFed = ['phase', 'previous', 'delay'].includes(node.kind) && !sectionOf(node);
    return insideOf(node)?.(place, context) ?? rebuild(node, isFed ? [during(on, first), ...rest] : inputs);
  };
  // A loop is all that is made between its feedback and its source, so each source is marked as soon as it is made.
  const marked = new NodeMap<Signal>();
  const imageOf = rewrite(
    nodes.filter((node) => affected.has(node) || sources.has(node)),
    (node, inputs) => {
      const image = affected.has(node) ? localised(node, inputs) : node;
      if (sources.has(node)) marked.set(node, during(on, image));
      return image;
    },
  );
  for (const loop of loops) (imageOf(loop) as SignalOf<'feedback'>).loop.source = marked.get(sourceOf(loop))!;
  return imageOf;
}
