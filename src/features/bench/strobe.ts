import { type History, KEPT, MARGIN } from './history';

/** The recent past is at least so many seconds, and so many times across the figure: a few times round any. */
const SHORTEST = 0.08;
const CROSSINGS = 48;
/** The most places that are compared at first. Each later round looks closer round the best. */
const CANDIDATES = 4096;
const ROUNDS = 4;
const CLOSER = 6;
/** The trail that tells one pass of the beam from another, as shares of the recent past. */
const TRAIL = [0, 1, 2, 4, 7, 11, 18, 29, 47, 76, 123, 199].map((lag) => lag / 4000);
/** Matches for a whole number of samples that are each looked at closer, since the best may lie between two. */
const SHORTLIST = 4;

/** How many of the latest samples show the whole figure. */
function recentPast(history: History): number {
  const { x, y } = history.latest(Math.min(history.length, KEPT / 2));
  let [travel, left, right, low, high] = [0, Infinity, -Infinity, Infinity, -Infinity];
  let count = 1;
  for (let i = x.length - 1; i > 0; i--, count++) {
    travel += Math.abs(x[i]! - x[i - 1]!) + Math.abs(y[i]! - y[i - 1]!);
    left = Math.min(left, x[i]!);
    right = Math.max(right, x[i]!);
    low = Math.min(low, y[i]!);
    high = Math.max(high, y[i]!);
    if (count >= SHORTEST * history.rate && travel >= CROSSINGS * Math.max(right - left, high - low)) break;
  }
  return count;
}

type Score = (place: number) => number;

/** How far the beam's trail at any place is from what it is now at this one. */
function unlikenessTo(history: History, place: number, past: number, exact: boolean): Score {
  const trail = TRAIL.map((share) => {
    const lag = share * past;
    return { lag, x: history.level('x', place - lag, exact), y: history.level('y', place - lag, exact) };
  });
  return (other) => {
    let sum = 0;
    for (const { lag, x, y } of trail)
      sum +=
        Math.abs(history.level('x', other - lag, exact) - x) +
        Math.abs(history.level('y', other - lag, exact) - y);
    return sum;
  };
}

/**
 * A place in the signal that moves at any speed, while the signal itself goes on in real time. When it
 * falls behind, it leaps to where the beam has lately passed the same way, as a stroboscope shows a
 * wheel. So it keeps to the figure on the screen through any edit, and neither figure nor sound is touched.
 */
export class Strobe {
  place = 0;
  /** Kept while it stands. Were they made anew at each leap, small errors would add up and it would creep. */
  private gauges: readonly [rough: Score, exact: Score] | undefined;

  constructor(private readonly history: History) {}

  /** Moves on by some samples, which may be a fraction of one, none, or backward. */
  advance(samples: number): void {
    const { history } = this;
    const [past, latest] = [recentPast(history), history.end - MARGIN];
    // The leap is made first, while there is still a trail to know the place by.
    const target = this.place + samples;
    if (target < latest - 1.1 * past || target > latest) this.leap(latest - past, latest - past / 4, past);
    if (samples !== 0) this.moveTo(Math.min(this.place + samples, latest));
  }

  moveTo(place: number): void {
    this.place = place;
    this.gauges = undefined;
  }

  private leap(from: number, to: number, past: number): void {
    const [roughly, exactly] = (this.gauges ??= [
      unlikenessTo(this.history, this.place, past, false),
      unlikenessTo(this.history, this.place, past, true),
    ]);
    const step = Math.ceil((to - from) / CANDIDATES);
    const scores = Array.from({ length: Math.ceil((to - from) / step) }, (_, i) => roughly(to - i * step));
    const dips = [...scores.keys()]
      .filter((i) => !(scores[i - 1]! <= scores[i]!) && !(scores[i + 1]! < scores[i]!))
      .sort((first, second) => scores[first]! - scores[second]!);
    const places = dips.slice(0, SHORTLIST).map((i) => closeIn(to - i * step, step, exactly));
    this.place = least(places, exactly) ?? to;
  }
}

function least(places: readonly number[], score: Score): number | undefined {
  const scores = places.map(score);
  return places[scores.indexOf(Math.min(...scores))];
}

/** The best place within `reach` of one. Where several are as good, it takes their middle. */
function closeIn(place: number, reach: number, score: Score): number {
  for (let round = 0; round < ROUNDS; round++) {
    reach /= CLOSER;
    const around = Array.from({ length: 2 * CLOSER + 1 }, (_, i) => place + (i - CLOSER) * reach);
    const scores = around.map(score);
    const best = Math.min(...scores);
    place = (around[scores.indexOf(best)]! + around[scores.lastIndexOf(best)]!) / 2;
  }
  return place;
}
