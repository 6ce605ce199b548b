// What the engine draws of glTF files that move, against three's AnimationMixer.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { PatchError } from '../../../src';
import { readMesh } from '../../../src/formats/mesh';
import { gltfMoves } from '../../../src/formats/mesh/gltf/moves';
import { drawn, refusal } from '../../drawn';
import { start } from '../../play';
import { mismatch } from '../../segments';
import { animate, playedByThree, tentacle, turn } from './gltf-moving';
import { dracoOf, edited, glbOf, knot, packed } from './gltf-samples';
import { CUBE } from './samples';

/** 1% of the size, which is 2. */
const AGREES = 0.02;

const fromBlender = (name: string) => readFileSync(`tests/formats/drawing/files/blender-${name}.glb`);

async function expectAsThree(
  m: Uint8Array,
  { action = '', actions, shares = [0.07, 0.43, 0.81], original = m } = {},
) {
  const { length, edgesAt } = await playedByThree(original, actions);
  for (const time of shares.map((share) => share * length)) {
    const call = `model("m", time: ${time}${action && `, action: ${action}`})`;
    const { segments } = await drawn(call, { m }, { solid: true, hertz: 2 });
    expect(mismatch(segments, edgesAt(time), 2 * AGREES), call).toBeLessThan(AGREES);
  }
}

const TIMES = [0.2, 0.5, 1.4, 1.5];
const VALUES = {
  translation: [
    [0, 0, 0],
    [2, -1, 1],
    [-1, 1, 3],
    [0, 0, 0],
  ],
  // The second is nearly half a turn from the first, and the third is given the long way round.
  rotation: [turn(0, 0, 0), turn(0, 0, 3), turn(1, 2, 0).map((value) => -value), turn(0, 1, 0)],
  scale: [
    [1, 1, 1],
    [2, 0.5, 1],
    [0.3, 1, 2],
    [1, 1, 1],
  ],
  weights: [
    [0, 0, 0],
    [1, 0.5, 0],
    [-0.5, 0, 1],
    [0, 0, 0],
  ],
};

function movingKnot(paths: string[], interpolation = 'LINEAR', options = {}) {
  const document = knot({ morphs: 'mesh', ...options });
  const [node] = document.getRoot().listNodes();
  for (const path of paths) {
    const sloped = (value: number[], key: number) => [
      value.map((_, i) => Math.sin(key + i)),
      value,
      value.map((_, i) => 2 * Math.cos(key * i)),
    ];
    const values = interpolation === 'CUBICSPLINE' ? VALUES[path].flatMap(sloped) : VALUES[path];
    const moved = path === 'weights' ? node : (node.getSkin()?.listJoints()[1] ?? node);
    animate(document, moved, path, TIMES, values, { interpolation });
  }
  return document;
}

const ALL = Object.keys(VALUES);

describe('is where three puts it:', () => {
  test.each(['STEP', 'LINEAR', 'CUBICSPLINE'])('a node and its morph targets, with %s keys', async (kind) => {
    await expectAsThree(await glbOf(movingKnot(ALL, kind)), { shares: [0.07, 0.2, 0.33, 0.34, 0.6, 0.97] });
  });

  test('a skin with morph targets', async () => {
    await expectAsThree(await glbOf(movingKnot(ALL, 'LINEAR', { skin: true })));
  });

  // three does not morph instances.
  test('instances', async () => {
    await expectAsThree(await glbOf(movingKnot(ALL.slice(0, 3), 'LINEAR', { instances: true, morphs: '' })));
  });

  test.each(['', '-cc', '-cz -vpf -af 12'])('a skin with morph targets, after gltfpack %s', async (flags) => {
    const file = await glbOf(movingKnot(ALL, 'LINEAR', { skin: true }));
    await expectAsThree((await packed(file, flags))['m.glb'], { shares: [0.25, 0.7] });
  });

  test('a skin, after Draco', async () => {
    await expectAsThree(await dracoOf(tentacle()), { original: await glbOf(tentacle()) });
  });

  test('a rotor that turns ten times a second, between its keys', async () => {
    const document = knot();
    const keys = Array.from({ length: 31 }, (_, key) => key);
    const turns = keys.map((key) => turn(0, 0, (2 * Math.PI * key) / 3));
    const times = keys.map((key) => key / 30);
    animate(document, document.getRoot().listNodes()[2].setTranslation([0, 0, 0]), 'rotation', times, turns);
    await expectAsThree(await glbOf(document), { shares: [0.0167, 0.508, 0.7222] });
  });

  test.each(['objects', 'curves'])("Blender's %s, whose actions play together", async (name) => {
    await expectAsThree(fromBlender(name), { shares: [0.1, 0.27, 0.29, 0.55, 0.9] });
  });

  test.each([
    ['', [0]],
    ['"Lean"', [1]],
    ['2', [1]],
  ])("Blender's armature, with the action %s", async (action, actions) => {
    await expectAsThree(fromBlender('armature'), { action, actions, shares: [0.2, 0.6] });
  });

  test('a list of actions', async () => {
    await expectAsThree(fromBlender('objects'), { action: '[2, "KeyAction"]', actions: [1, 2] });
  });

  test('skinned lines, which three knows only as the sides of triangles', async () => {
    const document = tentacle();
    const [primitive] = document.getRoot().listMeshes()[0].listPrimitives();
    const corners = primitive.getIndices().getArray();
    const sides = [...corners].flatMap((corner, i) => [corner, corners[i - (i % 3) + ((i + 1) % 3)]]);
    primitive.setMode(1).getIndices().setArray(Uint32Array.from(sides));
    await expectAsThree(await glbOf(document), { original: await glbOf(tentacle()), shares: [0.4] });
  });

  test('a node that is named by KHR_animation_pointer', async () => {
    const original = await glbOf(movingKnot(['translation']));
    const file = edited(original, ({ animations }) => {
      const extensions = { KHR_animation_pointer: { pointer: '/nodes/0/translation' } };
      animations[0].channels[0].target = { path: 'pointer', extensions };
    });
    expect(gltfMoves(Buffer.from(file))).toBe(true);
    await expectAsThree(Buffer.from(file), { original, shares: [0.5] });
  });
});

describe('what is said of', () => {
  const warningsOf = async (call: string, m: string | Uint8Array) => (await drawn(call, { m })).warnings;

  test('a file that does not move, which is drawn as without time', async () => {
    for (const m of [CUBE, await glbOf(knot())]) {
      const [timed, plain] = [await drawn('model("m", time: t)', { m }), await drawn('model("m")', { m })];
      expect(timed.warnings).toEqual(['m: Nothing in it moves, so time has no effect.']);
      expect(timed.x).toEqual(plain.x);
    }
  });

  test('actions that cannot play together, until one is chosen', async () => {
    expect(await warningsOf('model("m", time: t)', fromBlender('armature'))).toEqual([
      'm: It plays 1 "Bow". To choose, add action: with a number or a name. Its actions are 1 "Bow", 2 "Lean".',
    ]);
    expect(await warningsOf('model("m", time: t, action: 1)', fromBlender('armature'))).toEqual([]);
    expect(await warningsOf('model("m", time: t)', fromBlender('objects'))).toEqual([]);
  });

  test.each(['"Run"', '0', '3', '1.5'])('the action %s, which it lacks', async (action) => {
    expect(await refusal(`model("m", time: t, action: ${action})`, { m: fromBlender('armature') })).toBe(
      `m: It has no action ${action}. Its actions are 1 "Bow", 2 "Lean".`,
    );
  });

  test('a file in which nothing shows until it moves', async () => {
    const document = movingKnot(['scale']);
    const [node, , copy] = document.getRoot().listNodes();
    for (const each of [node, copy]) each.setScale([0, 0, 0]);
    const m = await glbOf(document);
    expect(await refusal('model("m")', { m })).toContain('Nothing shows while it stands still');
    await expectAsThree(m, { shares: [0.5] });
  });
});

test('gltfMoves tells a file that moves', async () => {
  const still = await glbOf(knot());
  const files = [fromBlender('curves'), Buffer.from(edited(fromBlender('curves'), () => undefined))];
  expect([...files, still, still.subarray(0, 9), new Uint8Array()].map(gltfMoves)).toEqual([
    true,
    true,
    false,
    false,
    false,
  ]);
});

describe('a bad animation is refused, but its model still stands:', () => {
  const samplerOf = (json) => json.animations[0].samplers[0];
  const overwrite = (part: string, key: number, value: number) => (json, buffer: Buffer) => {
    const { bufferView, byteOffset = 0 } = json.accessors[samplerOf(json)[part]];
    buffer.writeFloatLE(value, (json.bufferViews[bufferView].byteOffset ?? 0) + byteOffset + 4 * key);
  };
  test.each([
    ['it has no sampler 9', (json) => (json.animations[0].channels[0].sampler = 9)],
    ['it has no node 99', (json) => (json.animations[0].channels[0].target.node = 99)],
    ['an unknown interpolation', (json) => (samplerOf(json).interpolation = 'SMOOTH')],
    ['should be a VEC3', (json) => (samplerOf(json).output = samplerOf(json).input)],
    ['has 4 keys for a translation, but 9 numbers', (json) => json.accessors[samplerOf(json).output].count--],
    ['the times of action 1 are out of order', overwrite('input', 2, 0.1)],
    ['the times of action 1 are out of order', overwrite('input', 0, NaN)],
    ['action 1 lasts more than a day', overwrite('input', 3, 1e9)],
    ['a key that is not a number', overwrite('output', 4, NaN)],
    ['a key that is not a number', overwrite('output', 4, Infinity)],
  ])('%s', async (message, change) => {
    const sound = await glbOf(movingKnot(['translation']));
    const m = edited(sound, change);
    expect(await refusal('model("m", time: t)', { m })).toContain(message);
    expect((await drawn('model("m")', { m })).x).toEqual((await drawn('model("m")', { m: sound })).x);
  });
});

describe('with many frames', () => {
  /** A tube that also spins, by a third of a turn from each key to the next. */
  async function spinning(triangles: number, keys: number) {
    const document = tentacle({ triangles, seconds: 1, joints: 3 });
    const [joint, hub] = [document.getRoot().listNodes()[0], document.createNode()];
    document.getRoot().listScenes()[0].addChild(hub.addChild(joint));
    const times = Array.from({ length: keys }, (_, key) => key);
    const turns = times.map((key) => turn(0, 0, (2 * Math.PI * key) / 3));
    return glbOf(animate(document, hub, 'rotation', times, turns));
  }

  test('a large model is coarsened, and keeps its shape', async () => {
    const m = await spinning(40_000, 60);
    const around = { progress: () => undefined, beside: () => undefined, room: 0 };
    const { rig } = (await readMesh(m, around)).contents;
    const { times, frame, corners, warning } = rig.play([0], { ...around, refuse: expect.unreachable });
    expect(warning).toMatch(/^Its [\d,]+ frames leave room for only [\d,]+ of its [\d,]+ vertices/);
    const [first, last] = [frame(0), frame(times.length - 1)];
    expect((times.length * first.length) / 3).toBeGreaterThan(12e6);
    expect((times.length * first.length) / 3).toBeLessThanOrEqual(24e6);
    // The tube is closed, and its surface moves with its joints, so it keeps about the volume of its formula.
    const volume = (points: Float64Array) => {
      const at = (corner: number) => new Vector3().fromArray(points, 3 * corners[corner]);
      let sum = 0;
      for (let i = 0; i < corners.length; i += 3) sum += at(i).dot(at(i + 1).cross(at(i + 2))) / 6;
      return sum;
    };
    // The mean of sin(πh)^0.8 is 0.68.
    const TUBE = Math.PI * 0.14 ** 2 * 0.68;
    for (const points of [first, last]) expect(Math.abs(volume(points) / TUBE - 1)).toBeLessThan(0.15);
  });

  test('what cannot be coarsened enough is refused', async () => {
    expect(await refusal('model("m", time: t)', { m: await spinning(5000, 2000) })).toMatch(
      /^m: It needs more than 12,000 frames, which is the limit for [\d,]+ vertices\. Export a shorter/,
    );
  });
});

test('any value in the JSON of an animation either plays, finitely, or is refused', async () => {
  const original = fromBlender('curves');
  const values = [
    null,
    -1,
    0,
    1,
    2,
    7,
    0.5,
    1e9,
    '',
    'weights',
    'STEP',
    'VEC4',
    5121,
    true,
    [],
    {},
    undefined,
  ];
  const placesIn = (holder: object): [object, string][] =>
    Object.entries(holder).flatMap(([key, value]) => [
      [holder, key],
      ...(value && typeof value === 'object' ? placesIn(value) : []),
    ]);
  let [played, refused] = [0, 0];
  const changes = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...values)), { minLength: 1, maxLength: 2 });
  const holds = fc.asyncProperty(fc.noBias(changes), async (edits) => {
    const file = edited(original, ({ animations, accessors, nodes }) => {
      const places = [animations, accessors, nodes].flatMap(placesIn);
      for (const [index, value] of edits) {
        const [holder, key] = places[index % places.length];
        holder[key] = value;
      }
    });
    try {
      const engine = await start('model("m", time: 40 * t)', { files: { m: Buffer.from(file) } });
      engine.render(2000);
      expect(engine.nonFinite).toBe(false);
      played++;
    } catch (error) {
      if (!(error instanceof PatchError)) throw error;
      refused++;
    }
  });
  await fc.assert(holds, { seed: 3, numRuns: Number(process.env.FUZZ ?? 100) });
  expect(Math.min(played, refused)).toBeGreaterThan(10);
}, 600_000);
