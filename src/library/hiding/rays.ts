// Whether a ray crosses each kind of solid, in the solid's own space. A solid's own lines lie on its surface, so each test leaves
// a margin that rounding cannot cross. An eye inside a solid sees its walls and all that is in there with it.
import {
  abs,
  add,
  atMost,
  clamp,
  div,
  less,
  max,
  min,
  mul,
  neg,
  select,
  sqrt,
  square,
  sub,
} from '../../graph/arithmetic';
import { nextId } from '../../graph/counters';
import { placeholder } from '../../graph/cycle';
import type { Range } from '../../graph/ranges';
import { substitute } from '../../graph/rewrite';
import { type Operand, signal, type Signal } from '../../graph/signal';
import { dot, vector } from './affine';
import { FLOOR, type Vector } from './marks';
import { boxAt, numberLine, type Ray, search } from './search';

/** Of a solid's size. */
const MARGIN = 1e-3;

export const both = (...conditions: Signal[]): Signal => conditions.reduce((all, next) => mul(all, next));

export const pointOn = ({ start, direction }: Ray, along: Operand): Vector =>
  vector((axis) => add(start[axis]!, mul(direction[axis]!, along)));

/** The same ray, measured in the units of its space. */
export function normalised({ start, direction, near, far }: Ray): Ray {
  const length = sqrt(dot(direction, direction));
  const scale = div(1, length);
  return {
    start,
    direction: vector((axis) => mul(direction[axis]!, scale)),
    near: mul(near, length),
    far: mul(far, length),
  };
}

/** In a fitted drawing, what rounding adds to the slack of its route. */
export const LEAST_SLACK = 0.002;

/** The same, going freely for at least `slack`. */
export function loosened(given: Ray, slack: Operand): Ray {
  const ray = normalised(given);
  return { ...ray, near: max(ray.near, slack) };
}

export interface Stretch {
  readonly enters: Signal;
  readonly leaves: Signal;
}

/** Where a line lies between two parallel planes. */
export function between(start: Operand, speed: Operand, low: Operand, high: Operand): Stretch {
  const scale = div(1, speed);
  const [first, second] = [mul(sub(low, start), scale), mul(sub(high, start), scale)];
  return { enters: min(first, second), leaves: max(first, second) };
}

export const overlap = (stretches: readonly Stretch[]): Stretch =>
  stretches.reduce((all, { enters, leaves }) => ({
    enters: max(all.enters, enters),
    leaves: min(all.leaves, leaves),
  }));

export const wholeOf = ({ near, far }: Ray): Stretch => ({ enters: signal(near), leaves: signal(far) });

type Numbers = readonly number[];

/** A direction that a face looks in, and how far the solid reaches back and forward along it. */
interface Slab {
  readonly normal: Numbers;
  readonly low: number;
  readonly high: number;
}

const FLAT = 1e-9;
const along = (p: Numbers, q: Numbers): number => p.reduce((sum, part, i) => sum + part * q[i]!, 0);

/** A face is a plane through three vertices that has all the others on one side. */
function findSlabs(vertices: readonly Numbers[]): Slab[] {
  const slabs: Slab[] = [];
  for (const [i, p] of vertices.entries())
    for (const [j, q] of vertices.slice(0, i).entries())
      for (const r of vertices.slice(0, j)) {
        const side = (to: Numbers, axis: number): number => to[axis % 3]! - p[axis % 3]!;
        const across = p.map(
          (_, axis) => side(q, axis + 1) * side(r, axis + 2) - side(q, axis + 2) * side(r, axis + 1),
        );
        const lead = across.reduce((most, part) => (Math.abs(part) > Math.abs(most) ? part : most));
        const normal = across.map((part) => part / Math.hypot(...across) / Math.sign(lead));
        const reaches = vertices.map((vertex) => along(vertex, normal));
        const [low, high] = [Math.min(...reaches), Math.max(...reaches)];
        const isFace = Math.min(high - reaches[i]!, reaches[i]! - low) < FLAT;
        if (isFace && slabs.every((slab) => Math.abs(along(slab.normal, normal)) < 1 - FLAT))
          slabs.push({ normal, low, high });
      }
  return slabs;
}

const knownSlabs = new WeakMap<readonly Numbers[], Slab[]>();

/** The solid must hold the origin. */
export function crossesConvex(ray: Ray, vertices: readonly Numbers[]): Signal {
  if (!knownSlabs.has(vertices)) knownSlabs.set(vertices, findSlabs(vertices));
  const slabs = knownSlabs.get(vertices)!.map((slab) => ({ ...slab, start: dot(ray.start, slab.normal) }));
  const { enters, leaves } = overlap(
    slabs.map(({ normal, start, low, high }) =>
      between(start, dot(ray.direction, normal), low * (1 - MARGIN), high * (1 - MARGIN)),
    ),
  );
  const outside = slabs
    .map(({ start, low, high }) => max(mul(start, 1 / low), mul(start, 1 / high)))
    .reduce((most, next) => max(most, next));
  const passes = atMost(max(enters, ray.near), min(leaves, ray.far));
  return both(passes, select(less(ray.far, leaves), less(1 + MARGIN, outside), 1));
}

/** No curved solid reaches this far. It keeps an eye that is infinitely far out of the arithmetic. */
const BEYOND = 1e6;

/**
 * For a curved solid, from the distance outside it at each place along the ray where that can be least or greatest.
 * At its outline a margin of depth would show much of the far side, so a place that is well ahead needs none.
 */
function crossesCurved(ray: Ray, distance: (place: Vector) => Signal, turns: readonly Signal[]): Signal {
  const far = min(ray.far, BEYOND);
  const distanceAt = (at: Operand): Signal => distance(pointOn(ray, at));
  const start = distance(ray.start);
  const ahead = turns.map((at) => select(less(3 * MARGIN, at), distanceAt(min(at, far)), 0));
  const passes = less(
    ahead.reduce((least, next) => min(least, next), add(start, MARGIN)),
    0,
  );
  const leaves = less(
    MARGIN,
    ahead.reduce((most, next) => max(most, next), start),
  );
  return select(less(distanceAt(far), 0), leaves, passes);
}

export function crossesSphere(given: Ray): Signal {
  const ray = normalised(given);
  return crossesCurved(ray, (place) => sub(sqrt(dot(place, place)), 1), [neg(dot(ray.start, ray.direction))]);
}

const NEWTON_STEPS = 8;

export function crossesTorus(given: Ray, tube: Signal): Signal {
  const ray = normalised(given);
  const ring = sub(1, tube);
  const nearest = neg(dot(ray.start, ray.direction));
  const [place, way] = [pointOn(ray, nearest), ray.direction.slice(0, 2)];
  // From the point nearest the centre, the torus's quartic has the slope s³ + ps - q, whose roots add up to 0.
  const twice = mul(2, square(ring));
  const p = sub(add(dot(place, place), sub(square(ring), square(tube))), mul(twice, dot(way, way)));
  const q = mul(twice, dot(way, place));
  const reach = add(abs(ring), abs(tube));
  const [first, last] = [neg(reach), reach].map((from) => {
    let s = from;
    for (let i = 0; i < NEWTON_STEPS; i++) {
      const squared = square(s);
      s = div(add(mul(mul(2, s), squared), q), max(add(mul(3, squared), p), FLAT));
    }
    return clamp(s, neg(reach), reach);
  }) as [Signal, Signal];
  const distance = ([x, y, z]: Vector): Signal =>
    sub(sqrt(add(square(sub(sqrt(dot([x, y], [x, y])), ring)), square(z))), abs(tube));
  return crossesCurved(
    ray,
    distance,
    [first, last, neg(add(first, last))].map((s) => add(s, nearest)),
  );
}

/** The distances along a ray at which a height is looked at: closely at first, since a hill may hide its own far side. */
const STEPS = [0.004, 0.02, ...Array.from({ length: 60 }, (_, i) => 0.05 * (i + 1))];
/** The part of a ray that is looked along, if the height has no bounds. */
const LONGEST = 12;
/** Rounding may put a line this far through its surface. */
const DEPTH = 1e-4;

/** `height` is a formula of `FLOOR`. */
export function crossesHeight(given: Ray, height: Signal, [low, high]: Range): Signal {
  const ray = normalised(given);
  const bounds = [
    [-1, 1],
    [low - MARGIN, high + MARGIN],
    [-1, 1],
  ] as const;
  const { enters, leaves } = overlap([
    wholeOf(ray),
    ...bounds.map(([least, most], axis) => between(ray.start[axis]!, ray.direction[axis]!, least, most)),
  ]);
  const length = min(sub(leaves, enters), LONGEST);
  const stride = max(div(length, STEPS.at(-1)!), 1);
  const above = (gone: Signal): Signal => {
    const [x, y, z] = pointOn(ray, add(enters, gone));
    return sub(
      y,
      substitute(
        [height],
        new Map([
          [FLOOR.x, x],
          [FLOOR.z, z],
        ]),
      )(height),
    );
  };
  const side = select(less(above(length), 0), -1, 1);

  const [since, step] = [nextId(), placeholder()];
  const gone = mul(step, stride);
  const test = both(less(gone, length), less(mul(above(gone), side), -DEPTH));
  const items = [0, ...STEPS].map((at) => ({ box: boxAt(at), test, values: [signal(at)] }));
  return search(numberLine(0, length), items, [step], since);
}
