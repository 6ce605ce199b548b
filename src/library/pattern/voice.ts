// What the two kinds of voice share. Each reads tables by the beat, so it is as exact after hours as at the start.
import { add, clamp, div, floor, max, mul, not, select, sub, unchanged } from '../../graph/arithmetic';
import { pickSignal, search } from '../../graph/choice';
import { spend } from '../../graph/counters';
import { beats, TEMPO } from '../../graph/cycle';
import { table } from '../../graph/fold';
import { rangeOf } from '../../graph/ranges';
import { type Operand, RATE, signal, type Signal } from '../../graph/signal';
import { remember } from '../kernels/state';
import type { Allotment } from './allot';
import { type PatternEvent, SLACK, type Step } from './pattern';

/** Reads the note that a voice has. */
export interface NoteReader {
  readonly number: (of: (step: Step) => number) => Signal;
  /** The sum of the signals that `add` gave it. */
  readonly added: () => Signal;
}

export interface Voice {
  /** The note's velocity while it lasts, and else 0. */
  readonly gate: Signal;
  /** What `read` makes of each note, from its onset until the voice's next. Before the first, it is as for the first. */
  readonly hold: (read: (note: NoteReader) => Signal) => Signal;
}

export interface Voices {
  readonly voices: readonly Voice[];
  /** What all of them follow. */
  readonly position: Signal;
}

/** In a bar. Times are kept this large so that the module works them out in 64 bits. */
export const TICKS = 2 ** 16;
/** Bars. A gap that is shorter than this may fall between two samples. */
export const BRIEF = 2 ** -14;
/** Bars. Notes are this much early, so that rounding cannot make one a sample late. */
const EARLY = 1e-11;
/** A longer table is kept as float32, by way of a list of its different values. */
const LONG_TABLE = 1024;

export const ticksAt = (bars: number): number => (bars - EARLY) * TICKS;

/** The ticks in a sample and a half. A gate that falls so long before a note is 0 for the last sample before it. */
export const lead = (): Signal => div(mul(TEMPO, (1.5 * TICKS) / 240), RATE);

export function tableOf(values: readonly number[]): (index: Signal) => Signal {
  spend(values.length / 32);
  if (values.length <= LONG_TABLE) return (index) => table(values, index);
  const places = new Map<number, number>();
  const indexes = new Float32Array(values.length);
  for (const [i, value] of values.entries())
    indexes[i] =
      value === values[i - 1]
        ? indexes[i - 1]!
        : (places.get(value) ?? places.set(value, places.size).size - 1);
  const distinct = [...places.keys()];
  return (index) => table(distinct, table(indexes, index));
}

/** The times at which something changes, and how the beat moves among them. */
export interface Clock {
  /** Bars, rising. The first is before the start. */
  readonly edges: readonly number[];
  /** Ticks since the start. */
  readonly time: Signal;
  /** How many times it has gone round, and where in ticks it then is. */
  readonly round: Signal;
  readonly position: Signal;
  /** The index of the last edge that it has reached. */
  readonly row: Signal;
  /** 1 on the sample where it reaches one. */
  readonly entered: Signal;
}

/** Times that are within `gap` of an earlier one are taken for it. */
export function clockOf({ start, end }: Allotment, times: readonly number[], gap: number): Clock {
  spend(times.length / 8);
  const edges = [-1];
  for (const edge of Float64Array.from(times).sort())
    if (edge - edges.at(-1)! > gap && edge < end - SLACK) edges.push(edge);
  const [time, length] = [mul(beats(), TICKS / 4), (end - start) * TICKS];
  const round = end > start ? max(floor(div(sub(time, start * TICKS), length)), 0) : signal(0);
  const position = sub(time, mul(round, length));
  const row = search(
    edges.map((edge) => signal(ticksAt(edge))),
    position,
  );
  return { edges, time, round, position, row, entered: not(unchanged(add(row, mul(round, edges.length)))) };
}

/** Gives a number of the event that is being read. */
export type NumberReader = (of: (event: PatternEvent) => number) => Signal;

/** Reads a signal of one of some events. Those with one key have one signal. */
export function signalReader(
  events: readonly PatternEvent[],
  keyOf: (event: PatternEvent) => unknown,
  signalOf: (event: PatternEvent) => Operand,
): (number: NumberReader) => Signal {
  const [places, signals] = [new Map<unknown, number>(), [] as Signal[]];
  for (const event of events)
    if (!places.has(keyOf(event))) places.set(keyOf(event), signals.push(signal(signalOf(event))) - 1);
  const placeOf = (event: PatternEvent): number => places.get(keyOf(event))!;
  return (number) => (signals.length > 1 ? pickSignal(signals, number(placeOf)) : (signals[0] ?? signal(0)));
}

export const amountReader = (
  events: readonly PatternEvent[],
  of: (event: PatternEvent) => Operand,
): ReturnType<typeof signalReader> => signalReader(events, of, of);

export const addedReader = (events: readonly PatternEvent[]): ReturnType<typeof signalReader> =>
  signalReader(
    events,
    ({ addedSignals }) => addedSignals.map(({ id }) => id).join(),
    ({ addedSignals }) => addedSignals.reduce((sum, each) => add(sum, each), signal(0)),
  );

/** A voice that has one note, and never strikes it. */
export const silentVoice = (event: PatternEvent | undefined): Voice => ({
  gate: signal(0),
  hold: (read) => read({ number: (of) => signal(event ? of(event) : 0), added: () => signal(0) }),
});

/** A value as it was when `struck` was last 1, or until then `first`. On other samples it is not worked out. */
export function latched(purpose: string, struck: Signal, value: Signal, first: Signal): Signal {
  if (value.kind === 'constant') return value;
  const change = select(struck, sub(value, first), 0);
  const kept = add(
    remember(purpose, (last) => select(struck, change, last)),
    first,
  );
  // Feedback has no bounds of its own, and drawings and delays go by those of their frequencies.
  const bounds = [...rangeOf(value), ...rangeOf(first)];
  return bounds.every(Number.isFinite) ? clamp(kept, Math.min(...bounds), Math.max(...bounds)) : kept;
}
