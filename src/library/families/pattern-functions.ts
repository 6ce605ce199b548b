import { less, not } from '../../graph/arithmetic';
import { type Operand } from '../../graph/signal';
import type { Value } from '../../graph/value';
import { builtin as record } from '../builtin';
import { callback, listOf, type Parameter } from '../parameters';
import {
  type Amount,
  amountIn,
  anyNumber,
  asPattern,
  by,
  evenly,
  isSignal,
  type Rule,
  SPEED,
  wholeNumbers,
} from '../pattern/amounts';
import { euclid, EUCLID_RULES } from '../pattern/euclid';
import { cat, combined, mask, onlyIf, sequence, stack, struct } from '../pattern/joining';
import { amount, pattern, withinBudget } from '../pattern/parameters';
import { madeOf, mapEvents, type Pattern, type PatternEvent } from '../pattern/pattern';
import { drawFor, every, fast, late, ply, rev, slow } from '../pattern/timing';

/** A built-in whose result is a pattern. */
const builtin: typeof record = ({ build, ...rest }) =>
  record({ ...rest, build: (args, context) => withinBudget(context.span, () => build(args, context)) });

const BARS = anyNumber('A time in bars', evenly(-1, 1, 48));
const SWING = anyNumber('A swing', evenly(-1, 1, 50));
const REPEATS = anyNumber('A number of repeats', evenly(0, 16));
const CYCLES = wholeNumbers('A number of bars', 1, 4096, evenly(1, 16));
const CHANCE = anyNumber('A chance');
const ADDED = anyNumber('What is added');
const VELOCITY = anyNumber('A velocity');
const SHARE = anyNumber('A share');

/** A signal that drops steps is told apart in this many parts. */
const CHANCE_LEVELS = 32;

const change = (): Parameter<(value: Value) => Pattern> => callback('p => pattern', pattern());

/** Gives each event the amount that is there at its onset. */
function attach(
  steps: Pattern,
  given: Amount,
  rule: Rule,
  set: (event: PatternEvent, amount: Operand) => PatternEvent,
): Pattern {
  return typeof given === 'number' || isSignal(given)
    ? mapEvents(steps, (event) => set(event, given))
    : combined(steps, given, (event, met) => set(event, amountIn(met, rule)));
}

const plus = (event: PatternEvent, more: Operand): PatternEvent =>
  typeof more === 'number'
    ? { ...event, added: event.added + more }
    : { ...event, addedSignals: [...event.addedSignals, more] };

/** The events whose draws, from 0 up to 1, pass a test. */
const drawn = (steps: Pattern, passes: (draw: number) => boolean): Pattern =>
  mapEvents(steps, (event, { seed }) => (passes(drawFor(event, steps, seed)) ? event : undefined), {
    endless: true,
  });

function degrade(steps: Pattern, chance: Amount): Pattern {
  if (!isSignal(chance)) return by(chance, CHANCE, (loss) => drawn(steps, (draw) => draw >= loss));
  const conditions = Array.from({ length: CHANCE_LEVELS }, (_, level) => ({
    signal: less(chance, (level + 0.5) / CHANCE_LEVELS),
    value: 1,
  }));
  return mapEvents(
    steps,
    (event, { seed }) => {
      const condition = conditions[Math.floor(drawFor(event, steps, seed) * CHANCE_LEVELS)]!;
      return { ...event, conditions: [...event.conditions, condition] };
    },
    { endless: true },
  );
}

/** In each quarter of a bar, the second half is late by half of `amount` of that quarter. */
function swing(steps: Pattern, given: Amount): Pattern {
  const halves = (second: Amount): Pattern =>
    fast(sequence([asPattern(0, SWING), asPattern(second, SWING)], [1, 1]), 4);
  const swung = (second: Amount): Pattern => by(halves(second), SWING, (share) => late(steps, share / 8));
  return isSignal(given) ? swung(given) : by(given, SWING, swung);
}

const PLUCK = '(f, g) => circle(f) * env(g) * 0.4';
const playing = (steps: string): string => `tune = ${steps}\nplay(tune, ${PLUCK})`;

export default {
  fast: builtin({
    summary: 'A pattern so many times faster.',
    params: { pattern: pattern(), n: amount(SPEED) },
    example: playing('"c e g" |> fast("<1 2>")'),
    build: ({ pattern, n }) => by(n, SPEED, (factor) => fast(pattern, factor)),
  }),
  slow: builtin({
    summary: 'A pattern so many times slower.',
    params: { pattern: pattern(), n: amount(SPEED) },
    example: playing('"c e g b a g e d" |> slow(2)'),
    build: ({ pattern, n }) => by(n, SPEED, (factor) => slow(pattern, factor)),
  }),
  late: builtin({
    summary: 'A pattern later by some bars, or with a negative number earlier.',
    params: { pattern: pattern(), bars: amount(BARS) },
    example: playing('"c e g b" |> late("<0 0.25>")'),
    build: ({ pattern, bars }) => by(bars, BARS, (time) => late(pattern, time)),
  }),
  rev: builtin({
    summary: 'Each bar of a pattern backward.',
    params: { pattern: pattern() },
    example: playing('"c e g b" |> rev'),
    build: ({ pattern }) => rev(pattern),
  }),
  ply: builtin({
    summary: 'Each step of a pattern so many times, in the time that it had.',
    params: { pattern: pattern(), n: amount(REPEATS) },
    example: playing('"c e g" |> ply("<2 3>")'),
    build: ({ pattern, n }) => by(n, REPEATS, (count) => ply(pattern, count)),
  }),
  swing: builtin({
    summary: 'Delays the second half of each beat, by a share of that half. 1/3 gives triplets.',
    params: { pattern: pattern(), amount: amount(SWING) },
    example: playing('"[c e g e]*2" |> swing(1/3)'),
    build: ({ pattern, amount }) => swing(pattern, amount),
  }),
  stack: builtin({
    summary: 'Some patterns at once.',
    params: { patterns: listOf(pattern()) },
    example: playing('stack(["c2 g2", "e g b"])'),
    build: ({ patterns }) => stack(patterns),
  }),
  cat: builtin({
    summary: 'Some patterns in turn, a bar of each.',
    params: { patterns: listOf(pattern()) },
    example: playing('cat(["c e g", "a f"])'),
    build: ({ patterns }) => cat(patterns),
  }),
  struct: builtin({
    summary: 'The notes of a pattern, struck at the hits of a rhythm.',
    params: { pattern: pattern(), rhythm: pattern() },
    example: playing('"<c f>" |> struct("x ~ x x")'),
    build: ({ pattern, rhythm }) => struct(pattern, rhythm),
  }),
  mask: builtin({
    summary: 'The steps of a pattern that begin while a rhythm, or a signal, is on. A rest or a 0 is off.',
    params: { pattern: pattern(), rhythm: { ...amount(anyNumber('A rhythm')), kind: 'pattern or number' } },
    example: playing('"[c e g]*4" |> mask("1 1 0 1")'),
    build: ({ pattern, rhythm }) =>
      isSignal(rhythm)
        ? onlyIf(pattern, { signal: not(rhythm), value: 0 })
        : mask(pattern, asPattern(rhythm, SHARE)),
  }),
  euclid: builtin({
    summary:
      'A rhythm of some hits, spread evenly over some steps and delayed by turn steps. Give it to gate, or to struct with some notes.',
    params: {
      hits: amount(EUCLID_RULES[0]!),
      steps: amount(EUCLID_RULES[1]!),
      turn: amount(EUCLID_RULES[2]!, 0),
    },
    example: playing('"c g" |> struct(euclid(slider(5, 1, 8, step: 1), 8))'),
    build: ({ hits, steps, turn }) => euclid(hits, steps, turn),
  }),
  every: builtin({
    summary: 'A pattern that a function changes in the first of every n bars.',
    params: { pattern: pattern(), n: amount(CYCLES), f: change() },
    example: playing('"c e g b" |> every(4, rev)'),
    build({ pattern, n, f }) {
      const changed = f(pattern);
      return by(n, CYCLES, (count) => every(pattern, changed, count));
    },
  }),
  off: builtin({
    summary: 'A pattern together with a copy that is later by some bars, and that a function changes.',
    params: { pattern: pattern(), bars: amount(BARS), f: change() },
    example: playing('"c e g b" |> off(1/8, p => p |> add(7))'),
    build: ({ pattern, bars, f }) =>
      isSignal(bars)
        ? stack([pattern, f(by(bars, BARS, (time) => late(pattern, time)))])
        : by(bars, BARS, (time) => stack([pattern, f(late(pattern, time))])),
  }),
  sometimes: builtin({
    summary: 'A pattern in which a function changes half of the steps, by chance.',
    params: { pattern: pattern(), f: change() },
    example: playing('"[c e g b]*2" |> sometimes(p => p |> add(12))'),
    build({ pattern, f }) {
      const parts = [drawn(pattern, (draw) => draw >= 0.5), f(drawn(pattern, (draw) => draw < 0.5))];
      // They share their layers, since each step is in only one of them.
      return madeOf(parts, (...asked) => parts.flatMap((part) => part.query(...asked)));
    },
  }),
  degrade: builtin({
    summary: 'A pattern that loses each step by a chance, from 0 to 1.',
    params: { pattern: pattern(), chance: amount(CHANCE, 0.5) },
    example: playing('"[c e g b]*4" |> degrade(0.3)'),
    build: ({ pattern, chance }) => degrade(pattern, chance),
  }),
  add: builtin({
    summary: 'A pattern with n added to its numbers, and n semitones to its notes and chords.',
    params: { pattern: pattern(), n: amount(ADDED) },
    example: playing('"c e g" |> add("<0 5 7>")'),
    build: ({ pattern, n }) =>
      typeof n === 'number' || isSignal(n)
        ? mapEvents(pattern, (event) => plus(event, n))
        : combined(pattern, n, (event, met) =>
            met.addedSignals.reduce(plus, plus(event, amountIn({ ...met, addedSignals: [] }, ADDED))),
          ),
  }),
  velocity: builtin({
    summary: 'Sets how hard the steps of a pattern are struck, which is the height of their gates.',
    params: { pattern: pattern(), v: amount(VELOCITY) },
    example: playing('"c*8" |> velocity("[1 0.4]*4")'),
    build: ({ pattern, v }) => attach(pattern, v, VELOCITY, (event, velocity) => ({ ...event, velocity })),
  }),
  legato: builtin({
    summary: 'Sets how long the notes of a pattern last, as a share of their steps. Over 1 they overlap.',
    params: { pattern: pattern(), share: amount(SHARE) },
    example: 'play("c e g b" |> legato("<0.3 2>"), (f, g) => circle(f) * adsr(g) * 0.3)',
    build: ({ pattern, share }) => attach(pattern, share, SHARE, (event, legato) => ({ ...event, legato })),
  }),
};
