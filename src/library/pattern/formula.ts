// Turns the plainer notation into a formula of time, for seq, gate and chord. Unlike a listing, a formula needs no period,
// so its chance never repeats and its seed may move. It has no state, so it is as exact after hours as at the start.
import { add, atMost, div, floor, fract, less, max, mul, select, sub } from '../../graph/arithmetic';
import { pickSignal, search } from '../../graph/choice';
import { spend } from '../../graph/counters';
import { table } from '../../graph/fold';
import { signal, type Signal } from '../../graph/signal';
import type { Notation, Step, Word } from '../../syntax/pattern';
import { hash, paired } from '../kernels/hash';
import { type Rule, SPEED } from './amounts';
import { EUCLID_RULES, rhythmOf } from './euclid';
import { mayRest, numberIn, partsOf, voicesIn, wordsIn } from './words';

/** The step that is sounding. */
export interface Event {
  /** The index of its word among the pattern's words, or `REST`. */
  readonly word: Signal;
  /** How far it has got, from 0 to 1. */
  readonly progress: Signal;
  /** Cycles since it began. */
  readonly age: Signal;
  /** A whole number that differs from those of nearby events. */
  readonly key: Signal;
}

export const REST = -1;
const FIELDS = ['word', 'progress', 'age', 'key'] as const;

const MAX_RHYTHMS = 512;
/** A step that is cut off by the end of its slot counts as over from this share of the slot, so that a gate can close. */
const CUT_OFF = 0.98;
const SLACK = 1e-6;

/** A time in cycles. `branch` tells apart the steps that share a cycle. */
class CycleTime {
  readonly cycle: Signal;
  /** This avoids `fract`, whose known bounds would let later steps use 32-bit floats, and so switch a sample late or early. */
  readonly phase: Signal;
  readonly event: Omit<Event, 'word'>;

  constructor(
    readonly time: Signal,
    readonly branch: Signal,
  ) {
    this.cycle = floor(time);
    this.phase = sub(time, this.cycle);
    this.event = { progress: this.phase, age: this.phase, key: paired(branch, this.cycle) };
  }
}

const changesSpeed = (pattern: Notation): boolean =>
  pattern.kind === 'faster' || pattern.kind === 'slower' || partsOf(pattern).some(changesSpeed);

function pickEvent(events: readonly Event[], index: Signal): Event {
  const picked = FIELDS.map((field) => [
    field,
    pickSignal(
      events.map((event) => event[field]),
      index,
    ),
  ]);
  return Object.fromEntries(picked) as Event;
}

const ABOVE_ZERO: Rule = { ...SPEED, holds: (speed) => speed > 0 };

/** Whether a pattern of numbers has just one at every moment, and each keeps the rule. */
const isOneNumber = (pattern: Notation, { holds }: Rule): boolean =>
  hasFormula(pattern) &&
  !mayRest(pattern) &&
  voicesIn(pattern) === 1 &&
  wordsIn(pattern).every((word) => holds(numberIn(word) ?? NaN));

/** A formula gives one step at each moment in each layer, so it cannot follow a speed that rests or has layers. */
export function hasFormula(pattern: Notation): boolean {
  spend(1);
  if (!partsOf(pattern).every(hasFormula)) return false;
  if ('factor' in pattern) return isOneNumber(pattern.factor, ABOVE_ZERO);
  if (pattern.kind !== 'spread') return !['repeat', 'meter', 'suffix', 'range'].includes(pattern.kind);
  return (
    pattern.terms.every((term, i) => isOneNumber(term, EUCLID_RULES[i]!)) &&
    pattern.terms.reduce((count, term) => count * wordsIn(term).length, 1) <= MAX_RHYTHMS
  );
}

/** One voice of a pattern that `hasFormula`. */
export class Formula {
  private readonly places: ReadonlyMap<Word, number>;

  constructor(
    private readonly pattern: Notation,
    private readonly seed: Signal,
  ) {
    this.places = new Map(wordsIn(pattern).map((word, i) => [word, i]));
  }

  at(time: Signal, voice: number): Event {
    return this.eventOf(this.pattern, new CycleTime(time, signal(0)), voice);
  }

  private eventOf(pattern: Notation, now: CycleTime, voice: number): Event {
    spend(1);
    switch (pattern.kind) {
      case 'word':
        return { word: signal(this.places.get(pattern)!), ...now.event };
      case 'rest':
        return { word: signal(REST), ...now.event };
      case 'sequence':
        return this.inSteps(pattern.steps, now, voice);
      case 'turns': {
        const cycles = pattern.steps.reduce((sum, { weight }) => sum + weight, 0);
        const event = this.inSteps(pattern.steps, new CycleTime(div(now.time, cycles), now.branch), voice);
        return { ...event, age: mul(event.age, cycles) };
      }
      case 'faster':
      case 'slower': {
        const { values, index } = this.choicesOf(pattern.factor, now);
        const factor = table(values, index);
        const [scale, unscale] = pattern.kind === 'faster' ? [mul, div] : [div, mul];
        const event = this.eventOf(
          pattern.pattern,
          new CycleTime(scale(now.time, factor), now.branch),
          voice,
        );
        return { ...event, age: unscale(event.age, factor) };
      }
      case 'layers': {
        // Where there are fewer layers than voices, they are doubled.
        const voices = pattern.parts.flatMap((part) =>
          Array.from({ length: voicesIn(part) }, (_, own) => ({ part, own })),
        );
        const { part, own } = voices[voice % voices.length]!;
        return this.eventOf(part, now, own);
      }
      case 'choice': {
        const chosen = floor(mul(hash(this.seed, now.event.key), pattern.parts.length));
        const inside = new CycleTime(now.time, paired(now.branch, 1));
        return pickEvent(
          pattern.parts.map((part) => this.eventOf(part, inside, voice)),
          chosen,
        );
      }
      case 'chance': {
        const event = this.eventOf(pattern.pattern, now, voice);
        const lost = less(hash(this.seed, pattern.place, event.key), pattern.loss);
        return { ...event, word: select(lost, REST, event.word) };
      }
      case 'spread':
        return this.spread(pattern.pattern, pattern.terms, now, voice);
      default:
        throw new Error(`A ${pattern.kind} has no formula.`);
    }
  }

  /** Each step is given a whole cycle of its own, with the number of the cycle that holds it. */
  private inSteps(steps: readonly Step[], now: CycleTime, voice: number): Event {
    if (steps.length === 1) return this.eventOf(steps[0]!.pattern, now, voice);
    spend(steps.length);
    const starts = [0];
    for (const { weight } of steps) starts.push(starts.at(-1)! + weight);
    const total = starts.pop()!;
    const along = mul(now.phase, total);
    const equal = steps.every(({ weight }) => weight === 1);
    const index = equal ? floor(along) : search(starts.map(signal), along);
    const weight = equal
      ? 1
      : table(
          steps.map((step) => step.weight),
          index,
        );
    const within = div(sub(along, equal ? index : table(starts, index)), weight);

    const inside = new CycleTime(add(now.cycle, within), paired(now.branch, add(index, 1)));
    const patterns = new Set(steps.map(({ pattern }) => pattern));
    const events = new Map([...patterns].map((pattern) => [pattern, this.eventOf(pattern, inside, voice)]));
    const event = pickEvent(
      steps.map(({ pattern }) => events.get(pattern)!),
      index,
    );
    // A slowed step may have begun before its slot, or outlast it. It is triggered only in the slot where it began.
    const over = [...patterns].some(changesSpeed)
      ? max(less(add(within, SLACK), event.age), atMost(CUT_OFF, within))
      : 0;
    return { ...event, progress: max(event.progress, over), age: mul(event.age, div(weight, total)) };
  }

  private spread(pattern: Notation, terms: readonly Notation[], now: CycleTime, voice: number): Event {
    const [hits, steps, rotation] = terms.map((term) => this.choicesOf(term, now)) as [
      Choices,
      Choices,
      Choices?,
    ];
    const count = table(steps.values, steps.index);
    const along = mul(now.phase, count);
    const step = floor(along);
    const among = ({ values, index }: Choices, each: (value: number) => Signal): Signal =>
      pickSignal(values.map(each), index);
    const struck = among(hits, (k) =>
      among(steps, (n) =>
        among(rotation ?? { values: [0], index: signal(0) }, (by) => table(rhythmOf(k, n, by), step)),
      ),
    );
    const onset = new CycleTime(add(now.cycle, div(add(step, SLACK), count)), now.branch);
    const progress = fract(along);
    return {
      word: select(struck, this.eventOf(pattern, onset, voice).word, REST),
      progress,
      age: div(progress, count),
      key: paired(now.event.key, step),
    };
  }

  /** For a pattern of numbers inside this one, as in `a*<2 3>`. */
  private choicesOf(pattern: Notation, now: CycleTime): Choices {
    const values = wordsIn(pattern).map((word) => numberIn(word)!);
    return { values, index: max(new Formula(pattern, this.seed).at(now.time, 0).word, 0) };
  }
}

interface Choices {
  readonly values: readonly number[];
  readonly index: Signal;
}
