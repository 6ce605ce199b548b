// A model's surface, as the tree of boxes that the WebAssembly module casts rays through.
import earcut from 'earcut';
import { BOX_MARGIN, RECORD } from '../../graph/occlusion';
import { type Mesh, normalsOf } from './mesh';
import { boxOf, mergePoints, numberTriples } from './wire';

export interface Occluder {
  readonly tree: Float32Array;
  /** How far its surface may be from the model's. */
  readonly slack: number;
}

/** A model with more triangles is coarsened, since the tree is copied to the audio thread with each edit. This many make 2 MB. */
const MAX_TRIANGLES = 2 ** 14;
const [FIRST_CELL, GROWTH] = [0.01, 1.3];

export function trianglesOf(mesh: Mesh): Uint32Array {
  const { points, corners, faces } = mesh;
  const normals = normalsOf(mesh);
  const triangles = new Uint32Array(3 * corners.length);
  let filled = 0;
  for (let face = 0; face < faces.length - 1; face++) {
    const round = corners.subarray(faces[face], faces[face + 1]);
    const sizes = Array.from(normals.subarray(3 * face, 3 * face + 3), Math.abs);
    const facing = sizes.indexOf(Math.max(...sizes));
    const flat = (): number[] =>
      [...round].flatMap((i) => [1, 2].map((by) => points[3 * i + ((facing + by) % 3)]!));
    for (const corner of round.length === 3 ? [0, 1, 2] : earcut(flat()))
      triangles[filled++] = round[corner]!;
  }
  return triangles.subarray(0, filled);
}

/** Removes triangles that have no area, and duplicates. */
function distinct(triangles: Uint32Array): Uint32Array {
  const keys = Int32Array.from(triangles);
  for (let i = 0; i < keys.length; i += 3) keys.subarray(i, i + 3).sort();
  const { ids } = numberTriples(keys);
  let met = 0;
  const kept = ids.map((id, i) =>
    Number(id === met && ++met > 0 && keys[3 * i] !== keys[3 * i + 1] && keys[3 * i + 1] !== keys[3 * i + 2]),
  );
  return triangles.filter((_, i) => kept[Math.floor(i / 3)]);
}

function treeOf(points: Float64Array, triangles: Uint32Array): Float32Array {
  const tree = new Float32Array(RECORD.size * (2 * (triangles.length / 3) - 1));
  let next = 0;
  const grow = (members: readonly (readonly number[])[]): void => {
    const record = tree.subarray(RECORD.size * next++);
    const { low, high } = boxOf(points, Uint32Array.from(members.flat()));
    const [first, second, third] = members[0]!;
    for (let axis = 0; axis < 3; axis++) {
      record[RECORD.low + axis] = low[axis]! - BOX_MARGIN;
      record[RECORD.high + axis] = high[axis]! + BOX_MARGIN;
      const corner = (record[RECORD.corner + axis] = points[3 * first! + axis]!);
      record[RECORD.sides + axis] = points[3 * second! + axis]! - corner;
      record[RECORD.sides + 3 + axis] = points[3 * third! + axis]! - corner;
    }
    if (members.length > 1) {
      const sizes = low.map((least, axis) => high[axis]! - least);
      const axis = sizes.indexOf(Math.max(...sizes));
      const middle = (triangle: readonly number[]): number =>
        triangle.reduce((sum, i) => sum + points[3 * i + axis]!, 0);
      const sorted = members.toSorted((p, q) => middle(p) - middle(q));
      grow(sorted.slice(0, sorted.length >> 1));
      grow(sorted.slice(sorted.length >> 1));
    }
    record[RECORD.after] = next;
  };
  grow(Array.from({ length: triangles.length / 3 }, (_, i) => [...triangles.subarray(3 * i, 3 * i + 3)]));
  return tree;
}

/** A model's triangles, coarsened if there are too many. */
interface Surface {
  readonly points: Float64Array;
  readonly triangles: Uint32Array;
  /** For each point, one of the model's that it stands for. */
  readonly originals: Uint32Array;
  readonly slack: number;
}

export function coarseSurface(mesh: Mesh): Surface {
  let [{ points }, triangles, cell] = [mesh, distinct(trianglesOf(mesh)), 0];
  let originals = new Uint32Array(points.length / 3).map((_, i) => i);
  while (triangles.length > 3 * MAX_TRIANGLES) {
    cell = Math.max(cell * GROWTH, FIRST_CELL);
    const coarser = mergePoints(points, cell);
    [points, triangles] = [coarser.points, distinct(triangles.map((point) => coarser.ids[point]!))];
    const finer = originals;
    originals = new Uint32Array(points.length / 3);
    for (const [point, id] of coarser.ids.entries()) originals[id] = finer[point]!;
  }
  return { points, triangles, originals, slack: cell };
}

/** Returns undefined for a mesh without faces, which hides nothing. */
export function occluderOf(mesh: Mesh): Occluder | undefined {
  const { points, triangles, slack } = coarseSurface(mesh);
  return triangles.length > 0 ? { tree: treeOf(points, triangles), slack } : undefined;
}
