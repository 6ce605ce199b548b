// Orders a frame's strokes, and chooses where each begins, so that the route is like that of the frame before.
// A stroke that is still there takes its old turn. Any other, which is new or has split or merged, goes by what was drawn near it.
import { Nearest } from './nearest';
import { type Entry, Stroke } from './stroke';

/** A stroke of a route, and its index in the list that it came from. */
export interface Placed {
  readonly stroke: Stroke;
  readonly source: number;
}

/** For each stroke, the index of the one that it was in the last route, or -1. */
interface Pairing {
  readonly olds: Int32Array;
  /** How far the strokes are from those, weighted by length. */
  readonly cost: number;
}

/** A stroke is known by its centre, its spread along x and y, and its length. */
const TRAITS = 6;
/** A stroke whose length has changed by a larger factor is not taken to be the same one. */
const MAX_GROWTH = 1.4;
/** Strokes that lose their nearest match to another try again, this many times in all. */
const ROUNDS = 3;
/** What a stroke that has no match counts as, in distance. */
const UNMATCHED = 0.5;
/** The places on a stroke that are looked at. */
const PLACES = 8;
/** The places on the last route that a stroke with no match is compared with, besides two for each stroke. */
const GUIDE_PLACES = 512;

function traitsOf(strokes: readonly Stroke[]): Float64Array {
  const traits = new Float64Array(TRAITS * strokes.length);
  strokes.forEach(({ centre, length, points, trail }, i) => {
    traits.set(centre, TRAITS * i);
    for (let axis = 0; axis < 2; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (const stop of trail.stops) {
        low = Math.min(low, points[3 * stop + axis]!);
        high = Math.max(high, points[3 * stop + axis]!);
      }
      traits[TRAITS * i + 3 + axis] = (high - low) / 2;
    }
    traits[TRAITS * i + 5] = length / 4;
  });
  return traits;
}

function centreOf(strokes: readonly Stroke[]): number[] {
  const whole = strokes.reduce((sum, { length }) => sum + length, 0);
  return [0, 1, 2].map(
    (axis) => strokes.reduce((sum, { centre, length }) => sum + centre[axis]! * length, 0) / whole,
  );
}

class Matcher {
  private readonly traits: Float64Array;
  private readonly oldTraits: Float64Array;

  constructor(
    private readonly strokes: readonly Stroke[],
    private readonly last: readonly Stroke[],
  ) {
    [this.traits, this.oldTraits] = [traitsOf(strokes), traitsOf(last)];
  }

  /** `known` is the pairing that the file's own order suggests. It is kept unless the places plainly say otherwise. */
  best(known: Int32Array | undefined): Int32Array {
    const [now, before] = [centreOf(this.strokes), centreOf(this.last)];
    const [still, moved] = [
      this.nearest([0, 0, 0]),
      this.nearest(now.map((value, axis) => value - before[axis]!)),
    ];
    const found = moved.cost < still.cost ? moved : still;
    return known && this.costOf(known, this.traits) <= 2 * this.costOf(found.olds, this.traits)
      ? known
      : found.olds;
  }

  /** Pairs the nearest first, supposing that the whole drawing has moved by `shift`. */
  private nearest(shift: readonly number[]): Pairing {
    const { strokes, last } = this;
    const traits = this.traits.map((value, i) => (i % TRAITS < 3 ? value - shift[i % TRAITS]! : value));
    const [olds, taken] = [new Int32Array(strokes.length).fill(-1), new Uint8Array(last.length)];
    let [waiting, free] = [[...strokes.keys()], [...last.keys()]];
    for (let round = 0; round < ROUNDS && waiting.length > 0 && free.length > 0; round++) {
      const tree = new Nearest(this.oldTraits, TRAITS, free);
      const offers = waiting.map((i) => ({ i, old: tree.find(traits, TRAITS * i), away: tree.distance }));
      for (const { i, old } of offers.sort((p, q) => p.away - q.away)) {
        const growth = strokes[i]!.length / last[old]!.length;
        if (taken[old] || growth > MAX_GROWTH || growth < 1 / MAX_GROWTH) continue;
        olds[i] = old;
        taken[old] = 1;
      }
      waiting = waiting.filter((i) => olds[i]! < 0);
      free = free.filter((old) => !taken[old]);
    }
    return { olds, cost: this.costOf(olds, traits) };
  }

  private costOf(olds: Int32Array, traits: Float64Array): number {
    return this.strokes.reduce((sum, { length }, i) => {
      if (olds[i]! < 0) return sum + length * UNMATCHED;
      let squared = 0;
      for (let trait = 0; trait < TRAITS; trait++)
        squared += (traits[TRAITS * i + trait]! - this.oldTraits[TRAITS * olds[i]! + trait]!) ** 2;
      return sum + length * Math.sqrt(squared);
    }, 0);
  }
}

/** When in a route a stroke is drawn, counted in the last route's strokes, and how it is begun. */
interface Turn {
  readonly when: number;
  readonly entry: Entry;
}

/** Places along the last route, in the order that the beam met them. */
class Guide {
  private readonly places: number[] = [];
  private readonly whens: number[] = [];
  private readonly tree: Nearest;

  constructor(private readonly last: readonly Stroke[]) {
    const whole = last.reduce((sum, { length }) => sum + length, 0);
    last.forEach((stroke, index) => {
      const count = 2 + Math.floor((GUIDE_PLACES * stroke.length) / whole);
      for (const value of stroke.sample(count)) this.places.push(value);
      for (let i = 0; i < count; i++) this.whens.push(index + (i + 0.5) / count);
    });
    this.tree = new Nearest(this.places, 3);
  }

  /** A stroke goes with the old one that most of it is nearest to, and runs the way that that ran. */
  turnOf(stroke: Stroke): Turn {
    const { places, whens } = this;
    const [here, ahead] = [0, 0.01 / PLACES].map((share) =>
      stroke.sample(PLACES, { share, backward: false }),
    );
    const near = Array.from({ length: PLACES }, (_, i) => this.tree.find(here!, 3 * i));
    const olds = near.map((place) => Math.floor(whens[place]!));
    const votes = olds.map((old) => olds.filter((other) => other === old).length);
    const old = olds[votes.indexOf(Math.max(...votes))]!;
    let [when, count, agreement] = [0, 0, 0];
    near.forEach((place, i) => {
      if (olds[i] !== old) return;
      when += whens[place]!;
      count++;
      const from = Math.floor(whens[place + 1] ?? -1) === old ? place : place - 1;
      for (let axis = 0; axis < 3; axis++)
        agreement +=
          (places[3 * from + 3 + axis]! - places[3 * from + axis]!) *
          (ahead![3 * i + axis]! - here![3 * i + axis]!);
    });
    const share = stroke.closed ? stroke.shareNearest(this.last[old]!.start) : 0;
    return { when: when / count, entry: { share, backward: agreement < 0 } };
  }
}

/** Neither list may be empty. With `isSameList`, the strokes are made of the same edges as those that `last` came from. */
export function orderedLike(
  strokes: readonly Stroke[],
  last: readonly Placed[],
  isSameList: boolean,
): Placed[] {
  const before = last.map(({ stroke }) => stroke);
  const known = isSameList ? new Int32Array(strokes.length) : undefined;
  if (known) last.forEach(({ source }, old) => (known[source] = old));
  const olds = new Matcher(strokes, before).best(known);
  let guide: Guide | undefined;
  return strokes
    .map((stroke, source) => {
      const old = olds[source]!;
      const { when, entry }: Turn =
        old < 0
          ? (guide ??= new Guide(before)).turnOf(stroke)
          : { when: old + 0.5, entry: stroke.entryLike(before[old]!) };
      return { when, source, stroke: new Stroke(stroke.points, stroke.trail, entry) };
    })
    .sort((p, q) => p.when - q.when);
}
