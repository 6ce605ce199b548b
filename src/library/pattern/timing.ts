// Changes to when the events of a pattern happen. Each takes plain numbers; `varying` gives it a pattern of them.
import { hashOfNumbers, pairedNumbers } from '../kernels/hash';
import { levelled, squeezed } from './joining';
import {
  commonPeriod,
  eventOf,
  inCycles,
  madeOf,
  NOWHERE,
  type Pattern,
  type PatternEvent,
  queryMoved,
  silence,
  steady,
} from './pattern';

/** As in Strudel, a speed of 0 or less is silent. */
export function slow(pattern: Pattern, factor: number): Pattern {
  if (factor === 1) return pattern;
  if (!(factor > 0 && factor < Infinity)) return silence();
  return madeOf([pattern], (...asked) => queryMoved(pattern, factor, 0, ...asked), {
    period: pattern.period * factor,
  });
}

export const fast = (pattern: Pattern, factor: number): Pattern => slow(pattern, 1 / factor);

export function late(pattern: Pattern, cycles: number): Pattern {
  // Far from 0, times would lose their last digits.
  const shift = pattern.endless ? cycles : cycles % pattern.period;
  return madeOf([pattern], (...asked) => queryMoved(pattern, 1, shift, ...asked));
}

/** Each cycle backward. */
export const rev = (pattern: Pattern): Pattern =>
  inCycles([pattern], (cycle, from, to, chance) => {
    const mirror = 2 * cycle + 1;
    return pattern.query(mirror - to, mirror - from, chance).map((event) => ({
      ...event,
      begin: mirror - event.end,
      end: mirror - event.begin,
      from: mirror - event.to,
      to: mirror - event.from,
    }));
  });

/** Each event so many times in its own time. */
export function ply(pattern: Pattern, count: number): Pattern {
  const pulse = fast(steady(eventOf('', NOWHERE)), count);
  return squeezed(pattern, pulse, () => pulse);
}

/** Each cycle `count` times before the next. */
export function repeatCycles(pattern: Pattern, count: number): Pattern {
  const made = inCycles([pattern], (cycle, from, to, { seed, branch }) => {
    const source = Math.floor(cycle / count);
    const chance = { seed, branch: pairedNumbers(branch, cycle - source * count) };
    return queryMoved(pattern, 1, cycle - source, from, to, chance);
  });
  return { ...made, period: made.period * count };
}

/** `changed` in the first of every `count` cycles, and `usual` in the rest. */
export function every(usual: Pattern, changed: Pattern, count: number): Pattern {
  const parts = levelled([changed, usual]);
  const made = inCycles(parts, (cycle, ...asked) => parts[cycle % count === 0 ? 0 : 1]!.query(...asked));
  return { ...made, period: commonPeriod(made.period, count) };
}

/** Parts of a cycle that chance tells apart. It is odd, so that no usual onset lies where rounding decides its part. */
const INSTANTS = 100_003;

/** From 0 up to 1. Events that begin together draw the same number, so a chord stays whole. */
export const drawFor = ({ begin }: PatternEvent, pattern: Pattern, seed: number): number =>
  hashOfNumbers(seed, pattern.seed, Math.floor(begin * INSTANTS + 0.382));
