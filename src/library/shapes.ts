import {
  abs,
  add,
  clamp,
  cosTurns,
  div,
  floor,
  fract,
  less,
  max,
  min,
  mul,
  neg,
  round,
  select,
  sinTurns,
  sqrt,
  square,
  sub,
  turns,
} from '../graph/arithmetic';
import { locate, pickShape } from '../graph/choice';
import { harmonic } from '../graph/cycle';
import { DARK, mixPoints, type Point, point, zipShapes } from '../graph/point';
import { signal, type Signal, valueOf } from '../graph/signal';
import { builtin } from './builtin';
import * as parameter from './parameters';
import { thereAndBack } from './waves';

const { cycle, fixed, listOf, number } = parameter;

export const magnitude = ({ x, y, z }: Point): Signal => sqrt(add(add(square(x), square(y)), square(z)));

/** With a fraction in `sides`, the last side is a short one. So a moving count grows a corner smoothly. */
function regularPolygon(sides: Signal, position: Signal): Point {
  const whole = floor(sides);
  const shortSide = div(sinTurns(div(fract(sides), mul(2, sides))), sinTurns(div(0.5, sides)));
  const distance = mul(position, add(whole, shortSide));
  const side = floor(distance);
  const length = valueOf(shortSide) === 0 ? 1 : select(less(side, whole), 1, max(shortSide, 1e-9));
  const corner = (index: Signal): Point =>
    point(neg(sinTurns(div(index, sides))), cosTurns(div(index, sides)));
  return mixPoints(corner(side), corner(min(add(side, 1), sides)), div(fract(distance), length));
}

/** The place at `progress`, from 0 to 1, along straight lines through at least two corners. */
export function along(corners: readonly Point[], progress: Signal): Point {
  const [starts, ends] = [corners.slice(0, -1), corners.slice(1)];
  const lengths = starts.map((start, i) => magnitude(zipShapes(ends[i]!, start, sub) as Point));
  const { index, part } = locate(lengths, progress);
  return mixPoints(pickShape(starts, index), pickShape(ends, index), part);
}

export const shapes = {
  circle: builtin({
    summary: 'The unit circle, from (1, 0) and anticlockwise.',
    params: { freq: cycle() },
    example: 'circle(220)',
    build: ({ freq }) => point(cosTurns(freq.position), sinTurns(freq.position)),
  }),
  line: builtin({
    summary: 'From one point to another and back, at constant speed.',
    params: { from: parameter.point(), to: parameter.point(), freq: cycle() },
    example: 'circle(440) * 0.4 + line(a, b)',
    build: ({ from, to, freq }) => mixPoints(from, to, thereAndBack(freq.position)),
  }),
  polygon: builtin({
    summary: 'A regular polygon with its corners on the unit circle, from the top and anticlockwise.',
    params: { n: number({ min: 2 }), freq: cycle() },
    example: 'polygon(5)',
    build: ({ n, freq }) => regularPolygon(max(n, 2), freq.position),
  }),
  triangle: builtin({
    summary: 'An equilateral triangle, point up. The wave is tri.',
    params: { freq: cycle() },
    example: 'triangle() |> spin(0.1)',
    numberTwin: 'tri',
    build: ({ freq }) => regularPolygon(signal(3), freq.position),
  }),
  square: builtin({
    summary: 'A square with corners (±1, ±1), from (1, 1) and anticlockwise. The wave is pulse.',
    params: { freq: cycle() },
    example: 'square() * 0.7',
    numberTwin: 'pulse',
    build({ freq }) {
      const trapezoid = (lowestAt: number): Signal => {
        const offset = sub(freq.position, lowestAt);
        return clamp(sub(mul(8, abs(sub(offset, round(offset)))), 2), -1, 1);
      };
      return point(trapezoid(3 / 8), trapezoid(5 / 8));
    },
  }),
  path: builtin({
    summary: 'Through the points at constant speed: there and back, or round if closed.',
    params: { points: listOf(parameter.point()), freq: cycle(), closed: fixed(0) },
    example: 'path([(-0.6, -0.6), (0.6, -0.6), (0.6, 0.2), (0, 0.8), (-0.6, 0.2)], closed: 1)',
    build({ points, freq, closed }) {
      if (points.length < 2) return points[0] ?? DARK;
      return closed
        ? along([...points, points[0]!], freq.position)
        : along(points, thereAndBack(freq.position));
    },
  }),
  lissajous: builtin({
    summary: 'The figure of two sines: p cycles on X for every q on Y. They need not be whole.',
    params: { p: number(), q: number(), freq: cycle(), phase: number({ default: 0, unit: 'radians' }) },
    example: 'lissajous(3, 2.002, 110)',
    build: ({ p, q, freq, phase }) =>
      point(sinTurns(add(harmonic(freq, p), turns(phase))), sinTurns(harmonic(freq, q))),
  }),
};
