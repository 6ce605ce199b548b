// What SMIL and CSS animations are both read into, and the length of the file that follows from them.

/** Gives a property's value at a time in seconds, from the value that it would have had. */
export type Effect = (time: number, under: unknown) => unknown;

export interface Track {
  /** A key of `Style`. */
  readonly property: string;
  readonly effect: Effect;
}

/** In seconds. From `settles` on, an animation stands still, or else repeats with its period. */
export interface Schedule {
  readonly settles: number;
  readonly period?: number | undefined;
  /** Whether it switches at that moment to a value that it has not shown. */
  readonly sudden?: boolean;
}

/** In seconds. */
export interface Timeline {
  readonly length: number;
  /** Where it goes on from at the end. It is after 0 if all of the file is endless, and some parts begin late. */
  readonly loopStart: number;
  /** Why it jumps there, if the file itself would not. */
  readonly warning?: string;
}

export const MAX_SECONDS = 120;
/** The longest common period that is looked for, in seconds. */
const MAX_COMMON_PERIOD = 30;
/** Seconds for which a switch at the very end is shown. */
const LAST_LOOK = 1;
/** The share of its period that an animation may be out by at the end of a loop. Programs write a third as 0.333. */
const SEAMLESS = 0.003;

/** The index of the last of some rising numbers that is not above `value`, or -1. */
export function lastAtOrBefore(rising: readonly number[], value: number): number {
  let [low, high] = [0, rising.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (rising[middle]! <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Browsers keep time in microseconds, so 0.1s and 0.2s make 0.3s. */
export const toMicroseconds = (seconds: number): number => Math.round(seconds * 1e6) / 1e6;

const greatest = (numbers: readonly number[]): number => numbers.reduce((p, q) => Math.max(p, q), 0);

function commonPeriod(periods: readonly number[]): number | undefined {
  const longest = greatest(periods);
  for (let count = 1; count <= Math.min(Math.max(MAX_COMMON_PERIOD / longest, 1), 1000); count++) {
    const fits = (period: number): boolean => {
      const turns = (count * longest) / period;
      return Math.abs(turns - Math.round(turns)) < SEAMLESS;
    };
    if (periods.every(fits)) return count * longest;
  }
  return undefined;
}

/** What happens only once is followed by at least one whole period of what is endless. */
export function timelineOf(schedules: readonly Schedule[]): Timeline {
  const periods = [...new Set(schedules.flatMap(({ period }) => period ?? []))];
  const settles = greatest(schedules.map((each) => each.settles));
  const hasIntro = schedules.some((each) => each.period === undefined && each.settles > 0);
  const common = commonPeriod(periods);
  const period = common ?? greatest(periods);
  const endsSuddenly = schedules.some((each) => each.sudden && each.settles === settles);
  const looping = hasIntro ? period * Math.ceil(settles / period + 1 - 1e-6) : settles + period;
  const length = toMicroseconds(period > 0 ? looping : settles + (endsSuddenly ? LAST_LOOK : 0)) || LAST_LOOK;
  if (length > MAX_SECONDS)
    return {
      length: MAX_SECONDS,
      loopStart: 0,
      warning: `Only its first ${MAX_SECONDS} seconds are played, which is the limit.`,
    };
  const loopStart = hasIntro || settles >= length ? 0 : settles;
  if (common !== undefined) return { length, loopStart };
  const warning = `Its animations do not all repeat within ${MAX_COMMON_PERIOD} seconds, so some jump after ${length} s.`;
  return { length, loopStart, warning };
}
