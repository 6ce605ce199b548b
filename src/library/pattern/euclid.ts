// Euclidean rhythms: some hits, spread as evenly as can be over some steps.
import { add, clamp, mod, mul, round, sub } from '../../graph/arithmetic';
import { spend } from '../../graph/counters';
import { table } from '../../graph/fold';
import { rangeOf } from '../../graph/ranges';
import type { Signal } from '../../graph/signal';
import { pairedNumbers } from '../kernels/hash';
import { type Amount, by, isSignal, type Rule, wholeNumbers } from './amounts';
import { chosenBy, onlyIf, sequence } from './joining';
import { eventOf, inCycles, NOWHERE, type Pattern, silence, SLACK, steady } from './pattern';

const MAX_STEPS = 256;
/** Each number of steps that a signal may give has its own events. */
const MAX_MOVING_STEPS = 32;

/** For the hits, the steps and the rotation. */
export const EUCLID_RULES: readonly Rule[] = [
  wholeNumbers('The hits', -MAX_STEPS, MAX_STEPS),
  wholeNumbers('The steps', 1, MAX_STEPS),
  wholeNumbers('The rotation', -MAX_STEPS, MAX_STEPS),
];

/**
 * A rhythm with 1 for a hit and 0 for a rest. The hits are spread by Bjorklund's method, and then delayed by `rotation` steps.
 * A negative count gives the rests of that rhythm.
 */
export function rhythmOf(hits: number, steps: number, rotation: number): number[] {
  spend(steps);
  const groups = (count: number, value: number): number[][] => Array.from({ length: count }, () => [value]);
  const [struck, hit] = [Math.min(Math.abs(hits), steps), hits < 0 ? 0 : 1];
  let [front, back] = [groups(struck, hit), groups(steps - struck, 1 - hit)];
  while (Math.min(front.length, back.length) > 1) {
    const pairs = Math.min(front.length, back.length);
    const joined = front.slice(0, pairs).map((group, i) => [...group, ...back[i]!]);
    [front, back] = [joined, [...front.slice(pairs), ...back.slice(pairs)]];
  }
  const rhythm = [...front, ...back].flat();
  return rhythm.map((_, i) => rhythm.at((i - rotation) % steps)!);
}

const HIT = eventOf('x', NOWHERE);

function fixedRhythm(hits: number, steps: number, rotation: number): Pattern {
  const rhythm = rhythmOf(hits, steps, rotation);
  return inCycles([], (cycle, from, to, { branch }) => {
    spend(steps / 32);
    return rhythm.flatMap((hit, i) => {
      const [begin, end] = [cycle + i / steps, cycle + (i + 1) / steps];
      if (!hit || begin > to - SLACK || end < from + SLACK) return [];
      const key = pairedNumbers(pairedNumbers(branch, cycle), i);
      return { ...HIT, begin, end, from: Math.max(from, begin), to: Math.min(to, end), key };
    });
  });
}

/** Every step, each on the condition that it is a hit. */
function movingRhythm(hits: Signal | number, steps: number, rotation: Signal | number): Pattern {
  const count = clamp(round(hits), -steps, steps);
  const [least, most] = rangeOf(count);
  const rhythms = Array.from({ length: most - least + 1 }, (_, i) => rhythmOf(least + i, steps, 0)).flat();
  const [row, turn] = [mul(sub(count, least), steps), round(rotation)];
  const parts = Array.from({ length: steps }, (_, i) =>
    onlyIf(steady(HIT), { signal: table(rhythms, add(row, mod(sub(i, turn), steps))), value: 1 }),
  );
  return sequence(parts, Array<number>(steps).fill(1));
}

export function euclid(hits: Amount, steps: Amount, rotation: Amount): Pattern {
  const [hitsRule, stepsRule, rotationRule] = EUCLID_RULES as [Rule, Rule, Rule];
  const keepingSignal = (amount: Amount, rule: Rule, make: (known: Signal | number) => Pattern): Pattern =>
    isSignal(amount) ? make(amount) : by(amount, rule, make);
  const over = (count: number): Pattern =>
    keepingSignal(hits, hitsRule, (struck) =>
      keepingSignal(rotation, rotationRule, (turn) =>
        typeof struck === 'number' && typeof turn === 'number'
          ? fixedRhythm(struck, count, turn)
          : movingRhythm(struck, count, turn),
      ),
    );
  if (!isSignal(steps)) return by(steps, stepsRule, over);
  const count = clamp(round(steps), 0, MAX_MOVING_STEPS);
  const [least, most] = rangeOf(count);
  const options = Array.from({ length: most - least + 1 }, (_, i) =>
    least + i > 0 ? over(least + i) : silence(),
  );
  return chosenBy(sub(count, least), options, true);
}
