import { degreesOf, distance, WHITE, type Wire } from './wire';

/** A walk along edges of a wire. */
export interface Trail {
  readonly stops: readonly number[];
  /** The colour of the edge that leads to each stop. The first is unused. */
  readonly colours: readonly number[];
}

export const isClosed = ({ stops }: Trail): boolean => stops[0] === stops.at(-1);

export function lengthOf(points: Float64Array, { stops }: Trail): number {
  let length = 0;
  for (let i = 1; i < stops.length; i++) length += distance(points, stops[i - 1]!, stops[i]!);
  return length;
}

export const reversed = ({ stops, colours }: Trail): Trail => ({
  stops: stops.toReversed(),
  colours: [WHITE, ...colours.slice(1).reverse()],
});

/** The most edges that are compared at a junction, since the hub of a fan may have thousands. */
const CHOICES = 8;

/** Hands out each edge of a wire once. */
class Walker {
  /** How many edges each point has left. */
  readonly left: Uint32Array;
  /** From `first[point]` on, `ends` holds that point's unused edges, as indices into the wire's `edges`. */
  private readonly first: Uint32Array;
  private readonly ends: Uint32Array;
  private readonly places: Uint32Array;

  constructor(private readonly wire: Wire) {
    const { edges } = wire;
    this.left = degreesOf(wire);
    this.first = new Uint32Array(this.left.length);
    for (let i = 1; i < this.first.length; i++) this.first[i] = this.first[i - 1]! + this.left[i - 1]!;
    const next = this.first.slice();
    [this.ends, this.places] = [new Uint32Array(edges.length), new Uint32Array(edges.length)];
    for (let end = 0; end < edges.length; end++) this.ends[(this.places[end] = next[edges[end]!]!++)] = end;
  }

  /** Walks on from the last stop until no edge is left there. It prefers to go straight, because a sampled beam cuts every corner. */
  extend(stops: number[], colours: number[]): void {
    const { edges, colours: painted } = this.wire;
    for (let here = stops.at(-1)!; this.left[here]! > 0; here = stops.at(-1)!) {
      const end = this.straightest(stops.at(-2) ?? here, here);
      this.use(end);
      this.use(end ^ 1);
      stops.push(edges[end ^ 1]!);
      colours.push(painted?.[end >> 1] ?? WHITE);
    }
  }

  private straightest(before: number, here: number): number {
    const { points, edges } = this.wire;
    const first = this.first[here]!;
    const choices = Math.min(this.left[here]!, CHOICES);
    let best = this.ends[first]!;
    for (let i = 0, most = -Infinity; i < choices && choices > 1; i++) {
      const end = this.ends[first + i]!;
      const next = edges[end ^ 1]!;
      let ahead = 0;
      for (let axis = 0; axis < 3; axis++) {
        const middle = points[3 * here + axis]!;
        ahead += (middle - points[3 * before + axis]!) * (points[3 * next + axis]! - middle);
      }
      ahead /= distance(points, here, next);
      if (ahead <= most) continue;
      most = ahead;
      best = end;
    }
    return best;
  }

  private use(end: number): void {
    const point = this.wire.edges[end]!;
    const last = this.ends[this.first[point]! + --this.left[point]!]!;
    this.ends[(this.places[last] = this.places[end]!)] = last;
  }
}

/** The fewest trails that use every edge once: one for each pair of points of odd degree, and one for each connected part that has none. */
export function trailsOf(wire: Wire): Trail[] {
  const walker = new Walker(wire);
  const walkFrom = (start: number): { stops: number[]; colours: number[] } => {
    const trail = { stops: [start], colours: [WHITE] };
    walker.extend(trail.stops, trail.colours);
    return trail;
  };
  /** Hierholzer's method: going back along a trail, splice in each circuit that is left at a stop. */
  const completed = ({ stops, colours }: ReturnType<typeof walkFrom>): Trail => {
    const whole = { stops: [] as number[], colours: [] as number[] };
    while (stops.length > 0) {
      walker.extend(stops, colours);
      whole.stops.push(stops.pop()!);
      whole.colours.push(colours.pop()!);
    }
    return { stops: whole.stops.reverse(), colours: whole.colours.reverse() };
  };

  const open = [];
  for (let i = 0; i < walker.left.length; i++) if (walker.left[i]! % 2 === 1) open.push(walkFrom(i));
  const trails = open.map(completed);
  for (let i = 0; i < walker.left.length; i++) if (walker.left[i]! > 0) trails.push(completed(walkFrom(i)));
  return trails;
}

// Orders a drawing's trails: from the end of each, the beam jumps to the nearest one that has not been drawn.

/** A stop at which the beam may begin a trail. */
interface Entrance {
  readonly trail: number;
  readonly stop: number;
  readonly point: number;
}

/** A closed trail has at most this many entrances. An open trail has its two ends. */
const MAX_ENTRANCES = 16;

function entrancesOf(trail: Trail, index: number): Entrance[] {
  const last = trail.stops.length - 1;
  const count = Math.min(last, MAX_ENTRANCES);
  const stops = isClosed(trail)
    ? Array.from({ length: count }, (_, i) => Math.floor((i * last) / count))
    : [0, last];
  return stops.map((stop) => ({ trail: index, stop, point: trail.stops[stop]! }));
}

function entered(trail: Trail, stop: number): Trail {
  if (stop === 0) return trail;
  if (!isClosed(trail)) return reversed(trail);
  const turned = (items: readonly number[]): number[] => items.slice(stop).concat(items.slice(1, stop + 1));
  return { stops: turned(trail.stops), colours: turned(trail.colours) };
}

/** A k-d tree in an array: the middle item of each range splits the rest of that range, along the axis of its widest spread. */
class EntranceTree {
  private readonly axes: Uint8Array;
  /** Stored at the middle of each range: whether all its entrances belong to trails that have been drawn. */
  private readonly exhausted: Uint8Array;

  constructor(
    private readonly points: Float64Array,
    private readonly entrances: Entrance[],
    private readonly done: Uint8Array,
  ) {
    [this.axes, this.exhausted] = [new Uint8Array(entrances.length), new Uint8Array(entrances.length)];
    this.split(0, entrances.length);
  }

  nearest(point: number): Entrance | undefined {
    const { points, entrances, exhausted } = this;
    let best: Entrance | undefined;
    let least = Infinity;
    /** Returns whether the range is known to have no entrance left. */
    const search = (from: number, to: number, gap: number): boolean => {
      const middle = (from + to) >> 1;
      if (from === to || exhausted[middle]) return true;
      if (gap >= least) return false;
      const entrance = entrances[middle]!;
      const drawn = this.done[entrance.trail] === 1;
      const away = drawn ? Infinity : distance(points, point, entrance.point);
      if (away < least) [best, least] = [entrance, away];
      const axis = this.axes[middle]!;
      const past = points[3 * point + axis]! - points[3 * entrance.point + axis]!;
      const near = past < 0 ? search(from, middle, gap) : search(middle + 1, to, gap);
      const far = past < 0 ? search(middle + 1, to, -past) : search(from, middle, past);
      exhausted[middle] = Number(drawn && near && far);
      return drawn && near && far;
    };
    search(0, entrances.length, 0);
    return best;
  }

  private split(from: number, to: number): void {
    if (to - from < 2) return;
    const range = this.entrances.slice(from, to);
    const along = ({ point }: Entrance, axis: number): number => this.points[3 * point + axis]!;
    const spreads = [0, 1, 2].map(
      (axis) =>
        range.reduce((most, entrance) => Math.max(most, along(entrance, axis)), -Infinity) -
        range.reduce((least, entrance) => Math.min(least, along(entrance, axis)), Infinity),
    );
    const [middle, axis] = [(from + to) >> 1, spreads.indexOf(Math.max(...spreads))];
    this.axes[middle] = axis;
    range
      .sort((p, q) => along(p, axis) - along(q, axis))
      .forEach((entrance, i) => (this.entrances[from + i] = entrance));
    this.split(from, middle);
    this.split(middle + 1, to);
  }
}

/** Begins at the left, so that `trace` writes text in reading order. */
export function inOrder(points: Float64Array, trails: readonly Trail[]): Trail[] {
  const [all, done] = [trails.flatMap(entrancesOf), new Uint8Array(trails.length)];
  const entrances = new EntranceTree(points, all, done);
  const ordered: Trail[] = [];
  let entrance: Entrance | undefined = all.reduce((p, q) =>
    points[3 * q.point]! < points[3 * p.point]! ? q : p,
  );
  while (entrance) {
    done[entrance.trail] = 1;
    const trail = entered(trails[entrance.trail]!, entrance.stop);
    ordered.push(trail);
    entrance = entrances.nearest(trail.stops.at(-1)!);
  }
  return ordered;
}
