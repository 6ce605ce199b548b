// A trail that has been measured, so that it can be laid against one of another frame.
import { isClosed, reversed, type Trail } from '../drawing/trails';
import { distance, TOUCHING } from '../drawing/wire';

/** Where the beam begins a trail. */
export interface Entry {
  /** Of the way along it. It counts only if the trail is closed. */
  readonly share: number;
  readonly backward: boolean;
}

export const AS_IT_IS: Entry = { share: 0, backward: false };

/** The places at which two strokes are compared: if both are plain, and if not. */
const [FEW, MANY] = [12, 48];
const REFINEMENTS = 4;

export class Stroke {
  readonly closed: boolean;
  readonly length: number;
  /** The mean of all its places. */
  readonly centre = [0, 0, 0];
  /** The length up to each stop. */
  private readonly gone = [0];

  constructor(
    readonly points: Float64Array,
    readonly trail: Trail,
    readonly entry = AS_IT_IS,
  ) {
    const { stops } = trail;
    const { gone, centre } = this;
    for (let i = 1; i < stops.length; i++) {
      const span = distance(points, stops[i - 1]!, stops[i]!);
      gone.push(gone[i - 1]! + span);
      for (let axis = 0; axis < 3; axis++)
        centre[axis]! += span * (points[3 * stops[i - 1]! + axis]! + points[3 * stops[i]! + axis]!);
    }
    this.closed = isClosed(trail);
    this.length = gone.at(-1)!;
    for (let axis = 0; axis < 3; axis++) centre[axis]! /= 2 * this.length || 1;
  }

  /** The x, y and z of the middles of `count` equal parts, in the order that the beam meets them. */
  sample(count: number, { share, backward } = this.entry): number[] {
    const places: number[] = [];
    for (let i = 0; i < count; i++) {
      const along = share + (backward ? count - i - 0.5 : i + 0.5) / count;
      this.addPlace(places, along - Math.floor(along));
    }
    return places;
  }

  /** Where the beam begins it. */
  get start(): number[] {
    const place: number[] = [];
    this.addPlace(place, this.closed ? this.entry.share : Number(this.entry.backward));
    return place;
  }

  /** The share of the way along it of the stop that is nearest to a place. */
  shareNearest([x, y, z]: readonly number[]): number {
    const { points, trail, gone, length } = this;
    let [best, least] = [0, Infinity];
    for (let i = 0; i < trail.stops.length - 1; i++) {
      const at = 3 * trail.stops[i]!;
      const away = (points[at]! - x!) ** 2 + (points[at + 1]! - y!) ** 2 + (points[at + 2]! - z!) ** 2;
      if (away < least) [best, least] = [i, away];
    }
    return gone[best]! / length;
  }

  /** The entry with which the beam's place at each moment is nearest, by least squares, to its place on another stroke. */
  entryLike(other: Stroke): Entry {
    const count = Math.max(this.gone.length, other.gone.length) > MANY ? MANY : FEW;
    const wanted = other.sample(count);
    const moved = (value: number, i: number): number => value + this.centre[i % 3]! - other.centre[i % 3]!;
    for (let i = 0; i < wanted.length; i++) wanted[i] = moved(wanted[i]!, i);
    let [best, least] = [AS_IT_IS, Infinity];
    const consider = (entry: Entry, cost = squaredGap(this.sample(count, entry), wanted)): boolean => {
      if (!(cost < least)) return false;
      [best, least] = [entry, cost];
      return true;
    };
    if (!this.closed) {
      for (const backward of [false, true]) consider({ share: 0, backward });
      return best;
    }

    // A long and winding loop is far from itself at any turn but the right one, so two likely turns are tried first.
    consider(other.entry);
    const nearest = this.shareNearest(other.start.map(moved));
    for (const backward of [false, true]) {
      consider({ share: nearest, backward });
      const places = this.sample(count, { share: 0, backward });
      for (let turn = 0; turn < count; turn++) {
        const share = ((backward ? count - turn : turn) % count) / count;
        consider({ share, backward }, squaredGap(places, wanted, 3 * turn, least));
      }
    }
    for (let i = 0; i < REFINEMENTS && least > TOUCHING ** 2; i++)
      if (!consider(this.refined(best, wanted))) break;
    return best;
  }

  /** The trail as the beam walks it. If that begins between two stops, `addPoint` is given the place and names it. */
  walked(addPoint: (place: readonly number[]) => number): Trail {
    const { share, backward } = this.entry;
    let { trail } = this;
    if (this.closed && share > 0) {
      const { stops, colours } = trail;
      const next = this.stopAfter(share * this.length);
      const start = addPoint(this.start);
      trail = {
        stops: [start].concat(stops.slice(next), stops.slice(1, next), start),
        colours: [colours[0]!].concat(colours.slice(next), colours.slice(1, next + 1)),
      };
    }
    return backward ? reversed(trail) : trail;
  }

  /** One step of Gauss and Newton's method. */
  private refined({ share, backward }: Entry, wanted: readonly number[]): Entry {
    const [count, nudge] = [wanted.length / 3, 1e-6];
    const here = this.sample(count, { share, backward });
    const there = this.sample(count, { share: share + nudge, backward });
    let [pull, stiffness] = [0, 0];
    for (let i = 0; i < here.length; i++) {
      const slope = (there[i]! - here[i]!) / nudge;
      pull += slope * (wanted[i]! - here[i]!);
      stiffness += slope * slope;
    }
    const next = share + (pull / stiffness || 0);
    return { share: next - Math.floor(next), backward };
  }

  private stopAfter(length: number): number {
    let low = 1;
    for (let high = this.gone.length - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (this.gone[middle]! > length) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  private addPlace(places: number[], share: number): void {
    const { points, trail, gone } = this;
    const next = this.stopAfter(share * this.length);
    const part = (share * this.length - gone[next - 1]!) / (gone[next]! - gone[next - 1]! || 1);
    const from = 3 * trail.stops[next - 1]!;
    const to = 3 * trail.stops[next]!;
    for (let axis = 0; axis < 3; axis++)
      places.push(points[from + axis]! + part * (points[to + axis]! - points[from + axis]!));
  }
}

/** The sum of the squares of the differences, with the first list turned round by `turn`. It stops at `enough`. */
function squaredGap(
  first: readonly number[],
  second: readonly number[],
  turn = 0,
  enough = Infinity,
): number {
  let sum = 0;
  for (let i = 0; i < first.length && sum < enough; i++)
    sum += (first[(i + turn) % first.length]! - second[i]!) ** 2;
  return sum;
}
