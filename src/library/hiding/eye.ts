// Where the eye is. `hide` comes before the lens, so it builds on placeholders, which the lens fills.
import { add, mul, sub } from '../../graph/arithmetic';
import { placeholder } from '../../graph/cycle';
import { rebuild } from '../../graph/fold';
import type { Warns } from '../../graph/marks';
import { NodeSet } from '../../graph/node-map';
import type { Point } from '../../graph/point';
import { dependents, discover, reachable, rewrite } from '../../graph/rewrite';
import { signal, type Signal, valueOf } from '../../graph/signal';
import { mapSignals, signalsOf } from '../../graph/value';
import { type Affine, affineOf, type Eye, eyeBefore, turned, vector } from './affine';
import { isMark, placeOf, type Vector } from './marks';
import { assumed } from './scene';

/** In the space of the scene that `hide` is given. */
export const EYE: Eye = { place: [placeholder(), placeholder(), placeholder()], weight: placeholder(0) };

/** Without a lens, the scene is seen along z. */
export const FAR_EYE: Eye = { place: vector((axis) => Number(axis === 2)), weight: signal(0) };

export const fillingsFor = ({ place, weight }: Eye): Map<Signal, Signal> =>
  new Map([...EYE.place.map((part, axis) => [part, place[axis]!] as const), [EYE.weight, weight]]);

const axisOf = (node: Signal): number | undefined => (isMark(node, 'scene') ? node.index : undefined);

/** Small beside a drawing, and large beside the rounding of float32. */
const NUDGE = 1e-3;

/** The affine map that is nearest to a bend, at the place where the beam is. */
function tangentTo(place: Vector): Affine {
  const nodes = reachable(place);
  const marks = nodes.filter((node) => axisOf(node) !== undefined);
  const columns = [0, 1, 2].map((axis) => {
    // What remembers is left as it is: the nudge is of this sample alone.
    const moved = new NodeSet(marks.filter((node) => axisOf(node) === axis));
    for (const node of nodes)
      if (['operation', 'table'].includes(node.kind) && node.inputs.some((input) => moved.has(input)))
        moved.add(node);
    const nudged = rewrite(moved.values(), (node, inputs) =>
      node.kind === 'mark' ? add(node, NUDGE) : rebuild(node, inputs),
    );
    return place.map((part) => mul(sub(nudged(part), part), 1 / NUDGE));
  });
  const row = (index: number): Vector => vector((axis) => columns[axis]![index]!);
  const linear = { rows: [row(0), row(1), row(2)], offset: place } as const;
  const here = turned(
    linear,
    vector((axis) => marks.find((node) => axisOf(node) === axis) ?? 0),
  );
  return { ...linear, offset: vector((axis) => sub(place[axis]!, here[axis]!)) };
}

const BENT =
  'The scene is bent between hide and this, so the wrong lines may be hidden. Put what bends it after this.';

/** A shape in which every `hide` knows where the eye is. That is given in the shape's own space. */
export function seenFrom(shape: Point, eye: Eye, context?: Warns): Point {
  if (!discover(signalsOf(shape)).some((node) => EYE.place.includes(node))) return shape;
  const place = assumed(placeOf(shape));
  const exact = affineOf(place, axisOf);
  if (!exact && valueOf(eye.weight) !== 0) context?.warn(context.span, BENT);
  const fillings = fillingsFor(eyeBefore(exact ?? tangentTo(place), eye));
  // The marks go too, so that a later lens is not taken for this scene's.
  const nodes = reachable(signalsOf(shape));
  const changed = dependents(nodes, [...fillings.keys(), ...nodes.filter((node) => isMark(node, 'scene'))]);
  return mapSignals(
    shape,
    rewrite(
      changed.values(),
      (node, inputs) =>
        fillings.get(node) ?? (isMark(node, 'scene') ? inputs[node.index]! : rebuild(node, inputs)),
    ),
  ) as Point;
}
