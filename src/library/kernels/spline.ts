// Catmull and Rom's curve through some points, with each pair an equal share of its parameter.
import { add, floor, min, mul, sub } from '../../graph/arithmetic';
import { pickShape } from '../../graph/choice';
import { type Axis, mixPoints, type Point, point } from '../../graph/point';
import type { Signal } from '../../graph/signal';
import { alongCurve } from './even';

type Four = [Point, Point, Point, Point];

/** Times the usual number of pieces: for each stretch between two points, at the least, and at the most. */
const DETAIL = { each: 2 / 3, least: 2, most: 6, mostIfFixed: 12 };

/** Between the middle two of four points, by Barry and Goldman's pyramid of straight lines. */
function between([p, q, r, s]: Four, part: Signal): Point {
  const [first, second, third] = [
    mixPoints(p, q, add(part, 1)),
    mixPoints(q, r, part),
    mixPoints(r, s, sub(part, 1)),
  ];
  return mixPoints(
    mixPoints(first, second, mul(add(part, 1), 0.5)),
    mixPoints(second, third, mul(part, 0.5)),
    part,
  );
}

/** The same place with no light, as a weighted sum. For a fixed part that takes a quarter of the nodes. */
function weighted(points: Four, s: number): Point {
  const weights = [-s * (1 - s) ** 2, 2 - s * s * (5 - 3 * s), s * (1 + s * (4 - 3 * s)), -s * s * (1 - s)];
  const sum = (axis: Axis): Signal =>
    points.map((each, i) => mul(each[axis], weights[i]! / 2)).reduce((total, term) => add(total, term));
  return point(sum('x'), sum('y'), sum('z'));
}

/** The place at `progress`, from 0 to 1, along the curve through at least two points. */
export function alongSpline(points: readonly Point[], closed: boolean, progress: Signal): Point {
  const count = closed ? points.length : points.length - 1;
  const neighbours = [-1, 0, 1, 2].map((offset) =>
    Array.from({ length: count }, (_, i) =>
      closed ? points.at((i + offset) % count)! : points[Math.min(Math.max(i + offset, 0), count)]!,
    ),
  );
  const curve = (parameter: Signal): Point => {
    const index = min(floor(mul(parameter, count)), count - 1);
    return between(neighbours.map((all) => pickShape(all, index)) as Four, sub(mul(parameter, count), index));
  };
  return alongCurve(curve, progress, {
    pieces(usual, fixed) {
      const wanted =
        usual *
        Math.min(Math.max(count * DETAIL.each, DETAIL.least), fixed ? DETAIL.mostIfFixed : DETAIL.most);
      // The speed has a corner at each point, so it is best if no piece lies across one.
      return count > wanted ? wanted : count * Math.ceil(wanted / count);
    },
    placeAt(parameter) {
      const index = Math.min(Math.floor(parameter * count), count - 1);
      return weighted(neighbours.map((all) => all[index]!) as Four, parameter * count - index);
    },
  });
}
