// Where a scene's vertices are in a given pose, by sections 3.5 and 3.7 of the glTF 2.0 specification.

/** 4 by 4, stored column by column. */
export type Matrix4 = readonly number[];

/** Four joints for each vertex, and how much each of them pulls it. */
export interface Influences {
  readonly joints: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
}

export interface Primitive {
  /** x, y and z of each vertex. */
  readonly places: Float64Array;
  /** What each morph target adds to `places`, at a weight of 1. */
  readonly morphs: readonly (ArrayLike<number> | undefined)[];
  readonly influences: readonly Influences[];
  /** How the vertices are joined, as WebGL numbers the ways, and in which order. */
  readonly mode: number;
  readonly indices: ArrayLike<number>;
}

export type Skin = readonly { readonly node: number; readonly inverseBind: Matrix4 }[];

/** A node's mesh. */
export interface Shown {
  readonly node: number;
  readonly primitives: readonly Primitive[];
  readonly skin: Skin | undefined;
  /** Where its instances are, within the node. */
  readonly instances: readonly Matrix4[] | undefined;
}

export interface Scene {
  /** Of each node. A parent comes before its children. */
  readonly parents: readonly (number | undefined)[];
  readonly shown: readonly Shown[];
}

/** For each node, its place within its parent and the weights of its morph targets. */
export type Pose = readonly { readonly matrix: Matrix4; readonly weights: readonly number[] }[];

export const IDENTITY: Matrix4 = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

function product(p: Matrix4, q: Matrix4): Matrix4 {
  const result = [];
  for (let i = 0; i < 16; i++) {
    let sum = 0;
    for (let k = 0; k < 4; k++) sum += p[4 * k + (i & 3)]! * q[(i & 12) + k]!;
    result.push(sum);
  }
  return result;
}

/** One coordinate of where a matrix takes the vertex that begins at `at`. */
const along = (axis: number, matrix: Matrix4, places: Float64Array, at: number): number =>
  matrix[axis]! * places[at]! +
  matrix[4 + axis]! * places[at + 1]! +
  matrix[8 + axis]! * places[at + 2]! +
  matrix[12 + axis]!;

function transformed(places: Float64Array, matrix: Matrix4): Float64Array {
  const moved = new Float64Array(places.length);
  for (let at = 0; at < places.length; at += 3)
    for (let axis = 0; axis < 3; axis++) moved[at + axis] = along(axis, matrix, places, at);
  return moved;
}

function morphed({ places, morphs }: Primitive, weights: readonly number[]): Float64Array {
  const moved = places.slice();
  morphs.forEach((shifts, target) => {
    const weight = weights[target] ?? 0;
    if (shifts && weight !== 0) for (let i = 0; i < moved.length; i++) moved[i]! += weight * shifts[i]!;
  });
  return moved;
}

/** Weights are taken as shares, since rounded ones do not add up to 1. A vertex with none follows its first joint. */
function skinned(
  places: Float64Array,
  influences: readonly Influences[],
  matrices: readonly Matrix4[],
): Float64Array {
  const moved = new Float64Array(places.length);
  const pull = (at: number, joint: number, weight: number): number => {
    const matrix = matrices[joint] ?? IDENTITY;
    for (let axis = 0; axis < 3; axis++) moved[at + axis]! += weight * along(axis, matrix, places, at);
    return weight;
  };
  for (let vertex = 0; 3 * vertex < places.length; vertex++) {
    const at = 3 * vertex;
    let total = 0;
    for (const { joints, weights } of influences)
      for (let i = 4 * vertex; i < 4 * vertex + 4; i++)
        if (weights[i] !== 0) total += pull(at, joints[i]!, weights[i]!);
    if (total === 0) total = pull(at, influences[0]!.joints[4 * vertex]!, 1);
    for (let axis = 0; axis < 3; axis++) moved[at + axis]! /= total;
  }
  return moved;
}

/** One copy of a primitive, with the places of its vertices in the scene. */
export interface Copy {
  readonly primitive: Primitive;
  readonly places: Float64Array;
  /** A scale of 0 is how a part is hidden. */
  readonly vanishes: boolean;
}

export function* posed({ parents, shown }: Scene, pose: Pose): Generator<Copy> {
  const world: Matrix4[] = [];
  for (const [node, parent] of parents.entries())
    world.push(parent === undefined ? pose[node]!.matrix : product(world[parent]!, pose[node]!.matrix));
  const joints = new Map<Skin, Matrix4[]>();
  for (const { node, primitives, skin, instances } of shown) {
    if (skin && !joints.has(skin))
      joints.set(
        skin,
        skin.map((joint) => product(world[joint.node]!, joint.inverseBind)),
      );
    for (const primitive of primitives) {
      const shape = morphed(primitive, pose[node]!.weights);
      // The joints alone place a skinned mesh: its own node's transform plays no part.
      const [places, outer] =
        skin && primitive.influences.length > 0
          ? [skinned(shape, primitive.influences, joints.get(skin)!), IDENTITY]
          : [shape, world[node]!];
      for (const matrix of instances?.map((instance) => product(outer, instance)) ?? [outer]) {
        const vanishes = matrix.every((value, i) => value === 0 || i >= 12);
        yield { primitive, places: transformed(places, matrix), vanishes };
      }
    }
  }
}
