// The library's document as plain arrays, checked, with the pose that the file's nodes give.
import * as gltf from '@gltf-transform/core';
import type { InstancedMesh, Visibility } from '@gltf-transform/extensions';
import { checkLimit } from '../../reader';
import { FormatError } from '../../text';
import { MAX_CORNERS } from '../builder';
import { damaged, INSTANCING, VISIBILITY } from './geometry';
import { IDENTITY, type Matrix4, type Pose, type Primitive, type Scene, type Shown, type Skin } from './pose';
import type { Parts } from './tracks';

/** Of primitives. */
const MAX_COPIES = 1_000_000;
/** Vertices times their morph targets and sets of joints, which posing takes time for. */
const MAX_MOVES = 100_000_000;
/** What merely looking at a morph target costs, in moves. */
const TARGET_MOVES = 50;
/** The share of a matrix's size that rounding explains. */
const ROUNDING = 1e-5;

/** `make`, run once for each key. */
function once<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new Map<Key, Value>();
  return (key) => made.get(key) ?? made.set(key, make(key)).get(key)!;
}

/** With quantised numbers scaled back. */
function valuesOf(accessor: gltf.Accessor): ArrayLike<number> {
  const [array, type] = [accessor.getArray() as ArrayLike<number>, accessor.getComponentType()];
  if (!accessor.getNormalized()) return array;
  return new Float64Array(array).map((value) => gltf.MathUtils.decodeNormalizedInt(value, type));
}

function primitiveOf(primitive: gltf.Primitive, values: typeof valuesOf): Primitive {
  const positions = primitive.getAttribute('POSITION')!;
  const count = positions.getCount();
  const perVertex = (accessor: gltf.Accessor | null, what: string): ArrayLike<number> => {
    if (accessor && accessor.getCount() >= count) return values(accessor);
    throw damaged(`a mesh has ${count} vertices, but ${what} for ${accessor?.getCount() ?? 0}`);
  };
  const order = primitive.getIndices();
  const indices = order ? values(order) : new Uint32Array(count).map((_, i) => i);
  for (let i = 0; i < indices.length; i++) {
    const index = indices[i]!;
    if (!(Number.isInteger(index) && index >= 0 && index < count))
      throw new FormatError(`A mesh uses vertex ${index}, but it has ${count}.`);
  }
  return {
    places: new Float64Array(values(positions)),
    morphs: primitive
      .listTargets()
      .map((target) => target.getAttribute('POSITION'))
      .map((shifts) => (shifts ? perVertex(shifts, 'a morph target') : undefined)),
    influences: primitive
      .listSemantics()
      .filter(
        (name) => name.startsWith('JOINTS') && primitive.getAttribute(name.replace('JOINTS', 'WEIGHTS')),
      )
      .map((name) => ({
        joints: perVertex(primitive.getAttribute(name), 'joints'),
        weights: perVertex(primitive.getAttribute(name.replace('JOINTS', 'WEIGHTS')), 'weights'),
      })),
    mode: primitive.getMode(),
    indices,
  };
}

function checkJoints({ places, influences }: Primitive, { length }: Skin): void {
  for (const { joints, weights } of influences) {
    for (let i = 0; i < (4 * places.length) / 3; i++)
      if (weights[i] !== 0 && !(joints[i]! < length))
        throw damaged(`a mesh uses joint ${joints[i]!}, but its skin has ${length}`);
  }
}

function instancesOf(copies: InstancedMesh, count: number): Matrix4[] {
  const [shifts, turns, sizes] = ['TRANSLATION', 'ROTATION', 'SCALE'].map((name) =>
    copies.getAttribute(name),
  );
  if (copies.listAttributes().some((each) => each.getCount() !== count))
    throw damaged("a node's instances have lists of different lengths");
  return Array.from({ length: count }, (_, i) =>
    gltf.MathUtils.compose(
      shifts?.getElement<gltf.vec3>(i, [0, 0, 0]) ?? [0, 0, 0],
      turns?.getElement<gltf.vec4>(i, [0, 0, 0, 1]) ?? [0, 0, 0, 1],
      sizes?.getElement<gltf.vec3>(i, [1, 1, 1]) ?? [1, 1, 1],
      [...IDENTITY] as gltf.mat4,
    ),
  );
}

/** The library keeps a matrix as a shift, a turn and a scale, which loses one that shears or flattens. */
function matrixOf(node: gltf.Node, written: Matrix4 | undefined): Matrix4 {
  const kept = node.getMatrix();
  if (written?.length !== kept.length) return kept;
  const size = Math.hypot(...written.slice(0, 12));
  return kept.every((value, i) => Math.abs(value - written[i]!) <= ROUNDING * size) ? kept : written;
}

/** Nodes and their descendants, a generation at a time, but for those that `enters` refuses. */
function descendantsOf(tops: readonly gltf.Node[], enters: (node: gltf.Node) => boolean): gltf.Node[] {
  const nodes = tops.filter(enters);
  for (const node of nodes) for (const child of node.listChildren()) if (enters(child)) nodes.push(child);
  return nodes;
}

const isVisible = (node: gltf.Node): boolean =>
  node.getExtension<Visibility>(VISIBILITY)?.getVisible() ?? true;

export interface Source {
  readonly scene: Scene;
  readonly pose: Pose;
  /** The same pose, as animations change it. */
  readonly parts: readonly Parts[];
  /** The place in the scene of each of the file's nodes. */
  readonly numbers: readonly (number | undefined)[];
  readonly valuesOf: (accessor: number) => ArrayLike<number>;
}

/** `json` is what the document was read from. */
export function sceneOf(document: gltf.Document, json: gltf.GLTF.IGLTF): Source {
  const all = document.getRoot().listNodes();
  const tops = all.filter((node) => !node.getParentNode());
  // A joint may be outside the scene, so every node is posed.
  const nodes = descendantsOf(tops, () => true);
  const numbers = new Map(nodes.map((node, i) => [node, i]));
  const written = new Map(all.map((node, i) => [node, json.nodes![i]!.matrix]));
  // The library would drop a joint that is listed twice, and so renumber the rest.
  const jointsOf = new Map(
    document
      .getRoot()
      .listSkins()
      .map((skin, i) => [skin, json.skins![i]!.joints]),
  );

  const values = once(valuesOf);
  const primitives = once((primitive: gltf.Primitive) => primitiveOf(primitive, values));
  const skins = once((skin: gltf.Skin): Skin => {
    const [joints, matrices] = [jointsOf.get(skin)!, skin.getInverseBindMatrices()];
    if (matrices && matrices.getCount() < joints.length)
      throw damaged(`a skin has ${joints.length} joints, but matrices for ${matrices.getCount()}`);
    return joints.map((joint, i) => {
      const node = numbers.get(all[joint]!);
      if (node === undefined) throw damaged(`node ${joint} is its own ancestor`);
      return { node, inverseBind: matrices?.getElement<number[]>(i, []) ?? IDENTITY };
    });
  });

  const totals = { copies: 0, vertices: 0, corners: 0, moves: 0 };
  /** Before anything is made, since a small file can show a large mesh many times. */
  function countIn(primitive: gltf.Primitive, copies: number): void {
    const vertices = primitive.getAttribute('POSITION')!.getCount();
    const targets = primitive.listTargets();
    const moving =
      targets.filter((target) => target.getAttribute('POSITION')).length + primitive.listAttributes().length;
    checkLimit((totals.copies += copies), MAX_COPIES, 'meshes, counting each copy');
    checkLimit((totals.vertices += copies * vertices), MAX_CORNERS, 'vertices');
    // Two indices make a line, which counts as one corner.
    checkLimit(
      (totals.corners += (copies * (primitive.getIndices()?.getCount() ?? 0)) / 2),
      MAX_CORNERS,
      'corners of faces',
    );
    checkLimit(
      (totals.moves += vertices * moving + TARGET_MOVES * targets.length),
      MAX_MOVES,
      'moves of vertices by joints and morph targets',
    );
  }

  const visible = descendantsOf(document.getRoot().listScenes()[0]?.listChildren() ?? tops, isVisible);
  const shown = visible.flatMap((node): Shown[] => {
    const [parts = [], skin] = [node.getMesh()?.listPrimitives(), node.getSkin()];
    const copies = node.getExtension<InstancedMesh>(INSTANCING);
    const count = copies?.listAttributes()[0]?.getCount();
    if (parts.length === 0 || count === 0) return [];
    for (const part of parts) countIn(part, count ?? 1);
    if (skin) for (const part of parts) checkJoints(primitives(part), skins(skin));
    return [
      {
        node: numbers.get(node)!,
        primitives: parts.map(primitives),
        skin: skin ? skins(skin) : undefined,
        instances: copies && count ? instancesOf(copies, count) : undefined,
      },
    ];
  });
  const parts = nodes.map((node) => ({
    translation: node.getTranslation(),
    rotation: node.getRotation(),
    scale: node.getScale(),
    weights: node.getWeights().length > 0 ? node.getWeights() : (node.getMesh()?.getWeights() ?? []),
  }));
  const accessors = document.getRoot().listAccessors();
  return {
    scene: { parents: nodes.map((node) => numbers.get(node.getParentNode()!)), shown },
    pose: nodes.map((node, i) => ({ matrix: matrixOf(node, written.get(node)), weights: parts[i]!.weights })),
    parts,
    numbers: all.map((node) => numbers.get(node)),
    valuesOf: (index) => values(accessors[index]!),
  };
}
