// Stores routes as tables of positions at even steps, so that a sample costs the same however many segments there are.
import { add, floor, fract, lerp, less, min, mul, unchanged } from '../../graph/arithmetic';
import { spend } from '../../graph/counters';
import { travels } from '../../graph/cycle';
import { table } from '../../graph/fold';
import { type Point, point } from '../../graph/point';
import type { Signal } from '../../graph/signal';
import { litWhere, unwrapped } from '../kernels/jumps';
import { amongStrokes, END, type Timing } from '../kernels/travel';
import type { Draft } from './drafts';
import { inOrder, isClosed, lengthOf, reversed, type Trail } from './trails';
import { distance, WHITE } from './wire';

/** One cycle of a drawing. The beam goes from each entry to the next in equal times, and the last is the first again. */
export interface RouteTable {
  /** x, y and z. */
  readonly places: readonly number[][];
  /** For the step from each entry: its trail, counted from 1, or 0 for a jump. */
  readonly trails: readonly number[];
  readonly colours: readonly number[];
  readonly length: number;
}

/** The beam is lit only between two samples in the same stroke, so even a dot gets the time of this many samples. */
export const LEAST_SAMPLES = 2.2;

export function thereAndBack(trail: Trail): Trail {
  const back = reversed(trail);
  return {
    stops: trail.stops.concat(back.stops.slice(1)),
    colours: trail.colours.concat(back.colours.slice(1)),
  };
}

/** `stepsFor` gives the number of steps for a route of some length. `samples` is how many a cycle is expected to have. */
export function routeTableOf(
  draft: Draft,
  stepsFor: (length: number) => number,
  samples: number,
): RouteTable {
  const { points } = draft;
  const ordered = inOrder(points, draft.trails);
  const route = ordered.length === 1 && !isClosed(ordered[0]!) ? ordered.map(thereAndBack) : ordered;
  const lengths = route.map((trail) => lengthOf(points, trail));
  const length = lengths.reduce((sum, each) => sum + each);
  const wanted = stepsFor(length);
  const [places, trails, colours] = [[[], [], []] as number[][], [] as number[], [] as number[]];
  const enter = (from: number, to: number, share: number, trail: number, colour: number): void => {
    for (let axis = 0; axis < 3; axis++)
      places[axis]!.push(points[3 * from + axis]! * (1 - share) + points[3 * to + axis]! * share);
    trails.push(trail);
    colours.push(colour);
  };

  route.forEach(({ stops, colours: painted }, which) => {
    const steps = Math.ceil(wanted * Math.max(lengths[which]! / length || 0, LEAST_SAMPLES / samples));
    let [next, behind, span] = [0, 0, 0];
    for (let step = 0; step < steps; step++) {
      const gone = (step * lengths[which]!) / steps;
      while (next < stops.length - 1 && behind + span <= gone) {
        behind += span;
        span = distance(points, stops[next]!, stops[++next]!);
      }
      enter(stops[next - 1]!, stops[next]!, (gone - behind) / span || 0, which + 1, painted[next]!);
    }
    if (route.length > 1) enter(stops.at(-1)!, stops.at(-1)!, 0, 0, WHITE);
  });
  enter(route[0]!.stops[0]!, route[0]!.stops[0]!, 0, trails.at(-1)!, colours.at(-1)!);
  return { places, trails, colours, length };
}

/** What is in a drawing's tables besides x and y. */
export interface TableContents {
  readonly solid: boolean;
  readonly coloured: boolean;
}

/** This many entries count as one step of the compiler's budget, which bounds the memory that a patch's drawings take. */
export const ENTRIES_A_STEP = 32;

/** Where the strokes of some route tables begin. */
interface StrokeIndex {
  /** For each table, its number of strokes, and where its marks begin. */
  readonly counts: readonly number[];
  readonly firsts: readonly number[];
  /** The steps of a table that draw, up to each of its strokes and then in all. */
  readonly marks: Float32Array;
}

/** Several route tables stored end to end. A signal chooses which one is read. */
export class RouteTables {
  private readonly starts = [0];
  private readonly steps: readonly number[];
  private readonly places: readonly Float32Array[];
  private readonly trails: Float32Array;
  private readonly lights: readonly Float32Array[];
  /** For each table, whether it has no jump. */
  private readonly unbroken: readonly number[];
  private strokes: StrokeIndex | undefined;

  constructor(routeTables: readonly RouteTable[], { solid, coloured }: TableContents) {
    for (const { trails } of routeTables) this.starts.push(this.starts.at(-1)! + trails.length);
    this.steps = routeTables.map(({ trails }) => trails.length - 1);
    this.unbroken = routeTables.map(({ trails }) => Number(trails.at(-1) !== 0));
    const column = (of: (routeTable: RouteTable, start: number) => readonly number[]): Float32Array => {
      const values = new Float32Array(this.starts.at(-1)!);
      routeTables.forEach((routeTable, i) => values.set(of(routeTable, this.starts[i]!), this.starts[i]));
      return values;
    };
    this.places = (solid ? [0, 1, 2] : [0, 1]).map((axis) => column(({ places }) => places[axis]!));
    // No two tables share a trail's number, so a change of table is blanked too.
    this.trails = column(({ trails }, start) => trails.map((trail) => trail && trail + start));
    this.lights = (coloured ? [16, 8, 0] : []).map((shift) =>
      column(({ colours }) => colours.map((colour) => linear(((colour >> shift) & 0xff) / 0xff))),
    );
  }

  read(routeTable: Signal, cycle: Timing): Point {
    const { position } = cycle;
    spend((this.trails.length * (this.places.length + 1 + this.lights.length)) / ENTRIES_A_STEP);
    const gone =
      travels && this.unbroken.includes(0)
        ? this.travelled(routeTable, cycle)
        : mul(position, table(this.steps, routeTable));
    const entry = add(table(this.starts, routeTable), floor(gone));
    const [x, y, z] = this.places.map((place) =>
      lerp(table(place, entry), table(place, add(entry, 1)), fract(gone)),
    );
    const [r, g, b] = this.lights.map((light) => table(light, entry));
    const shape = { ...point(x!, y!, z), ...(r && { r, g: g!, b: b!, coloured: true }) };
    const trail = table(this.trails, entry);
    // At a high pitch, two consecutive samples may be in the same trail although the beam has been round all the others between them.
    const around = less(0, add(table(this.unbroken, routeTable), unwrapped(position)));
    return litWhere(shape, mul(mul(less(0, trail), unchanged(trail)), around));
  }

  /** The steps gone, if each jump takes the time of a travel. A jump is one step, which is crossed with an ease. */
  private travelled(routeTable: Signal, cycle: Timing): Signal {
    const { counts, firsts, marks } = (this.strokes ??= this.findStrokes());
    const startOf = (stroke: Signal): Signal => table(marks, add(table(firsts, routeTable), stroke));
    const count = table(counts, routeTable);
    const { index, along, amount } = amongStrokes({ count, most: Math.max(...counts), startOf }, cycle);
    return add(add(startOf(index), index), add(along, min(amount, END)));
  }

  private findStrokes(): StrokeIndex {
    const [counts, firsts, marks] = [[], [], []] as [number[], number[], number[]];
    this.steps.forEach((steps, which) => {
      const first = marks.push(0) - 1;
      let drawn = 0;
      for (const trail of this.trails.subarray(this.starts[which], this.starts[which]! + steps)) {
        if (trail === 0) marks.push(drawn);
        else drawn++;
      }
      if (this.unbroken[which]) marks.push(drawn);
      firsts.push(first);
      counts.push(marks.length - first - 1);
    });
    return { counts, firsts, marks: Float32Array.from(marks) };
  }
}

/** Converts an sRGB value to linear light. */
export const linear = (value: number): number =>
  value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
