// A pattern as a value: a function from a stretch of time to the events in it. It is asked only while the patch compiles.
// Times are in cycles, which at the top are bars.
import { spend } from '../../graph/counters';
import type { Operand, Signal } from '../../graph/signal';
import type { PatternValue } from '../../graph/value';
import type { Span } from '../../syntax/diagnostic';
import { pairedNumbers } from '../kernels/hash';

/** Cycles. Times that are nearer than this differ only by rounding. */
export const SLACK = 1e-9;

/** Steps of the build's budget for each event that a pattern handles. */
const EVENT_STEPS = 0.5;

/** A signal must have this value at an event's onset, for the event to happen. */
export interface Condition {
  readonly signal: Signal;
  readonly value: number;
  /** Whether the signal's other values give the same notes at other times, and not other notes. */
  readonly retimes?: boolean;
}

export interface PatternEvent {
  /** The whole of it. */
  readonly begin: number;
  readonly end: number;
  /** The part of it that was asked for, or that is left of it. It is struck only if this starts at `begin`. */
  readonly from: number;
  readonly to: number;
  /** Its word, and those that ":" puts after it. */
  readonly text: string;
  readonly suffixes: readonly string[];
  /** Where its word is written in the patch. */
  readonly place: Span;
  /** The words that light up while it lasts. */
  readonly lit: readonly Span[];
  /** Whether its word is a switch that is off, as the 0 of "1 0 1 1" is. */
  readonly off: boolean;
  /** What `add` has added: the sum of the fixed amounts, and the signals. */
  readonly added: number;
  readonly addedSignals: readonly Signal[];
  readonly velocity: Operand;
  readonly legato: Operand;
  readonly conditions: readonly Condition[];
  /** A bit for each of the pattern's layers that plays it. */
  readonly layers: number;
  /** A whole number that differs from those of nearby events, for "?" to draw by. */
  readonly key: number;
}

/** All that decides what an event's word stands for. */
export type Step = Pick<PatternEvent, 'text' | 'suffixes' | 'place' | 'added'>;

/** What chance is drawn from. `branch` tells apart the steps that share a cycle. */
export interface Chance {
  readonly seed: number;
  readonly branch: number;
}

export type Query = (from: number, to: number, chance: Chance) => readonly PatternEvent[];

export interface Pattern extends PatternValue {
  readonly query: Query;
  /** Cycles after which it repeats, chance apart. It may be infinite. */
  readonly period: number;
  /** Whether it goes on changing after its period, as chance does. */
  readonly endless: boolean;
  readonly layers: number;
  /** How many patterns lie within one another in it. */
  readonly depth: number;
  /** A whole number that stands for how it was made, so that the chances of two patterns fall differently. */
  readonly seed: number;
}

/** The least whole number whose product with `ratio` is whole, by continued fractions. */
function denominatorOf(ratio: number): number {
  let [before, denominator, rest] = [0, 1, ratio];
  while (denominator < 1e7) {
    const product = ratio * denominator;
    if (Math.abs(product - Math.round(product)) <= 1e-13 * product) return denominator;
    rest = 1 / (rest - Math.floor(rest));
    [before, denominator] = [denominator, Math.floor(rest) * denominator + before];
  }
  return Infinity;
}

/** The least time that is a whole number of each. */
export const commonPeriod = (first: number, second: number): number =>
  first * second < Infinity ? first * denominatorOf(first / second) : Infinity;

/** A pattern that is made of some parts, and unless `facts` say otherwise repeats when they all do. */
export function madeOf(parts: readonly Pattern[], query: Query, facts: Partial<Pattern> = {}): Pattern {
  spend(1 + parts.length);
  return {
    type: 'pattern',
    period: parts.reduce((period, part) => commonPeriod(period, part.period), parts[0]?.period ?? 1),
    endless: parts.some(({ endless }) => endless),
    layers: parts.reduce((most, { layers }) => Math.max(most, layers), 1),
    depth: 1 + parts.reduce((most, { depth }) => Math.max(most, depth), 0),
    seed: parts.reduce((seed, part) => pairedNumbers(seed, part.seed), 1),
    ...facts,
    query(from, to, chance) {
      const events = query(from, to, chance);
      spend(EVENT_STEPS * (1 + events.length));
      return events;
    },
  };
}

type CycleQuery = (cycle: number, ...asked: Parameters<Query>) => readonly PatternEvent[];

/** As `madeOf`, for a pattern that is asked about one cycle at a time. */
export function inCycles(
  parts: readonly Pattern[],
  query: CycleQuery,
  facts: Partial<Pattern> = {},
): Pattern {
  const made = madeOf(
    parts,
    (from, to, chance) => {
      const events: PatternEvent[] = [];
      for (let cycle = Math.floor(from + SLACK); cycle < to - SLACK; cycle++) {
        spend(EVENT_STEPS);
        for (const event of query(cycle, Math.max(from, cycle), Math.min(to, cycle + 1), chance))
          events.push(event);
      }
      return events;
    },
    facts,
  );
  return { ...made, period: commonPeriod(made.period, 1) };
}

export const silence = (): Pattern => madeOf([], () => []);

/** The place of an event that is not written. */
export const NOWHERE: Span = { start: 0, end: 0 };

/** A plain event that fills the first cycle. Its place is lit unless it is empty. */
export const eventOf = (text: string, place: Span): PatternEvent => ({
  begin: 0,
  end: 1,
  from: 0,
  to: 1,
  text,
  suffixes: [],
  place,
  lit: place.end > place.start ? [place] : [],
  off: false,
  added: 0,
  addedSignals: [],
  velocity: 1,
  legato: 1,
  conditions: [],
  layers: 1,
  key: 0,
});

/** One event in each cycle. */
export const steady = (event: PatternEvent): Pattern =>
  inCycles([], (cycle, from, to, { branch }) => [
    { ...event, begin: cycle, end: cycle + 1, from, to, key: pairedNumbers(branch, cycle) },
  ]);

/** Changes each event, or drops it. */
export const mapEvents = (
  pattern: Pattern,
  change: (event: PatternEvent, chance: Chance) => PatternEvent | undefined,
  facts?: Partial<Pattern>,
): Pattern =>
  madeOf(
    [pattern],
    (from, to, chance) => pattern.query(from, to, chance).flatMap((event) => change(event, chance) ?? []),
    facts,
  );

/** The events of a pattern whose time t is put at `scale * t + shift`. The scale is above 0. */
export function queryMoved(
  pattern: Pattern,
  scale: number,
  shift: number,
  ...[from, to, chance]: Parameters<Query>
): PatternEvent[] {
  return pattern.query((from - shift) / scale, (to - shift) / scale, chance).map((event) => ({
    ...event,
    begin: event.begin * scale + shift,
    end: event.end * scale + shift,
    from: event.from * scale + shift,
    to: event.to * scale + shift,
  }));
}

export const isStruck = ({ begin, from }: PatternEvent): boolean => from - begin < SLACK;

/** The same for events that happen under the same conditions. */
export const conditionKey = ({ conditions }: PatternEvent): string =>
  conditions.map(({ signal, value }) => `${signal.id}=${value}`).join();
