import { type Place, simplifyFlat } from '../../library/drawing/simplify';

/** In units of the screen: how far the line may be moved, and the least that is a sketch and not a click. */
const TOLERANCE = 0.012;
const SMALLEST = 0.04;
/** Ends that are within this share of the sketch's size were meant to meet. */
const MEETING = 0.2;
const MOST_POINTS = 120;

export interface Sketch {
  readonly points: readonly Place[];
  readonly closed: boolean;
}

const apart = ([x, y]: Place, [toX, toY]: Place): number => Math.hypot(toX - x, toY - y);

/** Anticlockwise from the top, as the built-in shapes go, so that one morphs into another without turning inside out. */
function aligned(loop: readonly Place[]): Place[] {
  const area = loop.reduce((sum, [x, y], i) => sum + loop.at(i - 1)![0] * y - x * loop.at(i - 1)![1], 0);
  const points = area < 0 ? loop.toReversed() : loop;
  const top = points.indexOf(points.reduce((best, next) => (next[1] > best[1] ? next : best)));
  return [...points.slice(top), ...points.slice(0, top)];
}

/** The few points that a hand's line needs. `unit` is the screen's, in those of the points. */
export function tidy(drawn: readonly Place[], unit = 1): Sketch | undefined {
  const [first] = drawn;
  const size = drawn.reduce((most, place) => Math.max(most, apart(first!, place)), 0);
  if (!first || size < SMALLEST * unit) return undefined;
  const closed = apart(first, drawn.at(-1)!) < MEETING * size;
  for (let tolerance = TOLERANCE * unit; ; tolerance *= 1.5) {
    // A loop is cut at its top before it is simplified, so that no point is kept only because the hand began there.
    const loop = closed ? aligned(drawn) : undefined;
    const points = loop
      ? simplifyFlat([...loop, loop[0]!], tolerance).slice(0, -1)
      : simplifyFlat(drawn, tolerance);
    if (points.length <= MOST_POINTS) return { points, closed };
  }
}
