// A mesh that is simplified afresh gets other lines in every frame. So while only its points move, its levels move with them.
import type { Draft } from '../drawing/drafts';
import { isClosed } from '../drawing/trails';
import { distance } from '../drawing/wire';
import { type Level, levelsOf, movedLevel } from './frame-levels';
import type { Placed } from './succession';

/** Levels are made again once an edge has grown by this factor, or a loop's start has slid by this share of it. */
const [MAX_GROWTH, MAX_SLIDE] = [3, 0.02];

export class KeptLevels {
  readonly levels: readonly Level[];

  /** `placed` are the strokes that `route` walks. */
  constructor(
    private readonly route: Draft,
    private readonly placed: readonly Placed[],
  ) {
    this.levels = levelsOf(route);
  }

  /** The levels of a later frame, if it has the same strokes through the same points. */
  movedTo(route: Draft, placed: readonly Placed[]): Level[] | undefined {
    if (this.levels[0] === this.route || !this.suits(placed)) return undefined;
    const { points: now } = placed[0]!.stroke;
    const points = new Float64Array(this.route.points.length);
    points.set(now);
    // A loop's start may lie between two of the wire's points. It goes with the next.
    for (const trail of this.route.trails.filter(isClosed)) {
      const [start, next] = trail.stops as [number, number];
      if (3 * start >= now.length) points.set(now.subarray(3 * next, 3 * next + 3), 3 * start);
    }
    const moved = new Map<Level, Level>([[this.route, route]]);
    for (const level of this.levels) if (!moved.has(level)) moved.set(level, movedLevel(level, points));
    return this.levels.map((level) => moved.get(level)!);
  }

  private suits(placed: readonly Placed[]): boolean {
    if (placed.length !== this.placed.length) return false;
    return placed.every(({ stroke: { points, trail, entry } }, index) => {
      const old = this.placed[index]!.stroke;
      const { stops, colours } = trail;
      const slide = entry.share - old.entry.share;
      const hasGrown = (i: number): boolean =>
        distance(points, stops[i - 1]!, stops[i]!) >
        MAX_GROWTH * distance(old.points, stops[i - 1]!, stops[i]!) + this.route.tolerance;
      return (
        points.length === old.points.length &&
        stops.length === old.trail.stops.length &&
        entry.backward === old.entry.backward &&
        Math.abs(slide - Math.round(slide)) <= MAX_SLIDE &&
        stops.every(
          (stop, i) =>
            stop === old.trail.stops[i] && colours[i] === old.trail.colours[i] && (i === 0 || !hasGrown(i)),
        )
      );
    });
  }
}
