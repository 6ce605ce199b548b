// Points by distance and direction. Angles are in turns.
import { add, atan2, cosTurns, div, max, mul, sinTurns, sqrt, square, TAU } from '../../graph/arithmetic';
import { type Point, point } from '../../graph/point';
import type { Operand, Signal } from '../../graph/signal';

export const hypot = (...sides: Operand[]): Signal =>
  sqrt(sides.map(square).reduce((sum, next) => add(sum, next)));

/** From the z axis. It is never quite 0, so it can be divided by. */
export const radiusOf = ({ x, y }: Point): Signal => max(hypot(x, y), 1e-9);

/** From -½ to ½. */
export const bearingOf = ({ x, y }: Point): Signal => div(atan2(y, x), TAU);

export const fromPolar = (radius: Operand, bearing: Operand): Point =>
  point(mul(radius, cosTurns(bearing)), mul(radius, sinTurns(bearing)));

/** A shape's depth and light at another place in the plane. */
export const placed = (shape: Point, { x, y }: Pick<Point, 'x' | 'y'>): Point => ({ ...shape, x, y });

export const stretched = (shape: Point, factor: Operand): Point =>
  placed(shape, { x: mul(shape.x, factor), y: mul(shape.y, factor) });

export const moved = (shape: Point, { x, y }: Pick<Point, 'x' | 'y'>): Point =>
  placed(shape, { x: add(shape.x, x), y: add(shape.y, y) });
