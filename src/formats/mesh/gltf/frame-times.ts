// Chooses when a model is posed: often where it turns fast, seldom where it moves straight, and twice at a cut.
import type { Side } from './tracks';

export interface Moment {
  readonly time: number;
  readonly side: Side;
}

/** Seconds. No span is cut finer than this. */
const SHORTEST = 1e-4;

interface Sample extends Moment {
  readonly places: Float64Array;
}

/** Whether a sample is within `tolerance` of the straight way between two others. */
function liesBetween({ time, places }: Sample, from: Sample, to: Sample, tolerance: number): boolean {
  const share = (time - from.time) / (to.time - from.time);
  for (let i = 0; i < places.length; i++) {
    const straight = from.places[i]! + (to.places[i]! - from.places[i]!) * share;
    if (Math.abs(places[i]! - straight) > tolerance) return false;
  }
  return true;
}

/**
 * Is given samples in order, and keeps few enough that the straight way between those passes within `tolerance` of the rest.
 * It holds only the speeds from the last one kept that would still do so: the "swinging door" method.
 */
class Thinner {
  readonly kept: Moment[] = [];
  private anchor: Sample;
  private readonly slowest: Float64Array;
  private readonly fastest: Float64Array;

  constructor(
    public last: Sample,
    private readonly tolerance: number,
  ) {
    [this.slowest, this.fastest] = [last.places.slice(), last.places.slice()];
    this.anchor = last;
    this.keepLast();
  }

  add(sample: Sample): void {
    if (!this.canReach(sample)) this.keepLast();
    const { anchor, slowest, fastest, tolerance } = this;
    const perSecond = 1 / (sample.time - anchor.time);
    for (let i = 0; i < slowest.length; i++) {
      const way = sample.places[i]! - anchor.places[i]!;
      slowest[i] = Math.max(slowest[i]!, (way - tolerance) * perSecond);
      fastest[i] = Math.min(fastest[i]!, (way + tolerance) * perSecond);
    }
    this.last = sample;
  }

  /** Keeps the last sample, and another of the same time. */
  cutTo(sample: Sample): void {
    this.keepLast();
    this.last = sample;
    this.keepLast();
  }

  keepLast(): void {
    this.anchor = this.last;
    this.kept.push({ time: this.last.time, side: this.last.side });
    this.slowest.fill(-Infinity);
    this.fastest.fill(Infinity);
  }

  private canReach({ time, places }: Sample): boolean {
    const { anchor, slowest, fastest } = this;
    const perSecond = 1 / (time - anchor.time);
    for (let i = 0; i < places.length; i++) {
      const speed = (places[i]! - anchor.places[i]!) * perSecond;
      if (speed < slowest[i]! || speed > fastest[i]!) return false;
    }
    return true;
  }
}

export interface Movement {
  /** Rising, from 0 to the end. */
  readonly keys: readonly number[];
  /** The keys at which it may jump. */
  readonly cuts: ReadonlySet<number>;
  readonly placesAt: (moment: Moment) => Float64Array;
}

/** Between the moments, no coordinate strays from the straight way by much more than twice `tolerance`. `check` is told how many there are so far. */
export function frameTimes(
  { keys, cuts, placesAt }: Movement,
  tolerance: number,
  check: (frames: number) => void,
): Moment[] {
  const sampleAt = (time: number, side: Side): Sample => ({ time, side, places: placesAt({ time, side }) });
  const thinner = new Thinner(sampleAt(0, 'after'), tolerance);
  const approach = (to: Sample): void => {
    const from = thinner.last;
    const span = to.time - from.time;
    // The middle would not do: an ease in and out crosses the straight way there.
    const thirds = span > SHORTEST ? [1, 2].map((n) => sampleAt(from.time + (span * n) / 3, 'after')) : [];
    if (thirds.every((third) => liesBetween(third, from, to, tolerance))) thinner.add(to);
    else [...thirds, to].forEach(approach);
    check(thinner.kept.length);
  };
  for (const time of keys.slice(1)) {
    approach(sampleAt(time, 'before'));
    if (!cuts.has(time) || time === keys.at(-1)) continue;
    const [before, after] = [thinner.last.places, sampleAt(time, 'after')];
    if (after.places.some((value, i) => value !== before[i])) thinner.cutTo(after);
  }
  thinner.keepLast();
  return thinner.kept;
}
