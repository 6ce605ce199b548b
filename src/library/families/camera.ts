import {
  abs,
  add,
  clamp,
  cosTurns,
  div,
  less,
  max,
  mul,
  neg,
  select,
  sinTurns,
  sqrt,
  sub,
  turns,
} from '../../graph/arithmetic';
import { marking } from '../../graph/marks';
import { type Point, point } from '../../graph/point';
import { type Operand, signal, type Signal, valueOf } from '../../graph/signal';
import { WrongKind } from '../../graph/value';
import { CompileError } from '../../syntax/diagnostic';
import { builtin } from '../builtin';
import { vanishBeyond } from '../kernels/vanish';
import * as parameter from '../parameters';
import { turn } from '../transforms';

type Vector = readonly [Signal, Signal, Signal];

/** A length that counts as none. Its square is still a float32. */
const TINY = 1e-12;
/** A line that lies along the frame is inside it, however it was rounded. */
const SLACK = 1 + 1e-6;
/** Turns. A field of view that moves stays this far from 0° and 180°. */
const NARROWEST = 1e-6;

const between = (from: Point, to: Point): Vector => [sub(to.x, from.x), sub(to.y, from.y), sub(to.z, from.z)];

const dot = (p: Vector, q: Vector): Signal => add(add(mul(p[0], q[0]), mul(p[1], q[1])), mul(p[2], q[2]));

/** The vector at length 1, or `otherwise` if it has no direction. */
function unit(vector: Vector, otherwise: readonly Operand[]): Vector {
  const length = sqrt(dot(vector, vector));
  const along = (axis: 0 | 1 | 2): Signal =>
    select(less(TINY, length), clamp(div(vector[axis], max(length, TINY)), -1, 1), otherwise[axis]!);
  return [along(0), along(1), along(2)];
}

/** A place as the camera has it: x to the right, y up, and z its depth. */
function inView(place: Point, from: Point, to: Point): Point {
  const forward = unit(between(from, to), [0, 0, -1]);
  const right = unit([neg(forward[2]), signal(0), forward[0]], [1, 0, 0]);
  const up: Vector = [
    neg(mul(right[2], forward[1])),
    sub(mul(right[2], forward[0]), mul(right[0], forward[2])),
    mul(right[0], forward[1]),
  ];
  const offset = between(from, place);
  return point(dot(offset, right), dot(offset, up), dot(offset, forward));
}

const place = (x: number, y: number, z: number): parameter.Parameter<Point> => ({
  kind: 'point',
  absent: { value: point(x, y, z), shown: `(${x}, ${y}, ${z})` },
  read(value, span, subject) {
    if (value.type !== 'point') throw new WrongKind(span, subject, 'a point, such as (2, 1, 3)', value);
    return value;
  },
});

const fieldOfView: parameter.Parameter<Signal> = {
  ...parameter.angle(60),
  read(value, span, subject) {
    const given = parameter.number().read(value, span, subject);
    const known = valueOf(given);
    if (known === undefined || (known > 0 && known < Math.PI)) return given;
    const degrees = Number(((known / Math.PI) * 180).toPrecision(4));
    const advice =
      known >= Math.PI && known < 180 ? ` For degrees, write ${Number(known.toPrecision(6))}deg.` : '';
    throw new CompileError(
      span,
      `${subject} must be between 0deg and 180deg, but it is ${degrees}deg.${advice}`,
    );
  },
};

export default {
  camera: builtin({
    summary:
      'Looks at a shape from one point toward another, with Y up. ' +
      'What is behind the eye or outside ±1 is not drawn, and the beam stays within ±1.',
    params: {
      shape: parameter.point(),
      from: place(0, 0, 3),
      to: place(0, 0, 0),
      fov: fieldOfView,
      roll: parameter.angle(0),
    },
    example: 'cube() * 0.6 |> camera(from: (1.5, 1, 2.5))',
    build({ shape: given, from, to, fov, roll }, context) {
      const shape = marking?.seenFrom(given, [from.x, from.y, from.z], 1, context) ?? given;
      const { x, y, z: depth } = turn(inView(shape, from, to), neg(turns(roll)), 'z');
      const half = clamp(mul(turns(fov), 0.5), NARROWEST, 0.25 - NARROWEST);
      const frame = mul(depth, div(sinTurns(half), cosTurns(half)));
      const reach = max(max(abs(x), abs(y)), TINY);
      // What is out of view lands on the frame. The clamp shows the compiler those bounds.
      const projected = (across: Signal): Signal => clamp(div(across, max(frame, reach)), -1, 1);
      const lit = mul(shape.lit, mul(from.lit, to.lit));
      const flat = { ...shape, x: projected(x), y: projected(y), z: signal(0), solid: false, lit };
      return vanishBeyond(flat, sub(reach, mul(frame, SLACK)), context);
    },
  }),
  clip: builtin({
    summary: 'Draws only what is within ±size in X and Y, and keeps the beam there.',
    params: { shape: parameter.point(), size: parameter.number({ default: 1, min: 0 }) },
    example: 'circle() |> move(0.4, 0) |> clip(0.9)',
    build({ shape, size }, context) {
      const edge = max(size, 0);
      const within = (across: Signal): Signal => clamp(across, neg(edge), edge);
      const excess = sub(max(abs(shape.x), abs(shape.y)), mul(size, SLACK));
      return vanishBeyond({ ...shape, x: within(shape.x), y: within(shape.y) }, excess, context);
    },
  }),
};
