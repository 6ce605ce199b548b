// Turns a pattern into a formula of time. It has no state, so it is as exact after hours as at the start.
import { add, atMost, div, floor, fract, less, max, mul, select, sub } from '../../graph/arithmetic';
import { pickSignal, search } from '../../graph/choice';
import { spend } from '../../graph/counters';
import { table } from '../../graph/fold';
import { signal, type Signal } from '../../graph/signal';
import { CompileError } from '../../syntax/diagnostic';
import type { Pattern, Step, Word } from '../../syntax/pattern';
import { hash, paired } from '../kernels/hash';
import { numberIn, partsOf, voicesIn, wordsIn } from './words';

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

const MAX_STEPS = 256;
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

const changesSpeed = (pattern: Pattern): boolean =>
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

/** One voice of a pattern. */
export class Query {
  private readonly places: ReadonlyMap<Word, number>;

  constructor(
    private readonly pattern: Pattern,
    private readonly seed: Signal,
  ) {
    this.places = new Map(wordsIn(pattern).map((word, i) => [word, i]));
  }

  at(time: Signal, voice: number): Event {
    return this.eventOf(this.pattern, new CycleTime(time, signal(0)), voice);
  }

  private eventOf(pattern: Pattern, now: CycleTime, voice: number): Event {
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
        if (
          pattern.kind === 'slower' &&
          pattern.factor.kind === 'word' &&
          /^[a-g][#b]?$/i.test(pattern.factor.text)
        )
          throw new CompileError(
            pattern.factor,
            'In a pattern "/" slows a step, and a number follows it. A chord cannot name its bass note.',
          );
        const factor = this.numberOf(pattern.factor, now, (value) => value > 0, 'A speed must be above 0');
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

  private spread(pattern: Pattern, terms: readonly Pattern[], now: CycleTime, voice: number): Event {
    const [hits, steps, rotation] = terms.map((term, i) => {
      const least = [0, 1, -MAX_STEPS][i]!;
      const holds = (value: number): boolean =>
        Number.isInteger(value) && value >= least && value <= MAX_STEPS;
      return this.choicesOf(
        term,
        now,
        holds,
        `The ${['hits', 'steps', 'rotation'][i]!} must be whole, from ${least} to ${MAX_STEPS}`,
      );
    }) as [Choices, Choices, Choices?];
    const turns = rotation?.values ?? [0];
    if (hits.values.length * steps.values.length * turns.length > MAX_RHYTHMS)
      throw new CompileError(
        wordsIn(terms[0]!)[0]!,
        `These numbers make more than ${MAX_RHYTHMS} rhythms, which is the limit.`,
      );

    const count = table(steps.values, steps.index);
    const along = mul(now.phase, count);
    const step = floor(along);
    const among = ({ values, index }: Choices, each: (value: number) => Signal): Signal =>
      pickSignal(values.map(each), index);
    const struck = among(hits, (k) =>
      among(steps, (n) =>
        among(rotation ?? { values: turns, index: signal(0) }, (by) => table(euclid(k, n, by), step)),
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
  private choicesOf(
    pattern: Pattern,
    now: CycleTime,
    holds: (value: number) => boolean,
    rule: string,
  ): Choices {
    const values = wordsIn(pattern).map((word) => {
      const value = numberIn(word);
      if (value === undefined || !holds(value))
        throw new CompileError(word, `${rule}, but this is ${word.text}.`);
      return value;
    });
    // A rest here stands for the pattern's first number, or for 1 if it has none.
    const index = max(new Query(pattern, this.seed).at(now.time, 0).word, 0);
    return { values: values.length > 0 ? values : [1], index };
  }

  private numberOf(...args: Parameters<Query['choicesOf']>): Signal {
    const { values, index } = this.choicesOf(...args);
    return table(values, index);
  }
}

interface Choices {
  readonly values: readonly number[];
  readonly index: Signal;
}

/** A rhythm with 1 for a hit and 0 for a rest. The hits are spread by Bjorklund's method, and then delayed by `rotation` steps. */
export function euclid(hits: number, steps: number, rotation: number): number[] {
  spend(steps);
  const groups = (count: number, value: number): number[][] => Array.from({ length: count }, () => [value]);
  const struck = Math.min(hits, steps);
  let [front, back] = [groups(struck, 1), groups(steps - struck, 0)];
  while (Math.min(front.length, back.length) > 1) {
    const pairs = Math.min(front.length, back.length);
    const joined = front.slice(0, pairs).map((group, i) => [...group, ...back[i]!]);
    [front, back] = [joined, [...front.slice(pairs), ...back.slice(pairs)]];
  }
  const rhythm = [...front, ...back].flat();
  return rhythm.map((_, i) => rhythm.at((i - rotation) % steps)!);
}
