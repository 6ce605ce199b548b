import fc from 'fast-check';
import * as three from 'three';
import { Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { compile } from '../../../src';
import { playedByThree, tentacle } from '../../formats/drawing/gltf-moving';
import { glbOf } from '../../formats/drawing/gltf-samples';
import { gap, joined, peak, play, start, steepest, TAU } from '../../play';
import {
  borderOf,
  bumpy,
  cameraAt,
  files,
  fit,
  MESHES,
  outline,
  objOf,
  trianglesIn,
  type Triple,
} from './meshes';

type Place = readonly [number, number];

/** The lit samples of one cycle, with another before it. */
async function drawn(text: string, { samples = 2400, given = files } = {}): Promise<Place[]> {
  const { x, y, brightness } = await play(`freq = ${48_000 / samples}\n${text}`, 2 * samples, {
    files: given,
  });
  return [...x.keys()].filter((i) => i >= samples && brightness[i] > 0).map((i) => [x[i], y[i]]);
}

const nearest = (among: readonly Place[], [x, y]: Place) =>
  Math.sqrt(among.reduce((least, [p, q]) => Math.min(least, (p - x) ** 2 + (q - y) ** 2), Infinity));
/** The furthest that one of some places is from all the others. */
const furthest = (places: readonly Place[], among: readonly Place[]) =>
  places.reduce((most, place) => Math.max(most, nearest(among, place)), 0);

const seenBy = (camera: three.Camera, triangles: readonly Vector3[][]) =>
  triangles.map((corners) => corners.map((corner) => corner.clone().project(camera)));

const at = (place: readonly number[]) => `(${place.map((part) => part.toFixed(6)).join(', ')})`;
const EYES: Triple[] = [
  [0, 0, 3],
  [2, 1.5, 2],
  [-3, 0.2, 0.1],
];

describe('the outline of a sphere', () => {
  it('is the circle that the tangent cone gives, wherever the sphere is in the view', async () => {
    const offset = fc.integer({ min: -40, max: 40 }).map((n) => n / 100);
    const cases = fc.sample(fc.tuple(offset, offset, offset, fc.constantFrom(...EYES)), {
      seed: 1,
      numRuns: 8,
    });
    for (const [x, y, z, from] of cases) {
      const places = await drawn(
        `sphere(edges: "outline") * 0.6 |> spin(3, axis: "x") |> move${at([x, y, z])} |> camera(from: ${at(from)})`,
      );
      const camera = cameraAt(from);
      const centre = new Vector3(x, y, z).sub(camera.position);
      const angles = places.map(([p, q]) =>
        new Vector3(p, q, 0).unproject(camera).sub(camera.position).angleTo(centre),
      );
      expect(angles).toHaveLength(2400);
      expect(gap(angles, () => Math.asin(0.6 / centre.length()))).toBeLessThan(1e-5);
    }
  });

  it.each([
    ['', 0.5],
    ['|> perspective(90deg)', 0.5 / Math.sqrt(1 - 0.25)],
    ['|> camera(from: (0, 2, 0), fov: 90deg)', 0.5 / Math.sqrt(4 - 0.25)],
  ])('is a pure tone however it turns, with %j', async (lens, radius) => {
    const { x, y } = await play(
      `sphere(edges: "outline", freq: 100) * 0.5 |> spin(7, axis: "x") |> spin(3, axis: "y") ${lens}`,
    );
    expect(gap(x, (i) => radius * Math.cos((TAU * i) / 480))).toBeLessThan(1e-4);
    expect(gap(y, (i) => radius * Math.sin((TAU * i) / 480))).toBeLessThan(1e-4);
  });

  it('is dark from inside', async () => {
    expect(await drawn('sphere(edges: "outline") |> camera(from: (0, 0, 0.5))')).toEqual([]);
  });
});

describe('the outline of a torus, a lathe and an extrusion', () => {
  /** The least distance outside a solid along each line of sight, which is 0 for one that grazes it. */
  const clearances = (places: readonly Place[], from: Triple, outside: (place: Vector3) => number) => {
    const camera = cameraAt(from);
    return places.map(([x, y]) => {
      const way = new Vector3(x, y, 0).unproject(camera).sub(camera.position).normalize();
      const along = Array.from({ length: 500 }, (_, i) =>
        outside(camera.position.clone().addScaledVector(way, 1.5 + i / 150)),
      );
      const turns = along.filter((each, i) => (each - along[i - 1]) * (along[i + 1] - each) <= 0);
      return Math.min(...turns.map(Math.abs));
    });
  };
  const ring = (tube: number) => (p: Vector3) => Math.hypot(Math.hypot(p.x, p.y) - 1 + tube, p.z) - tube;

  it.each([
    ['torus(edges: "outline")', ring(0.3)],
    ['torus(tube: slider(0.2, 0.1, 0.5), edges: "outline")', ring(0.2)],
    [
      'circle() * 0.25 + (0.75, 0) |> lathe(edges: "outline")',
      (p: Vector3) => ring(0.25)(new Vector3(p.x, p.z, p.y)),
    ],
    [
      '(cos(tri() * pi / 2) * 0.8, sin(tri() * pi / 2) * 0.8) |> lathe(edges: "outline")',
      (p: Vector3) => p.length() - 0.8,
    ],
  ])('is tangent to %s', async (solid, outside) => {
    for (const from of EYES) {
      const places = await drawn(`${solid} |> camera(from: ${at(from)})`, { samples: 400 });
      expect(places.length).toBeGreaterThan(380);
      expect(gap(clearances(places, from, outside), () => 0)).toBeLessThan(0.01);
    }
  });

  const vase = Array.from(
    { length: 200 },
    (_, i) => new three.Vector2(0.5 + 0.2 * Math.sin(4 * (i / 99.5 - 1)), i / 99.5 - 1),
  );
  const cans = [-0.5, 0.5].flatMap((x) =>
    trianglesIn(new three.CylinderGeometry(0.3, 0.3, 1.2, 96, 1, true).rotateX(TAU / 4).translate(x, 0, 0)),
  );
  it.each([
    ['torus(edges: "outline")', trianglesIn(new three.TorusGeometry(0.7, 0.3, 48, 96))],
    [
      'h = 2 * ramp() - 1\n(0.5 + 0.2 * sin(4 * h), h) |> lathe(edges: "outline")',
      trianglesIn(new three.LatheGeometry(vase, 96)),
    ],
    [
      'h = 2 * ramp() - 1\n(0.5 + (0.2 + t / 1e4) * sin(4 * h), h) |> lathe(edges: "outline")',
      trianglesIn(new three.LatheGeometry(vase, 96)),
    ],
    ['c = circle() * 0.3\n(c - (0.5, 0) & c + (0.5, 0)) |> extrude(1.2, edges: "outline")', cans],
  ])('goes all round the mask of %j', async (solid, triangles) => {
    for (const from of EYES) {
      const places = await drawn(`${solid} |> camera(from: ${at(from)})`);
      expect(furthest(borderOf(seenBy(cameraAt(from), triangles)), places)).toBeLessThan(0.01);
    }
  });

  it('gains no specks at a high pitch, if its shape moves', async () => {
    for (const samples of [40, 100, 200]) {
      const places = await drawn('torus(tube: slider(0.3, 0.1, 0.5), edges: "outline")', { samples });
      const radii = places.map((place) => Math.hypot(...place));
      expect(gap(radii, (i) => (radii[i] < 0.7 ? 0.4 : 1))).toBeLessThan(0.05);
    }
  });

  it('is refused for a shape that has no surface', async () => {
    await expect(compile('circle(110) |> extrude(edges: "outline")')).rejects.toThrow('This has no outline.');
  });
});

describe('the outline of a model', () => {
  it.each(Object.keys(MESHES))('goes all round the mask of a %s', async (name) => {
    for (const from of EYES) {
      const places = await drawn(`${outline(name)} |> camera(from: ${at(from)})`);
      expect(furthest(borderOf(seenBy(cameraAt(from), MESHES[name])), places)).toBeLessThan(0.01);
    }
  });

  it('is nothing but that for a ball, with no jump', async () => {
    const places = await drawn(`${outline('ball')} |> camera(from: (2, 1, 1))`);
    expect(places).toHaveLength(2400);
    expect(furthest(places, borderOf(seenBy(cameraAt([2, 1, 1]), MESHES.ball)))).toBeLessThan(0.01);
  });

  it('is the same if faces are wound either way', async () => {
    const mixed = MESHES.knot.map((corners, i) => (i % 3 === 0 ? corners.toReversed() : corners));
    const places = await drawn(outline('knot'), { given: { 'knot.obj': objOf(mixed) } });
    expect(furthest(places, await drawn(outline('knot')))).toBeLessThan(0.001);
  });

  it('follows a mesh that is too fine to trace whole, and one at a high pitch', async () => {
    const fine = trianglesIn(fit(bumpy(40)));
    const border = borderOf(seenBy(cameraAt([0, 0, 3]), fine));
    const given = { 'fine.obj': objOf(fine) };
    expect(furthest(border, await drawn(`${outline('fine')} |> camera`, { given }))).toBeLessThan(0.01);
    const { x, y } = await play(`freq = 997\n${outline('fine')} |> camera`, 4800, { files: given });
    expect(
      furthest(
        border,
        [...x.keys()].map((i) => [x[i], y[i]]),
      ),
    ).toBeLessThan(0.04);
  });

  it('gains no specks from being made coarser', async () => {
    const given = { 'ring.obj': objOf(trianglesIn(new three.TorusGeometry(0.7, 0.3, 100, 200))) };
    const radii = (await drawn(outline('ring'), { given })).map((place) => Math.hypot(...place));
    expect(gap(radii, (i) => (radii[i] < 0.7 ? 0.4 : 1))).toBeLessThan(0.01);
  });

  it('stays within the model for any heap of faces, at any pitch', async () => {
    const point = fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: -2, max: 2 })));
    const faces = fc.array(fc.tuple(point, point, point), { minLength: 3, maxLength: 400, size: 'max' });
    const pitch = fc.constantFrom('0', '55', '-300', '9000', 'noise() * 40000');
    for (const [heap, freq, angle] of fc.sample(fc.tuple(faces, pitch, fc.constantFrom(0.1, 4)), {
      seed: 2,
      numRuns: 20,
    })) {
      const given = { 'heap.obj': objOf(heap.map((corners) => corners.map((each) => new Vector3(...each)))) };
      const text = `model("heap.obj", ${freq}, edges: "outline", angle: ${angle}) |> spin(20, axis: "y")`;
      const { x, y } = await play(text, 2000, { files: given });
      expect(Math.max(peak(x) / Math.SQRT2, peak(y))).toBeLessThan(1.0001);
    }
  });

  it('follows a skinned model', async () => {
    const glb = await glbOf(tentacle({ triangles: 3000 }));
    const played = await playedByThree(glb);
    for (const time of [0.31, 1.23]) {
      const places = await drawn(`model("a.glb", time: ${time}, edges: "outline") |> camera`, {
        given: { 'a.glb': glb },
      });
      // Each edge is a thin triangle, and so close together they leave only pinholes.
      const ends = played
        .edgesAt(time)
        .flat()
        .map((end) => new Vector3(...end).project(cameraAt([0, 0, 3])));
      for (let i = 0; i < 16; i++) {
        const reach = (all: readonly Place[]) =>
          Math.max(...all.map(([x, y]) => x * Math.cos((TAU * i) / 16) + y * Math.sin((TAU * i) / 16)));
        expect(Math.abs(reach(places) - reach(ends.map(({ x, y }) => [x, y])))).toBeLessThan(0.005);
      }
    }
  });

  it('keeps its start and its direction from cycle to cycle as it turns', async () => {
    const { x, y } = await play(
      `freq = 100\n${outline('ball')} |> scale(1, 0.6) |> spin(0.2, axis: "x") |> spin(0.13, axis: "y") |> camera`,
      240_000,
      { files },
    );
    for (const side of [x, y]) expect(gap(side.subarray(480), (i) => side[i])).toBeLessThan(0.02);
  });

  it('does not depend on the size of a block', async () => {
    const text = `${outline('knot')} |> spin(2, axis: "y") |> camera`;
    const engine = await start(text, { files });
    const pieces = [1, 127, 300, 7, 2565].map((count) => engine.render(count).x.slice());
    expect(joined(pieces)).toEqual((await play(text, 3000, { files })).x);
  });

  describe.each(['', 'beam()\n'])('in slots, with %j', (beam) => {
    const copy = (i: number | string) =>
      `(m * 0.4 |> rotate(${i}, axis: "y") |> move(${i} * 0.9 - 0.9, 0, 0))`;
    const triangles = [0, 1, 2].flatMap((i) =>
      MESHES.bumpy.map((corners) =>
        corners.map((p) =>
          p
            .clone()
            .multiplyScalar(0.4)
            .applyAxisAngle(new Vector3(0, 1, 0), i)
            .add(new Vector3(i * 0.9 - 0.9, 0, 0)),
        ),
      ),
    );
    it.each([`repeat(3, i => ${copy('i')})`, [0, 1, 2].map(copy).join(' & ')])(
      'has a view for each copy of %s',
      async (scene) => {
        const places = await drawn(
          `${beam}m = ${outline('bumpy')}\n(${scene} |> camera(from: (0, 1, 2.5))) & circle() * 0.01`,
          { samples: 4800 },
        );
        expect(furthest(borderOf(seenBy(cameraAt([0, 1, 2.5]), triangles)), places)).toBeLessThan(0.01);
      },
    );

    it('has a lens for each slot', async () => {
      const places = await drawn(`${beam}s = sphere(edges: "outline") * 0.5\ns & (s |> perspective(90deg))`);
      const radii = [0.5, 0.5 / Math.sqrt(0.75)];
      const counts = radii.map(
        (radius) => places.filter((place) => Math.abs(Math.hypot(...place) - radius) < 1e-4).length,
      );
      expect(counts[0] + counts[1]).toBe(places.length);
      expect(Math.min(...counts)).toBeGreaterThan(1100);
    });
  });

  it.each(['M', 'M & circle()', 'M & circle() & M', 'repeat(2, i => M |> rotate(i, axis: "x"))'])(
    'makes no jump with beam, in %s',
    async (scene) => {
      const text = `beam(jump: 0.5ms)\nfreq = 10\n${scene.replaceAll('M', outline('cone'))} |> spin(0.4, axis: "x")`;
      const { x, y } = await play(text, 48_000, { files });
      // A quintic ease is at most 15 / 8 times as fast as its mean, and no travel is longer than 2.5.
      expect(Math.max(steepest(x), steepest(y))).toBeLessThan((2.5 * 15) / 8 / 24);
    },
  );
});
