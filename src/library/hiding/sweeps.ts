// Whether a ray crosses the surface that a flat shape sweeps: along z in an extrusion, and round the Y axis in a lathe.
import {
  abs,
  add,
  atMost,
  div,
  equal,
  lerp,
  less,
  max,
  mul,
  neg,
  not,
  select,
  sqrt,
  square,
  sub,
} from '../../graph/arithmetic';
import { nextId, spend } from '../../graph/counters';
import { placeholder } from '../../graph/cycle';
import type { Search } from '../../graph/occlusion';
import { signal, type Signal } from '../../graph/signal';
import type { Polyline } from '../drawing/wire';
import { dot } from './affine';
import { MOVING_PIECES, pieceAt } from './profile';
import { between, both, overlap, pointOn, wholeOf } from './rays';
import { numberLine, type Ray, search } from './search';

/** Strokes that hold still, or x and y as formulas of `ALONG`. */
export type Profile = { readonly strokes: readonly Polyline[] } | { readonly formulas: readonly Signal[] };

/** x and y of one end, and of the other. */
type Piece<Number> = readonly [Number, Number, Number, Number];

const EVERYWHERE = [-Infinity, -Infinity, -Infinity, Infinity, Infinity, Infinity];

function searchPieces(
  ray: Ray,
  profile: Profile,
  boxOf: (piece: Piece<number>) => number[],
  meets: (piece: Piece<Signal>) => Signal,
  rule?: Search['rule'],
): Signal {
  const since = nextId();
  if ('formulas' in profile) {
    const from = placeholder();
    const test = meets(pieceAt(profile.formulas, from) as unknown as Piece<Signal>);
    const items = Array.from({ length: MOVING_PIECES }, (_, i) => ({
      box: EVERYWHERE,
      test,
      values: [signal(i / MOVING_PIECES)],
    }));
    return search(ray, items, [from], since, rule);
  }
  const ends = [placeholder(), placeholder(), placeholder(), placeholder()] as const;
  const test = meets(ends);
  const items = profile.strokes.flatMap((stroke) => {
    spend(stroke.length);
    return Array.from({ length: stroke.length / 2 - 1 }, (_, i) => {
      const piece = stroke.slice(2 * i, 2 * i + 4) as unknown as Piece<number>;
      return { box: boxOf(piece), test, values: piece.map(signal) };
    });
  });
  return search(ray, items, ends, since, rule);
}

/** Pieces are this share longer, so that no ray slips between two. */
const OVERLAP = 1e-6;
const isOnPiece = (share: Signal): Signal => atMost(abs(sub(share, 0.5)), 0.5 + OVERLAP);
const isOnRay = ({ near, far }: Ray, along: Signal): Signal => both(atMost(near, along), atMost(along, far));

const wallBox = ([x0, y0, x1, y1]: Piece<number>): number[] => [
  Math.min(x0, x1),
  Math.min(y0, y1),
  -Infinity,
  Math.max(x0, x1),
  Math.max(y0, y1),
  Infinity,
];

const isClosed = (stroke: Polyline): boolean =>
  Math.hypot(stroke[0]! - stroke.at(-2)!, stroke[1]! - stroke.at(-1)!) < 1e-9;

/** By the even-odd rule. Only closed strokes have an inside. */
function isInside(x: Signal, y: Signal, profile: Profile): Signal {
  const toRight = { ...numberLine(0, Infinity), start: [x, y, signal(0)] as const };
  return searchPieces(
    toRight,
    'strokes' in profile ? { strokes: profile.strokes.filter(isClosed) } : profile,
    wallBox,
    ([x0, y0, x1, y1]) =>
      both(not(equal(less(y0, y), less(y1, y))), less(x, lerp(x0, x1, div(sub(y, y0), sub(y1, y0))))),
    'odd',
  );
}

/** Of the depth. A line on the front is clear of it. */
const MARGIN = 1e-3;

/** The solid reaches `depth` / 2 each way from z = 0. Unless it is `filled` it has walls, but no front or back. */
export function crossesExtrusion(ray: Ray, profile: Profile, depth: Signal, filled: boolean): Signal {
  const half = mul(abs(depth), (1 - MARGIN) / 2);
  const slab = between(ray.start[2], ray.direction[2], neg(half), half);
  const { enters, leaves } = overlap([slab, wholeOf(ray)]);
  const within = { ...ray, near: enters, far: leaves };
  const [[x, y], [dx, dy]] = [ray.start, ray.direction];
  const wall = searchPieces(within, profile, wallBox, ([x0, y0, x1, y1]) => {
    const [across, up, fromX, fromY] = [sub(x1, x0), sub(y1, y0), sub(x0, x), sub(y0, y)];
    const scale = div(1, sub(mul(dx, up), mul(dy, across)));
    const toward = (p: Signal, q: Signal): Signal => mul(sub(mul(fromX, q), mul(fromY, p)), scale);
    return both(isOnRay(within, toward(across, up)), isOnPiece(toward(dx, dy)));
  });
  if (!filled) return wall;
  // A ray that meets no wall is inside for all its way between the front and the back, or for none of it.
  const [middleX, middleY] = pointOn(ray, mul(add(enters, leaves), 0.5));
  const meetsEnd = max(less(ray.near, slab.enters), less(slab.leaves, ray.far));
  return max(wall, both(less(enters, leaves), meetsEnd, isInside(middleX, middleY, profile)));
}

/** A profile's x is its distance from the axis, and is never negative. Each piece sweeps part of a cone. */
export function crossesLathe(ray: Ray, profile: Profile): Signal {
  const flat = ([x, , z]: Ray['start']): Signal[] => [x, z];
  const [start, way] = [flat(ray.start), flat(ray.direction)];
  // The square of the distance from the axis is as² + 2bs + c.
  const [a, b, c] = [dot(way, way), dot(start, way), dot(start, start)];
  const boxOf = ([r0, y0, r1, y1]: Piece<number>): number[] => {
    const reach = Math.max(r0, r1);
    return [-reach, Math.min(y0, y1), -reach, reach, Math.max(y0, y1), reach];
  };
  return searchPieces(ray, profile, boxOf, ([r0, y0, r1, y1]) => {
    const [out, up, height] = [sub(r1, r0), sub(y1, y0), sub(ray.start[1], y0)];
    // On the cone, up · radius = level + slope · s.
    const [level, slope] = [add(mul(up, r0), mul(out, height)), mul(out, ray.direction[1])];
    const steep = square(up);
    // The discriminant has the factor up² taken out, so that a flat ring keeps its double root.
    const rest = add(
      add(mul(steep, sub(square(b), mul(a, c))), mul(a, square(level))),
      mul(slope, sub(mul(c, slope), mul(mul(2, b), level))),
    );
    const [middle, spread] = [sub(mul(level, slope), mul(steep, b)), mul(up, sqrt(rest))];
    const scale = div(1, sub(mul(steep, a), square(slope)));
    const length = add(square(out), steep);
    const [first, second] = [spread, neg(spread)].map((side) => {
      const along = mul(add(middle, side), scale);
      const radius = sub(sqrt(add(mul(add(mul(a, along), mul(2, b)), along), c)), r0);
      const rise = add(height, mul(ray.direction[1], along));
      // The equation also holds on the cone's mirror image.
      const isOnCone = less(square(sub(mul(radius, up), mul(rise, out))), mul(length, OVERLAP ** 2));
      return both(isOnRay(ray, along), isOnCone, isOnPiece(div(dot([radius, rise], [out, up]), length)));
    });
    return select(first!, 1, second!);
  });
}
