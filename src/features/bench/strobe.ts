import { type SampleHistory, KEPT, MARGIN } from './history';

/**
 * The recent past lasts at least SHORTEST seconds, and until the beam has travelled CROSSINGS times the figure's size.
 * That is a few times round any figure.
 */
const SHORTEST = 0.08;
const CROSSINGS = 48;
/** The most positions that the first search compares. Each later round searches CLOSER times more finely round the best one. */
const CANDIDATES = 4096;
const ROUNDS = 4;
const CLOSER = 6;
/** The lags at which two passes of the beam are compared, as shares of the recent past. */
const TRAIL = [0, 1, 2, 4, 7, 11, 18, 29, 47, 76, 123, 199].map((lag) => lag / 4000);
/** How many of the best whole-sample matches are refined, since the true best may lie between two samples. */
const SHORTLIST = 4;

/** How many of the latest samples show the whole figure. */
function recentPast(history: SampleHistory): number {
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

type Score = (position: number) => number;

/** Returns a function that scores how much the beam's trail at another position differs from its trail at this one. */
function distanceFrom(history: SampleHistory, position: number, past: number, exact: boolean): Score {
  const trail = TRAIL.map((share) => {
    const lag = share * past;
    return {
      lag,
      x: history.level('x', position - lag, exact),
      y: history.level('y', position - lag, exact),
    };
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
 * A position in the signal that moves at any speed, while the signal itself goes on in real time. When it falls behind, it jumps to where the beam has
 * recently passed the same way, as a stroboscope shows a wheel. So it stays on the figure through any edit, and neither the figure nor the sound has to
 * be slowed.
 */
export class Strobe {
  position = 0;
  /** These are kept while the strobe stands still. If they were remade at each jump, small errors would add up and it would creep. */
  private scorers: readonly [rough: Score, exact: Score] | undefined;

  constructor(private readonly history: SampleHistory) {}

  /** Moves on by some samples, which may be a fraction of one, none, or backward. */
  advance(samples: number): void {
    const { history } = this;
    const [past, latest] = [recentPast(history), history.end - MARGIN];
    // Jump first, while the history still has the trail that identifies this position.
    const target = this.position + samples;
    if (target < latest - 1.1 * past || target > latest) this.jump(latest - past, latest - past / 4, past);
    if (samples !== 0) this.moveTo(Math.min(this.position + samples, latest));
  }

  moveTo(position: number): void {
    this.position = position;
    this.scorers = undefined;
  }

  private jump(from: number, to: number, past: number): void {
    const [roughly, exactly] = (this.scorers ??= [
      distanceFrom(this.history, this.position, past, false),
      distanceFrom(this.history, this.position, past, true),
    ]);
    const step = Math.ceil((to - from) / CANDIDATES);
    const scores = Array.from({ length: Math.ceil((to - from) / step) }, (_, i) => roughly(to - i * step));
    const dips = [...scores.keys()]
      .filter((i) => !(scores[i - 1]! <= scores[i]!) && !(scores[i + 1]! < scores[i]!))
      .sort((first, second) => scores[first]! - scores[second]!);
    const positions = dips.slice(0, SHORTLIST).map((i) => refine(to - i * step, step, exactly));
    this.position = least(positions, exactly) ?? to;
  }
}

function least(positions: readonly number[], score: Score): number | undefined {
  const scores = positions.map(score);
  return positions[scores.indexOf(Math.min(...scores))];
}

/** The best position within `reach` of the given one. If several are equally good, it takes their middle. */
function refine(position: number, reach: number, score: Score): number {
  for (let round = 0; round < ROUNDS; round++) {
    reach /= CLOSER;
    const around = Array.from({ length: 2 * CLOSER + 1 }, (_, i) => position + (i - CLOSER) * reach);
    const scores = around.map(score);
    const best = Math.min(...scores);
    position = (around[scores.indexOf(best)]! + around[scores.lastIndexOf(best)]!) / 2;
  }
  return position;
}
