// A mesh as triangles that know their neighbours, which is what an outline is followed across.
import type { Mesh } from '../drawing/mesh';
import { trianglesOf } from '../drawing/occluder';
import { numberPairs } from '../drawing/wire';

/** Triangles that are all wound one way. A point on a fold is a separate vertex on each side of it. */
export interface Skin {
  /** For each vertex, its point of the mesh. */
  readonly points: Uint32Array;
  /** Three vertices for each triangle. A side has the number of the corner that it leaves. */
  readonly corners: Uint32Array;
  /** x, y and z for each vertex, as the mesh stands still. Their lengths go with the areas round them. */
  readonly normals: Float64Array;
}

const AXES = [0, 1, 2];

export const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);

/** Sets of whole numbers that can be joined. */
export class Groups {
  private readonly parents: Uint32Array;

  constructor(count: number) {
    this.parents = new Uint32Array(count).map((_, i) => i);
  }

  join(p: number, q: number): void {
    this.parents[this.rootOf(p)] = this.rootOf(q);
  }

  /** For each member, the number of its group, counted from 0. */
  numbered(): { ids: Uint32Array; count: number } {
    let count = 0;
    const numbers = this.parents.map((parent, i) => (parent === i ? count++ : 0));
    return { ids: numbers.map((_, i) => numbers[this.rootOf(i)]!), count };
  }

  private rootOf(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) member = parents[member] = parents[parents[member]!]!;
    return member;
  }
}

export function withoutCollapsed(corners: Uint32Array): Uint32Array {
  const kept = new Uint32Array(corners.length);
  let count = 0;
  for (let i = 0; i < corners.length; i += 3) {
    const p = corners[i]!;
    const q = corners[i + 1]!;
    const r = corners[i + 2]!;
    if (p === q || q === r || r === p) continue;
    kept[count++] = p;
    kept[count++] = q;
    kept[count++] = r;
  }
  return kept.subarray(0, count);
}

/** Numbers the edge of each side, and then of each of some more pairs. */
function edgesOf(
  corners: Uint32Array,
  more: Uint32Array = new Uint32Array(),
): { ids: Uint32Array; count: number } {
  const pairs = new Uint32Array(2 * corners.length + more.length);
  for (let side = 0; side < corners.length; side++) {
    pairs[2 * side] = corners[side]!;
    pairs[2 * side + 1] = corners[nextCorner(side)]!;
  }
  pairs.set(more, 2 * corners.length);
  return numberPairs(pairs);
}

/** For each side, another along the same edge, or -1. If `wound`, the two must run opposite ways. */
export function twinsOf(corners: Uint32Array, wound: boolean, { ids, count } = edgesOf(corners)): Int32Array {
  // The sides of each edge that have no twin yet, as a linked stack.
  const [waiting, below] = [new Int32Array(count).fill(-1), new Int32Array(corners.length)];
  const twins = new Int32Array(corners.length).fill(-1);
  for (let side = 0; side < corners.length; side++) {
    const edge = ids[side]!;
    const other = waiting[edge]!;
    if (other < 0 || (wound && corners[other] === corners[side])) {
      below[side] = other;
      waiting[edge] = side;
    } else {
      twins[side] = other;
      twins[other] = side;
      waiting[edge] = below[other]!;
    }
  }
  return twins;
}

/** A part is a sheet if its normals, added up, keep this share of their lengths. Those of a half sphere keep half. */
const SHEET = 0.6;

/**
 * Whether a part's normals point into it, by the sign of its volume. A sheet such as a landscape has no inside, and stays
 * as it is wound.
 */
function isInsideOut(part: readonly number[], placeAt: (corner: number, axis: number) => number): boolean {
  const centre = AXES.map((axis) => part.reduce((sum, i) => sum + placeAt(3 * i, axis), 0) / part.length);
  const [normal, net] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  let [volume, area] = [0, 0];
  for (const triangle of part) {
    const side = (corner: number, axis: number): number =>
      placeAt(3 * triangle + corner, axis % 3) - placeAt(3 * triangle, axis % 3);
    for (const i of AXES) {
      normal[i] = side(1, i + 1) * side(2, i + 2) - side(1, i + 2) * side(2, i + 1);
      net[i]! += normal[i];
      volume += normal[i] * (placeAt(3 * triangle, i) - centre[i]!);
    }
    area += Math.hypot(...normal);
  }
  return volume < 0 && Math.hypot(...net) < SHEET * area;
}

/** 1 for each triangle that must be wound the other way, to agree with its neighbours and face outward. */
function findBackward(corners: Uint32Array, twins: Int32Array, places: Float64Array): Int8Array {
  const backward = new Int8Array(corners.length / 3).fill(-1);
  const placeAt = (corner: number, axis: number): number =>
    places[3 * corners[rewound(corner, backward)]! + axis]!;
  for (let first = 0; first < backward.length; first++) {
    if (backward[first]! >= 0) continue;
    backward[first] = 0;
    const part = [first];
    for (const triangle of part) {
      for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
        const twin = twins[side]!;
        const neighbour = Math.floor(twin / 3);
        if (twin < 0 || backward[neighbour]! >= 0) continue;
        backward[neighbour] = backward[triangle]! ^ Number(corners[side] === corners[twin]);
        part.push(neighbour);
      }
    }
    if (isInsideOut(part, placeAt)) for (const triangle of part) backward[triangle]! ^= 1;
  }
  return backward;
}

const rewound = (corner: number, backward: Int8Array): number =>
  backward[Math.floor(corner / 3)] ? corner + 2 - 2 * (corner % 3) : corner;

/** A corner's weight is its triangle's area times its sine squared. A rectangle then counts the same, whichever diagonal cuts it. */
export function vertexNormals(points: Uint32Array, corners: Uint32Array, places: Float64Array): Float64Array {
  const normals = new Float64Array(3 * points.length);
  const placeAt = (corner: number, axis: number): number => places[3 * points[corners[corner]!]! + axis]!;
  const [p, q, cross] = [new Float64Array(3), new Float64Array(3), new Float64Array(3)];
  const squared = (vector: Float64Array): number => vector[0]! ** 2 + vector[1]! ** 2 + vector[2]! ** 2;
  corners.forEach((vertex, corner) => {
    for (let i = 0; i < 3; i++) {
      p[i] = placeAt(nextCorner(corner), i) - placeAt(corner, i);
      q[i] = placeAt(nextCorner(nextCorner(corner)), i) - placeAt(corner, i);
    }
    for (let i = 0; i < 3; i++)
      cross[i] = p[(i + 1) % 3]! * q[(i + 2) % 3]! - p[(i + 2) % 3]! * q[(i + 1) % 3]!;
    const weight = squared(cross) / (squared(p) * squared(q)) || 0;
    for (let i = 0; i < 3; i++) normals[3 * vertex + i]! += weight * cross[i]!;
  });
  return normals;
}

/** `cuts` are pairs of points. */
export function skinOf(mesh: Mesh, cuts: Uint32Array): Skin {
  const given = withoutCollapsed(trianglesOf(mesh));
  const edges = edgesOf(given, cuts);
  const isCut = new Uint8Array(edges.count);
  for (const edge of edges.ids.subarray(given.length)) isCut[edge] = 1;
  const twins = twinsOf(given, false, edges);
  const backward = findBackward(given, twins, mesh.points);
  const isBackward = (corner: number): number => backward[Math.floor(corner / 3)]!;
  const vertices = new Groups(given.length);
  for (let side = 0; side < given.length; side++) {
    const twin = twins[side]!;
    if (twin < side || isCut[edges.ids[side]!]) continue;
    const runsAlong = given[side] === given[twin];
    // A surface with one side, such as a Möbius strip, is left with a seam.
    if ((isBackward(side) !== isBackward(twin)) !== runsAlong) continue;
    vertices.join(side, runsAlong ? twin : nextCorner(twin));
    vertices.join(nextCorner(side), runsAlong ? nextCorner(twin) : twin);
  }
  const { ids, count } = vertices.numbered();
  const points = new Uint32Array(count);
  ids.forEach((vertex, corner) => (points[vertex] = given[corner]!));
  const corners = ids.map((_, corner) => ids[rewound(corner, backward)]!);
  return { points, corners, normals: vertexNormals(points, corners, mesh.points) };
}
