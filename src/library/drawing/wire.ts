// Every drawing is converted to a wire before its route is planned, whatever its source.

/** Places in the plane that the pen joins without lifting: x, y, x, y and so on. */
export type Polyline = readonly number[];

export const pointsIn = (strokes: readonly Polyline[]): number =>
  strokes.reduce((sum, { length }) => sum + length / 2, 0);

/** Straight edges between points. */
export interface Wire {
  /** The x, y and z of each point. */
  readonly points: Float64Array;
  /** The two points of each edge. */
  readonly edges: Uint32Array;
  /** 0xRRGGBB for each edge, unless all are white. */
  readonly colours?: Uint32Array | undefined;
  /** If it has been fitted, where it lay in its file's own units. */
  readonly extent?: DrawingExtent | undefined;
}

export const WHITE = 0xffffff;
/** In a fitted drawing, points that are this close count as one. */
export const TOUCHING = 1e-6;

export function wireOf(strokes: readonly Polyline[], colours?: readonly number[]): Wire {
  const count = pointsIn(strokes);
  const points = new Float64Array(3 * count);
  const edges = new Uint32Array(2 * (count - strokes.length));
  const painted = colours?.some((colour) => colour !== WHITE) ? new Uint32Array(edges.length / 2) : undefined;
  let [point, edge] = [0, 0];
  strokes.forEach((stroke, which) => {
    for (let i = 0; i < stroke.length; i += 2, point++) {
      points[3 * point] = stroke[i]!;
      points[3 * point + 1] = stroke[i + 1]!;
      if (i === 0) continue;
      if (painted) painted[edge] = colours![which]!;
      edges[2 * edge] = point - 1;
      edges[2 * edge++ + 1] = point;
    }
  });
  return { points, edges, colours: painted };
}

export function distance(points: Float64Array, from: number, to: number): number {
  const x = points[3 * to]! - points[3 * from]!;
  const y = points[3 * to + 1]! - points[3 * from + 1]!;
  const z = points[3 * to + 2]! - points[3 * from + 2]!;
  return Math.sqrt(x * x + y * y + z * z);
}

export interface Bounds3 {
  readonly low: readonly number[];
  readonly high: readonly number[];
}

/** The box round the points that `used` lists. */
export function boxOf(points: Float64Array, used: Uint32Array): Bounds3 {
  const [low, high] = [Array<number>(3).fill(Infinity), Array<number>(3).fill(-Infinity)];
  for (let i = 0; i < used.length; i++) {
    for (let axis = 0; axis < 3; axis++) {
      const value = points[3 * used[i]! + axis]!;
      low[axis] = Math.min(low[axis]!, value);
      high[axis] = Math.max(high[axis]!, value);
    }
  }
  return { low, high };
}

export interface DrawingExtent {
  readonly centre: readonly number[];
  /** Half of the longest side. */
  readonly reach: number;
}

export const frameOf = ({ low, high }: Bounds3): DrawingExtent => ({
  centre: low.map((least, axis) => least / 2 + high[axis]! / 2),
  reach: Math.max(...low.map((least, axis) => high[axis]! / 2 - least / 2)),
});

/** Puts a frame's centre at the origin, and its longest side from -1 to 1. */
export const fitted = (points: Float64Array, { centre, reach }: DrawingExtent): Float64Array =>
  points.map((value, i) => (value - centre[i % 3]!) / (reach || 1));

export function degreesOf({ points, edges }: Wire): Uint32Array {
  const degrees = new Uint32Array(points.length / 3);
  for (let i = 0; i < edges.length; i++) degrees[edges[i]!]!++;
  return degrees;
}

/** Replaces the points in each cell of a grid by their mean. `ids` gives each old point's new index. */
export function mergePoints(
  points: Float64Array,
  cell: number,
  staysApart?: (point: number) => boolean,
): { points: Float64Array; ids: Uint32Array } {
  const keys = new Int32Array(points.length);
  for (let i = 0; i < keys.length; i++) keys[i] = Math.round(points[i]! / cell);
  // No cell is this far out, so each of these gets a key of its own.
  if (staysApart) for (let i = 0; 3 * i < keys.length; i++) if (staysApart(i)) keys[3 * i] = 2 ** 30 + i;
  const { ids, count } = numberTriples(keys);
  const [means, members] = [new Float64Array(3 * count), new Uint32Array(count)];
  for (let i = 0; i < ids.length; i++) {
    const id = ids[i]!;
    const share = 1 / ++members[id]!;
    for (let axis = 0; axis < 3; axis++)
      means[3 * id + axis]! += (points[3 * i + axis]! - means[3 * id + axis]!) * share;
  }
  return { points: means, ids };
}

/** Merges a wire's points, and removes the edges that shrink to nothing or duplicate another. */
export function merged(wire: Wire, cell: number, staysApart?: (point: number) => boolean): Wire {
  const { points, ids: moved } = mergePoints(wire.points, cell, staysApart);
  const edges = wire.edges.map((point) => moved[point]!);
  const colours = wire.colours?.slice();
  const { ids } = numberPairs(edges);
  let [met, kept] = [0, 0];
  for (let edge = 0; edge < ids.length; edge++) {
    if (ids[edge]! < met) continue;
    met++;
    if (edges[2 * edge] === edges[2 * edge + 1]) continue;
    if (colours) colours[kept] = colours[edge]!;
    edges[2 * kept] = edges[2 * edge]!;
    edges[2 * kept++ + 1] = edges[2 * edge + 1]!;
  }
  return { points, edges: edges.subarray(0, 2 * kept), colours: colours?.subarray(0, kept) };
}

/** Gives equal triples of whole numbers one id. Ids count from 0 in the order that triples are first met. */
export function numberTriples(keys: Int32Array): { ids: Uint32Array; count: number } {
  const ids = new Uint32Array(keys.length / 3);
  // Open addressing, at most half full. A Map takes ten times as long over a million keys.
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * ids.length + 1))).fill(-1);
  const mask = slots.length - 1;
  let count = 0;
  for (let i = 0; i < ids.length; i++) {
    const p = keys[3 * i]!;
    const q = keys[3 * i + 1]!;
    const r = keys[3 * i + 2]!;
    let slot = mixBits(mixBits(mixBits(p) + q) + r) & mask;
    let met = slots[slot]!;
    while (met >= 0 && (keys[3 * met] !== p || keys[3 * met + 1] !== q || keys[3 * met + 2] !== r)) {
      slot = (slot + 1) & mask;
      met = slots[slot]!;
    }
    if (met < 0) slots[slot] = i;
    ids[i] = met < 0 ? count++ : ids[met]!;
  }
  return { ids, count };
}

function mixBits(word: number): number {
  const mixed = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  return mixed ^ (mixed >>> 13);
}

/** Like `numberTriples`, for pairs. The order within a pair does not matter. */
export function numberPairs(pairs: Uint32Array): { ids: Uint32Array; count: number } {
  const keys = new Int32Array(1.5 * pairs.length);
  for (let i = 0; 2 * i < pairs.length; i++) {
    keys[3 * i] = Math.min(pairs[2 * i]!, pairs[2 * i + 1]!);
    keys[3 * i + 1] = Math.max(pairs[2 * i]!, pairs[2 * i + 1]!);
  }
  return numberTriples(keys);
}
