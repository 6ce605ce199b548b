import * as three from 'three';
import { Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { compile } from '../../../src';
import { tentacle } from '../../formats/drawing/gltf-moving';
import { glbOf } from '../../formats/drawing/gltf-samples';
import { play } from '../../play';
import { borderOf, cameraAt, files, MESHES, outline, trianglesIn, type Triple } from './meshes';

const FROM: Triple = [1.5, 1, 2.5];
const CAMERA = `camera(from: (${FROM.join(', ')}))`;

/** The share of what is lit in one patch that is dark in another. */
async function lost(open: string, hidden: string, count: number, given = files): Promise<number> {
  const [before, after] = await Promise.all(
    [open, hidden].map((text) => play(text, count, { files: given })),
  );
  const lit = [...before.brightness.keys()].filter((i) => before.brightness[i] > 0);
  return lit.filter((i) => after.brightness[i] === 0).length / lit.length;
}

describe('an outline in hide', () => {
  it.each([
    'sphere(edges: "outline")',
    outline('ball'),
    `${outline('ball')} |> spin(2, axis: "y")`,
    `${outline('ball')} |> scale(1, 0.3)`,
    '(cos(tri() * pi / 2) * 0.5, sin(tri() * pi / 2)) |> lathe(edges: "outline")',
    '(cos(pi * (ramp() - 0.5)) * lfo(1, 0.4, 0.8), sin(pi * (ramp() - 0.5))) |> lathe(edges: "outline")',
    '(cos(pi * (ramp() - 0.5)) * lfo(1, 0.4, 0.8), -sin(pi * (ramp() - 0.5))) |> lathe(edges: "outline")',
  ])('never hides behind its own convex surface, as %s turns', async (solid) => {
    const scene = `${solid} |> spin(0.5, axis: "x") |> spin(0.3, axis: "y")`;
    expect(await lost(`${scene} |> ${CAMERA}`, `${scene} |> hide |> ${CAMERA}`, 24_000)).toBe(0);
  });

  it.each([
    [outline('knot'), MESHES.knot],
    [outline('bumpy'), MESHES.bumpy],
    ['model("cone.obj", edges: "sharp")', MESHES.cone],
    ['model("ball.obj", edges: "sharp")', MESHES.ball],
    ['torus()', trianglesIn(new three.TorusGeometry(0.7, 0.3, 48, 96))],
    ['sphere()', trianglesIn(new three.SphereGeometry(1, 96, 48))],
    [
      'circle() |> extrude(1, ribs: 1)',
      trianglesIn(new three.CylinderGeometry(1, 1, 1, 96).rotateX(Math.PI / 2)),
    ],
  ])('shows all round the mask of %s', async (solid, triangles) => {
    for (const angle of [0.4, 1.7, 3.9]) {
      const text = `freq = 10\n${solid} |> rotate(${angle}, axis: "x") |> hide |> ${CAMERA}`;
      const { x, y, brightness } = await play(text, 4800, { files });
      const seen = (p: Vector3) =>
        p
          .clone()
          .applyAxisAngle(new Vector3(1, 0, 0), angle)
          .project(camera);
      const camera = cameraAt(FROM);
      const missed = borderOf(triangles.map((corners) => corners.map(seen))).filter(
        ([p, q]) => !x.some((_, i) => brightness[i] > 0 && (x[i] - p) ** 2 + (y[i] - q) ** 2 < 0.01 ** 2),
      );
      expect(missed).toEqual([]);
    }
  });

  it.each(['sphere(edges: "outline")', outline('ball')])(
    'is hidden where %s is behind another',
    async (ball) => {
      // Seen along z, a third of each circle is inside the other.
      const scene = `${ball} * 0.5 + (0.25, 0, 0.5) & ${ball} * 0.5 - (0.25, 0, 0.5)`;
      expect(await lost(scene, `${scene} |> hide`, 48_000)).toBeCloseTo(1 / 6, 2);
    },
  );

  it('is hidden alike by hide and by the hide of model', async () => {
    const open = `${outline('knot')} |> ${CAMERA}`;
    const inScene = await lost(open, `${outline('knot')} |> hide |> ${CAMERA}`, 4800);
    expect(inScene).toBeGreaterThan(0.1);
    expect(await lost(open, `model("knot.obj", edges: "outline", hide: 1) |> ${CAMERA}`, 4800)).toBeCloseTo(
      inScene,
      2,
    );
  });

  it('shows at the left and the right of a model in every cycle as it moves', async () => {
    const given = { 'a.glb': await glbOf(tentacle({ triangles: 2000 })) };
    const scene = 'freq = 50\nmodel("a.glb", time: t, edges: "outline")';
    const [open, hidden] = await Promise.all(
      [scene, `${scene} |> hide`].map((text) => play(`${text} |> ${CAMERA}`, 96_000, { files: given })),
    );
    for (let first = 0; first < 96_000; first += 960) {
      const [all, shown] = [open, hidden].map(({ x, brightness }) =>
        x.subarray(first, first + 960).filter((_, i) => brightness[first + i] > 0),
      );
      expect(Math.max(...all) - Math.max(...shown)).toBeLessThan(0.002);
      expect(Math.min(...shown) - Math.min(...all)).toBeLessThan(0.002);
    }
  });

  it.each(['sphere()', 'torus()', 'model("cone.obj", edges: "sharp")'])(
    'is not given to %s outside it',
    async (solid) => {
      const plain = await play(solid, 1000, { files });
      const beside = await play(`unused = cube() |> hide\n${solid}`, 1000, { files });
      expect(beside.x).toEqual(plain.x);
    },
  );

  it('is left out with edges: "lines"', async () => {
    const { x, brightness } = await play('sphere(edges: "lines") |> hide', 800);
    const plain = await play('sphere()', 800);
    expect(brightness.filter(Boolean).length).toBeGreaterThan(300);
    expect(x.every((each, i) => brightness[i] === 0 || Math.abs(each - plain.x[i]) < 1e-4)).toBe(true);
  });

  it('is offered for a smooth model that has no sharp edge', async () => {
    await expect(compile('model("ball.obj", edges: "sharp")', { files })).rejects.toThrow(
      'Try edges: "outline".',
    );
  });
});
