// Makes examples/robot.glb, a skinned robot that takes eight steps in four seconds. Run it with: node scripts/robot.js
import { writeFileSync } from 'node:fs';
import { Document, NodeIO, Primitive } from '@gltf-transform/core';
import { Euler, Matrix4, Quaternion } from 'three';

const { PI, sin, cos, min, max } = Math;
const [STEPS, KEYS_A_STEP, SECONDS_A_STEP] = [8, 10, 0.5];
/** The length of a thigh or a shin, the height of an ankle, and how far a foot goes from under the hips. */
const [BONE, ANKLE, STRIDE] = [0.4, 0.14, 0.3];
const HIPS = ANKLE + 2 * BONE;
const SIDES = [1, -1];

const range = (count) => [...Array(count).keys()];
const clamp = (value) => min(max(value, 0), 1);
const ease = (share) => clamp(share) ** 2 * (3 - 2 * clamp(share));
/** 1 from `from` to `to`, with an ease of `edge` on each side. */
const during = (step, from, to, edge) => ease((step - from) / edge + 1) * ease((to - step) / edge + 1);

// The skeleton stands upright and faces +z. Each joint has a parent, and a place in the model.
const JOINTS = new Map([
  ['hips', [undefined, [0, HIPS, 0]]],
  ['chest', ['hips', [0, HIPS, 0]]],
  ['head', ['chest', [0, 1.56, 0]]],
  ['aerial', ['head', [0, 2.3, 0]]],
  ['tip', ['aerial', [0, 2.46, 0]]],
  ...SIDES.flatMap((side) => [
    [`thigh${side}`, ['hips', [0.17 * side, HIPS, 0]]],
    [`shin${side}`, [`thigh${side}`, [0.17 * side, HIPS - BONE, 0]]],
    [`foot${side}`, [`shin${side}`, [0.17 * side, ANKLE, 0]]],
    [`arm${side}`, ['chest', [0.33 * side, 1.4, 0]]],
    [`forearm${side}`, [`arm${side}`, [0.33 * side, 1.06, 0]]],
  ]),
]);
const NAMES = [...JOINTS.keys()];
const placeOf = (name) => JOINTS.get(name)[1];

const part = () => ({ places: [], joints: [], weights: [], blink: [], indices: [] });
const [solids, lines] = [part(), part()];

/** A vertex that follows one joint, or by `share` a second. `lid` is how far up a blink moves it. */
function vertex(to, place, [first, second = first, share = 0], lid = 0) {
  to.joints.push(NAMES.indexOf(first), share > 0 ? NAMES.indexOf(second) : 0, 0, 0);
  to.weights.push(255 - Math.round(255 * share), Math.round(255 * share), 0, 0);
  to.blink.push(0, lid, 0);
  return to.places.push(...place) / 3 - 1;
}

/** A closed solid between two outlines, which go anticlockwise as seen from beyond the second. */
function block(joint, ...ends) {
  const [near, far] = ends.map((outline) => outline.map((place) => vertex(solids, place, [joint])));
  const sides = near.map((_, i) => [near.at(i - 1), near[i], far[i], far.at(i - 1)]);
  for (const face of [near.toReversed(), far, ...sides])
    for (let i = 2; i < face.length; i++) solids.indices.push(face[0], face[i - 1], face[i]);
}

const stroke = (stops) => stops.slice(1).forEach((stop, i) => lines.indices.push(stops[i], stop));
const loop = (stops) => stroke([...stops, stops[0]]);
const onJoint = (joint, places) => places.map((place) => vertex(lines, place, [joint]));
const oval = ([x, y, z], wide, high, count) =>
  range(count).map((i) => [x + wide * cos((2 * PI * i) / count), y + high * sin((2 * PI * i) / count), z]);
const panel = (half, low, high, z, x = 0) => [
  [x - half, low, z],
  [x + half, low, z],
  [x + half, high, z],
  [x - half, high, z],
];

/** A spring that hangs from one joint, and bends round the next. */
function spring(upper, lower, length, radius, turns) {
  const [x, top] = placeOf(upper);
  const count = 7 * turns;
  const coil = range(count + 1).map((i) => {
    const [angle, reach] = [(2 * PI * i) / 7, radius * min(i / 2, (count - i) / 2, 1)];
    const place = [x + reach * cos(angle), top - (length * i) / count, reach * sin(angle)];
    return vertex(lines, place, [upper, lower, ease((placeOf(lower)[1] - place[1]) / length + 0.5)]);
  });
  stroke(coil);
}

function build() {
  // The head is a picture tube.
  block('head', panel(0.3, 1.7, 2.18, -0.36), panel(0.48, 1.58, 2.3, 0.3));
  const FACE = 0.32;
  const squarish = (value) => Math.sign(value) * Math.abs(value) ** 0.45;
  const screen = oval([0, 0, 0], 1, 1, 20).map(([x, y]) => [
    0.4 * squarish(x),
    1.94 + 0.28 * squarish(y),
    FACE,
  ]);
  loop(onJoint('head', screen));
  for (const side of SIDES) {
    const eye = oval([0.16 * side, 2.02, FACE], 0.055, 0.09, 10);
    loop(eye.map((place) => vertex(lines, place, ['head'], 0.94 * (2.02 - place[1]))));
  }
  const smile = range(9).map((i) => [0.17 * sin((i - 4) / 3.2), 1.9 - 0.14 * cos((i - 4) / 3.2), FACE]);
  stroke(onJoint('head', smile));
  stroke(range(5).map((i) => vertex(lines, [0, 2.245 + 0.085 * i, 0], ['aerial', 'tip', ease(i / 4)])));
  loop(onJoint('tip', oval([0, 2.655, 0], 0.07, 0.07, 10)));

  block('chest', panel(0.28, HIPS, 1.48, -0.19), panel(0.28, HIPS, 1.48, 0.19));
  const wave = range(13).map((i) => [0.03 * (i - 6), 1.24 + 0.08 * sin((PI * i) / 4), 0.21]);
  stroke(onJoint('chest', wave));

  for (const side of SIDES) {
    spring(`thigh${side}`, `shin${side}`, 2 * BONE, 0.065, 7);
    spring(`arm${side}`, `forearm${side}`, 0.6, 0.045, 6);
    const x = 0.17 * side;
    block(`foot${side}`, panel(0.1, 0, 0.16, -0.11, x), panel(0.12, 0, 0.08, 0.3, x));
    const claw = range(10).map((i) => (2 * PI * (i + 1.5)) / 12);
    const hand = claw.map((angle) => [
      0.33 * side + 0.07 * sin(angle),
      0.71 - 0.09 * cos(angle),
      0.07 * side * sin(angle),
    ]);
    stroke(onJoint(`forearm${side}`, hand));
  }
}

/** It sinks onto each foot as that lands. */
const heightAt = (step) => HIPS - 0.085 + 0.05 * -cos(2 * PI * (step - 0.1));

/** The angles of a leg whose foot lands at step 0, slides back for a step, and swings forward for the next. */
function legAt(step, height) {
  const swing = clamp((step % 2) - 1);
  const ahead = swing > 0 ? -STRIDE * cos(PI * swing) : STRIDE * (1 - 2 * (step % 2));
  const down = height - ANKLE - 0.24 * sin(PI * swing);
  const bend = Math.acos(min(Math.hypot(ahead, down) / (2 * BONE), 1));
  const thigh = -Math.atan2(ahead, down) - bend;
  return { thigh, shin: 2 * bend, foot: 0.6 * sin(2 * PI * swing) - thigh - 2 * bend };
}

/** In the second half it looks round and waves. */
const helloAt = (step) => during(step, 4.6, 6.6, 0.7);

/** Each joint's turn about x, y and z. */
function turnsAt(step) {
  const [sway, hello] = [PI * step, helloAt(step)];
  const turns = {
    chest: [0.06 + 0.04 * sin(2 * sway), 0.16 * cos(sway), 0.05 * sin(sway)],
    head: [
      0.07 * sin(2 * sway - 0.9) - 0.06,
      -0.12 * cos(sway) - 0.6 * hello,
      0.11 * sin(sway - 0.7) - 0.12 * hello,
    ],
    aerial: [0.25 * sin(2 * sway - 1.8), 0, 0.3 * sin(sway - 1.6)],
    tip: [0.4 * sin(2 * sway - 2.7), 0, 0.5 * sin(sway - 2.4)],
  };
  for (const side of SIDES) {
    const leg = legAt(step + (side > 0 ? 0 : 1), heightAt(step));
    for (const [joint, angle] of Object.entries(leg)) turns[joint + side] = [angle, 0, 0];
    const [raised, hanging] = side < 0 ? [hello, 1 - hello] : [0, 1];
    turns[`arm${side}`] = [0.8 * side * cos(sway) * hanging, -0.6 * raised, side * (0.3 + 1.45 * raised)];
    turns[`forearm${side}`] = [
      (0.45 * side * cos(sway - 0.7) - 0.7) * hanging,
      0,
      side * raised * (0.8 + 0.55 * sin(2 * sway)),
    ];
  }
  return turns;
}

const document = new Document();
const buffer = document.createBuffer();
const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
const floats = (type, values) => accessor(type, Float32Array.from(values));

const primitiveOf = ({ places, joints, weights, blink, indices }, mode) =>
  document
    .createPrimitive()
    .setMode(mode)
    .setAttribute('POSITION', floats('VEC3', places))
    .setAttribute('JOINTS_0', accessor('VEC4', Uint8Array.from(joints)))
    .setAttribute('WEIGHTS_0', accessor('VEC4', Uint8Array.from(weights)).setNormalized(true))
    .setIndices(accessor('SCALAR', Uint16Array.from(indices)))
    .addTarget(
      document.createPrimitiveTarget().setAttribute('POSITION', floats('VEC3', blink).setSparse(true)),
    );

build();
const [scene, skin, walk] = [document.createScene(), document.createSkin(), document.createAnimation('Walk')];
const nodes = new Map();
for (const [name, [parent, place]] of JOINTS) {
  const offset = place.map((value, axis) => value - (parent ? placeOf(parent)[axis] : 0));
  nodes.set(name, document.createNode(name).setTranslation(offset));
  (nodes.get(parent) ?? scene).addChild(nodes.get(name));
  skin.addJoint(nodes.get(name));
}
const binds = NAMES.flatMap((name) => new Matrix4().makeTranslation(...placeOf(name)).invert().elements);
const mesh = document
  .createMesh()
  .addPrimitive(primitiveOf(solids, Primitive.Mode.TRIANGLES))
  .addPrimitive(primitiveOf(lines, Primitive.Mode.LINES));
const robot = document.createNode('robot').setMesh(mesh);
scene.addChild(robot.setSkin(skin.setInverseBindMatrices(floats('MAT4', binds))));

const steps = range(STEPS * KEYS_A_STEP + 1).map((key) => key / KEYS_A_STEP);
const times = floats(
  'SCALAR',
  steps.map((step) => step * SECONDS_A_STEP),
);
function animate(node, path, output) {
  const sampler = document.createAnimationSampler().setInput(times).setOutput(output);
  const channel = document
    .createAnimationChannel()
    .setSampler(sampler)
    .setTargetNode(node)
    .setTargetPath(path);
  walk.addSampler(sampler).addChannel(channel);
}
for (const name of Object.keys(turnsAt(0))) {
  const turns = steps.flatMap((step) =>
    new Quaternion().setFromEuler(new Euler(...turnsAt(step)[name])).toArray(),
  );
  const rounded = Int16Array.from(turns, (value) => Math.round(32_767 * value));
  animate(nodes.get(name), 'rotation', accessor('VEC4', rounded).setNormalized(true));
}
const bobs = steps.flatMap((step) => [0, heightAt(step), 0]);
animate(nodes.get('hips'), 'translation', floats('VEC3', bobs));
// The arm that waves is a spring, so it stretches to clear the head.
const reaches = steps.flatMap((step) => [0, -0.34 - 0.3 * helloAt(step), 0]);
animate(nodes.get('forearm-1'), 'translation', floats('VEC3', reaches));
const blinks = steps.map((step) => during(step, 2.4, 2.5, 0.2) + during(step, 7.2, 7.3, 0.2));
animate(robot, 'weights', floats('SCALAR', blinks));

writeFileSync(new URL('../examples/robot.glb', import.meta.url), await new NodeIO().writeBinary(document));
