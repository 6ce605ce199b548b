// One route for all the frames of a model. It is a list of the model's points at each level of detail, so it keeps its start and
// its direction however they move. Its tables say only how far along that list the beam is.
import { abs, add, equal, floor, fract, lerp, less, select, sub } from '../../graph/arithmetic';
import type { Cycle } from '../../graph/cycle';
import { table } from '../../graph/fold';
import { type Point, point } from '../../graph/point';
import type { FrameClip, Signal } from '../../graph/signal';
import { clipOf, onceACycle, stored } from '../animation/playhead';
import type { Context } from '../builtin';
import { LruCache } from '../drawing/cache';
import { follow } from '../drawing/follow';
import { type Levels, levelFor, sizesOf } from '../drawing/route';
import { LEAST_SAMPLES, type RouteTable, RouteTables } from '../drawing/route-tables';
import { inOrder, isClosed, type Trail, trailsOf } from '../drawing/trails';
import { degreesOf, WHITE } from '../drawing/wire';
import { litWhere } from '../kernels/jumps';
import { collapsed, distinctEdges, type Edges, spanOf } from './collapse';
import { blendedFrameAt, GRAIN, placeIn, type Posed } from './posed';

interface Level {
  /** The points of each stroke, in the order that they are drawn. */
  readonly strokes: readonly (readonly number[])[];
  /** How far its lines may be from the model's. */
  readonly slack: number;
}

/** The pose changes as a cycle ends, which takes a jump. A lone stroke has none, so it is drawn as two. */
function strokesOf(trails: readonly Trail[]): (readonly number[])[] {
  if (trails.length > 1) return trails.map(({ stops }) => stops);
  const { stops } = trails[0]!;
  const half = stops.length >> 1;
  return isClosed(trails[0]!) ? [stops.slice(0, half + 1), stops.slice(half)] : [stops, stops.toReversed()];
}

/** A sample for each segment, and two for each jump. */
const detailOf = (strokes: Level['strokes']): number =>
  strokes.reduce((sum, { length }) => sum + length + 1, 0);

export class PosedRoute {
  readonly kind = { solid: false, coloured: false };
  /** The samples that a cycle needs to show all of it. */
  readonly detail: number = 0;
  /** By level. Those that are finer than any cycle can show are missing. */
  private readonly planned: (Level | undefined)[] = [];
  /** A frame for each level: the points of its strokes, and then the first again. */
  private readonly stops: FrameClip | undefined;
  private readonly ranges = new LruCache<Levels>(4);

  constructor(
    readonly posed: Posed,
    pairs: Uint32Array,
  ) {
    const edges = distinctEdges(posed.poses, pairs);
    if (edges.ends.length === 0) return;
    this.detail = detailOf(strokesOf(this.trailsAlong(edges)));
    this.plan(edges);
    this.stops = clipOf(
      Array.from(this.planned, (level) =>
        Float32Array.from(level ? [...level.strokes.flat(), level.strokes[0]![0]!] : [0]),
      ),
    );
  }

  levelFor(samples: number): number {
    return levelFor(this.detail, samples);
  }

  /** In its tables, x counts the stops that have been passed, and y is the level. */
  levels(first: number, last: number): Levels {
    return this.ranges.get(`${first} ${last}`, () => {
      const levels = Array.from({ length: last - first + 1 }, (_, i) => first + i);
      return {
        routeTables: new RouteTables(
          levels.map((level) => this.tableOf(level)),
          this.kind,
        ),
        slack: levels.map((level) => this.planned[level]!.slack),
      };
    });
  }

  /** The shape at a time in seconds, the frame that it shows, and how far its lines may be from the model's. */
  draw(time: Signal, cycle: Cycle, context: Context): { shape: Point; frame: Signal; slack: Signal } {
    const { x: passed, y, lit } = follow(this, cycle, context);
    const [stop, level] = [floor(passed), floor(y)];
    const ofLevel = (value: (level: Level) => number): Signal =>
      table(
        Array.from(this.planned, (each) => (each ? value(each) : 0)),
        level,
      );
    // A travel to the start of the route aims at the pose that it will find there, which is not held yet.
    const coming = blendedFrameAt(this.posed, time);
    const frame = select(less(0, cycle.position), onceACycle('pose', coming, cycle.position), coming);
    const lastStop = ofLevel(({ strokes }) => detailOf(strokes) - strokes.length - 1);
    const from = placeIn(this.posed, frame, stored(this.stops!, level, stop));
    const to = placeIn(
      this.posed,
      select(equal(stop, lastStop), coming, frame),
      stored(this.stops!, level, add(stop, 1)),
    );
    const [across, up, near] = from.map((each, axis) => lerp(each, to[axis]!, fract(passed)));
    // A part with a scale of 0 would be a bright dot.
    const length = from.map((each, axis) => abs(sub(to[axis]!, each))).reduce((sum, each) => add(sum, each));
    return {
      shape: litWhere({ ...point(across!, up!, near), lit }, less(GRAIN / 2, length)),
      frame,
      slack: ofLevel(({ slack }) => slack),
    };
  }

  private trailsAlong({ ends }: Edges): Trail[] {
    return trailsOf({ points: this.posed.mesh.points, edges: ends });
  }

  private plan(whole: Edges): void {
    const { poses, mesh } = this.posed;
    let [edges, slack] = [whole, 0];
    const fits = (samples: number): boolean => {
      // There is a stroke for each two points of odd degree. Counting them spares most of the searches for trails.
      const odd = degreesOf({ points: mesh.points, edges: edges.ends }).reduce((sum, n) => sum + (n % 2), 0);
      return edges.spans.length + odd <= samples && detailOf(strokesOf(this.trailsAlong(edges))) <= samples;
    };
    for (let level = this.levelFor(Infinity); level <= this.levelFor(0); level++) {
      while (!fits(sizesOf(this.detail, level).samples)) {
        const simpler = collapsed(poses, edges);
        if (simpler.ends.length === 0) break;
        [edges, slack] = [simpler, Math.max(slack, simpler.moved)];
      }
      this.planned[level] = { strokes: strokesOf(inOrder(mesh.points, this.trailsAlong(edges))), slack };
    }
  }

  /** Each edge gets time by its greatest length. */
  private tableOf(level: number): RouteTable {
    const { strokes } = this.planned[level]!;
    const spans = strokes.map((stops) =>
      stops.slice(1).map((to, i) => spanOf(this.posed.poses, stops[i]!, to)),
    );
    const lengths = spans.map((each) => each.reduce((sum, span) => sum + span));
    const length = lengths.reduce((sum, each) => sum + each);
    const { expected, stepsFor } = sizesOf(this.detail, level);
    const [passed, trails] = [[] as number[], [] as number[]];
    let first = 0;
    spans.forEach((own, which) => {
      const share = Math.max(lengths[which]! / length || 0, LEAST_SAMPLES / expected);
      const steps = Math.ceil(stepsFor(length) * share);
      let [edge, behind] = [0, 0];
      for (let step = 0; step < steps; step++) {
        const gone = (step * lengths[which]!) / steps;
        while (edge < own.length - 1 && behind + own[edge]! <= gone) behind += own[edge++]!;
        passed.push(first + edge + ((gone - behind) / own[edge]! || 0));
        trails.push(which + 1);
      }
      first += own.length + 1;
      passed.push(first - 1);
      trails.push(0);
    });
    passed.push(first);
    trails.push(0);
    return { places: [passed, passed.map(() => level)], trails, colours: trails.map(() => WHITE), length };
  }
}
