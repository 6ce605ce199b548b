// Scenes with fewer vertices, for posing many times.
import { Primitive as Primitives } from '@gltf-transform/core';
import { numberTriples } from '../../../library/drawing/wire';
import type { Primitive, Scene } from './pose';

function only(primitive: Primitive, vertices: readonly number[], indices: ArrayLike<number>): Primitive {
  const picked = (values: ArrayLike<number>, size: number): Float64Array => {
    const kept = new Float64Array(size * vertices.length);
    for (let i = 0; i < kept.length; i++)
      kept[i] = values[size * vertices[Math.floor(i / size)]! + (i % size)]!;
    return kept;
  };
  return {
    places: picked(primitive.places, 3),
    morphs: primitive.morphs.map((shifts) => shifts && picked(shifts, 3)),
    influences: primitive.influences.map(({ joints, weights }) => ({
      joints: picked(joints, 4),
      weights: picked(weights, 4),
    })),
    mode: primitive.mode,
    indices,
  };
}

function withPrimitives({ parents, shown }: Scene, change: (primitive: Primitive) => Primitive): Scene {
  const all = new Set(shown.flatMap(({ primitives }) => primitives));
  const changed = new Map([...all].map((primitive) => [primitive, change(primitive)]));
  return {
    parents,
    shown: shown.map((each) => ({ ...each, primitives: each.primitives.map((part) => changed.get(part)!) })),
  };
}

const MULTIPLIERS = [0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f];

/** For each vertex, a hash in three words of all that decides where it goes. */
function hashesOf({ places, morphs, influences }: Primitive): Int32Array {
  const hashes = new Int32Array(places.length);
  const float = new Float32Array(1);
  const bits = new Int32Array(float.buffer);
  const include = (values: ArrayLike<number>, size: number): void => {
    for (let i = 0; i < (size * places.length) / 3; i++) {
      // Adding 0 turns -0 into 0.
      float[0] = values[i]! + 0;
      for (let word = 0, at = 3 * Math.floor(i / size); word < 3; word++, at++) {
        const mixed = Math.imul(hashes[at]! ^ bits[0]!, MULTIPLIERS[word]!);
        hashes[at] = mixed ^ (mixed >>> (13 + word));
      }
    }
  };
  for (const values of [places, ...morphs]) if (values) include(values, 3);
  for (const { joints, weights } of influences) for (const values of [joints, weights]) include(values, 4);
  return hashes;
}

/** With only the vertices that faces and lines use, and one of each set that are alike. Flat shading gives every face its own. */
export const withDistinctVertices = (scene: Scene): Scene =>
  withPrimitives(scene, (primitive) => {
    if (primitive.mode === Primitives.Mode.POINTS) return only(primitive, [], []);
    const { ids, count } = numberTriples(hashesOf(primitive));
    const [vertices, numbers] = [[] as number[], new Int32Array(count).fill(-1)];
    const indices = Uint32Array.from(primitive.indices).map((vertex) => {
      if (numbers[ids[vertex]!]! < 0) numbers[ids[vertex]!] = vertices.push(vertex) - 1;
      return numbers[ids[vertex]!]!;
    });
    return only(primitive, vertices, indices);
  });

/** A vertex, and how strongly something moves it. */
type Pull = readonly [vertex: number, weight: number];

/** Those that lie furthest from the middle in each direction of each axis, going by their weights. */
function extremesOf(places: Float64Array, pulls: readonly Pull[]): number[] {
  const total = pulls.reduce((sum, [, weight]) => sum + weight, 0);
  return [0, 1, 2].flatMap((axis) => {
    const middle = pulls.reduce((sum, pull) => sum + pull[1] * places[3 * pull[0] + axis]!, 0) / total;
    const reach = (pull: Pull): number => pull[1] * (places[3 * pull[0] + axis]! - middle);
    return [1, -1].map((sign) => pulls.reduce((p, q) => (sign * reach(q) > sign * reach(p) ? q : p))[0]);
  });
}

function furthestShifted(shifts: ArrayLike<number>): number {
  let [furthest, most] = [0, 0];
  for (let i = 0; i < shifts.length; i++) {
    if (Math.abs(shifts[i]!) <= most) continue;
    most = Math.abs(shifts[i]!);
    furthest = Math.floor(i / 3);
  }
  return furthest;
}

/** With only the vertices that each node, joint and morph target moves most. While they move straight, so do the rest. */
export const withOutermostVertices = (scene: Scene): Scene =>
  withPrimitives(scene, (primitive) => {
    const { places, morphs, influences } = primitive;
    if (places.length === 0) return primitive;
    const byJoint = new Map<number, Pull[]>();
    for (const { joints, weights } of influences) {
      for (let i = 0; i < weights.length; i++) {
        if (weights[i] === 0) continue;
        if (!byJoint.has(joints[i]!)) byJoint.set(joints[i]!, []);
        byJoint.get(joints[i]!)!.push([i >> 2, weights[i]!]);
      }
    }
    const whole = Array.from({ length: places.length / 3 }, (_, vertex): Pull => [vertex, 1]);
    const vertices = new Set([
      ...[whole, ...byJoint.values()].flatMap((pulls) => extremesOf(places, pulls)),
      ...morphs.flatMap((shifts) => (shifts ? furthestShifted(shifts) : [])),
    ]);
    return only(primitive, [...vertices], []);
  });
