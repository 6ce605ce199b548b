// Cuts a glTF file's JSON down to its geometry and what moves it, and checks the sizes that the library would take on trust.
import { Accessor, type GLTF } from '@gltf-transform/core';
import { checkLimit } from '../../reader';
import { FormatError } from '../../text';
import { MAX_CORNERS } from '../builder';
import type { Path, Track } from './tracks';

export const DRACO = 'KHR_draco_mesh_compression';
export const MESHOPT = 'EXT_meshopt_compression';
export const INSTANCING = 'EXT_mesh_gpu_instancing';
export const VISIBILITY = 'KHR_node_visibility';
/** The later name of meshopt, whose data the same decoder reads. */
const KHR_MESHOPT = 'KHR_meshopt_compression';

const UNDERSTOOD = [DRACO, MESHOPT, KHR_MESHOPT, INSTANCING, VISIBILITY, 'KHR_mesh_quantization'];
/** Extensions that have no bearing on a model's shape. CESIUM_RTC only moves the whole of it. */
const HARMLESS = new RegExp(
  '^[A-Z\\d]+_(materials?|textures?|packing|techniques?|blend|lights?|audio|animation|interactivity|physics|xmp|' +
    'structural_metadata|(mesh|instance)_features|node_(select|hover)ability|RTC)(_|$)',
);

const MAX_NODES = 100_000;
/** In all the accessors that are read. One may have no bytes behind it, so the file's size does not bound them. */
const MAX_ELEMENTS = 4 * MAX_CORNERS;
/** Of compressed meshes. */
export const MAX_UNPACKED_BYTES = 512e6;
/** meshopt spends at least a byte on 1,024. */
const MAX_MESHOPT_RATIO = 1024;

export interface ByteRange {
  buffer: number;
  byteOffset?: number;
  byteLength: number;
}
type Meshopt = ByteRange & { count: number; byteStride: number; mode: string };
type Attributes = Record<string, number>;

export const damaged = (cause: string): FormatError =>
  new FormatError(`This glTF file is damaged: ${cause}.`);

export const otherVersion = (version: number): FormatError =>
  new FormatError(`This is glTF ${version}. Export it as glTF 2.`);

function itemOf<Item>(list: readonly Item[] | undefined, index: number, what: string): Item {
  const item = Number.isInteger(index) ? list?.[index] : undefined;
  if (item) return item;
  throw damaged(`it has no ${what} ${index}`);
}

/** The items of a list that are used, numbered afresh. */
class Used<Item> {
  readonly items: Item[] = [];
  private readonly numbers = new Map<number, number>();

  constructor(private readonly make: (index: number) => Item) {}

  use(index: number): number {
    if (!this.numbers.has(index)) this.numbers.set(index, this.items.push(this.make(index)) - 1);
    return this.numbers.get(index)!;
  }
}

function checkSupport({ asset, extensionsRequired = [] }: GLTF.IGLTF): void {
  if (parseInt(asset.version) !== 2) throw otherVersion(parseFloat(asset.version));
  const unknown = extensionsRequired.find((name) => !UNDERSTOOD.includes(name) && !HARMLESS.test(name));
  if (unknown !== undefined)
    throw new FormatError(
      `It needs the glTF extension ${unknown.slice(0, 60)}, which is not supported. Export it without that, or as OBJ or STL.`,
    );
}

const areWhole = (...values: number[]): boolean =>
  values.every((each) => Number.isInteger(each) && each >= 0);

/** The decoder checks the data, but not these numbers. */
function fitsMeshopt({ count, byteStride, byteLength, mode }: Meshopt): boolean {
  if (!areWhole(count, byteStride) || count * byteStride > MAX_MESHOPT_RATIO * byteLength) return false;
  if (mode === 'ATTRIBUTES') return byteStride % 4 === 0 && byteStride > 0 && byteStride <= 256;
  return [2, 4].includes(byteStride) && (mode === 'INDICES' || (mode === 'TRIANGLES' && count % 3 === 0));
}

/** The accessors, buffer views and buffers that the geometry uses. */
class Data {
  readonly buffers = new Used((index) => ({ ...itemOf(this.json.buffers, index, 'buffer') }));
  readonly views = new Used((index) => this.view(index));
  readonly accessors = new Used((index) => this.accessor(index));
  private elements = 0;
  private unpacked = 0;

  constructor(private readonly json: GLTF.IGLTF) {}

  /** An accessor's new number. */
  use(index: number, type: GLTF.AccessorType): number {
    if (itemOf(this.json.accessors, index, 'accessor').type !== type)
      throw damaged(`accessor ${index} should be a ${type}`);
    return this.accessors.use(index);
  }

  /** Those attributes that `typeOf` gives a type for. */
  useEach(attributes: Attributes, typeOf: (name: string) => GLTF.AccessorType | undefined): Attributes {
    return Object.fromEntries(
      Object.entries(attributes).flatMap(([name, index]) => {
        const type = typeOf(name);
        return type ? [[name, this.use(index, type)]] : [];
      }),
    );
  }

  private view(index: number): GLTF.IBufferView {
    const { extensions = {}, ...view } = itemOf(this.json.bufferViews, index, 'buffer view');
    const packed = (extensions[MESHOPT] ?? extensions[KHR_MESHOPT]) as Meshopt | undefined;
    const stored: ByteRange = packed ?? view;
    if (!areWhole(stored.byteOffset ?? 0, stored.byteLength) || (packed && !fitsMeshopt(packed)))
      throw damaged(`the sizes of buffer view ${index} are impossible`);
    const buffer = this.buffers.use(stored.buffer);
    if (!packed) return { ...view, buffer };
    const byteLength = packed.count * packed.byteStride;
    checkLimit((this.unpacked += byteLength), MAX_UNPACKED_BYTES, 'bytes unpacked');
    return { ...view, buffer, byteLength, extensions: { [MESHOPT]: { ...packed, buffer } } };
  }

  private accessor(index: number): GLTF.IAccessor {
    const accessor = this.json.accessors![index]!;
    const { count, type, componentType, sparse } = accessor;
    if (!areWhole(count, sparse?.count ?? 0) || (sparse?.count ?? 0) > count)
      throw damaged(`the count of accessor ${index} is impossible`);
    checkLimit((this.elements += type === 'MAT4' ? 4 * count : count), MAX_ELEMENTS, 'vertices and indices');

    /** The offset is always given: the library would lend the accessor's own to its sparse parts. */
    const placed = (
      { bufferView, byteOffset = 0 }: { bufferView?: number; byteOffset?: number },
      elements: number,
      size: number,
    ): { bufferView: number; byteOffset: number } => {
      const used = this.views.use(bufferView!);
      const view = this.views.items[used]!;
      // Some exporters write a stride of 0 for none.
      view.byteStride ||= undefined;
      if (
        !areWhole(byteOffset) ||
        byteOffset + (view.byteStride ?? size) * (elements - 1) + size > view.byteLength
      )
        throw damaged(`accessor ${index} runs past the end of its buffer view`);
      return { bufferView: used, byteOffset };
    };
    const size = Accessor.getElementSize(type) * Accessor.getComponentSize(componentType);
    return {
      ...accessor,
      ...(accessor.bufferView === undefined ? {} : placed(accessor, count, size)),
      sparse: sparse && {
        count: sparse.count,
        indices: {
          componentType: sparse.indices.componentType,
          ...placed(sparse.indices, sparse.count, Accessor.getComponentSize(sparse.indices.componentType)),
        },
        values: placed(sparse.values, sparse.count, size),
      },
    };
  }
}

const INSTANCE_TYPES = new Map<string, GLTF.AccessorType>([
  ['TRANSLATION', 'VEC3'],
  ['ROTATION', 'VEC4'],
  ['SCALE', 'VEC3'],
]);
const placeType = (name: string): GLTF.AccessorType | undefined => (name === 'POSITION' ? 'VEC3' : undefined);
const vertexType = (name: string): GLTF.AccessorType | undefined =>
  /^(JOINTS|WEIGHTS)_\d+$/.test(name) ? 'VEC4' : placeType(name);

/** A channel of an animation, with its sampler. The accessors have their new numbers. */
export interface Channel extends Pick<Track, 'node' | 'path' | 'interpolation'> {
  readonly input: number;
  readonly output: number;
}

const PATH_TYPES = new Map<unknown, GLTF.AccessorType>([
  ['translation', 'VEC3'],
  ['rotation', 'VEC4'],
  ['scale', 'VEC3'],
  ['weights', 'SCALAR'],
]);
const INTERPOLATIONS = ['STEP', 'LINEAR', 'CUBICSPLINE'];

/** KHR_animation_pointer can name a node's parts in another way, besides much that is not drawn. */
function targetOf({ node, path, extensions }: GLTF.IAnimationChannelTarget): [number | undefined, unknown] {
  const { pointer = '' } = (extensions?.KHR_animation_pointer ?? {}) as { pointer?: string };
  const named = /^\/nodes\/(\d+)\/(\w+)$/.exec(pointer);
  return named ? [Number(named[1]), named[2]] : [node, path];
}

/** Those that move a node or a mesh. */
function channelsOf({ channels, samplers }: GLTF.IAnimation, json: GLTF.IGLTF, data: Data): Channel[] {
  return channels.flatMap(({ target, sampler }) => {
    const [node, path] = targetOf(target);
    const type = PATH_TYPES.get(path);
    if (node === undefined || !type) return [];
    itemOf(json.nodes, node, 'node');
    const { input, output, interpolation = 'LINEAR' } = itemOf(samplers, sampler, 'sampler');
    if (!INTERPOLATIONS.includes(interpolation)) throw damaged('an action has an unknown interpolation');
    const accessors = { input: data.use(input, 'SCALAR'), output: data.use(output, type) };
    return { node, path: path as Path, interpolation, ...accessors };
  });
}

/** For each mesh, the morph targets that it, a node or an action gives a weight. A face may have hundreds more, which are not read. */
function weightedTargets(
  { meshes = [], nodes = [] }: GLTF.IGLTF,
  channels: readonly Channel[],
): Set<number>[] {
  const targets = meshes.map(() => new Set<number>());
  const morphing = new Set(channels.map(({ node, path }) => path === 'weights' && nodes[node]!.mesh));
  for (const [mesh, { primitives }] of meshes.entries())
    if (morphing.has(mesh)) for (const i of primitives[0]?.targets?.keys() ?? []) targets[mesh]!.add(i);
  for (const { mesh, weights = [] } of [...nodes, ...meshes.map(({ weights }, mesh) => ({ mesh, weights }))])
    for (const [i, weight] of weights.entries()) if (weight !== 0) targets[mesh ?? NaN]?.add(i);
  return targets;
}

function barePrimitive(
  { attributes, indices, mode, targets, extensions }: GLTF.IMeshPrimitive,
  weighted: ReadonlySet<number>,
  data: Data,
): GLTF.IMeshPrimitive {
  const bare = {
    attributes: data.useEach(attributes, vertexType),
    indices: indices === undefined ? undefined : data.use(indices, 'SCALAR'),
    targets: targets?.map((target, i) => (weighted.has(i) ? data.useEach(target, placeType) : {})),
  };
  const draco = extensions?.[DRACO] as { bufferView: number; attributes: Attributes } | undefined;
  if (!draco) return { ...bare, mode };
  const packed = Object.entries(draco.attributes).filter(([name]) => Object.hasOwn(bare.attributes, name));
  // Draco always gives a list of triangles, and the library needs an accessor to put it in.
  return {
    ...bare,
    indices: bare.indices ?? data.accessors.items.push({ type: 'SCALAR', componentType: 5125, count: 0 }) - 1,
    extensions: {
      [DRACO]: { bufferView: data.views.use(draco.bufferView), attributes: Object.fromEntries(packed) },
    },
  };
}

/** Only the geometry, so that no texture is looked for, and no decoder loaded, that drawing does not need. */
export function geometryOf(json: GLTF.IGLTF): { geometry: GLTF.IGLTF; channels: Channel[][] } {
  checkSupport(json);
  const { nodes = [], scenes = [] } = json;
  checkLimit(nodes.length, MAX_NODES, 'nodes');
  const children = nodes.flatMap((node) => node.children ?? []);
  if (new Set(children).size < children.length) throw damaged('a node has two parents');
  const scene = scenes[json.scene ?? 0] ?? scenes[0];
  for (const node of children.concat(scene?.nodes ?? [])) itemOf(nodes, node, 'node');

  const data = new Data(json);
  const channels = (json.animations ?? []).map((animation) => channelsOf(animation, json, data));
  const weighted = weightedTargets(json, channels.flat());
  const meshes = new Used((index) => {
    const { primitives, weights } = itemOf(json.meshes, index, 'mesh');
    const placed = primitives.filter(({ attributes }) => 'POSITION' in attributes);
    return { weights, primitives: placed.map((each) => barePrimitive(each, weighted[index]!, data)) };
  });
  const skins = new Used((index) => {
    const { joints, inverseBindMatrices: matrices } = itemOf(json.skins, index, 'skin');
    for (const joint of joints) itemOf(nodes, joint, 'node');
    return { joints, inverseBindMatrices: matrices === undefined ? undefined : data.use(matrices, 'MAT4') };
  });
  const bareNodes = nodes.map(({ mesh, skin, extensions = {}, ...node }): GLTF.INode => {
    const copies = extensions[INSTANCING] as { attributes: Attributes } | undefined;
    return {
      ...node,
      camera: undefined,
      mesh: mesh === undefined ? undefined : meshes.use(mesh),
      skin: skin === undefined ? undefined : skins.use(skin),
      extensions: {
        [VISIBILITY]: extensions[VISIBILITY],
        [INSTANCING]: copies && {
          attributes: data.useEach(copies.attributes, (name) => INSTANCE_TYPES.get(name)),
        },
      },
    };
  });
  const needs = (name: string, users: readonly GLTF.IProperty[]): string[] =>
    users.some(({ extensions }) => extensions?.[name]) ? [name] : [];
  const geometry = {
    asset: { version: '2.0' },
    extensionsUsed: [
      INSTANCING,
      VISIBILITY,
      ...needs(MESHOPT, data.views.items),
      ...needs(
        DRACO,
        meshes.items.flatMap(({ primitives }) => primitives),
      ),
    ],
    scenes: scene ? [scene] : [],
    nodes: bareNodes,
    meshes: meshes.items,
    skins: skins.items,
    accessors: data.accessors.items,
    bufferViews: data.views.items,
    buffers: data.buffers.items,
  };
  return { geometry, channels };
}
