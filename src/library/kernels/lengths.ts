// The length of a shape's lit path. A fixed formula is measured by the compiler, and any other shape as the patch plays.
import { add, clamp, div, equal, floor, less, max, mod, mul, select, sub } from '../../graph/arithmetic';
import { pickShape } from '../../graph/choice';
import { spend } from '../../graph/counters';
import { CURRENT, type Cycle, retime } from '../../graph/cycle';
import { marking } from '../../graph/marks';
import { NodeMap } from '../../graph/node-map';
import { OPERATIONS } from '../../graph/operations';
import type { Point } from '../../graph/point';
import { reachable } from '../../graph/rewrite';
import { signal, type Signal } from '../../graph/signal';
import { previous } from './jumps';
import { hypot } from './plane';
import { lagging, remainder, remember } from './state';
import { END } from './travel';

/** The chords that a shape is measured by. */
const CHORDS = 512;
/** What a dot counts as: about the width of the beam. */
const DOT = 0.02;
/** Seconds. A measured length is followed this slowly, so that each new measurement does not move the beam at once. */
const FOLLOWING = 0.01;
/** Values that the compiler works out for one step of its budget. */
const VALUES_A_STEP = 128;

const FORMULAS = new Set(['constant', 'operation', 'table', 'previous']);

const withoutTravels = (position: Signal): Cycle => ({ ...CURRENT, position, travel: signal(0) });

/** Nothing, unless the shape depends on its position alone. */
function fixedLength(shape: Point): number | undefined {
  const cycle = { ...withoutTravels(CURRENT.position), speed: signal(1), closes: signal(1) };
  const { x, y, z, lit } = retime([shape], cycle)[0] as Point;
  const nodes = reachable([x, y, z, lit]);
  if (!nodes.every((node) => node === CURRENT.position || FORMULAS.has(node.kind))) return undefined;
  spend((nodes.length * CHORDS) / VALUES_A_STEP);

  const values = new NodeMap<Float64Array>();
  const valueAt = (node: Signal, inputs: readonly Float64Array[], i: number): number => {
    const [p, q, r] = [inputs[0]?.[i] ?? 0, inputs[1]?.[i] ?? 0, inputs[2]?.[i] ?? 0];
    if (node.kind === 'constant') return node.value;
    if (node.kind === 'operation') return OPERATIONS[node.operation](p, q, r);
    if (node.kind === 'table') return node.values[p] ?? 0;
    return node.kind === 'previous' ? (inputs[0]![i - 1] ?? p) : (END * i) / CHORDS;
  };
  for (const node of nodes) {
    const inputs = node.inputs.map((input) => values.get(input)!);
    values.set(
      node,
      new Float64Array(CHORDS + 1).map((_, i) => valueAt(node, inputs, i)),
    );
  }
  const axes = [x, y, z].map((axis) => values.get(axis)!);
  let length = 0;
  for (let i = 1; i <= CHORDS; i++) {
    const chord = Math.hypot(...axes.map((axis) => axis[i]! - axis[i - 1]!));
    if (values.get(lit)![i] && Number.isFinite(chord)) length += Math.max(chord, DOT / CHORDS);
  }
  return length;
}

/**
 * A second beam, which is not seen, goes round each shape in turn, a chord to a sample. It visits the same places every time,
 * so a shape that holds still gets exactly the same length. Until it has been round them all, they count as equal.
 */
function playingLengths(shapes: readonly Point[]): Signal[] {
  const [samples, all] = [CHORDS + 1, (CHORDS + 1) * shapes.length];
  // The count goes from 1 to `all` the first time, and from there to twice that ever after.
  const count = remember('measuring', (last) => select(equal(last, 2 * all), all + 1, add(last, 1)));
  const sample = mod(add(count, all - 0.5), all);
  const index = clamp(floor(div(sample, samples)), 0, shapes.length - 1);
  const chord = floor(sub(sample, mul(index, samples)));
  const cycle = withoutTravels(clamp(mul(chord, END / CHORDS), 0, END));
  const { x, y, z, lit } = pickShape(retime(shapes, cycle), index, 'slot') as Point;
  const moved = hypot(...[x, y, z].map((axis) => sub(axis, previous(axis))));
  const step = mul(lit, max(moved, DOT / CHORDS));
  const gone = remember('measured', (last) => select(chord, add(last, step), 0));
  return shapes.map((_, i) => {
    const done = mul(equal(index, i), equal(chord, CHORDS));
    const latest = remember('length', (last) => select(done, gone, last));
    return max(lagging('weight', select(less(count, all), 1, latest), remainder(FOLLOWING)), 0);
  });
}

function unmarked(shape: Point): Point {
  if (!marking) return shape;
  const [x, y, z, lit] = marking.finish([shape.x, shape.y, shape.z, shape.lit]);
  return { ...shape, x: x!, y: y!, z: z!, lit: lit! };
}

export function lengthsOf(given: readonly Point[]): Signal[] {
  const shapes = given.map(unmarked);
  const fixed = shapes.map(fixedLength);
  if (fixed.every((length) => length !== undefined)) return fixed.map(signal);
  return playingLengths(shapes);
}
