// A skinned glTF model that moves: how soon it plays, how fast, and how loading grows with its length.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { NodeIO } from '@gltf-transform/core';
import { AnimationMixer, Box3, Vector3 } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { compile, createEngine } from '../../dist/lib/index.js';
import { tentacle } from '../formats/drawing/tentacle.js';
import { BLOCK, check, percentile, printTable, RATE, rounded } from './measure.js';

const ROUNDS = 3;
const HERTZ = 50;
const CALLS = {
  'All edges': `model("m.glb", ${HERTZ}, time: t)`,
  'With hide: 1': `model("m.glb", ${HERTZ}, time: t, hide: 1)`,
  'In hide': `model("m.glb", ${HERTZ}, time: t) |> hide`,
  'Its outline, in hide': `model("m.glb", ${HERTZ}, time: t, edges: "outline") |> hide`,
};

const fileOf = (seconds) => new NodeIO().writeBinary(tentacle({ triangles: 5000, seconds, joints: 24 }));

async function engineFor(call, bytes) {
  const engine = createEngine({ sampleRate: RATE, fit: false });
  engine.load(await compile(call, { files: { 'm.glb': bytes } }));
  return engine;
}

/** In a process of its own, so that no reader has been loaded and no code is warm. */
function secondsToPlay(call, bytes) {
  const script = `
    import { readFileSync } from 'node:fs';
    import { compile, createEngine } from './index.js';
    const files = { 'm.glb': readFileSync(0) };
    const began = performance.now();
    const engine = createEngine({ sampleRate: ${RATE} });
    engine.load(await compile(process.argv[1], { files }));
    const { x } = engine.render(${RATE / HERTZ});
    console.log(new Set(x).size > ${BLOCK / 2} ? (performance.now() - began) / 1000 : NaN);`;
  const options = { input: bytes, cwd: fileURLToPath(new URL('../../dist/lib/', import.meta.url)) };
  const run = () =>
    Number(execFileSync(process.execPath, ['--input-type=module', '-e', script, call], options));
  return percentile(Array.from({ length: ROUNDS }, run), 0.5);
}

/** For some times, where three puts the vertices, in the fit of the whole action. */
async function posesOf(bytes, times) {
  const { scene, animations } = await new GLTFLoader().parseAsync(bytes.slice().buffer, '');
  const [mixer, mesh] = [new AnimationMixer(scene), scene.getObjectByProperty('isSkinnedMesh', true)];
  mixer.clipAction(animations[0]).play();
  function poseAt(time) {
    mixer.setTime(time);
    scene.updateMatrixWorld(true);
    const { count } = mesh.geometry.attributes.position;
    return Array.from({ length: count }, (_, i) => mesh.getVertexPosition(i, new Vector3()));
  }
  const box = new Box3();
  for (let time = 0; time < animations[0].duration; time += 1 / 30)
    for (const place of poseAt(time)) box.expandByPoint(place);
  const [centre, size] = [box.getCenter(new Vector3()), Math.max(...box.getSize(new Vector3()))];
  return times.map((time) => poseAt(time).map((place) => place.sub(centre).multiplyScalar(2 / size)));
}

const TIMES = [0.4, 3.7, 9.2];
/** The drawing is simplified at this pitch, so it is only near the vertices. A pose a tenth of a second off is much further. */
const NEAR = 0.08;

/** Gives the share of the samples that are lit. */
function checkPoses(engine, poses) {
  const { x, y, brightness } = engine.render(10 * RATE);
  TIMES.forEach((time, which) => {
    const first = Math.round(time * RATE);
    const lit = Array.from({ length: RATE / HERTZ - 4 }, (_, i) => first + 2 + i).filter(
      (i) => brightness[i] > 0,
    );
    const isNear = (i) => poses[which].some((place) => Math.hypot(place.x - x[i], place.y - y[i]) < NEAR);
    check(lit.length > 100 && lit.every(isNear), `At ${time} s the model is not where three puts it.`);
  });
  return brightness.filter((each) => each > 0).length / brightness.length;
}

function timesRealTime(engine) {
  const block = engine.render(BLOCK);
  const speeds = Array.from({ length: ROUNDS }, () => {
    const began = performance.now();
    for (let done = 0; done < 10 * RATE; done += BLOCK) engine.render(BLOCK, block);
    return 10_000 / (performance.now() - began);
  });
  return percentile(speeds, 0.5);
}

export async function timeModels() {
  const [short, long] = [await fileOf(10), await fileOf(100)];
  const poses = await posesOf(short, TIMES);
  const [rows, shares] = [{}, []];
  for (const [name, call] of Object.entries(CALLS)) {
    const engine = await engineFor(call, short);
    shares.push(checkPoses(engine, poses));
    const [speed, soon, late] = [
      timesRealTime(engine),
      secondsToPlay(call, short),
      secondsToPlay(call, long),
    ];
    rows[name] = {
      '10 s: seconds to play': rounded(soon),
      '100 s': rounded(late),
      ratio: rounded(late / soon),
      'times real time': rounded(speed),
    };
  }
  printTable('A skinned model of 5,000 triangles', rows);
  check(Math.max(shares[1], shares[2]) < 0.75 * shares[0], 'The far side is not hidden.');
  for (const [name, row] of Object.entries(rows)) {
    const [soon, , ratio, speed] = Object.values(row);
    check(soon < 2 && ratio <= 12 && speed >= 10, `${name}: it is too slow.`);
  }
}
