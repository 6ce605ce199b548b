import type { Rig } from '../posing/rig';
import { boxOf, fitted, frameOf, mergePoints, numberPairs, TOUCHING, type Wire } from './wire';

/** A 3D model as it was read from its file. */
export interface Mesh {
  /** The x, y and z of each point. */
  readonly points: Float64Array;
  /** The points round each face, one face after another. */
  readonly corners: Uint32Array;
  /** Where each face begins in `corners`, followed by the length of `corners`. */
  readonly faces: Uint32Array;
  /** Edges that belong to no face, as pairs of points. */
  readonly lines: Uint32Array;
  /** Its actions, if it moves. */
  readonly rig?: Rig | undefined;
}

function joined(first: Uint32Array, second: Uint32Array): Uint32Array {
  const both = new Uint32Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** Centres and fits a mesh, and merges points that coincide, because many files give every face its own points. */
export function tidied(mesh: Mesh): Mesh {
  const frame = frameOf(boxOf(mesh.points, joined(mesh.corners, mesh.lines)));
  // A point that nothing uses may lie far outside the frame, so it is clamped.
  const inside = fitted(mesh.points, frame).map((value) => Math.min(Math.max(value, -2), 2));
  const { points, ids } = mergePoints(inside, TOUCHING);
  const [corners, lines] = [mesh.corners, mesh.lines].map((list) => list.map((point) => ids[point]!));
  return { points, faces: mesh.faces, corners: corners!, lines: lines! };
}

/** For each corner, the side that leaves it. */
function sidesOf({ corners, faces }: Mesh): Uint32Array {
  const sides = new Uint32Array(2 * corners.length);
  for (let face = 1; face < faces.length; face++) {
    for (let i = faces[face - 1]!; i < faces[face]!; i++) {
      sides[2 * i] = corners[i]!;
      sides[2 * i + 1] = corners[i + 1 < faces[face]! ? i + 1 : faces[face - 1]!]!;
    }
  }
  return sides;
}

/** Each face's unit normal, by Newell's method, which suits any polygon. A face with no area gets zeros. */
export function normalsOf(mesh: Mesh): Float64Array {
  const { points, faces } = mesh;
  const [sides, normals] = [sidesOf(mesh), new Float64Array(3 * (faces.length - 1))];
  for (let face = 0; face < faces.length - 1; face++) {
    for (let i = faces[face]!; i < faces[face + 1]!; i++) {
      const from = 3 * sides[2 * i]!;
      const to = 3 * sides[2 * i + 1]!;
      for (let axis = 0; axis < 3; axis++) {
        const p = (axis + 1) % 3;
        const q = (axis + 2) % 3;
        normals[3 * face + axis]! +=
          (points[from + p]! - points[to + p]!) * (points[from + q]! + points[to + q]!);
      }
    }
    const area = Math.hypot(normals[3 * face]!, normals[3 * face + 1]!, normals[3 * face + 2]!);
    for (let axis = 0; axis < 3; axis++) normals[3 * face + axis]! *= area > TOUCHING ** 2 ? 1 / area : 0;
  }
  return normals;
}

export const allEdges = (mesh: Mesh): Wire => ({
  points: mesh.points,
  edges: joined(sidesOf(mesh), mesh.lines),
});

/** The edges where faces fold by more than `angle` radians, the rims of open surfaces, and the edges of no face. */
export function sharpEdges(mesh: Mesh, angle: number): Wire {
  const { points, faces } = mesh;
  const [sides, normals] = [sidesOf(mesh), normalsOf(mesh)];
  const { ids, count } = numberPairs(sides);
  const [firstFace, firstSide] = [new Int32Array(count).fill(-1), new Uint32Array(count)];
  const [shared, folded] = [new Uint8Array(count), new Uint8Array(count)];
  const cosine = (p: number, q: number): number =>
    normals[3 * p]! * normals[3 * q]! +
    normals[3 * p + 1]! * normals[3 * q + 1]! +
    normals[3 * p + 2]! * normals[3 * q + 2]!;
  const limit = Math.cos(angle) - TOUCHING;
  for (let face = 0; face < faces.length - 1; face++) {
    if (cosine(face, face) === 0) continue;
    for (let side = faces[face]!; side < faces[face + 1]!; side++) {
      const edge = ids[side]!;
      if (firstFace[edge]! < 0) {
        firstFace[edge] = face;
        firstSide[edge] = side;
        continue;
      }
      // Neighbouring faces run along their shared edge in opposite directions, unless one of them is wound backward.
      const sense = sides[2 * side] === sides[2 * firstSide[edge]!] ? -1 : 1;
      shared[edge] = 1;
      if (sense * cosine(face, firstFace[edge]!) < limit) folded[edge] = 1;
    }
  }
  const sharp = sides.filter((_, end) => {
    const edge = ids[end >> 1]!;
    return firstFace[edge]! >= 0 && (folded[edge] === 1 || shared[edge] === 0);
  });
  return { points, edges: joined(sharp, mesh.lines) };
}
