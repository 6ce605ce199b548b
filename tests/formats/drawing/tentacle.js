// glTF documents that move. It is plain JavaScript, so that the benchmark can use it too.
import { Document } from '@gltf-transform/core';
import { Euler, Matrix4, Quaternion } from 'three';

export function accessorIn(document, type, array) {
  const buffer = document.getRoot().listBuffers()[0] ?? document.createBuffer();
  return document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
}

export const turn = (x, y, z) => new Quaternion().setFromEuler(new Euler(x, y, z)).toArray();

const TYPES = { translation: 'VEC3', rotation: 'VEC4', scale: 'VEC3', weights: 'SCALAR' };

/** Adds a channel to the action of that name. */
export function animate(
  document,
  node,
  path,
  times,
  values,
  { interpolation = 'LINEAR', name = 'Action' } = {},
) {
  const sampler = document
    .createAnimationSampler()
    .setInterpolation(interpolation)
    .setInput(accessorIn(document, 'SCALAR', Float32Array.from(times)))
    .setOutput(accessorIn(document, TYPES[path], Float32Array.from(values.flat())));
  const channel = document.createAnimationChannel().setSampler(sampler).setTargetNode(node);
  const actions = document.getRoot().listAnimations();
  (actions.find((each) => each.getName() === name) ?? document.createAnimation(name))
    .addSampler(sampler)
    .addChannel(channel.setTargetPath(path));
  return document;
}

/** A skinned, closed tube of about that many triangles. It writhes along a chain of joints, with 30 keys a second for each. */
export function tentacle({ triangles = 200, seconds = 2, joints = 8 } = {}) {
  const document = new Document();
  const floats = (type, values) => accessorIn(document, type, Float32Array.from(values));
  const around = Math.max(3, Math.round(Math.sqrt(triangles / 8)));
  const rings = Math.max(2, Math.round(triangles / around / 2)) + 1;
  const [places, pullers, pulls, indices] = [[], [], [], []];
  for (let ring = 0; ring <= rings; ring++) {
    const height = ring / rings;
    const radius = ring % rings === 0 ? 0 : 0.14 * Math.sin(Math.PI * height) ** 0.4;
    const joint = Math.min(Math.floor(height * (joints - 1)), joints - 2);
    const share = height * (joints - 1) - joint;
    for (let i = 0; i < around; i++) {
      const angle = (2 * Math.PI * i) / around;
      places.push(radius * Math.sin(angle), height, radius * Math.cos(angle));
      pullers.push(joint, joint + 1, 0, 0);
      pulls.push(1 - share, share, 0, 0);
      const [here, next] = [ring * around + i, ring * around + ((i + 1) % around)];
      if (ring > 0 && ring < rings) indices.push(here, next, next + around);
      if (ring < rings - 1) indices.push(here, next + around, here + around);
    }
  }
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', floats('VEC3', places))
    .setAttribute('JOINTS_0', accessorIn(document, 'VEC4', Uint8Array.from(pullers)))
    .setAttribute('WEIGHTS_0', floats('VEC4', pulls))
    .setIndices(accessorIn(document, 'SCALAR', Uint32Array.from(indices)));

  const [scene, skin, binds] = [document.createScene(), document.createSkin(), []];
  const times = Array.from({ length: Math.round(30 * seconds) + 1 }, (_, key) => key / 30);
  for (let i = 0; i < joints; i++) {
    const joint = document.createNode(`joint${i}`).setTranslation([0, i && 1 / (joints - 1), 0]);
    (skin.listJoints().at(-1) ?? scene).addChild(joint);
    skin.addJoint(joint);
    binds.push(...new Matrix4().makeTranslation(0, -i / (joints - 1), 0).elements);
    const bend = (phase) => (3.2 / joints) * Math.sin(phase - (5 * i) / joints);
    const turns = times.map((time) => turn(bend(4.1 * time) / 2, 0, bend(2 * Math.PI * time)));
    animate(document, joint, 'rotation', times, turns);
  }
  skin.setInverseBindMatrices(floats('MAT4', binds));
  scene.addChild(document.createNode().setMesh(document.createMesh().addPrimitive(primitive)).setSkin(skin));
  return document;
}
