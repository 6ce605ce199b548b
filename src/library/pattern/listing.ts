// All that a pattern plays before it repeats, as a list; and such a list as a pattern.
import { spend } from '../../graph/counters';
import { LimitError, type Span } from '../../syntax/diagnostic';
import type { Context } from '../builtin';
import { withinBudget } from './parameters';
import { commonPeriod, isStruck, madeOf, type Pattern, type PatternEvent, SLACK } from './pattern';

export interface Listing {
  /** The whole number of bars after which it starts again. */
  readonly bars: number;
  /** Those that are struck within that time, in order. They may end after it. */
  readonly events: readonly PatternEvent[];
}

/** A pattern with chance in it is listed for at least this many bars, if that is not too many events. */
const ENDLESS_BARS = 128;
/** Past these, a listing that need not be whole, or cannot be, is cut short. */
const [ENOUGH_EVENTS, ENOUGH_BARS] = [8192, 1024];
const [MAX_EVENTS, MAX_BARS] = [32_768, 4096];

const count = (number: number): string => number.toLocaleString('en');

/** `span` is where the pattern is given. The seed is a whole number. */
export function listEvents(pattern: Pattern, span: Span, { warn }: Pick<Context, 'warn'>, seed = 0): Listing {
  const period = Math.round(commonPeriod(pattern.period, 1));
  const fits = period <= MAX_BARS;
  const wanted = !fits ? ENOUGH_BARS : pattern.endless ? period * Math.ceil(ENDLESS_BARS / period) : period;
  const events: PatternEvent[] = [];
  let bars = 0;
  const canStop = (): boolean =>
    bars % period === 0
      ? events.length > ENOUGH_EVENTS
      : bars >= ENDLESS_BARS &&
        events.length > (fits ? MAX_EVENTS / 2 : ENOUGH_EVENTS) &&
        (events.length * period) / bars > MAX_EVENTS;
  withinBudget(span, () => {
    for (; bars < wanted && !canStop(); bars++) {
      for (const event of pattern.query(bars, bars + 1, { seed, branch: 0 }))
        if (isStruck(event)) events.push(event);
      if (events.length > MAX_EVENTS)
        throw new LimitError(
          span,
          `This pattern has more than ${count(MAX_EVENTS)} steps before it repeats, which is the limit.`,
        );
    }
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
  const firstAfter = (time: number): number => {
    let [low, high] = [0, events.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (ended[middle]! > time + SLACK) high = middle;
      else low = middle + 1;
    }
    return low;
  };
  const query = (from: number, to: number): PatternEvent[] => {
    const found: PatternEvent[] = [];
    for (let round = Math.floor((from - latest) / bars) + 1; round * bars < to - SLACK; round++) {
      const shift = round * bars;
      spend(1);
      for (
        let i = firstAfter(from - shift);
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
