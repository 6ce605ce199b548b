// What goes by the distance along a path: motion, and dashes.
import { Pen } from '../../../library/drawing/pen';
import type { Polyline } from '../../../library/drawing/wire';
import { drawPath } from '../path';
import { lastAtOrBefore } from './track';

/** The distance of each of a stroke's points from its first. */
function distancesAlong(stroke: Polyline): number[] {
  const distances = [0];
  for (let i = 2; i < stroke.length; i += 2)
    distances.push(
      distances.at(-1)! + Math.hypot(stroke[i]! - stroke[i - 2]!, stroke[i + 1]! - stroke[i - 1]!),
    );
  return distances;
}

/** A place on a path, and the direction there in radians. */
export type Bearing = readonly [x: number, y: number, angle: number];

/** Two chords are taken for parts of one curve if they turn by less than this, in radians, and one is less than this share of the stroke. */
const [GENTLE, SHORT] = [0.5, 0.06];

/** A stroke that can be cut, or followed, by distance. */
class MeasuredStroke {
  readonly length: number;
  private readonly distances: readonly number[];

  constructor(private readonly points: Polyline) {
    this.distances = distancesAlong(points);
    this.length = this.distances.at(-1)!;
  }

  at(distance: number): Bearing {
    const i = this.chordAt(distance);
    const [x = 0, y = 0, toX = 0, toY = 0] = this.points.slice(2 * i, 2 * i + 4);
    const share = (distance - this.distances[i]!) / (this.distances[i + 1]! - this.distances[i]! || Infinity);
    return [x + (toX - x) * share, y + (toY - y) * share, Math.atan2(toY - y, toX - x)];
  }

  /** As `at`, but the direction turns smoothly from one chord of a curve to the next. */
  onCurveAt(distance: number): Bearing {
    const [[x, y, angle], i, { distances }] = [this.at(distance), this.chordAt(distance), this];
    const corner = distance - distances[i]! < distances[i + 1]! - distance ? i : i + 1;
    const [before = NaN, middle = 0, after = NaN] = [
      distances[corner - 1],
      distances[corner],
      distances[corner + 1],
    ];
    const reach = Math.min(middle - before, after - middle) / 2;
    if (!(reach > 0 && reach < (SHORT * this.length) / 2)) return [x, y, angle];
    const apart = this.at(middle + (corner === i ? -reach : reach))[2] - angle;
    const turn = Math.atan2(Math.sin(apart), Math.cos(apart));
    const nearness = Math.max(1 - Math.abs(distance - middle) / reach, 0);
    return [x, y, angle + (Math.abs(turn) < GENTLE ? (nearness * turn) / 2 : 0)];
  }

  cut(from: number, to: number): Polyline {
    const inner = this.points.slice(2 * this.chordAt(from) + 2, 2 * this.chordAt(to) + 2);
    return [...this.at(from).slice(0, 2), ...inner, ...this.at(to).slice(0, 2)];
  }

  /** A path may end with a chord that is all but nothing, whose direction is an accident of rounding. */
  private chordAt(distance: number): number {
    const found = lastAtOrBefore(this.distances, Math.min(distance, this.length * (1 - 1e-9)));
    return Math.min(Math.max(found, 0), this.distances.length - 2);
  }
}

/** A path that something moves along. It leaps from each part to the next. */
export class MotionPath {
  readonly length: number;
  readonly closed: boolean;
  private readonly strokes: readonly MeasuredStroke[];
  private readonly starts = [0];

  /** `onPoint` may throw, to stop one that is too large. */
  constructor(data: string, onPoint: () => void) {
    const pen = new Pen(onPoint);
    drawPath(pen, data);
    const { strokes, x, y } = pen;
    this.strokes = (strokes.length > 0 ? strokes : [[x, y, x, y]]).map((each) => new MeasuredStroke(each));
    for (const { length } of this.strokes) this.starts.push(this.starts.at(-1)! + length);
    this.length = this.starts.pop()!;
    this.closed = /z$/i.test(data.trimEnd());
  }

  at(distance: number): Bearing {
    const within = Math.min(Math.max(distance, 0), this.length);
    const i = Math.max(lastAtOrBefore(this.starts, within), 0);
    return this.strokes[i]!.onCurveAt(within - this.starts[i]!);
  }
}

export interface DashPattern {
  /** A dash, a gap, a dash and so on. */
  readonly lengths: readonly number[];
  readonly offset: number;
  /** What the file says that the whole path measures, if it does. */
  readonly pathLength: number;
  /** How long a dash of no length is drawn. It shows if it has caps. */
  readonly dot: number;
}

/** A pattern that repeats more often than this along a path is drawn as a whole line. */
const MAX_REPEATS = 1000;
/** A piece that is less than this share of its path comes of rounding. A beam would show it as a dot. */
const SLIVER = 1e-9;

/** The pattern begins again with each stroke. Nothing, if it leaves the line whole. */
export function dashed(
  strokes: readonly Polyline[],
  { lengths, offset, pathLength, dot }: DashPattern,
  onPiece: () => void,
): { dashes: Polyline[]; gaps: Polyline[] } | undefined {
  const measured = strokes.map((stroke) => new MeasuredStroke(stroke));
  const whole = measured.reduce((sum, { length }) => sum + length, 0);
  const scale = pathLength > 0 ? whole / pathLength : 1;
  const pattern = (lengths.length % 2 ? [...lengths, ...lengths] : lengths).map((each) =>
    Math.max(each * scale, 0),
  );
  const period = pattern.reduce((sum, each) => sum + each, 0);
  const phase = (((offset * scale) % period) + period) % period;
  if (!(period * MAX_REPEATS > whole) || Number.isNaN(phase)) return undefined;
  const [dashes, gaps] = [[] as Polyline[], [] as Polyline[]];
  for (const stroke of measured) {
    for (let [i, start] = [0, -phase]; start < stroke.length; i = (i + 1) % pattern.length) {
      onPiece();
      const size = pattern[i]! || (i % 2 ? 0 : dot);
      const [from, to] = [Math.max(start, 0), Math.min(start + size, stroke.length)];
      if (to - from > SLIVER * whole) (i % 2 ? gaps : dashes).push(stroke.cut(from, to));
      start += pattern[i]!;
    }
  }
  return { dashes, gaps };
}
