// All that a pattern plays before it repeats, as a list; and such a list as a pattern.
import { spend, stepsLeft } from '../../graph/counters';
import { LimitError, type Span } from '../../syntax/diagnostic';
import type { Context } from '../builtin';
import { withinBudget } from './parameters';
import {
  commonPeriod,
  firstAbove,
  isStruck,
  madeOf,
  type Pattern,
  type PatternEvent,
  SLACK,
} from './pattern';

export interface Listing {
  /** The whole number of bars after which it starts again. */
  readonly bars: number;
  /** Those that are struck within that time, in order. They may end after it. */
  readonly events: readonly PatternEvent[];
}

/** A pattern with chance in it is listed for at least this many bars, unless it has enough events sooner. */
const ENDLESS_BARS = 128;
/** An event that waits on a signal is more work, and counts as `UNCERTAIN` of these. */
const [ENOUGH_EVENTS, UNCERTAIN] = [4096, 4];
/** A pattern that takes more bars, events or steps of the build to repeat is cut short. */
const [MAX_BARS, MAX_EVENTS, MAX_STEPS] = [4096, 32_768, 150_000];
/** It is then listed for the most of these bars if it is sparse, and for the least if it is slow to work out. */
const [LEAST_BARS, MOST_BARS] = [32, 1024];
const ENOUGH_STEPS = 50_000;

const count = (number: number): string => number.toLocaleString('en');

/** `span` is where the pattern is given. The seed is a whole number. */
export function listEvents(pattern: Pattern, span: Span, { warn }: Pick<Context, 'warn'>, seed = 0): Listing {
  const period = Math.max(Math.round(commonPeriod(pattern.period, 1)), 1);
  const events: PatternEvent[] = [];
  let [bars, work] = [0, 0];
  const before = stepsLeft();
  const isDone = (): boolean => {
    const steps = before - stepsLeft();
    const [isSlow, isFull] = [steps > ENOUGH_STEPS, work > ENOUGH_EVENTS];
    if (bars % period === 0) return !pattern.endless || bars >= ENDLESS_BARS || isFull || isSlow;
    const share = bars / period;
    const isTooLong = period > MAX_BARS || events.length > share * MAX_EVENTS || steps > share * MAX_STEPS;
    return isTooLong && bars >= (isSlow ? LEAST_BARS : isFull ? ENDLESS_BARS : MOST_BARS);
  };
  withinBudget(span, () => {
    do {
      for (const event of pattern.query(bars, ++bars, { seed, branch: 0 }).filter(isStruck)) {
        events.push(event);
        work += event.conditions.length > 0 ? UNCERTAIN : 1;
      }
      if (events.length > MAX_EVENTS)
        throw new LimitError(
          span,
          `This pattern has more than ${count(MAX_EVENTS)} steps before it repeats, which is the limit.`,
        );
    } while (!isDone());
  });
  if (bars % period !== 0)
    warn(span, `This pattern takes too long to repeat, so it starts again after ${count(bars)} bars.`);
  return { bars, events: inOrder(events) };
}

/** Those that begin together keep their order. */
const inOrder = (events: readonly PatternEvent[]): PatternEvent[] =>
  events.toSorted((first, second) =>
    Math.abs(first.begin - second.begin) < SLACK ? 0 : first.begin - second.begin,
  );

/** Plays some events over and over, `bars` apart. Each begins from 0 up to `bars`, and is given the lowest layer that is free. */
export function looped(given: readonly PatternEvent[], bars: number): Pattern {
  spend(given.length);
  const busyUntil: number[] = [];
  const events = inOrder(given).map((event) => {
    spend(busyUntil.length / 32);
    const free = busyUntil.findIndex((end) => end < event.begin + SLACK);
    const layer = free < 0 ? busyUntil.length : free;
    busyUntil[layer] = event.end;
    return { ...event, layers: 1 << layer };
  });
  let latest = 0;
  /** For each event, when it and all before it have ended. */
  const ended = events.map(({ end }) => (latest = Math.max(latest, end)));
  const query = (from: number, to: number): PatternEvent[] => {
    const found: PatternEvent[] = [];
    for (let round = Math.floor((from - latest) / bars) + 1; round * bars < to - SLACK; round++) {
      const shift = round * bars;
      spend(1);
      for (
        let i = firstAbove(ended, from - shift + SLACK);
        i < events.length && events[i]!.begin + shift < to - SLACK;
        i++
      ) {
        const [begin, end] = [events[i]!.begin + shift, events[i]!.end + shift];
        spend(end > from + SLACK ? 1 / 2 : 1 / 64);
        if (end > from + SLACK)
          found.push({ ...events[i]!, begin, end, from: Math.max(from, begin), to: Math.min(to, end) });
      }
    }
    return found;
  };
  return madeOf([], query, { period: bars, layers: Math.max(1, busyUntil.length), seed: events.length });
}
