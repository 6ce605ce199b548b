// Coarser copies of a skin, for cycles that have too few samples to trace it whole.
import { numberTriples } from '../drawing/wire';
import { Groups, nextCorner, type Skin, vertexNormals, withoutCollapsed } from './skin';

/** Removes each two triangles that lie back to back. On a surface that moves their normals would cancel, and leave a speck in every view. */
function withoutFins(corners: Uint32Array): Uint32Array {
  const [keys, senses] = [new Int32Array(corners.length), new Int8Array(corners.length / 3)];
  for (let i = 0; i < corners.length; i += 3) {
    const p = corners[i]!;
    const q = corners[i + 1]!;
    const r = corners[i + 2]!;
    keys[i] = Math.min(p, q, r);
    keys[i + 1] = Math.max(p, q, r);
    keys[i + 2] = p + q + r;
    senses[i / 3] = Math.sign((p - q) * (q - r) * (r - p));
  }
  const { ids, count } = numberTriples(keys);
  const surplus = new Int32Array(count);
  ids.forEach((id, i) => (surplus[id]! += senses[i]!));
  const kept = ids.map((id, i) => {
    if (surplus[id]! * senses[i]! <= 0) return 0;
    surplus[id]! -= senses[i]!;
    return 1;
  });
  return corners.filter((_, corner) => kept[Math.floor(corner / 3)]);
}

/** Merges the vertices that are joined within a cell of a grid. */
export function coarser(skin: Skin, places: Float64Array, cell: number): Skin {
  const keys = new Int32Array(3 * skin.points.length).map((_, i) =>
    Math.round(places[3 * skin.points[Math.floor(i / 3)]! + (i % 3)]! / cell),
  );
  const cells = numberTriples(keys).ids;
  return collapsed(skin, places, (from, to) => cells[from] === cells[to]);
}

/** The cosine of the most that a merged vertex's own triangles may turn it from its true normal. */
const UPRIGHT = 0.9;

/** Merges each vertex that merging has turned over into a neighbour. It matters where the module works the normals out anew. */
export function untangled(skin: Skin, places: Float64Array): Skin {
  const own = vertexNormals(skin.points, skin.corners, places);
  const turned = skin.points.map((_, vertex) => {
    const [p, q] = [own, skin.normals].map((all) => all.subarray(3 * vertex, 3 * vertex + 3));
    const dot = p!.reduce((sum, part, axis) => sum + part * q![axis]!, 0);
    return Number(dot < UPRIGHT * Math.hypot(...p!) * Math.hypot(...q!));
  });
  return collapsed(skin, places, (from) => {
    const isTurned = turned[from] === 1;
    turned[from] = 0;
    return isTurned;
  });
}

/** Shrinks some sides to nothing. Each group keeps its most central point, so that it can still be animated. */
function collapsed(
  { points, corners, normals }: Skin,
  places: Float64Array,
  shrinks: (from: number, to: number) => boolean,
): Skin {
  const placeOf = (vertex: number, axis: number): number => places[3 * points[vertex]! + axis]!;
  const groups = new Groups(points.length);
  corners.forEach((from, side) => {
    const to = corners[nextCorner(side)]!;
    if (shrinks(from, to)) groups.join(from, to);
  });
  const { ids, count } = groups.numbered();

  const [means, members] = [new Float64Array(3 * count), new Uint32Array(count)];
  const sums = new Float64Array(3 * count);
  normals.forEach((part, i) => (sums[3 * ids[Math.floor(i / 3)]! + (i % 3)]! += part));
  ids.forEach((group, vertex) => {
    const share = 1 / ++members[group]!;
    for (let axis = 0; axis < 3; axis++)
      means[3 * group + axis]! += (placeOf(vertex, axis) - means[3 * group + axis]!) * share;
  });
  const [central, gaps] = [new Uint32Array(count), new Float64Array(count).fill(Infinity)];
  ids.forEach((group, vertex) => {
    let gap = 0;
    for (let axis = 0; axis < 3; axis++) gap += (placeOf(vertex, axis) - means[3 * group + axis]!) ** 2;
    if (gap < gaps[group]!) [gaps[group], central[group]] = [gap, points[vertex]!];
  });

  // Only the groups that a triangle still uses are kept.
  const [numbers, used] = [new Int32Array(count).fill(-1), [] as number[]];
  const left = withoutFins(withoutCollapsed(corners.map((vertex) => ids[vertex]!))).map((group) => {
    if (numbers[group]! < 0) numbers[group] = used.push(group) - 1;
    return numbers[group]!;
  });
  return {
    points: Uint32Array.from(used, (group) => central[group]!),
    corners: left,
    normals: new Float64Array(3 * used.length).map((_, i) => sums[3 * used[Math.floor(i / 3)]! + (i % 3)]!),
  };
}
