// A drawing that has been simplified to some tolerance. Each draft is made from the one before, with less detail.
import { simplify } from './simplify';
import { isClosed, lengthOf, type Trail, trailsOf } from './trails';
import { degreesOf, merged, TOUCHING, type Wire } from './wire';

export interface Draft {
  readonly points: Float64Array;
  readonly trails: readonly Trail[];
  readonly coloured: boolean;
  /** The samples that it needs: one for each segment, and two for each jump. */
  readonly detail: number;
  /** How far its curves may stray from the drawing's. */
  readonly tolerance: number;
}

/** The first draft's tolerance. It is under half of the beam's usual width, so that draft looks like the drawing itself. */
export const FINE = 0.0015;
/** Each draft's tolerance is this many times that of the one before. */
const GROWTH = 1.15;
/** Junctions and ends merge within this many times the tolerance, so that a mesh thins out while curves still look smooth. */
export const MERGING = 8;

const costOf = ({ stops }: Trail): number => stops.length + 1;

export function draft(from: Omit<Draft, 'detail'>): Draft {
  const [only] = from.trails.length === 1 ? from.trails : [];
  // A lone trail needs no jump. If it is open, it goes there and back.
  const detail = only
    ? (only.stops.length - 1) * (isClosed(only) ? 1 : 2)
    : from.trails.reduce((sum, trail) => sum + costOf(trail), 0);
  return { ...from, detail };
}

/** Leaves out the stops that are not needed. Junctions and changes of colour stay. */
export const thinnedTrails = (
  points: Float64Array,
  trails: readonly Trail[],
  degrees: Uint32Array,
  tolerance: number,
): Trail[] =>
  trails.map(({ stops, colours }) => {
    const matters = (i: number): boolean => degrees[stops[i]!] !== 2 || colours[i] !== colours[i + 1];
    const kept = simplify(points, stops, tolerance, matters);
    return { stops: kept.map((i) => stops[i]!), colours: kept.map((i) => colours[i]!) };
  });

function thinned(wire: Wire, tolerance: number): Draft {
  const trails = thinnedTrails(wire.points, trailsOf(wire), degreesOf(wire), tolerance);
  return draft({ points: wire.points, trails, coloured: wire.colours !== undefined, tolerance });
}

export const firstDraft = (wire: Wire, tolerance = FINE): Draft => thinned(merged(wire, TOUCHING), tolerance);

/** A draft's edges as a wire that has only the points that they use. */
function rewired({ points, trails, coloured }: Draft): Wire {
  const count = trails.reduce((sum, { stops }) => sum + stops.length - 1, 0);
  const [edges, colours] = [new Uint32Array(2 * count), new Uint32Array(count)];
  const [used, ids] = [new Float64Array(points.length), new Int32Array(points.length / 3).fill(-1)];
  let [edge, next] = [0, 0];
  const idOf = (point: number): number => {
    if (ids[point]! >= 0) return ids[point]!;
    for (let axis = 0; axis < 3; axis++) used[3 * next + axis] = points[3 * point + axis]!;
    return (ids[point] = next++);
  };
  for (const trail of trails) {
    for (let i = 1; i < trail.stops.length; i++, edge++) {
      edges[2 * edge] = idOf(trail.stops[i - 1]!);
      edges[2 * edge + 1] = idOf(trail.stops[i]!);
      colours[edge] = trail.colours[i]!;
    }
  }
  return { points: used.subarray(0, 3 * next), edges, colours: coloured ? colours : undefined };
}

export function nextDraft(last: Draft): Draft {
  const [wire, tolerance] = [rewired(last), last.tolerance * GROWTH];
  const degrees = degreesOf(wire);
  return thinned(
    merged(wire, MERGING * tolerance, (point) => degrees[point] === 2),
    tolerance,
  );
}

/** Keeps as many of a draft's trails as fit in `samples`, longest first. */
export function cutDown(whole: Draft, samples: number): Draft {
  let room = samples;
  const trails = whole.trails
    .map((trail) => ({ trail, length: lengthOf(whole.points, trail) }))
    .sort((first, second) => second.length - first.length)
    .filter(({ trail }) => (room -= costOf(trail)) >= 0)
    .map(({ trail }) => trail);
  return draft({ ...whole, trails });
}
