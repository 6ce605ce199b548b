/** At most this many points are simplified together, because the method is quadratic at worst, as on a long spiral. */
const CHUNK = 4096;

/** The distance from a point to the segment between two others. */
export function offset(points: ArrayLike<number>, point: number, from: number, to: number): number {
  let [along, length, gap] = [0, 0, 0];
  for (let axis = 0; axis < 3; axis++) {
    const run = points[3 * to + axis]! - points[3 * from + axis]!;
    along += run * (points[3 * point + axis]! - points[3 * from + axis]!);
    length += run * run;
  }
  const share = Math.min(Math.max(along / length || 0, 0), 1);
  for (let axis = 0; axis < 3; axis++) {
    const start = points[3 * from + axis]!;
    gap += (points[3 * point + axis]! - start - share * (points[3 * to + axis]! - start)) ** 2;
  }
  return Math.sqrt(gap);
}

/**
 * Simplifies a line by Ramer, Douglas and Peucker's method, so that it stays within `tolerance` of all its stops.
 * Returns the indices in `stops` of those that are kept. `points` has the x, y and z of each point.
 */
export function simplify(
  points: ArrayLike<number>,
  stops: readonly number[],
  tolerance: number,
  mustStay: (place: number) => boolean = () => false,
): number[] {
  const kept = [0];
  const ahead: number[] = [];
  for (let place = 1; place < stops.length; place++) {
    if (place < stops.length - 1 && place % CHUNK !== 0 && !mustStay(place)) continue;
    for (ahead.push(place); ahead.length > 0;) {
      const first = kept.at(-1)!;
      const last = ahead.at(-1)!;
      let furthest = first;
      for (let i = first + 1, gap = tolerance; i < last; i++) {
        const off = offset(points, stops[i]!, stops[first]!, stops[last]!);
        if (off <= gap) continue;
        furthest = i;
        gap = off;
      }
      if (furthest === first) kept.push(ahead.pop()!);
      else ahead.push(furthest);
    }
  }
  return kept;
}

export type Place = readonly [x: number, y: number];

/** Simplifies a line in the plane, and returns the points that are kept. */
export function simplifyFlat(places: readonly Place[], tolerance: number): Place[] {
  const points = places.flatMap(([x, y]) => [x, y, 0]);
  return simplify(points, [...places.keys()], tolerance).map((i) => places[i]!);
}
