import * as three from 'three';
import { Vector2, Vector3 } from 'three';
import { describe } from 'vitest';
import { TAU } from '../../play';
import { aboutX, aboutY, aboutZ, agrees, type Body, body, type Case, moved, scaled, times } from './oracle';

const BOX = new three.BoxGeometry(2, 2, 2);
const TETRAHEDRON = new three.TetrahedronGeometry();
const SQUARE = new three.PlaneGeometry(2, 2);
const BALL = new three.SphereGeometry(1, 192, 96);
const ring = (tube: number) => new three.TorusGeometry(1 - tube, tube, 96, 192);
const RING = ring(0.3);

const alone = (scene: string, geometry: three.BufferGeometry, more: Partial<Case> = {}) =>
  agrees(scene, { scene, bodies: () => [{ geometry }], ...more });

function heights(height: (x: number, z: number) => number, cells = 160) {
  const plane = new three.PlaneGeometry(2, 2, cells, cells).rotateX(-TAU / 4);
  const { position } = plane.attributes;
  for (let i = 0; i < position.count; i++) position.setY(i, height(position.getX(i), position.getZ(i)));
  return plane;
}

const prism = (outline: Vector2[], depth: number, holes: Vector2[][] = []) => {
  const shape = new three.Shape(outline);
  shape.holes = holes.map((hole) => new three.Path(hole));
  return new three.ExtrudeGeometry(shape, { depth, bevelEnabled: false }).translate(0, 0, -depth / 2);
};
const round = (radius: number) =>
  times(1200, (i) => new Vector2(radius, 0).rotateAround(new Vector2(), (TAU * i) / 1200));
const ELL = [
  [0, 0],
  [1, 0],
  [1, 0.4],
  [0.4, 0.4],
  [0.4, 1],
  [0, 1],
];
const ell = ELL.map(([x, y]) => new Vector2(x, y));
const ELL_TEXT = `path([${[...ELL, ELL[0]].map((corner) => `(${corner.join(', ')})`).join(', ')}])`;

describe('each kind of solid hides its own far lines as three says', () => {
  alone('cube()', BOX);
  alone('tetrahedron()', TETRAHEDRON);
  alone('octahedron()', new three.OctahedronGeometry());
  alone('dodecahedron()', new three.DodecahedronGeometry());
  alone('icosahedron()', new three.IcosahedronGeometry());
  alone('sphere(9, edges: "lines")', BALL);
  alone('torus(20, edges: "lines")', RING);
  alone('torus(12, 0.45, edges: "lines")', ring(0.45));
  alone(
    'surface(p => cos(7 * length(p)) / 4)',
    heights((x, z) => Math.cos(7 * Math.hypot(x, z)) / 4),
    { near: 0.01 },
  );
  const vase = new three.CubicBezierCurve(
    ...[
      [0.3, -0.7],
      [1, -0.2],
      [-0.1, 0.3],
      [0.35, 0.7],
    ].map(([x, y]) => new Vector2(x, y)),
  );
  alone(
    'bezier((0.3, -0.7), (1, -0.2), (-0.1, 0.3), (0.35, 0.7)) |> lathe(edges: "lines")',
    new three.LatheGeometry(vase.getPoints(150), 256),
    { near: 0.004 },
  );
  alone(`${ELL_TEXT} |> lathe(edges: "lines")`, new three.LatheGeometry([...ell, ell[0]], 256), {
    near: 0.004,
  });
  alone(`${ELL_TEXT} |> extrude(0.6, edges: "lines")`, prism(ell, 0.6));
  alone('(circle() & circle() * 0.5) |> extrude(0.6, edges: "lines")', prism(round(1), 0.6, [round(0.5)]), {
    near: 0.004,
  });
});

describe('solids hide each other, and lines that pass behind them', () => {
  const mixed = {
    before: 'block = cube() * 0.3\nleft(s) = s + (-0.8, 0, 0)',
    scene:
      'left(block) & sphere(8, edges: "lines") * 0.5 & (torus(edges: "lines") * 0.6 |> rotate(1, axis: "x") |> move(0.7, 0.4, 0.6)) & circle() * 1.2',
    bodies: () => [
      body(BOX, scaled(0.3), moved(-0.8, 0, 0)),
      body(BALL, scaled(0.5)),
      body(RING, scaled(0.6), aboutX(1), moved(0.7, 0.4, 0.6)),
    ],
  };
  agrees('through names, functions and &', mixed);
  agrees('with perspective', {
    ...mixed,
    lens: '|> perspective(60deg)',
    eye: () => new Vector3(0, 0, Math.sqrt(3)),
  });
  agrees('with no lens', {
    ...mixed,
    scene: `${mixed.scene} |> rotate(0.7, axis: "y") |> rotate(0.3, axis: "x")`,
    lens: '',
    bodies: () =>
      mixed.bodies().map(({ geometry, matrix }) => body(geometry, matrix!, aboutY(0.7), aboutX(0.3))),
  });
  agrees('turned and mirrored between hide and the lens', {
    ...mixed,
    lens: '|> scale(-1, 1) |> spin(2, axis: "y") |> camera(from: (0, 1, 3))',
    eye: (time) => new Vector3(0, 1, 3).applyMatrix4(aboutY(-TAU * 2 * time)).multiply(new Vector3(-1, 1, 1)),
  });
  agrees('turned and mirrored after hide, with no lens', {
    ...mixed,
    lens: '|> rotate(0.9, axis: "y") |> rotate(0.3, axis: "x") |> scale(-1, 1)',
    eye: () => new Vector3(0, 0, 1e6).applyMatrix4(aboutX(-0.3)).applyMatrix4(aboutY(-0.9)),
  });
  agrees('each moved, scaled, spun and mirrored by signals', {
    scene:
      '(cube() * (0.3 + t, 0.4, 0.2) |> spin(3, axis: "y") |> move(3 * t, 0, 0.5)) & (tetrahedron() * (-1, 1, 0.7) |> rotate(9 * t))',
    bodies: (t) => [
      body(BOX, scaled(0.3 + t, 0.4, 0.2), aboutY(TAU * 3 * t), moved(3 * t, 0, 0.5)),
      body(TETRAHEDRON, scaled(-1, 1, 0.7), aboutZ(9 * t)),
    ],
  });
  const row = (count: number) =>
    times(count, (i) => body(BOX, scaled(0.25), moved(0.4 * i - 1, 0.1 * i, 0.6 * i - 1.2)));
  const before = 'block(i) = cube() * 0.25 + (0.4 * i - 1, 0.1 * i, 0.6 * i - 1.2)';
  for (const beam of ['', 'beam()']) {
    const inRow = (scene: string, bodies: Body[]) =>
      agrees(`${scene} ${beam}`, { before: `${before}\n${beam}`, scene, bodies: () => bodies });
    inRow('0..5 |> map(block) |> draw', row(6));
    inRow('0..2 |> map(block) |> draw', row(3));
    inRow('repeat(slider(4, 1, 6), block)', row(4));
    inRow('repeat(2, j => repeat(3, i => block(i + 3 * j))) |> at(20)', row(6));
    inRow('draw(0..4 |> map(block), weights: [1, 2, 1, 3, 0])', row(4));
    inRow('draw(0..4 |> map(block), weights: "length")', row(5));
    inRow('repeat(3, block) & repeat(slider(0, 0, 2), i => block(i + 3))', row(3));
    inRow(
      'cube() * 0.3 |> around(5, 0.7)',
      times(5, (i) => body(BOX, scaled(0.3), moved(0, 0.7, 0), aboutZ((TAU * i) / 5))),
    );
    inRow('block(4) |> mirror("x")', [row(5)[4], body(BOX, row(5)[4].matrix!, scaled(-1, 1, 1))]);
  }
  agrees('a wall, made of a line', {
    scene:
      '(line((-1, -1), (1, 1)) |> extrude(1.5, edges: "lines")) & cube() * 0.4 + (-0.6, 0.3, -0.5) & sphere(edges: "lines") * 0.4 + (0.1, -0.7, -0.6)',
    lens: '|> camera(from: (-2, 2.5, 1.5))',
    eye: () => new Vector3(-2, 2.5, 1.5),
    bodies: () => [
      body(SQUARE, scaled(Math.SQRT2, 0.75, 1), aboutX(TAU / 4), aboutZ(TAU / 8)),
      body(BOX, scaled(0.4), moved(-0.6, 0.3, -0.5)),
      body(BALL, scaled(0.4), moved(0.1, -0.7, -0.6)),
    ],
  });
  agrees('an eye inside a tube', {
    scene: 'torus(40, 0.4, edges: "lines") & circle() * 0.6',
    lens: '|> camera(from: (0.7, 0, 0.1), to: (0.3, 1, 0), fov: 140deg)',
    eye: () => new Vector3(0.7, 0, 0.1),
    near: 0.02,
    bodies: (
      (all) => () =>
        all
    )([{ geometry: ring(0.4) }]),
  });
  agrees('copies that differ in their surface', {
    scene: 'repeat(3, i => torus(10, 0.1 + i / 8, edges: "lines") + (0, 0, i - 1))',
    bodies: (
      (all) => () =>
        all
    )(times(3, (i) => body(ring(0.1 + i / 8), moved(0, 0, i - 1)))),
  });
  agrees('only the section that is playing', {
    before: `${before}\nbpm = 1200`,
    scene: 'arrange([repeat(3, block), repeat(3, i => block(i + 3))], bars: [1, 1])',
    samples: 19_200,
    every: 4,
    bodies: (time) => (time < 0.2 ? row(3) : row(6).slice(3)),
  });
});

describe('solids whose surface moves', () => {
  const perMillisecond = (make: (time: number) => three.BufferGeometry) => {
    const known = new Map<number, Body[]>();
    return (time: number) => {
      const key = Math.round(1000 * time);
      return known.get(key) ?? known.set(key, [{ geometry: make(key / 1000) }]).get(key)!;
    };
  };
  const [prismOfEll, DISC] = [prism(ell, 1), prism(round(1), 1)];
  agrees('an extrusion of a shape that spins, with a depth that grows', {
    scene: `${ELL_TEXT} |> spin(3) |> move(0.1, 0, 0.2) |> extrude(0.3 + 4 * t, edges: "lines")`,
    bodies: (t) => [body(prismOfEll, scaled(1, 1, 0.3 + 4 * t), aboutZ(TAU * 3 * t), moved(0.1, 0, 0.2))],
  });
  agrees('an extrusion of a shape that changes', {
    scene: '(cos(tau * u), sin(tau * u + 5 * t)) |> extrude(0.7, edges: "lines")',
    bodies: (t) => [
      body(
        DISC,
        scaled(1, 1, 0.7),
        new three.Matrix4().set(1, 0, 0, 0, Math.sin(5 * t), Math.cos(5 * t), 0, 0, 0, 0, 1, 0, 0, 0, 0, 1),
      ),
    ],
    near: 0.004,
  });
  agrees('a lathe of a profile that changes', {
    scene: 'circle() * slider(0.3, 0.1, 0.4) + (0.7, 0) |> lathe(edges: "lines")',
    bodies: () => [body(RING, aboutX(TAU / 4))],
    near: 0.004,
  });
  agrees('a surface that ripples', {
    before: 'freq = 40',
    scene: 'surface(p => sin(4 * p.x + t) * cos(3 * p.y) / 2, lines: 6)',
    samples: 1200,
    bodies: perMillisecond((t) => heights((x, z) => (Math.sin(4 * x + t) * Math.cos(3 * z)) / 2, 80)),
    near: 0.015,
  });
});

describe('a city', () => {
  const city = (height: (i: number) => number) =>
    times(64, (i) =>
      body(
        BOX,
        moved(0, 1, 0),
        scaled(0.3, height(i), 0.3),
        moved((i % 8) - 3.5, 0, Math.floor(i / 8) - 3.5),
      ),
    );
  const text = (height: string) =>
    `repeat(64, i => (cube() + (0, 1, 0)) * (0.3, ${height}, 0.3) + (i % 8 - 3.5, 0, floor(i / 8) - 3.5))`;
  const still = city((i) => 0.6 + 0.4 * Math.sin(i * i));
  agrees('from an eye that flies through it', {
    scene: text('0.6 + 0.4 * sin(i * i)'),
    bodies: () => still,
    lens: '|> camera(from: (0.05, 0.9, 2 - 10 * t), to: (0.5, 0.7, -9), fov: 110deg)',
    eye: (time) => new Vector3(0.05, 0.9, 2 - 10 * time),
  });
  agrees('with heights that move, spun as a whole', {
    scene: `${text('0.6 + 0.4 * sin(i * i + 20 * t)')} |> spin(1, axis: "y")`,
    every: 3,
    bodies: (t) =>
      city((i) => 0.6 + 0.4 * Math.sin(i * i + 20 * t)).map(({ matrix }) =>
        body(BOX, matrix!, aboutY(TAU * t)),
      ),
    lens: '|> camera(from: (1, 4, 6), fov: 90deg)',
    eye: () => new Vector3(1, 4, 6),
  });
  agrees('from inside a room', {
    scene: 'cube() * 2 & cube() * 0.3 + (0, 0, -1) & cube() * 0.5 + (1, 0, -4)',
    bodies: () => [
      body(BOX, scaled(2)),
      body(BOX, scaled(0.3), moved(0, 0, -1)),
      body(BOX, scaled(0.5), moved(1, 0, -4)),
    ],
    lens: '|> camera(from: (0.6, 0.5, 1.5), to: (0, 0, -2), fov: 120deg)',
    eye: () => new Vector3(0.6, 0.5, 1.5),
    near: 0.004,
  });
});
