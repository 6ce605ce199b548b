// What each kind of surface puts in a ray's way.
import { abs, add, equal, max, mul, sqrt, sub } from '../../graph/arithmetic';
import { nextId } from '../../graph/counters';
import { largest, type Range, rangeOf } from '../../graph/ranges';
import { dependents, discover, reachable } from '../../graph/rewrite';
import type { Signal } from '../../graph/signal';
import type { Polyline } from '../drawing/wire';
import { affineOf, dot, inverseOf, mapped, peel, turned, vector } from './affine';
import { ALONG, FLOOR, type Vector } from './marks';
import { asFormulas, strokesOf } from './profile';
import { crossesConvex, crossesHeight, crossesSphere, crossesTorus, LEAST_SLACK, loosened } from './rays';
import type { Solid } from './scene';
import { boxAt, numberLine, type Ray, search } from './search';
import { crossesExtrusion, crossesLathe, type Profile } from './sweeps';
import { crossesMesh } from './triangles';

export interface Obstacle {
  /** Not 0 if the ray crosses it. */
  readonly test: Signal;
  /** For each axis of its own space. */
  readonly bounds: readonly Range[];
}

/** Of a shape's size: how far a ray goes before the straight pieces of a profile count, for one that is still and one that moves. */
const SLACK = { still: 0.01, moving: 0.04 } as const;

const around = (reach: number): Range => [-reach, reach];
const cubeOf = (reach: number): Range[] => [around(reach), around(reach), around(reach)];
const follows = (node: Signal, source: Signal): boolean => discover([node]).includes(source);

const REMEMBERS = 'its shape has a filter, a delay or noise in it, or is a drawing that changes';

function profileOf(x: Signal, y: Signal, lit: Signal): Profile | undefined {
  const strokes = strokesOf(x, y, lit);
  const formulas = strokes ? undefined : asFormulas([x, y], [ALONG]);
  return strokes ? { strokes } : formulas && { formulas };
}

function boundsOf(profile: Profile): Range[] {
  if ('formulas' in profile) return profile.formulas.map(rangeOf);
  const numbers = profile.strokes.flat();
  const onAxis = (axis: number, pick: typeof Math.min, from: number): number =>
    numbers.reduce((best, number, i) => (i % 2 === axis ? pick(best, number) : best), from);
  return [0, 1].map((axis) => [onAxis(axis, Math.min, Infinity), onAxis(axis, Math.max, -Infinity)]);
}

function slackOf(profile: Profile): number {
  const size = Math.max(...boundsOf(profile).map(([low, high]) => (high - low) / 2));
  return 'strokes' in profile ? SLACK.still * size : SLACK.moving * Math.min(size, 1);
}

function lathe(ray: Ray, [x, y, z, lit]: readonly Signal[]): Obstacle | string {
  const profile = profileOf(sqrt(dot([x!, z!], [x!, z!])), y!, lit!);
  if (!profile) return REMEMBERS;
  const [radii, heights] = boundsOf(profile);
  const across = around(largest(radii!));
  return { test: crossesLathe(loosened(ray, slackOf(profile)), profile), bounds: [across, heights!, across] };
}

/** A shape that is only moved, scaled and turned by signals is measured once, and the ray is taken to where it holds still. */
function extrusion(ray: Ray, [x, y, z, lit, depth]: readonly Signal[]): Obstacle | string {
  if (follows(z!, ALONG)) return 'its shape is not flat';
  const varying = dependents(reachable([x!, y!]), [ALONG]);
  const inner = peel(
    [x!, y!],
    (node) => varying.has(node),
    () => true,
  );
  const strokes = strokesOf(inner[0]!, inner[1]!, lit!);
  const profile = strokes ? { strokes } : profileOf(x!, y!, lit!);
  if (!profile) return REMEMBERS;

  const flat = strokes ? inner : [x!, y!];
  const { rows, offset } = affineOf([x!, y!, z!], (node) =>
    flat.includes(node) ? flat.indexOf(node) : undefined,
  )!;
  const map = { rows: [rows[0], rows[1], vector((axis) => Number(axis === 2))], offset } as const;
  const inverse = inverseOf(map);
  const still = { ...ray, start: mapped(inverse, ray.start), direction: turned(inverse, ray.direction) };
  const own = [...boundsOf(profile), around(largest(rangeOf(depth!)) / 2)];
  return {
    test: crossesExtrusion(loosened(still, slackOf(profile)), profile, depth!, true),
    bounds: boundsAfter(map.rows, offset, own, rangeOf),
  };
}

function lettering(
  given: Ray,
  texts: readonly (readonly Polyline[])[],
  filled: boolean,
  [slack, depth, which]: readonly Signal[],
): Obstacle {
  const ray = loosened(given, add(slack!, LEAST_SLACK));
  const since = nextId();
  const items = texts.map((strokes, i) => ({
    box: boxAt(i),
    test: mul(crossesExtrusion(ray, { strokes }, depth!, filled), equal(which!, i)),
    values: [],
  }));
  return {
    test: items.length === 1 ? items[0]!.test : search(numberLine(which!, which!), items, [], since),
    bounds: [...boundsOf({ strokes: texts.flat() }), around(largest(rangeOf(depth!)) / 2)],
  };
}

/** Bounds on a box after a map. */
export function boundsAfter(
  rows: readonly Vector[],
  offset: Vector,
  bounds: readonly Range[],
  known: (node: Signal) => Range,
): Range[] {
  return rows.map((row, axis) =>
    row.reduce<Range>(([low, high], part, i) => {
      // An unbounded side times 0 is 0.
      const products = known(part).flatMap((factor) => bounds[i]!.map((bound) => factor * bound || 0));
      return [low + Math.min(...products), high + Math.max(...products)];
    }, known(offset[axis]!)),
  );
}

/** For a ray in the solid's own space. Text gives the reason that it can hide nothing. */
export function obstacleOf({ surface, parameters }: Solid, ray: Ray): Obstacle | string {
  const [first] = parameters;
  switch (surface.kind) {
    case 'convex':
      return { test: crossesConvex(ray, surface.vertices), bounds: cubeOf(1) };
    case 'sphere':
      return { test: crossesSphere(ray), bounds: cubeOf(1) };
    case 'torus': {
      const reach = around(largest(rangeOf(max(abs(sub(1, mul(2, first!))), 1))));
      return { test: crossesTorus(ray, first!), bounds: [reach, reach, around(largest(rangeOf(first!)))] };
    }
    case 'height': {
      const [height] = asFormulas([first!], [FLOOR.x, FLOOR.z]) ?? [];
      if (!height) return 'its height has a filter, a delay or an oscillator that follows the point';
      const heights = rangeOf(height);
      return { test: crossesHeight(ray, height, heights), bounds: [around(1), heights, around(1)] };
    }
    case 'lathe':
      return lathe(ray, parameters);
    case 'extrusion':
      return extrusion(ray, parameters);
    case 'lettering':
      return lettering(ray, surface.texts, surface.filled, parameters);
    case 'mesh':
      return { test: crossesMesh(ray, surface, parameters), bounds: cubeOf(1) };
  }
}
