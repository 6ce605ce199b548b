import {
  abs,
  add,
  atMost,
  cosTurns,
  div,
  less,
  max,
  min,
  mul,
  not,
  select,
  sinTurns,
  sub,
  turns,
  unchanged,
} from '../graph/arithmetic';
import { phaseOf, travels } from '../graph/cycle';
import { marking } from '../graph/marks';
import { asPoint, type Axis, type Point, point, zipShapes } from '../graph/point';
import { signal, type Signal, valueOf } from '../graph/signal';
import { expectNumber } from '../graph/value';
import { builtin } from './builtin';
import * as parameter from './parameters';

const { number, oneOf, optional, shape } = parameter;

/** The plane that each axis turns, in right-handed order. */
const PLANES = { x: ['y', 'z'], y: ['z', 'x'], z: ['x', 'y'] } as const;

export function turn(figure: Point, angleInTurns: Signal, axis: Axis): Point {
  const [from, toward] = PLANES[axis];
  const [cos, sin] = [cosTurns(angleInTurns), sinTurns(angleInTurns)];
  return {
    ...figure,
    solid: figure.solid || axis !== 'z',
    [from]: sub(mul(figure[from], cos), mul(figure[toward], sin)),
    [toward]: add(mul(figure[from], sin), mul(figure[toward], cos)),
  };
}

/** Of the eye's distance. Nearer than this, a point is drawn only while it is on the screen, so that none flies far off. */
const NEAREST = 1 / 8;

const axis = oneOf(['x', 'y', 'z'], 'z');

export const transforms = {
  scale: builtin({
    summary: 'Makes a shape larger or smaller: by one factor, or by one for X and one for Y.',
    params: { shape: shape(), s: { ...shape(), kind: 'number', alias: 'sx' }, sy: optional(number()) },
    example: 'circle() |> scale(0.9, 0.4)',
    build({ shape, s, sy }, { spanOf }) {
      if (!sy) return zipShapes(shape, s, mul);
      const sx = expectNumber(s, spanOf('s'), 'The sx of scale');
      const figure = asPoint(shape);
      return { ...figure, x: mul(figure.x, sx), y: mul(figure.y, sy) };
    },
  }),
  move: builtin({
    summary: 'Moves a shape: by x, y and z, or by a point.',
    params: {
      shape: parameter.point(),
      x: { ...optional(shape()), kind: 'number or point', alias: 'point' },
      y: optional(number()),
      z: optional(number()),
    },
    example: 'circle() * 0.4 |> move(0.5, 0.2)',
    build({ shape, x = signal(0), y, z }, { spanOf }) {
      if (x.type === 'point' && !y && !z) return zipShapes(shape, x, add);
      return zipShapes(shape, point(expectNumber(x, spanOf('x'), 'The x of move'), y ?? 0, z), add);
    },
  }),
  rotate: builtin({
    summary: 'Turns a shape by an angle: anticlockwise about z, and right-handed about every axis.',
    params: { shape: parameter.point(), angle: number({ unit: 'radians' }), axis },
    example: 'square() * 0.6 |> rotate(30deg)',
    build: ({ shape, angle, axis }) => turn(shape, turns(angle), axis),
  }),
  spin: builtin({
    summary: 'Keeps a shape turning. It carries on through edits.',
    params: { shape: parameter.point(), turnsPerSecond: number(), axis },
    example: 'polygon(5) |> spin(0.1)',
    build: ({ shape, turnsPerSecond, axis }) => turn(shape, phaseOf(turnsPerSecond, 'spin'), axis),
  }),
  perspective: builtin({
    summary:
      'Projects a solid, as a lens of that field of view would. The plane z = 0 keeps its size. ' +
      'What is behind the eye is dark, and so is what would be over 8 times its size and off the screen.',
    params: { shape: parameter.point(), fov: number({ unit: 'radians' }) },
    example: 'square() * 0.5 |> spin(0.1, axis: "y") |> perspective(70deg)',
    build({ shape: given, fov }, context) {
      // k / (k - z) is 1 / (1 - z / k), which stays finite as the lens narrows to nothing.
      const half = mul(turns(fov), 0.5);
      const nearness = div(sinTurns(half), cosTurns(half));
      const shape = marking?.seenFrom(given, [0, 0, 1], nearness, context) ?? given;
      const depth = sub(1, mul(shape.z, nearness));
      const reach = max(abs(shape.x), abs(shape.y));
      const offScreen = atMost(depth, reach);
      const hidden = select(less(depth, NEAREST), offScreen, 0);
      const factor = select(hidden, travels?.behindEye(depth, min(reach, NEAREST)) ?? 0, div(1, depth));
      const seen = valueOf(hidden) === 0 ? 1 : mul(not(hidden), unchanged(hidden));
      const [x, y] = [mul(shape.x, factor), mul(shape.y, factor)];
      return { ...shape, x, y, z: signal(0), solid: false, lit: mul(shape.lit, seen) };
    },
  }),
};
