import { dip, Likeness, strideAt } from './likeness';
import type { Recording } from './recording';

/** Seconds: just over a period of 20 Hz. */
const LONGEST = 0.051;
/** A signal repeats if, one period on, it differs by less than this share of its usual difference. */
const REPEATS = 0.25;
/** A dip this near to the deepest is as good, and the first such is the period. */
const AS_GOOD = 0.03;
/** Seconds. A signal that is still moving away from itself after this long is below hearing. */
const DRIFT = 0.012;

/** A period in samples, or why there is none. */
export type Period = number | 'flat' | 'slow' | 'noise';

/** Finds the period that both channels share, by the normalised difference function of YIN. */
export class PeriodFinder {
  private readonly likeness: Likeness;

  constructor(private readonly recording: Recording) {
    this.likeness = new Likeness(recording);
  }

  find(): Period {
    const { rate, end } = this.recording;
    const stride = strideAt(rate);
    const length = Math.ceil(LONGEST * rate);
    this.likeness.take(end - length, length);
    const dips: { period: number; depth: number }[] = [];
    const driftLag = Math.ceil((DRIFT * rate) / stride);
    let [before, middle, sum, drift, deepest] = [0, 0, 0, 0, Infinity];
    for (let lag = 1; lag * stride <= length; lag++) {
      const after = this.likeness.distance(end - length - lag * stride);
      sum += after;
      if (lag === driftLag) drift = (after * lag) / sum;
      if (middle < before && middle <= after) {
        const { at, value } = dip(before, middle, after);
        const depth = (Math.max(value, 0) * lag) / sum;
        dips.push({ period: (lag - 1 + at) * stride, depth });
        deepest = Math.min(deepest, depth);
      }
      before = middle;
      middle = after;
    }
    if (sum === 0) return 'flat';
    if (deepest < REPEATS) return dips.find(({ depth }) => depth < 1.5 * deepest + AS_GOOD)!.period;
    // That ratio is 3 along a slope, 2 across a step and 1 in noise.
    return drift > 1.7 ? 'slow' : 'noise';
  }
}
