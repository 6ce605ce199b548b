// Simplifies the edges of a model that moves. Points join only along an edge that is short in every pose, so two legs
// that pass each other are never tied together. What is left are points of the model itself, and so they move with it.
import { MERGING } from '../drawing/drafts';
import { offset } from '../drawing/simplify';
import { degreesOf, distance, numberPairs } from '../drawing/wire';

/** Each round takes away about this share of the points. */
const SHARE = 0.08;

/** The greatest length of an edge in any of the poses. */
export function spanOf(poses: readonly Float64Array[], from: number, to: number): number {
  let span = 0;
  for (const points of poses) span = Math.max(span, distance(points, from, to));
  return span;
}

/** Edges as pairs of points, with none twice and none from a point to itself. */
export interface Edges {
  readonly ends: Uint32Array;
  /** For each, its `spanOf`. */
  readonly spans: Float64Array;
}

/** `known` gives the span of a pair, if that has not changed. */
export function distinctEdges(
  poses: readonly Float64Array[],
  pairs: Uint32Array,
  known?: (pair: number) => number | undefined,
): Edges {
  const { ids, count } = numberPairs(pairs);
  const [ends, spans] = [new Uint32Array(2 * count), new Float64Array(count)];
  let [met, kept] = [0, 0];
  for (let pair = 0; pair < ids.length; pair++) {
    if (ids[pair]! < met) continue;
    met++;
    const from = pairs[2 * pair]!;
    const to = pairs[2 * pair + 1]!;
    if (from === to) continue;
    ends[2 * kept] = from;
    ends[2 * kept + 1] = to;
    spans[kept++] = known?.(pair) ?? spanOf(poses, from, to);
  }
  return { ends: ends.subarray(0, 2 * kept), spans: spans.subarray(0, kept) };
}

/** For each point, how far it stands out from the middle of its neighbours. Tips and corners do most. */
function prominences(
  points: Float64Array,
  ends: Uint32Array,
  degrees: Uint32Array,
): (point: number) => number {
  const pulls = new Float64Array(points.length);
  for (let end = 0; end < ends.length; end++) {
    const [point, other] = [3 * ends[end]!, 3 * ends[end ^ 1]!];
    for (let axis = 0; axis < 3; axis++)
      pulls[point + axis]! += points[other + axis]! - points[point + axis]!;
  }
  return (point) =>
    Math.sqrt(pulls[3 * point]! ** 2 + pulls[3 * point + 1]! ** 2 + pulls[3 * point + 2]! ** 2) /
    degrees[point]!;
}

/** One round: the points that matter least each move to a neighbour. `moved` is the furthest that a line has strayed by it. */
export function collapsed(poses: readonly Float64Array[], { ends, spans }: Edges): Edges & { moved: number } {
  const degrees = degreesOf({ points: poses[0]!, edges: ends });
  const prominence = prominences(poses[0]!, ends, degrees);
  const [targets, costs] = [new Uint32Array(degrees.length), new Float64Array(degrees.length).fill(Infinity)];
  // The sum of a point's neighbours tells the second of two from the first.
  const neighbours = new Float64Array(degrees.length);
  for (let end = 0; end < ends.length; end++) {
    const point = ends[end]!;
    neighbours[point]! += ends[end ^ 1]!;
    if (spans[end >> 1]! >= costs[point]!) continue;
    costs[point] = spans[end >> 1]!;
    targets[point] = ends[end ^ 1]!;
  }

  const [used, strays] = [[] as number[], costs.slice()];
  for (let point = 0; point < degrees.length; point++) {
    if (degrees[point] === 0) continue;
    used.push(point);
    if (degrees[point] === 2) {
      // On a curve, the line only takes the short way. The eye minds that more than it does a junction that has moved.
      const [from, to] = [targets[point]!, neighbours[point]! - targets[point]!];
      strays[point] = poses.reduce((most, points) => Math.max(most, offset(points, point, from, to)), 0);
      costs[point] = MERGING * strays[point]!;
    } else costs[point]! += 2 * prominence(point);
  }
  used.sort((p, q) => costs[p]! - costs[q]!);

  const [goes, busy] = [new Uint8Array(degrees.length), new Uint8Array(degrees.length)];
  let moved = 0;
  for (const point of used.slice(0, Math.ceil(SHARE * used.length))) {
    const target = targets[point]!;
    if (busy[point] || goes[target]) continue;
    goes[point] = busy[target] = 1;
    if (degrees[point] === 2) busy[neighbours[point]! - target] = 1;
    moved = Math.max(moved, strays[point]!);
  }
  const pairs = ends.map((point) => (goes[point] ? targets[point]! : point));
  const known = (pair: number): number | undefined =>
    goes[ends[2 * pair]!] || goes[ends[2 * pair + 1]!] ? undefined : spans[pair];
  return { ...distinctEdges(poses, pairs, known), moved };
}
