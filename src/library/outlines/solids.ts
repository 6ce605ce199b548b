// The outlines of the curved solids. A sphere has a formula. The others are meshes, so that the beam's speed is even in every view.
import { add, div, less, max, mul, sqrt, square, sub, cosTurns, sinTurns, TAU } from '../../graph/arithmetic';
import { spend } from '../../graph/counters';
import { CURRENT } from '../../graph/cycle';
import { type Point, point } from '../../graph/point';
import { type Outlined, signal, type Signal, valueOf } from '../../graph/signal';
import type { Context } from '../builtin';
import { LruCache } from '../drawing/cache';
import { type Mesh, sharpEdges } from '../drawing/mesh';
import { mergePoints, TOUCHING } from '../drawing/wire';
import { hypot } from '../kernels/plane';
import { turn } from '../transforms';
import { type Profile, profileOf } from './profile';
import { FOLD, surfaceOf } from './surface';
import { outlineOf, traced } from './traced';
import { cross, dot, unit, VIEW } from './view';

const LIFT = 0.003;

/** The circle where the lines of sight touch the unit sphere. It lies in the plane p · (x, y, z) = w of the eye. */
export function sphereOutline(context: Context): Point {
  const [eye, w] = [VIEW.eye.slice(0, 3), VIEW.eye[3]!];
  const axis = unit(eye, [0, 0, 1].map(signal));
  const offset = div(w, max(sqrt(dot(eye, eye)), max(w, mul(w, -1))));
  const radius = sqrt(max(sub(1, square(offset)), 0));
  const up = unit(
    cross(axis, VIEW.right),
    unit([axis[1]!, mul(axis[0]!, -1), signal(0)], [0, 1, 0].map(signal)),
  );
  const right = cross(up, axis);
  const [cos, sin] = [cosTurns(CURRENT.position), sinTurns(CURRENT.position)].map((wave) =>
    mul(wave, radius),
  );
  const place = axis.map((part, i) => add(mul(part, offset), add(mul(right[i]!, cos!), mul(up[i]!, sin!))));
  return outlineOf(
    place,
    less(0, radius),
    place.map((part) => mul(part, LIFT)),
    context,
  );
}

/** How a profile makes a surface: it is copied so many times, and each copy is joined to the next. */
interface Sweep {
  readonly name: string;
  readonly copies: number;
  readonly closes: boolean;
  /** Whether the first and last copies are drawn, where they do not close. */
  readonly rims: boolean;
  /** For x, y and z in a copy: a weight, and what it multiplies. That is the profile's x, its y, or else 1. */
  readonly termsOf: (copy: number) => readonly (readonly [weight: number, of: 0 | 1 | 2])[];
}

/** So many sides keep a circle of radius 1 within half of the beam's width. */
const SIDES = 72;

const TURNING: Sweep = {
  name: 'turning',
  copies: SIDES,
  closes: true,
  rims: true,
  termsOf: (copy) => [
    [Math.cos((TAU * copy) / SIDES), 0],
    [1, 1],
    [Math.sin((TAU * copy) / SIDES), 0],
  ],
};

const deepening = (rims: boolean): Sweep => ({
  name: `deepening ${rims}`,
  copies: 2,
  closes: false,
  rims,
  termsOf: (copy) => [
    [1, 0],
    [1, 1],
    [copy - 0.5, 2],
  ],
});

function sweptSurface({ places, strokes, stops }: Profile, sweep: Sweep): Outlined {
  const { copies, closes, termsOf } = sweep;
  const terms = Array.from({ length: copies }, (_, copy) => termsOf(copy)).flat();
  const termOf = (coordinate: number): [weight: number, index: number] => {
    const [weight, of] = terms[coordinate % terms.length]!;
    return [weight, 3 * Math.floor(coordinate / terms.length) + of];
  };
  const points = new Float64Array(places.length * copies).map((_, coordinate) => {
    const [weight, index] = termOf(coordinate);
    return weight * (index % 3 === 2 ? 1 : places[index]!);
  });
  const quads: number[] = [];
  for (const stroke of strokes) {
    for (let i = 1; i < stroke.length; i++) {
      const [from, to] = [stroke[i - 1]! * copies, stroke[i]! * copies];
      for (let copy = 0; copy < (closes ? copies : copies - 1); copy++) {
        const next = (copy + 1) % copies;
        quads.push(from + copy, to + copy, to + next, from + next);
      }
    }
  }
  // A profile that stays on the axis makes a pole there.
  const merged = stops ? { points, ids: undefined } : mergePoints(points, 100 * TOUCHING);
  const mesh: Mesh = {
    points: merged.points,
    corners: Uint32Array.from(quads, (corner) => merged.ids?.[corner] ?? corner),
    faces: new Uint32Array(quads.length / 4 + 1).map((_, face) => 4 * face),
    lines: new Uint32Array(),
  };
  const { edges } = sharpEdges(mesh, FOLD);
  const depthOf = (end: number): number => mesh.points[3 * edges[end]! + 2]!;
  const folds = sweep.rims ? edges : edges.filter((_, end) => depthOf(end) !== depthOf(end ^ 1));
  return surfaceOf({ mesh, folds, motion: stops && { source: 'inputs', termOf } });
}

const surfaces = new LruCache<Outlined>(16);
/** So many points of a surface count as one step of the compiler's budget. */
const POINTS_A_STEP = 2;

function swept(shape: Point, sweep: Sweep, context: Context): Point | undefined {
  const profile = profileOf(shape);
  if (!profile) return undefined;
  const { places, strokes, stops } = profile;
  spend(((places.length / 3) * sweep.copies) / POINTS_A_STEP);
  const key = [sweep.name, !stops, places.join(), ...strokes].join(' ');
  const surface = surfaces.get(key, () => sweptSurface(profile, sweep));
  const reach = stops ? Infinity : places.reduce((most, part) => Math.max(most, Math.abs(part)), 0.5);
  const inputs = stops?.flatMap(({ x, y }) => [x, y, signal(1)]);
  return traced(surface, CURRENT, { reach, inputs }, context);
}

export const latheOutline = (profile: Point, context: Context): Point | undefined =>
  swept(
    valueOf(profile.z) === 0 ? profile : { ...profile, x: hypot(profile.x, profile.z), z: signal(0) },
    TURNING,
    context,
  );

/** It is a circle on a lathe, turned to face the viewer. */
export function torusOutline(tube: Signal, context: Context): Point | undefined {
  const { position } = CURRENT;
  const circle = point(add(sub(1, tube), mul(tube, cosTurns(position))), mul(tube, sinTurns(position)));
  const outline = swept(circle, TURNING, context);
  return outline && turn(outline, signal(0.25), 'x');
}

/** With `rims`, the front and the back are part of it. A shape that is not flat has none. */
export function extrusionOutline(
  shape: Point,
  depth: Signal,
  rims: boolean,
  context: Context,
): Point | undefined {
  const outline = valueOf(shape.z) === 0 ? swept(shape, deepening(rims), context) : undefined;
  return outline && { ...outline, z: mul(outline.z, depth) };
}
