// glTF files that move, and where three's AnimationMixer puts them.
import { Document, type GLTF, type Node } from '@gltf-transform/core';
import { AnimationMixer, Euler, LoopOnce, Matrix4, Quaternion } from 'three';
import { MeshoptDecoder } from 'three/addons/libs/meshopt_decoder.module.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { boundsOf, type Segment, span } from '../../segments';
import { accessorIn } from './gltf-samples';
import { bufferOf, placedEdgesIn } from './three';

export const turn = (x: number, y: number, z: number) =>
  new Quaternion().setFromEuler(new Euler(x, y, z)).toArray();

const TYPES = { translation: 'VEC3', rotation: 'VEC4', scale: 'VEC3', weights: 'SCALAR' } as const;

/** Adds a channel to the action of that name. */
export function animate(
  document: Document,
  node: Node,
  path: keyof typeof TYPES,
  times: number[],
  values: number[][],
  { interpolation = 'LINEAR' as GLTF.AnimationSamplerInterpolation, name = 'Action' } = {},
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
  const floats = (type: GLTF.AccessorType, values) => accessorIn(document, type, Float32Array.from(values));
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
    const bend = (phase: number) => (3.2 / joints) * Math.sin(phase - (5 * i) / joints);
    const turns = times.map((time) => turn(bend(4.1 * time) / 2, 0, bend(2 * Math.PI * time)));
    animate(document, joint, 'rotation', times, turns);
  }
  skin.setInverseBindMatrices(floats('MAT4', binds));
  scene.addChild(document.createNode().setMesh(document.createMesh().addPrimitive(primitive)).setSkin(skin));
  return document;
}

/** The edges that show at any time, with one fit for all times. `actions` are indices; without them, all play. */
export async function playedByThree(glb: Uint8Array, actions?: number[]) {
  const loader = new GLTFLoader().setMeshoptDecoder(MeshoptDecoder);
  const { scene, animations } = await loader.parseAsync(bufferOf(glb), '');
  const clips = actions?.map((index) => animations[index]) ?? animations;
  const length = Math.max(...clips.map(({ duration }) => duration));
  const mixer = new AnimationMixer(scene);
  function placedAt(time: number) {
    for (const clip of clips)
      mixer.clipAction(clip).reset().setLoop(LoopOnce).play().clampWhenFinished = true;
    mixer.setTime(time);
    return placedEdgesIn(scene).filter((edge) => span(edge) > 1e-9);
  }
  const boxes = Array.from({ length: 121 }, (_, i) => placedAt((length * i * 0.99999) / 120))
    .filter((edges) => edges.length > 0)
    .map(boundsOf);
  const { low, high, size } = boundsOf(boxes.map(({ low, high }): Segment => [low, high]));
  const fitted = (place: number[]) =>
    place.map((value, axis) => (2 * value - low[axis] - high[axis]) / Math.max(...size));
  return { length, edgesAt: (time: number) => placedAt(time).map((edge) => edge.map(fitted) as Segment) };
}
