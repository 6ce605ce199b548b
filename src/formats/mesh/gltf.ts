import {
  type Document,
  type GLTF,
  type JSONDocument,
  Logger,
  type Node,
  Primitive,
  WebIO,
} from '@gltf-transform/core';
import type { Mesh } from '../../library/drawing/mesh';
import { viewOf } from '../bytes';
import { blamingFile, checkLimit, type Surroundings } from '../reader';
import { decodeText, FormatError } from '../text';
import { MAX_CORNERS, MeshBuilder } from './builder';

const COMPRESSED = /draco|meshopt/;
const MAX_NODES = 100_000;
/** In all the accessors that are read. One may have no bytes behind it, so the file's size does not bound them. */
const MAX_ELEMENTS = 4 * MAX_CORNERS;
/** Bytes of a .glb before its JSON. */
const GLB_HEAD = 20;

function parsed(text: string): GLTF.IGLTF {
  try {
    return JSON.parse(text) as GLTF.IGLTF;
  } catch (error) {
    const at = /position (\d+)/.exec(String(error))?.[1];
    const line = at === undefined ? undefined : text.slice(0, Number(at)).split('\n').length;
    throw new FormatError('This glTF file is damaged or cut short: it is not JSON.', line);
  }
}

/** The JSON, and the buffer that follows it in a .glb. */
function unpacked(bytes: Uint8Array): { json: GLTF.IGLTF; inside?: Uint8Array } {
  if (bytes[0] !== 0x67) return { json: parsed(decodeText(bytes, 'a glTF file')) };
  const view = viewOf(bytes);
  if (bytes.length < GLB_HEAD || view.getUint32(8, true) > bytes.length)
    throw new FormatError('This glTF file is cut short.');
  const end = GLB_HEAD + view.getUint32(12, true);
  return {
    json: parsed(decodeText(bytes.subarray(GLB_HEAD, end), 'a glTF file')),
    inside: bytes.subarray(end + 8),
  };
}

/** Only the geometry, so that no texture is looked for and no other extension is needed. */
function geometryOf({
  asset,
  scene,
  scenes,
  nodes = [],
  meshes = [],
  accessors = [],
  bufferViews,
  buffers,
}: GLTF.IGLTF): GLTF.IGLTF {
  checkLimit(nodes.length, MAX_NODES, 'nodes');
  const used = new Map<number, number>();
  const use = (index: number): number => used.get(index) ?? used.set(index, used.size).size - 1;
  const bare = meshes.map(({ primitives }) => ({
    primitives: primitives
      .filter(({ attributes }) => 'POSITION' in attributes)
      .map(({ attributes, indices, mode }) => ({
        attributes: { POSITION: use(attributes.POSITION!) },
        indices: indices === undefined ? undefined : use(indices),
        mode,
      })),
  }));
  const read = [...used.keys()].map((index) => accessors[index]!);
  checkLimit(
    read.reduce((sum, { count }) => sum + Math.abs(count), 0),
    MAX_ELEMENTS,
    'vertices and indices',
  );
  const children = nodes.flatMap((node) => node.children ?? []);
  if (new Set(children).size < children.length)
    throw new FormatError('This glTF file is damaged: a node has two parents.');
  const placed = nodes.map((node) => ({ ...node, skin: undefined, camera: undefined }));
  return {
    asset,
    scene,
    scenes,
    nodes: placed,
    meshes: bare,
    accessors: read,
    bufferViews,
    buffers,
  };
}

/** Every buffer is handed over, so the library has nothing to fetch. */
async function documentOf(bytes: Uint8Array, { beside }: Surroundings): Promise<Document> {
  const { json, inside } = unpacked(bytes);
  const packing = json.extensionsRequired?.find((name) => COMPRESSED.test(name));
  if (packing)
    throw new FormatError(`Its meshes are compressed, with ${packing}. Export it without compression.`);
  const resources: JSONDocument['resources'] = {};
  for (const [i, buffer] of (json.buffers ?? []).entries()) {
    const { uri } = buffer;
    if (uri?.startsWith('data:')) continue;
    if (uri && /^\w+:|^\//.test(uri))
      throw new FormatError('It names a buffer by an address, and nothing is ever fetched.');
    buffer.uri = `${i}.bin`;
    resources[buffer.uri] = new Uint8Array(
      uri === undefined ? (inside ?? []) : await beside(decodeURIComponent(uri)),
    );
  }
  return new WebIO()
    .setLogger(new Logger(Logger.Verbosity.SILENT))
    .readJSON({ json: geometryOf(json), resources });
}

function addPrimitive(builder: MeshBuilder, primitive: Primitive, matrix: readonly number[]): void {
  const places = primitive.getAttribute('POSITION')!;
  const [first, count] = [builder.pointCount, places.getCount()];
  for (let i = 0; i < count; i++) {
    const [x = NaN, y = NaN, z = NaN] = places.getElement(i, []);
    const along = (row: number): number =>
      matrix[row]! * x + matrix[4 + row]! * y + matrix[8 + row]! * z + matrix[12 + row]!;
    if (!Number.isFinite(along(0) + along(1) + along(2)))
      throw new FormatError(`Vertex ${i} of a mesh is not a number.`);
    builder.point(along(0), along(1), along(2));
  }
  const indices = primitive.getIndices();
  const stops = Array.from({ length: indices?.getCount() ?? count }, (_, i) => {
    const index = indices?.getScalar(i) ?? i;
    if (!(Number.isInteger(index) && index >= 0 && index < count))
      throw new FormatError(`A mesh uses vertex ${index}, but it has ${count}.`);
    return first + index;
  });
  const { LINES, LINE_LOOP, LINE_STRIP, TRIANGLES, TRIANGLE_STRIP, TRIANGLE_FAN } = Primitive.Mode;
  const mode = primitive.getMode();
  if (mode === LINE_STRIP || mode === LINE_LOOP)
    builder.polyline(mode === LINE_LOOP ? stops.concat(stops.slice(0, 1)) : stops);
  for (let i = 1; i < stops.length; i++) {
    if (mode === LINES && i % 2 === 1) builder.polyline(stops.slice(i - 1, i + 1));
    if (i < 2) continue;
    if (mode === TRIANGLE_STRIP || (mode === TRIANGLES && i % 3 === 2))
      builder.face(stops.slice(i - 2, i + 1));
    if (mode === TRIANGLE_FAN) builder.face([stops[0]!, stops[i - 1]!, stops[i]!]);
  }
}

/** Of 4 by 4 matrices, stored column by column. */
const product = (p: readonly number[], q: readonly number[]): number[] =>
  q.map((_, i) => [0, 1, 2, 3].reduce((sum, k) => sum + p[4 * k + (i % 4)]! * q[i - (i % 4) + k]!, 0));

/** The meshes of a .gltf or a .glb, where its scene puts them, at rest. */
export function readGltf(bytes: Uint8Array, around: Surroundings): Promise<{ mesh: Mesh }> {
  return blamingFile('This glTF file cannot be read', async () => {
    const root = (await documentOf(bytes, around)).getRoot();
    const scene = root.getDefaultScene() ?? root.listScenes()[0];
    const tops = scene?.listChildren() ?? root.listNodes().filter((node) => !node.getParentNode());
    const matrices = new Map<Node, readonly number[]>(tops.map((node) => [node, node.getMatrix()]));
    const builder = new MeshBuilder();
    let done = 0;
    for (const [node, matrix] of matrices) {
      for (const child of node.listChildren()) matrices.set(child, product(matrix, child.getMatrix()));
      for (const primitive of node.getMesh()?.listPrimitives() ?? [])
        addPrimitive(builder, primitive, matrix);
      around.progress(done++ / matrices.size);
    }
    return { mesh: builder.mesh() };
  });
}
