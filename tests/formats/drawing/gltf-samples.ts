// glTF files as glTF Transform, gltfpack and three write them.
import { Document, type GLTF, NodeIO } from '@gltf-transform/core';
import { ALL_EXTENSIONS, EXTMeshGPUInstancing, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { pack } from 'gltfpack';
import { Matrix4, TorusKnotGeometry } from 'three';
import { accessorIn, turn } from './tentacle';

export { accessorIn };

/** A knot, in a node of its own with a turned and stretched parent, and a plain copy to tell its size and place by. */
export function knot({ morphs = '', skin = false, instances = false, animated = false } = {}) {
  const document = new Document();
  const floats = (type: GLTF.AccessorType, values) => accessorIn(document, type, Float32Array.from(values));
  const geometry = new TorusKnotGeometry(1, 0.3, 10, 3);
  const places: number[] = Array.from(geometry.attributes.position.array);
  const vertices = Array.from({ length: places.length / 3 }, (_, i) => places.slice(3 * i, 3 * i + 3));
  const primitiveOf = () =>
    document
      .createPrimitive()
      .setAttribute('POSITION', floats('VEC3', places))
      .setAttribute('NORMAL', floats('VEC3', geometry.attributes.normal.array))
      .setIndices(accessorIn(document, 'SCALAR', geometry.index.array.slice()));
  const primitive = primitiveOf();
  const mesh = document.createMesh().addPrimitive(primitive);
  const node = document
    .createNode()
    .setMesh(mesh)
    .setTranslation([3, 1, 0])
    .setRotation(turn(0.2, 0, 1));
  const parent = document
    .createNode()
    .setRotation(turn(0.5, 1, 0))
    .setScale([1, 2, 0.5])
    .addChild(node);
  const copy = document.createNode().setMesh(document.createMesh().addPrimitive(primitiveOf()));
  const scene = document
    .createScene()
    .addChild(parent)
    .addChild(copy.setTranslation([-4, 0, 1]));

  if (morphs) {
    const swell = floats(
      'VEC3',
      vertices.flatMap(([x, y]) => [x, 0, y]),
    );
    const spike = floats(
      'VEC3',
      vertices.flatMap(([x, y]) => [0, x > 0.8 && y > 0 ? 2 : 0, 0]),
    ).setSparse(morphs === 'sparse');
    const unused = floats('VEC3', places);
    for (const shifts of [swell, unused, spike])
      primitive.addTarget(document.createPrimitiveTarget().setAttribute('POSITION', shifts));
    mesh.setWeights([0.5, 0, -0.25]);
    if (morphs === 'node') node.setWeights([0, 0.3, 1]);
  }
  if (skin) {
    const hip = document
      .createNode()
      .setTranslation([0, -1, 2])
      .setRotation(turn(0, 0.4, 0));
    const knee = document
      .createNode()
      .setTranslation([1, 0, 0])
      .setRotation(turn(0.3, 0, 0.9))
      .setScale([1.5, 1.5, 1.5]);
    scene.addChild(document.createNode().setScale([0.8, 0.8, 0.8]).addChild(hip.addChild(knee)));
    const binds = [new Matrix4().makeTranslation(-1, 0, 0), new Matrix4().makeRotationY(0.3)];
    const shares = vertices.map(([x]) => Math.min(Math.max(0.5 + x / 2, 0), 1));
    primitive
      .setAttribute(
        'JOINTS_0',
        accessorIn(document, 'VEC4', Uint8Array.from(vertices.flatMap(() => [0, 1, 0, 0]))),
      )
      .setAttribute(
        'WEIGHTS_0',
        floats(
          'VEC4',
          shares.flatMap((share) => [share, 1 - share, 0, 0]),
        ),
      );
    const matrices = floats(
      'MAT4',
      binds.flatMap(({ elements }) => elements),
    );
    node.setSkin(document.createSkin().addJoint(knee).addJoint(hip).setInverseBindMatrices(matrices));
  }
  if (instances) {
    const copies = document
      .createExtension(EXTMeshGPUInstancing)
      .createInstancedMesh()
      .setAttribute('TRANSLATION', floats('VEC3', [0, 0, 0, 4, 0, 1, 0, 3, -2]))
      .setAttribute('ROTATION', floats('VEC4', [turn(0, 0, 0), turn(1, 0, 0), turn(0, 2, 1)].flat()))
      .setAttribute('SCALE', floats('VEC3', [1, 1, 1, 0.5, 1, 2, 1, 1, 0.3]));
    node.setExtension('EXT_mesh_gpu_instancing', copies);
  }
  if (animated) {
    const sampler = document
      .createAnimationSampler()
      .setInput(floats('SCALAR', [0, 1]))
      .setOutput(floats('VEC3', [0, 0, 0, 9, 9, 9]));
    const channel = document
      .createAnimationChannel()
      .setSampler(sampler)
      .setTargetNode(node)
      .setTargetPath('translation');
    document.createAnimation().addSampler(sampler).addChannel(channel);
  }
  return document;
}

export const writer = () => new NodeIO().registerExtensions(ALL_EXTENSIONS);
export const glbOf = (document: Document) => writer().writeBinary(document);

let encoder: Promise<unknown> | undefined;

export async function dracoOf(
  document: Document,
  method = KHRDracoMeshCompression.EncoderMethod.EDGEBREAKER,
) {
  document.createExtension(KHRDracoMeshCompression).setRequired(true).setEncoderOptions({ method });
  return writer()
    .registerDependencies({ 'draco3d.encoder': await (encoder ??= draco.createEncoderModule()) })
    .writeBinary(document);
}

/** What gltfpack writes, by file name. */
export async function packed(glb: Uint8Array, options: string, name = 'm.glb') {
  const files: Record<string, Uint8Array> = {};
  const args = ['-i', 'in.glb', '-o', name, ...options.split(' ').filter(Boolean)];
  await pack(args, {
    read: () => glb,
    write: (path: string, bytes: Uint8Array) => (files[path] = bytes.slice()),
  });
  return files;
}

/** A .glb as a .gltf with its buffer inside, after a change to its JSON or to that buffer. */
export function edited(glb: Uint8Array, change: (json, buffer: Buffer) => void) {
  const bytes = Buffer.from(glb);
  const end = 20 + bytes.readUInt32LE(12);
  const [json, buffer] = [JSON.parse(bytes.toString('utf8', 20, end)), bytes.subarray(end + 8)];
  change(json, buffer);
  json.buffers[0].uri = `data:application/octet-stream;base64,${buffer.toString('base64')}`;
  return JSON.stringify(json);
}
