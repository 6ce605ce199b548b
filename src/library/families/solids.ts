import { add, cosTurns, div, max, mod, mul, round, sinTurns, sub, TAU, turns } from '../../graph/arithmetic';
import { CURRENT, type Cycle, retime } from '../../graph/cycle';
import { marking } from '../../graph/marks';
import { type Point, point } from '../../graph/point';
import { substitute } from '../../graph/rewrite';
import { signal, type Signal } from '../../graph/signal';
import type { Span } from '../../syntax/diagnostic';
import { type Builtin, builtin, type Context } from '../builtin';
import { alongProfile, asSolid, FLOOR } from '../hiding/marks';
import { copies } from '../kernels/copies';
import { evenlyInRepeats } from '../kernels/even';
import { seedOf } from '../kernels/hash';
import { fromPolar, hypot } from '../kernels/plane';
import { simplexAt } from '../kernels/simplex';
import { alongEdges, cyclic, signed, type Vertex } from '../kernels/wireframe';
import { edges, EDGES_SUMMARY, withEdges } from '../outlines/choice';
import { extrusionOutline, latheOutline, sphereOutline, torusOutline } from '../outlines/solids';
import * as parameter from '../parameters';
import { turn } from '../transforms';
import { thereAndBack } from '../waves';

const { angle, callback, cycle, number } = parameter;

const GOLDEN = (1 + Math.sqrt(5)) / 2;
const VIEWED = '|> rotate(25deg, axis: "x") |> perspective(40deg)';
const TURNED = `|> spin(0.1, axis: "y") ${VIEWED}`;

const [SPHERE, TORUS] = [{ kind: 'sphere' }, { kind: 'torus' }] as const;

const onSphere = (vertices: readonly Vertex[]): Vertex[] =>
  vertices.map((vertex) => vertex.map((value) => value / Math.hypot(...vertex)));

function polyhedron(summary: string, example: string, vertices: readonly Vertex[]): Builtin {
  const surface = { kind: 'convex', vertices } as const;
  return builtin({
    summary,
    params: { freq: cycle() },
    example: `${example} ${TURNED}`,
    build({ freq }, { span }) {
      const { place, brightness } = alongEdges(vertices, freq.position);
      return asSolid({ ...point(place[0]!, place[1]!, place[2]), brightness }, surface, span);
    },
  });
}

const whole = (count: Signal, least: number): Signal => max(round(count), least);

function spiral(count: Signal, position: Signal): Point {
  const at = evenlyInRepeats(position, signal(2), (part) =>
    hypot(0.5, mul(count, Math.sin((TAU * part) / 2))),
  );
  const { x, y } = fromPolar(sinTurns(at), mul(mul(2, count), at));
  return point(x, cosTurns(at), y);
}

/** Goes p times round a ring that faces the viewer, and q times round its tube. */
function wound(p: Signal, q: Signal, tube: Signal, position: Signal): Point {
  const radiusAt = (round: Signal | number): Signal => add(sub(1, tube), mul(tube, cosTurns(round)));
  const at = evenlyInRepeats(position, q, (part) => hypot(mul(p, radiusAt(part)), mul(q, tube)));
  const { x, y } = fromPolar(radiusAt(mul(q, at)), mul(p, at));
  return point(x, y, mul(tube, sinTurns(mul(q, at))));
}

type Height = (x: Signal, z: Signal) => Signal;

/** Lines from left to right over the floor from -1 to 1, at the height that a function gives for each point. */
function ruled(lines: Signal, height: Height, context?: Context): Point {
  const count = whole(lines, 2);
  return copies(
    count,
    (line) => {
      const x = mul(sub(mul(2, CURRENT.position), 1), sub(1, mul(2, mod(line, 2))));
      const z = sub(div(mul(2, line), sub(count, 1)), 1);
      return point(x, height(x, z), z);
    },
    context,
  ) as Point;
}

/** The lines that `draw` makes of a height, as a solid. The height is asked for only once, since each call has noises of its own. */
function heightField(height: Height, span: Span, draw: (height: Height) => Point): Point {
  if (!marking) return draw(height);
  const anywhere = height(FLOOR.x, FLOOR.z);
  const at: Height = (x, z) =>
    substitute(
      [anywhere],
      new Map([
        [FLOOR.x, x],
        [FLOOR.z, z],
      ]),
    )(anywhere);
  return asSolid(draw(at), { kind: 'height' }, span, () => [anywhere]);
}

/** The one point of a shape that is a share of the way along it. It is never on a travel. */
const pointOf = (shape: Point, position: Signal): Point => ({
  ...(retime([shape], { ...CURRENT, position, travel: signal(0) })[0] as Point),
  lit: signal(1),
});

export default {
  cube: polyhedron('The edges of a cube with corners (±1, ±1, ±1).', 'cube() * 0.45', signed([1, 1, 1])),
  tetrahedron: polyhedron(
    'Four triangles, with their corners on the unit sphere.',
    'tetrahedron() * 0.85',
    onSphere(signed([1, 1, 1]).filter(([x, y, z]) => x! * y! * z! > 0)),
  ),
  octahedron: polyhedron(
    'Eight triangles, with their corners on the unit sphere.',
    'octahedron() * 0.85',
    cyclic([1, 0, 0]),
  ),
  dodecahedron: polyhedron(
    'Twelve pentagons, with their corners on the unit sphere.',
    'dodecahedron() * 0.85',
    onSphere([...signed([1, 1, 1]), ...cyclic([0, 1 / GOLDEN, GOLDEN])]),
  ),
  icosahedron: polyhedron(
    'Twenty triangles, with their corners on the unit sphere.',
    'icosahedron() * 0.85',
    onSphere(cyclic([0, 1, GOLDEN])),
  ),
  tesseract: builtin({
    summary: 'The shadow in space of a four-dimensional cube. angle turns it inside out.',
    params: { angle: angle(0), freq: cycle() },
    example: `tesseract(t) * 0.8 ${TURNED}`,
    build({ angle: by, freq }) {
      const [x, y, z, w] = alongEdges(signed([1, 1, 1, 1]), freq.position).place;
      const turned = turn(point(x!, w!), turns(by), 'z');
      const nearness = div(1, sub(3, turned.y));
      return point(mul(turned.x, nearness), mul(y!, nearness), mul(z!, nearness));
    },
  }),
  sphere: builtin({
    summary: `A line that winds round the unit sphere from pole to pole, and on round it back again. ${EDGES_SUMMARY}`,
    params: { turns: number({ default: 6, min: 1 }), freq: cycle(), edges },
    example: `sphere(5) * 0.85 ${TURNED}`,
    build({ turns: count, freq, edges }, context) {
      const lines = ({ position }: Cycle): Point[] => [spiral(whole(count, 1), position)];
      const drawn = withEdges(edges, { lines, outline: () => sphereOutline(context) }, freq, context);
      return asSolid(drawn, SPHERE, context.span);
    },
  }),
  torus: builtin({
    summary: `A coil round a ring that faces you. It reaches the unit circle, and tube is the radius of the coil. ${EDGES_SUMMARY}`,
    params: { turns: number({ default: 16, min: 1 }), tube: number({ default: 0.3 }), freq: cycle(), edges },
    example: `torus(20) * 0.85 ${TURNED}`,
    build({ turns: count, tube, freq, edges }, context) {
      const lines = ({ position }: Cycle): Point[] => [wound(signal(1), whole(count, 1), tube, position)];
      const drawn = withEdges(edges, { lines, outline: () => torusOutline(tube, context) }, freq, context);
      return asSolid(drawn, TORUS, context.span, () => [tube]);
    },
  }),
  knot: builtin({
    summary: 'A line that goes p times round a ring and q times through it. 2 and 3 make a trefoil.',
    params: {
      p: number({ default: 2, min: 1 }),
      q: number({ default: 3, min: 1 }),
      tube: number({ default: 0.3 }),
      freq: cycle(),
    },
    example: `knot(3, 5) * 0.85 ${TURNED}`,
    build: ({ p, q, tube, freq }) => wound(whole(p, 1), whole(q, 1), tube, freq.position),
  }),
  helix: builtin({
    summary: 'An upright spring from y = -1 to 1, and back.',
    params: { turns: number({ default: 5 }), radius: number({ default: 0.5 }), freq: cycle() },
    example: `helix(lfo(0.2, 3, 7)) * 0.75 ${VIEWED}`,
    build({ turns: count, radius, freq }) {
      const height = sub(mul(2, thereAndBack(freq.position)), 1);
      const { x, y } = fromPolar(radius, mul(mul(count, -0.5), height));
      return point(x, height, y);
    },
  }),
  surface: builtin({
    summary:
      'Lines over a floor from -1 to 1, at the height that a function gives for each point of the floor.',
    params: {
      height: callback('p => height', number()),
      lines: number({ default: 12, min: 2 }),
      freq: cycle(),
    },
    example: `surface(p => cos(7 * length(p) - 3 * t) / 7) * 0.6 ${VIEWED}`,
    build: ({ height, lines, freq }, context) =>
      retime(
        [
          heightField(
            (x, z) => height(point(x, z)),
            context.span,
            (at) => ruled(lines, at, context),
          ),
        ],
        freq,
      )[0]!,
  }),
  terrain: builtin({
    summary: 'A surface of hills. They pass under you as travel grows.',
    params: {
      travel: number({ default: 0 }),
      height: number({ default: 0.4 }),
      lines: number({ default: 12, min: 2 }),
      seed: number({ default: 0 }),
      freq: cycle(),
    },
    example: `terrain(t / 2) * 0.6 ${VIEWED}`,
    build({ travel, height, lines, seed, freq }, { span }) {
      const hills = (x: Signal, z: Signal): Signal => {
        const octave = (scale: number): Signal =>
          div(simplexAt([mul(x, scale), mul(sub(z, travel), scale)], seedOf(seed)), scale);
        return mul(height, add(mul(0.6, octave(0.8)), mul(0.5, octave(2.1))));
      };
      return retime([heightField(hills, span, (at) => ruled(lines, at))], freq)[0]!;
    },
  }),
  extrude: builtin({
    summary: `Gives a flat shape depth: a front, a back, and ribs between them at even steps along it. ${EDGES_SUMMARY}`,
    params: {
      shape: parameter.point(),
      depth: number({ default: 0.5 }),
      ribs: number({ default: 12, min: 1 }),
      edges,
    },
    example: `star(5) |> extrude(0.4, ribs: 10) * 0.8 ${TURNED}`,
    build({ shape, depth, ribs, edges }, context) {
      const count = whole(ribs, 1);
      const deep = (figure: Point, share: Signal | number): Point => ({
        ...figure,
        solid: true,
        z: add(figure.z, mul(depth, share)),
      });
      const between = copies(
        count,
        (rib) =>
          deep(pointOf(shape, div(rib, count)), mul(sub(CURRENT.position, 0.5), sub(1, mul(2, mod(rib, 2))))),
        context,
      );
      const lines = (): Point[] => [deep(shape, 0.5), deep(shape, -0.5), between as Point];
      const outline = (isAlone: boolean): Point | undefined =>
        extrusionOutline(shape, depth, isAlone, context);
      const all = withEdges(edges, { lines, outline }, CURRENT, context);
      return asSolid(all, { kind: 'extrusion' }, context.span, () => [...alongProfile(shape), depth]);
    },
  }),
  lathe: builtin({
    summary: `Turns a profile about the Y axis into a solid: copies of it all round, and rings at even steps along it. ${EDGES_SUMMARY}`,
    params: {
      profile: parameter.point(),
      copies: number({ default: 8, min: 1 }),
      rings: number({ default: 8, min: 1 }),
      edges,
    },
    example: `bezier((0.3, -0.7), (1, -0.2), (-0.1, 0.3), (0.35, 0.7)) |> lathe() ${TURNED}`,
    build({ profile, copies: many, rings, edges }, context) {
      const [ribs, hoops] = [whole(many, 1), whole(rings, 1)];
      const lines = (): Point[] =>
        [
          copies(ribs, (i) => turn(profile, div(i, ribs), 'y')),
          copies(hoops, (i) => turn(pointOf(profile, div(i, hoops)), CURRENT.position, 'y'), context),
        ] as Point[];
      const all = withEdges(
        edges,
        { lines, outline: () => latheOutline(profile, context) },
        CURRENT,
        context,
      );
      return asSolid(all, { kind: 'lathe' }, context.span, () => alongProfile(profile));
    },
  }),
};
