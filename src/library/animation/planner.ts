// Plans the routes of one frame after another, each like the one before.
import { type Draft, draft, FINE, thinnedTrails } from '../drawing/drafts';
import type { TableContents } from '../drawing/route-tables';
import { inOrder, type Trail, trailsOf } from '../drawing/trails';
import { degreesOf, merged, TOUCHING, WHITE, type Wire } from '../drawing/wire';
import { isDrawn, levelsOf } from './frame-levels';
import { frameTable } from './frame-tables';
import { trailsLike } from './junctions';
import { Stroke } from './stroke';
import { orderedLike, type Placed } from './succession';

export interface PlanOptions extends TableContents {
  /** The accuracy of the frames' curves. */
  readonly tolerance?: number | undefined;
  /** Whether each wire's edges are in the order that they are to be drawn, as a laser's are. */
  readonly routed?: boolean | undefined;
}

export interface PlannedFrame {
  /** What a clip or a stream holds. */
  readonly data: Uint16Array;
  /** The whole route, with its trails in order. */
  readonly route: Draft;
}

/** What is remembered of the last frame that had anything in it. */
interface Last {
  readonly wire: Wire;
  /** Before and after they were simplified and ordered. */
  readonly trails: readonly Trail[];
  readonly placed: readonly Placed[];
}

const areEqual = (first?: Uint32Array, second?: Uint32Array): boolean =>
  first && second
    ? first.length === second.length && first.every((value, i) => value === second[i])
    : first === second;

/** Each run of edges that follow on from one another. */
function runsOf({ edges, colours }: Wire): Trail[] {
  const runs: { stops: number[]; colours: number[] }[] = [];
  for (let end = 0; end < edges.length; end += 2) {
    if (edges[end] !== edges[end - 1]) runs.push({ stops: [edges[end]!], colours: [WHITE] });
    runs.at(-1)!.stops.push(edges[end + 1]!);
    runs.at(-1)!.colours.push(colours?.[end / 2] ?? WHITE);
  }
  return runs;
}

/** It uses nothing of the compiler's, so it can run in any worker. */
export class FramePlanner {
  private last: Last | undefined;
  private rest: readonly number[] = [0, 0, 0];

  constructor(private readonly options: PlanOptions) {}

  /** The wire must be fitted, and its points finite. It may have no edges. */
  next(wire: Wire): PlannedFrame {
    const { routed, coloured, tolerance = FINE } = this.options;
    const painted = coloured ? wire : { ...wire, colours: undefined };
    const { points, trails } = routed
      ? { ...wire, trails: thinnedTrails(wire.points, runsOf(painted), degreesOf(wire), tolerance) }
      : this.follow(merged(painted, TOUCHING), tolerance);
    const route = draft({ points, trails, coloured, tolerance });
    const first = trails[0]?.stops[0];
    if (first !== undefined) this.rest = [...points.subarray(3 * first, 3 * first + 3)];
    return { data: frameTable(levelsOf(route), this.options, this.rest), route };
  }

  private follow(wire: Wire, tolerance: number): Pick<Draft, 'points' | 'trails'> {
    const { last } = this;
    const { points, edges, colours } = wire;
    const isSameWire = !!last && areEqual(edges, last.wire.edges) && areEqual(colours, last.wire.colours);
    const before = last?.placed.map(({ stroke }) => stroke);
    const trails = isSameWire ? last.trails : before ? trailsLike(wire, before) : this.firstTrails(wire);
    const strokes = thinnedTrails(points, trails, degreesOf(wire), tolerance).map(
      (trail, i) => new Stroke(points, isDrawn(trail) ? trail : dotOf(trails[i]!)),
    );
    if (strokes.length === 0) return { points, trails };

    const placed = last
      ? orderedLike(strokes, last.placed, isSameWire)
      : strokes.map((stroke, source) => ({ stroke, source }));
    this.last = { wire, trails, placed };
    const added: number[] = [];
    const walked = placed.map(({ stroke }) =>
      stroke.walked((place) => (points.length + added.push(...place)) / 3 - 1),
    );
    const all = new Float64Array(points.length + added.length);
    all.set(points);
    all.set(added, points.length);
    return { points: all, trails: walked };
  }

  private firstTrails(wire: Wire): Trail[] {
    return wire.edges.length > 0 ? inOrder(wire.points, trailsOf(wire)) : [];
  }
}

/** A loop that is too small to have a shape, as its first edge there and back. Unlike a point, that has a length. */
const dotOf = ({ stops, colours }: Trail): Trail => ({
  stops: [stops[0]!, stops[1]!, stops[0]!],
  colours: [WHITE, colours[1]!, colours[1]!],
});
