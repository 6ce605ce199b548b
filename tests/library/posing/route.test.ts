// How the beam goes over a model that moves. The answers come from the shapes' formulas.
import { Document } from '@gltf-transform/core';
import { BoxGeometry } from 'three';
import { describe, expect, test } from 'vitest';
import { Build } from '../../../src/build/compile';
import { drawn } from '../../drawn';
import { animate, playedByThree, tentacle } from '../../formats/drawing/gltf-moving';
import { accessorIn, glbOf } from '../../formats/drawing/gltf-samples';
import { gap, joined, peak, play, start, steepest } from '../../play';
import { boundsOf, lengthOf, mismatch, round, span, strays, through } from '../../segments';

const [TRIANGLES, LINE_LOOP, LINE_STRIP] = [4, 2, 3];

/** A node for each list of places. */
function sceneOf(mode: number, ...shapes: number[][][]) {
  const document = new Document();
  const scene = document.createScene();
  const floats = (places: number[][]) => accessorIn(document, 'VEC3', Float32Array.from(places.flat()));
  const nodes = shapes.map((places) => {
    const primitive = document.createPrimitive().setMode(mode).setAttribute('POSITION', floats(places));
    const node = document.createNode().setMesh(document.createMesh().addPrimitive(primitive));
    scene.addChild(node);
    return node;
  });
  /** Has the first node morph by these shifts, and back, in two seconds. */
  function morph(shifts: number[][]) {
    const target = document.createPrimitiveTarget().setAttribute('POSITION', floats(shifts));
    nodes[0].getMesh().listPrimitives()[0].addTarget(target);
    return glbOf(animate(document, nodes[0], 'weights', [0, 1, 2], [[0], [1], [0]]));
  }
  return { document, nodes, morph };
}

const square = (half: number, x = 0) => [
  [x - half, -half, 0],
  [x + half, -half, 0],
  [x + half, half, 0],
  [x - half, half, 0],
];
const thrice = (value: number) => [value, value, value];
const at = async (time: number, m: Uint8Array, more = '', hertz = 5) =>
  (await drawn(`model("m", time: ${time}${more})`, { m }, { hertz, solid: true })).segments;

/** A square that grows from a half side of 0.2 to one of 1, in two seconds. */
const GROWING = await (() => {
  const { document, nodes } = sceneOf(LINE_LOOP, square(5));
  return glbOf(animate(document, nodes[0], 'scale', [0, 2], [thrice(0.2), thrice(1)]));
})();
const WRITHING = await glbOf(tentacle());

test.each([
  [0, 0.2],
  [0.01, 0.204],
  [1.5, 0.8],
  [2.5, 0.4],
  [-0.5, 0.8],
  [86_401, 0.6],
])('all frames share one fit, and time wraps: at %d s', async (time, half) => {
  const segments = await at(time, GROWING);
  expect(boundsOf(segments).high[0]).toBeCloseTo(half, 3);
  expect(mismatch(segments, round(...square(half)))).toBeLessThan(0.005);
});

test.each(['1 / (t - t)', 'sqrt(-1 - t)', '1e30 * t', 'noise()'])(
  'a time of %s stays in the fit',
  async (time) => {
    const { x } = await play(`model("m", time: ${time})`, 4800, { files: { m: GROWING } });
    expect(peak(x)).toBeLessThan(1.001);
    expect(peak(x)).toBeGreaterThan(0.19);
  },
);

test('a pose is held for a cycle, and is that of its start', async () => {
  const { x, y } = await play('freq = 10\nmodel("m", time: t)', 48_000, { files: { m: GROWING } });
  const halves = x.map((_, i) => Math.max(Math.abs(x[i]), Math.abs(y[i])));
  const inside = (i: number) => i % 4800 > 1 && i % 4800 < 4790;
  expect(gap(halves, (i) => (inside(i) ? 0.2 + 0.04 * Math.floor(i / 4800) : halves[i]))).toBeLessThan(1e-3);
});

test.each([5, 200])('at %d Hz, each sample follows one place on the model', async (hertz) => {
  const [first, second] = await Promise.all(
    [0.5, 0.505].map((time) => drawn(`model("m", time: ${time})`, { m: WRITHING }, { hertz })),
  );
  const moved = gap(second.x, (i) => first.x[i]);
  expect(moved).toBeGreaterThan(0.005);
  expect(moved).toBeLessThan(0.06);
});

test("the beam's speed is about even", async () => {
  const steps = (await at(0.7, WRITHING)).map(span).sort((p, q) => p - q);
  expect(steps[Math.floor(steps.length * 0.95)] / steps[Math.floor(steps.length * 0.05)]).toBeLessThan(1.5);
});

test('points that are together at first may part', async () => {
  const { document, nodes } = sceneOf(LINE_LOOP, square(0.5), square(0.5));
  const away = [thrice(0), thrice(0), [1, 0, 0], thrice(0), thrice(0)];
  const m = await glbOf(animate(document, nodes[0], 'translation', [0, 5, 5.01, 5.02, 9], away));
  const expected = [...round(...square(0.5, -0.5)), ...round(...square(0.5, 0.5))];
  expect(mismatch(await at(5.01, m), expected)).toBeLessThan(0.005);
});

test('points that stay together are merged, so a shared edge is drawn once', async () => {
  const { document, nodes } = sceneOf(LINE_LOOP, ...[0, 1, 2, 3].map((x) => square(0.5, x)));
  for (const node of nodes) animate(document, node, 'translation', [0, 1], [thrice(0), [0, 1, 0]]);
  expect(lengthOf(await at(0.5, await glbOf(document)))).toBeCloseTo(13 / 2, 1);
});

test('each page of a flip-book shows alone, up to the moment of its cut', async () => {
  const pages = Array.from({ length: 32 }, (_, page) => page);
  const { document, nodes } = sceneOf(LINE_LOOP, ...pages.map((page) => square(1 - page / 64)));
  const times = [...pages, 32].map((page) => page / 8);
  nodes.forEach((node, page) => {
    const shows = times.map((_, key) => Number(key === page));
    animate(document, node, 'scale', times, shows.map(thrice), { interpolation: 'STEP' });
    // Where a hidden page is put does not count toward the fit.
    const places = shows.map((shown) => thrice(shown ? 0 : 99));
    animate(document, node, 'translation', times, places, { interpolation: 'STEP' });
  });
  const m = await glbOf(document);
  for (const time of [0, 0.1249, 0.125, 1.7, 3.999]) {
    const expected = round(...square(1 - Math.floor(8 * time) / 64));
    expect(mismatch(await at(time, m, '', 1), expected), `${time}`).toBeLessThan(0.01);
  }
});

describe('edges: "sharp"', () => {
  test("leaves out a box's diagonals, however small it gets", async () => {
    const { array } = new BoxGeometry(2, 2, 2).rotateY(0.5).toNonIndexed().attributes.position;
    const { document, nodes } = sceneOf(TRIANGLES, [Array.from(array)]);
    const sizes = [0, 1e-4, 1e-3, 1, 1].map(thrice);
    const m = await glbOf(animate(document, nodes[0], 'scale', [0, 1, 2, 3, 4], sizes));
    const sides = (await playedByThree(m)).edgesAt(3.5).filter((edge) => span(edge) < 2);
    expect(mismatch(await at(3.5, m, ', edges: "sharp"'), sides)).toBeLessThan(0.005);
  });

  test('has a fold that is flat at rest', async () => {
    const [p, q, r, s] = square(1);
    const m = await sceneOf(TRIANGLES, [p, q, r, p, r, s]).morph([0, 0, 0, 0, 0, 2].map((z) => [0, 0, z]));
    const all = (await playedByThree(m)).edgesAt(1);
    expect(mismatch(await at(1, m, ', edges: "sharp"'), all)).toBeLessThan(0.005);
  });
});

describe('with few samples', () => {
  const ALONG = Array.from({ length: 401 }, (_, i) => i / 200 - 1);

  test('a line keeps the corner that it gets later', async () => {
    const { morph } = sceneOf(
      LINE_STRIP,
      ALONG.map((x) => [x, 0, 0]),
    );
    const m = await morph(ALONG.map((x) => [0, 1 - Math.abs(x), 0]));
    const { segments, warnings } = await drawn('model("m", time: 1)', { m }, { hertz: 200 });
    expect(warnings[0]).toContain('simplified');
    expect(mismatch(segments, through([-1, -0.5, 0], [0, 0.5, 0], [1, -0.5, 0]), 0.1)).toBeLessThan(0.04);
  });

  test('parts that pass each other are not tied together', async () => {
    const zigzag = (z: number) => ALONG.map((y, i) => [(i % 2) / 50, y, z]);
    const { document, nodes } = sceneOf(LINE_STRIP, zigzag(0), zigzag(0.001));
    const m = await glbOf(animate(document, nodes[0], 'translation', [0, 1], [thrice(0), [1, 0, 0]]));
    const whole = (await playedByThree(m)).edgesAt(0.9);
    expect(strays(await at(0.9, m, '', 400), whole, 0.05)).toBeLessThan(0.02);
  });

  test('a mesh keeps its shape', async () => {
    const m = await glbOf(tentacle({ triangles: 2000, seconds: 1 }));
    const whole = (await playedByThree(m)).edgesAt(0.3);
    expect(mismatch(await at(0.3, m, '', 55), whole, 0.3)).toBeLessThan(0.15);
  });
});

describe('the promises:', () => {
  const files = { m: WRITHING, g: GROWING };

  test.each([
    'model("g", time: 2 * t)',
    'model("g", time: 2 * t) & circle() / 9',
    'mirror(model("g", time: 2 * t))',
  ])('with beam, each new pose is reached by a travel in %s', async (shape) => {
    // The square's corners move by 0.08 or more between one drawing and the next.
    const { x } = await play(`freq = 5\nbeam(10ms)\n${shape}`, 40_000, { files });
    expect(steepest(x)).toBeLessThan(0.012);
  });

  test('the samples do not depend on the block size', async () => {
    const text = 'beam()\nfreq = lfo(9, 40, 200)\nmodel("m", time: lfo(7, -1, 3))';
    const [whole, engine] = [await play(text, 4800, { files }), await start(text, { files })];
    const pieces = [1, 127, 3, 129, 4540].map((count) => engine.render(count));
    for (const channel of ['x', 'y', 'brightness'])
      expect(joined(pieces.map((piece) => piece[channel]))).toEqual(whole[channel]);
  });

  test.each(['', 'beam()'])('repeat draws what & would %s', async (statement) => {
    const [copies, parts] = await Promise.all(
      ['repeat(3, one)', 'one(0) & one(1) & one(2)'].map((shape) =>
        play(`${statement}\nfreq = 7\none(i) = model("g", time: t + i / 2)\n${shape}`, 20_000, { files }),
      ),
    );
    expect(gap(copies.x, (i) => parts.x[i])).toBeLessThan(1e-4);
  });

  test('posing tells its progress, and an edit does not pose again', async () => {
    const [build, given] = [new Build(), new Map([['m', WRITHING.slice()]])];
    const shares: number[] = [];
    const told = ({ planned }: { planned?: number }) => void (planned && shares.push(planned));
    const first = await build.compile('model("m", time: t)', given, told);
    expect(shares.length).toBeGreaterThan(20);
    expect([shares, shares.at(-1)]).toEqual([shares.toSorted((p, q) => p - q), 1]);
    shares.length = 0;
    const second = await build.compile('model("m", time: beat) / 2', given, told);
    expect([shares, second.clips.every((clip) => first.clips.includes(clip))]).toEqual([[], true]);
  });
});
