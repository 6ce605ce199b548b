import { Document, VertexLayout } from '@gltf-transform/core';
import { KHRDracoMeshCompression } from '@gltf-transform/extensions';
import { describe, expect, test } from 'vitest';
import { compile } from '../../../src';
import { drawn, refusal } from '../../drawn';
import { fit, mismatch, round } from '../../segments';
import { accessorIn, dracoOf, edited, glbOf, knot, packed, writer } from './gltf-samples';
import { EMBEDDED, GLB, GLTF_BUFFER, gltfOf } from './samples';
import { difference, gltfEdges, ourEdges } from './three';

/** For float32, and for the 14 bits to which Draco rounds a place and the 12 to which it rounds a weight. */
const [EXACT, DRACO_ROUNDING] = [1e-5, 1e-3];

const KNOTS = {
  'at rest': {},
  "with its mesh's morph weights": { morphs: 'mesh' },
  "with its node's morph weights": { morphs: 'node' },
  'with a skin': { skin: true },
  'with a skin and morph weights': { skin: true, morphs: 'node' },
  'with instances': { instances: true },
};

describe.each(Object.entries(KNOTS))('a model %s is where three puts it', (_, options) => {
  test.each([VertexLayout.INTERLEAVED, VertexLayout.SEPARATE])('with %s attributes', async (layout) => {
    const file = await writer().setVertexLayout(layout).writeBinary(knot(options));
    expect(difference(await ourEdges(file), await gltfEdges(file))).toBeLessThan(EXACT);
  });

  test.each([
    ['', 'KHR_mesh_quantization'],
    ['-c', 'EXT_meshopt_compression'],
    ['-cc -vpf', 'EXPONENTIAL'],
    ['-cz -vpn', 'KHR_meshopt_compression'],
  ])('after gltfpack %s, which writes %s', async (flags, mark) => {
    const file = (await packed(await glbOf(knot(options)), flags))['m.glb'];
    expect(Buffer.from(file).includes(mark)).toBe(true);
    expect(difference(await ourEdges(file), await gltfEdges(file))).toBeLessThan(EXACT);
  });

  const { EDGEBREAKER, SEQUENTIAL } = KHRDracoMeshCompression.EncoderMethod;
  test.each([EDGEBREAKER, SEQUENTIAL])('after Draco, by method %i', async (method) => {
    const [file, before] = [await dracoOf(knot(options), method), await glbOf(knot(options))];
    expect(file.length).toBeLessThan(before.length);
    expect(difference(await ourEdges(file), await gltfEdges(before))).toBeLessThan(DRACO_ROUNDING);
  });
});

test('a morph target may be sparse', async () => {
  const file = await glbOf(knot({ morphs: 'sparse' }));
  expect(Buffer.from(file).includes('"sparse"')).toBe(true);
  expect(difference(await ourEdges(file), await gltfEdges(file))).toBeLessThan(EXACT);
});

test("meshopt's fallback file is not needed", async () => {
  const before = await glbOf(knot({ skin: true }));
  const files = await packed(before, '-cf', 'm.gltf');
  expect(Object.keys(files)).toContain('m.fallback.bin');
  const edges = await ourEdges(files['m.gltf'], { 'm.bin': files['m.bin'] });
  expect(difference(edges, await gltfEdges((await packed(before, '-c'))['m.glb']))).toBeLessThan(EXACT);
});

test.each([1, 2, 3, 5, 6])(
  'vertices that are joined in mode %i are joined as three joins them',
  async (mode) => {
    const document = knot();
    document.getRoot().listMeshes()[0].listPrimitives()[0].setMode(mode).setIndices(null);
    const file = await glbOf(document);
    expect(difference(await ourEdges(file), await gltfEdges(file))).toBeLessThan(EXACT);
  },
);

const CORNERS = [0, 0, 0, 1, 0, 0, 0, 1, 0];
const triangleAt = (x: number, y = 0) => round([x, y, 0], [x + 1, y, 0], [x, y + 1, 0]);

/** Two nodes with a triangle each, both at the origin. */
function triangles() {
  const document = new Document();
  const scene = document.createScene();
  const [node] = [0, 1].map(() => {
    const places = accessorIn(document, 'VEC3', Float32Array.from(CORNERS));
    const mesh = document
      .createMesh()
      .addPrimitive(document.createPrimitive().setAttribute('POSITION', places));
    return scene.addChild(document.createNode().setMesh(mesh)).listChildren().at(-1);
  });
  return { document, node, primitive: node.getMesh().listPrimitives()[0] };
}

const expectBeside = async (file: string | Uint8Array, moved: ReturnType<typeof round>) =>
  expect(difference(await ourEdges(file), fit([...triangleAt(0), ...moved]))).toBeLessThan(EXACT);

test('eight joints outside the scene pull a vertex, by rounded weights and with no bind matrices', async () => {
  const { document, node, primitive } = triangles();
  const skin = document.createSkin();
  for (let joint = 0; joint < 8; joint++) skin.addJoint(document.createNode().setTranslation([joint, 0, 0]));
  const forEach = (values: number[]) =>
    accessorIn(document, 'VEC4', Uint8Array.from([values, values, values].flat()));
  for (const set of [0, 1]) {
    primitive.setAttribute(`JOINTS_${set}`, forEach([0, 1, 2, 3].map((joint) => 4 * set + joint)));
    primitive.setAttribute(`WEIGHTS_${set}`, forEach([32, 32, 32, 32]).setNormalized(true));
  }
  node.setSkin(skin).setTranslation([0, 99, 0]);
  await expectBeside(await glbOf(document), triangleAt(3.5));
});

test('a sparse accessor with an offset replaces the vertices that it names', async () => {
  const buffer = Buffer.from(Float32Array.of(9, 9, 9, ...CORNERS, 0, 5, 0, 0).buffer);
  buffer.writeUInt32LE(2, 60);
  const sparse = { count: 1, indices: { bufferView: 2, componentType: 5125 }, values: { bufferView: 1 } };
  const file = gltfOf('m.bin', {
    meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
    accessors: [{ bufferView: 0, byteOffset: 12, componentType: 5126, type: 'VEC3', count: 3, sparse }],
    bufferViews: [
      [0, 48],
      [48, 12],
      [60, 4],
    ].map(([byteOffset, byteLength]) => ({ buffer: 0, byteOffset, byteLength })),
  });
  const expected = fit(round([0, 0, 0], [1, 0, 0], [0, 5, 0]));
  expect(difference(await ourEdges(file, { 'm.bin': buffer }), expected)).toBeLessThan(EXACT);
});

test.each([
  [
    'shears',
    { matrix: [1, 0, 0, 0, 2, 1, 0, 0, 0, 0, 1, 0, 3, 0, 0, 1] },
    round([3, 0, 0], [4, 0, 0], [5, 1, 0]),
  ],
  ['flattens', { matrix: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 3, 0, 0, 1] }, triangleAt(3)],
  ['has a scale of 0', { translation: [50, 0, 0], scale: [0, 0, 0] }, []],
  [
    'is not visible',
    { translation: [50, 0, 0], extensions: { KHR_node_visibility: { visible: false } } },
    [],
  ],
])('a node that %s', async (_, change, expected) => {
  await expectBeside(
    edited(await glbOf(triangles().document), ({ nodes }) => Object.assign(nodes[0], change)),
    expected,
  );
});

test('instances reach the beam', async () => {
  const file = edited(await glbOf(triangles().document), ({ nodes }) => {
    nodes[0].scale = [3, 3, 3];
    nodes[0].extensions = { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 1 } } };
  });
  const copies = [triangleAt(0), triangleAt(1), triangleAt(0, 1)]
    .flat()
    .map((ends) => ends.map((place) => place.map((value) => 3 * value)));
  const { segments } = await drawn('model("m")', { m: file });
  expect(mismatch(segments, fit([...triangleAt(0), ...copies]))).toBeLessThan(0.005);
});

const warningsOf = async (m: string | Uint8Array) =>
  (await compile('freq = 1; model("m")', { files: { m: Buffer.from(m) } })).warnings.map(
    ({ message }) => message,
  );

test('an animated file is drawn standing still, and says so', async () => {
  const file = await glbOf(knot({ animated: true }));
  expect(await warningsOf(file)).toEqual([
    'm: It moves, but is drawn standing still. To play it, add time: t.',
  ]);
  expect(await ourEdges(file)).toEqual(await ourEdges(await glbOf(knot())));
});

test('loose points are named', async () => {
  const { document, primitive } = triangles();
  primitive.setMode(0);
  expect(await warningsOf(await glbOf(document))).toEqual([
    'm: Its loose points are left out: only faces and lines are drawn.',
  ]);
});

test('extensions of materials, textures and lights are not needed, nor any that is optional', async () => {
  const extensionsRequired = [
    'KHR_texture_basisu',
    'KHR_materials_pbrSpecularGlossiness',
    'KHR_lights_punctual',
    'EXT_texture_webp',
  ];
  expect(
    await warningsOf(
      gltfOf(EMBEDDED, { extensionsRequired, extensionsUsed: [...extensionsRequired, 'VRM'] }),
    ),
  ).toEqual([]);
});

test("a buffer's name may have a % that is not an escape", async () => {
  expect(await ourEdges(gltfOf('100% cube.bin'), { '100% cube.bin': GLTF_BUFFER })).toEqual(
    await ourEdges(GLB),
  );
});

describe('a bad file is refused, with the cause:', () => {
  const firstOf = (json) => json.meshes[0].primitives[0];
  const dracoData = (json, buffer: Buffer) =>
    buffer.subarray(
      json.bufferViews[firstOf(json).extensions.KHR_draco_mesh_compression.bufferView].byteOffset ?? 0,
    );
  const FILES = {
    plain: () => glbOf(knot({ skin: true, morphs: 'mesh' })),
    instances: () => glbOf(knot({ instances: true })),
    draco: () => dracoOf(knot(), KHRDracoMeshCompression.EncoderMethod.SEQUENTIAL),
    meshopt: async () => (await packed(await glbOf(knot()), '-c'))['m.glb'],
  };
  const CASES: [message: string, kind: keyof typeof FILES, change: Parameters<typeof edited>[1]][] = [
    [
      'It needs the glTF extension ACME_nurbs, which is not supported.',
      'plain',
      (json) => (json.extensionsRequired = ['ACME_nurbs']),
    ],
    ['This is glTF 1. Export it as glTF 2.', 'plain', (json) => (json.asset.version = '1.0')],
    ['it has no accessor 99', 'plain', (json) => (firstOf(json).indices = 99)],
    ['it has no node 99', 'plain', (json) => (json.skins[0].joints[0] = 99)],
    ['a mesh uses joint 1, but its skin has 1', 'plain', (json) => json.skins[0].joints.pop()],
    ['a skin has 3 joints, but matrices for 2', 'plain', (json) => json.skins[0].joints.push(0)],
    [
      'is its own ancestor',
      'plain',
      ({ nodes, skins }) => (skins[0].joints[0] = nodes.push({ children: [nodes.length] }) - 1),
    ],
    [
      '44 vertices, but a morph target for 3',
      'plain',
      (json) => (json.accessors[firstOf(json).targets[0].POSITION].count = 3),
    ],
    [
      'runs past the end of its buffer view',
      'plain',
      (json) => (json.accessors[firstOf(json).indices].count = 9000),
    ],
    ['Its buffer is cut short', 'plain', (json) => (json.bufferViews[0].byteLength = 1e6)],
    [
      'more than 6,000,000 vertices',
      'instances',
      ({ nodes, accessors }) => {
        const SCALE = accessors.push({ type: 'VEC3', componentType: 5126, count: 900_000 }) - 1;
        nodes[0].extensions.EXT_mesh_gpu_instancing.attributes = { SCALE };
      },
    ],
    [
      'the sizes of buffer view 0 are impossible',
      'meshopt',
      (json) => (json.bufferViews[0].extensions.EXT_meshopt_compression.count = 1e9),
    ],
    ['Its compressed meshes are damaged', 'meshopt', (_, buffer) => buffer.fill(7)],
    ['Its compressed meshes are damaged', 'draco', (json, buffer) => dracoData(json, buffer).fill(7, 20)],
    // After a header of 11 bytes come the numbers of faces and of points, seven bits to a byte.
    [
      'more than 512,000,000 bytes unpacked',
      'draco',
      (json, buffer) =>
        dracoData(json, buffer).set([0, 0xff, 0xff, 0xff, 0x7f, 1, 1, 1, 0, 9, 3, 0, 0, 2], 11),
    ],
  ];
  test.each(CASES)('%s (%s)', async (message, kind, change) => {
    expect(await refusal('model("m")', { m: edited(await FILES[kind](), change) })).toContain(message);
  });
});
