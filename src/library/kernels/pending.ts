// Signals that can be built only when the whole patch is: they depend on the cycle that they end up in, or on
// what is done to them afterward.
import { add, mul, sub } from '../../graph/arithmetic';
import { rebuild } from '../../graph/fold';
import { type Range, rangeOf } from '../../graph/ranges';
import { dependents, reachable, rewrite } from '../../graph/rewrite';
import { make, signal, type Signal } from '../../graph/signal';
import type { Context } from '../builtin';

export interface WholePatch {
  readonly rangeOf: (signal: Signal) => Range;
  /** With each control where the text has it. */
  readonly writtenRangeOf: (signal: Signal) => Range;
  /** X and Y of the patch. What they are made of cannot know them. */
  readonly beam?: readonly Signal[];
}

export type Finish = (inputs: readonly Signal[], patch: WholePatch) => readonly Signal[];

/** `count` signals, which `finish` builds from what has become of the inputs. */
export function pending(
  context: Context,
  count: number,
  inputs: readonly Signal[],
  finish: Finish,
): Signal[] {
  context.lastly(finishAll);
  return Array.from({ length: count }, (_, index) => make({ kind: 'pending', finish, index }, inputs));
}

export function finishAll(outputs: readonly Signal[], controls: readonly number[]): Signal[] {
  const written = (node: Signal, inputs: readonly Signal[]): Signal =>
    node.kind === 'control' ? signal(controls[node.index]!) : rebuild(node, inputs);
  let patch: WholePatch = {
    rangeOf,
    // A loop has no bounds, and may not have been closed again yet.
    writtenRangeOf: (of) =>
      rangeOf(
        rewrite(
          reachable([of]).filter(({ kind }) => kind !== 'feedback'),
          written,
        )(of),
      ),
  };
  const finished = new Map<unknown, Map<string, readonly Signal[]>>();
  const finish = (node: Signal, inputs: readonly Signal[]): Signal => {
    if (node.kind !== 'pending') return rebuild(node, inputs);
    const known = finished.get(node.finish) ?? new Map<string, readonly Signal[]>();
    const key = inputs.map(({ id }) => id).join();
    if (!known.has(key)) finished.set(node.finish, known.set(key, (node.finish as Finish)(inputs, patch)));
    return known.get(key)![node.index]!;
  };

  const nodes = reachable(outputs);
  const waiting = dependents(
    nodes,
    nodes.filter(({ kind }) => kind === 'pending'),
  );
  const ofBeam = new Set(reachable(outputs.slice(0, 2)).filter((node) => waiting.has(node)));
  const early = rewrite([...ofBeam], finish);
  patch = { ...patch, beam: outputs.slice(0, 2).map(early) };
  const late = rewrite(
    nodes.filter((node) => waiting.has(node)),
    (node, inputs) => (ofBeam.has(node) ? early(node) : finish(node, inputs)),
  );
  return outputs.map(late);
}

/** Small beside a drawing, and large beside the rounding of float32. */
const NUDGE = 1e-3;

/**
 * The way from a place in a shape to the viewer, in the shape's own axes, whatever turns, bends and lenses follow.
 * A step that way moves the beam in neither X nor Y, so it is the cross product of their gradients.
 */
export function towardViewer(place: readonly Signal[], { beam }: WholePatch): Signal[] {
  if (!beam) return [0, 0, 1].map(signal);
  const nodes = reachable(beam);
  const slopes = place.map((axis) => {
    // What remembers is left as it is: the nudge is of this sample alone.
    const moved = new Set([axis]);
    for (const node of nodes)
      if (node.kind === 'operation' && node.inputs.some((input) => moved.has(input))) moved.add(node);
    const nudged = rewrite([...moved], (node, inputs) =>
      node === axis ? add(axis, NUDGE) : rebuild(node, inputs),
    );
    return beam.map((output) => sub(nudged(output), output));
  });
  return [0, 1, 2].map((axis) => {
    const [p, q] = [slopes[(axis + 1) % 3]!, slopes[(axis + 2) % 3]!];
    return sub(mul(p[0]!, q[1]!), mul(q[0]!, p[1]!));
  });
}
