// Models and lettering under `hide`, against three's reading of the same files.
import { readFileSync } from 'node:fs';
import * as three from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { describe } from 'vitest';
import { tentacle } from '../../formats/drawing/gltf-moving';
import { glbOf } from '../../formats/drawing/gltf-samples';
import { bufferOf } from '../../formats/drawing/three';
import { drawn } from '../../drawn';
import { play } from '../../play';
import { aboutY, agrees, type Body, body, type Case, moved, scaled, times } from './oracle';

const BOX = new three.BoxGeometry(2, 2, 2);

/** Centres a box, and makes its longest side 2. */
const fitOf = (box: three.Box3) =>
  scaled(2 / Math.max(...box.getSize(new three.Vector3()))).multiply(
    new three.Matrix4().makeTranslation(box.getCenter(new three.Vector3()).negate()),
  );

describe('a model that stands still', () => {
  const file = readFileSync('examples/lighthouse.obj', 'utf8');
  const meshes = new OBJLoader().parse(file.replaceAll(/^l .*$/gm, '')).children as three.Mesh[];
  const geometry = mergeGeometries(meshes.map((mesh) => mesh.geometry));
  const corners = [...file.matchAll(/^v (.*)$/gm)].map(
    ([, place]) => new three.Vector3(...place.split(' ').map(Number)),
  );
  geometry.applyMatrix4(fitOf(new three.Box3().setFromPoints(corners)));
  const common = { before: 'freq = 2', samples: 24_000, every: 5, files: { 'm.obj': Buffer.from(file) } };
  agrees('alone', { ...common, scene: 'model("m.obj")', bodies: () => [{ geometry }] });
  agrees('in copies, with a cube', {
    ...common,
    before: 'freq = 1',
    samples: 48_000,
    every: 10,
    scene: 'repeat(3, i => model("m.obj") * (-1, 1, 1) + (0.4 * i, 0, 0.7 * i - 1)) & cube() * 0.4',
    bodies: () => [
      ...times(3, (i) => body(geometry, scaled(-1, 1, 1), moved(0.4 * i, 0, 0.7 * i - 1))),
      body(BOX, scaled(0.4)),
    ],
  });
});

describe('a model that moves', () => {
  const HERTZ = 4;
  async function writhing() {
    const glb = await glbOf(tentacle({ triangles: 600 }));
    const { scene, animations } = await new GLTFLoader().parseAsync(bufferOf(glb), '');
    const [mixer, mesh] = [new three.AnimationMixer(scene), scene.getObjectByProperty('isSkinnedMesh', true)];
    mixer.clipAction(animations[0]).play();
    function pointsAt(time: number) {
      mixer.setTime(time);
      scene.updateMatrixWorld(true);
      return times(mesh.geometry.attributes.position.count, (i) =>
        mesh.getVertexPosition(i, new three.Vector3()),
      );
    }
    const fit = fitOf(new three.Box3().setFromPoints(times(240, (i) => pointsAt(i / 120)).flat()));
    const known = new Map<number, three.BufferGeometry>();
    const posed = (time: number) =>
      new three.BufferGeometry()
        .setFromPoints(pointsAt(time))
        .setIndex(mesh.geometry.index.clone())
        .applyMatrix4(fit);
    /** Each cycle shows the pose that it began with. */
    const poseIn = (now: number, timeAt: (start: number) => number) => {
      const time = timeAt(Math.floor(now * HERTZ) / HERTZ);
      return known.get(time) ?? known.set(time, posed(time)).get(time)!;
    };
    // Our poses are blended between frames, so a line may be 0.0006 under three's surface. Its rays must start clear of that.
    const common = {
      near: 0.004,
      before: `freq = ${HERTZ}`,
      samples: 48_000,
      every: 10,
      files: { 'm.glb': glb },
    };
    return { poseIn, common };
  }

  const loaded = writhing();
  const alone = (more: Partial<Case>) => async () => {
    const { poseIn, common } = await loaded;
    const bodies = (now: number) => [{ geometry: poseIn(now, (start) => 0.31 * start) }];
    return { ...common, scene: 'model("m.glb", time: 0.31 * t)', bodies, ...more };
  };
  agrees('under hide', alone({}));
  agrees('with hide: 1', alone({ instead: 'model("m.glb", time: 0.31 * t, hide: 1)' }));
  agrees('in copies that each have their own time', async () => {
    const { poseIn, common } = await loaded;
    return {
      ...common,
      scene: 'repeat(2, i => model("m.glb", time: 0.2 + 0.45 * i) + (0.2 * i, 0, 0.4 * i))',
      bodies: (now) =>
        times(2, (i) =>
          body(
            poseIn(now, () => 0.2 + 0.45 * i),
            moved(0.2 * i, 0, 0.4 * i),
          ),
        ),
    };
  });
});

describe('lettering with depth', () => {
  /** Three extrudes the outlines that the flat text draws. */
  async function extruded(flat: string, depth: number, filled: boolean): Promise<Body[]> {
    const { places, brightness } = await drawn(flat, {}, { hertz: 4 });
    const path = new three.ShapePath();
    places
      .slice(0, -2)
      .forEach(([x, y], i) => (i > 0 && brightness[i] > 0 ? path.lineTo(x, y) : path.moveTo(x, y)));
    const strokes = path.subPaths.map((stroke) => stroke.getPoints()).filter(({ length }) => length > 8);
    if (!filled) {
      const corner = ({ x, y }: three.Vector2, side: number) => new three.Vector3(x, y, (side * depth) / 2);
      const walls = strokes.flatMap((points) =>
        points
          .slice(1)
          .flatMap((to, i) => [
            corner(points[i], -1),
            corner(to, -1),
            corner(to, 1),
            corner(points[i], -1),
            corner(to, 1),
            corner(points[i], 1),
          ]),
      );
      return [{ geometry: new three.BufferGeometry().setFromPoints(walls) }];
    }
    const boxes = strokes.map((points) => new three.Box2().setFromPoints(points));
    const outerOf = (i: number) => boxes.findIndex((box, j) => j !== i && box.containsBox(boxes[i]));
    const shapes = strokes.flatMap((points, i) => {
      const shape = new three.Shape(points);
      shape.holes = strokes.filter((_, j) => outerOf(j) === i).map((hole) => new three.Path(hole));
      return outerOf(i) < 0 ? shape : [];
    });
    return [
      {
        geometry: new three.ExtrudeGeometry(shapes, { depth, bevelEnabled: false }).translate(
          0,
          0,
          -depth / 2,
        ),
      },
    ];
  }

  const lettered = (scene: string, flat: string, filled = true) =>
    agrees(scene, async () => {
      const bodies = await extruded(flat, 0.3, filled);
      return { before: 'freq = 2', samples: 24_000, every: 8, scene, bodies: () => bodies, near: 0.006 };
    });
  lettered('text("Bo", font: "outline", depth: 0.3)', 'text("Bo", font: "outline")');
  lettered('text("Bo", font: "outline") |> extrude(0.3, edges: "lines")', 'text("Bo", font: "outline")');
  lettered('text("SOL", depth: 0.3)', 'text("SOL")', false);
  lettered(
    'text(80 + t / 9, font: "outline", depth: 0.3, size: 1, decimals: 0)',
    'text(80, font: "outline", size: 1)',
  );
});

agrees('terrain', async () => {
  const CELLS = 80;
  // The heights are read from a plain terrain with a line for each row, a sample to a cell.
  const { x, y } = await play(
    `terrain(3, 0.9, ${CELLS + 1}, freq: 48000 / ${(CELLS + 1) * CELLS * 4})`,
    (CELLS + 1) * CELLS * 4,
  );
  const geometry = new three.PlaneGeometry(2, 2, CELLS, CELLS).rotateX(-Math.PI / 2);
  for (let i = 0; i < x.length; i++) {
    const [row, column] = [Math.floor(i / (4 * CELLS)), Math.round(((x[i] + 1) * CELLS) / 2)];
    const isLast = i % (4 * CELLS) === 4 * CELLS - 1;
    if (i % 4 === 0 || isLast) geometry.attributes.position.setY(row * (CELLS + 1) + column, y[i]);
  }
  return {
    scene: 'terrain(3, 0.9, 11) |> rotate(0.2, axis: "y")',
    bodies: () => [body(geometry, aboutY(0.2))],
    near: 0.02,
  };
});
