// Turns notes into signals. Each voice reads tables by the beat, so it is as exact after hours as at the start.
import {
  add,
  atMost,
  clamp,
  div,
  equal,
  floor,
  less,
  max,
  min,
  mod,
  mul,
  not,
  select,
  sub,
  unchanged,
} from '../../graph/arithmetic';
import { pickSignal, search } from '../../graph/choice';
import { spend } from '../../graph/counters';
import { beats, TEMPO } from '../../graph/cycle';
import { table } from '../../graph/fold';
import { rangeOf } from '../../graph/ranges';
import { type Operand, RATE, signal, type Signal } from '../../graph/signal';
import { previous } from '../kernels/jumps';
import { remember, rememberAll } from '../kernels/state';
import type { Allotment, Note } from './allot';
import { conditionKey, type PatternEvent, SLACK, type Step } from './pattern';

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
const TICKS = 2 ** 16;
/** Bars. Notes are this much early, so that rounding cannot make one a sample late. */
const EARLY = 1e-11;
/** Bars. A gap that is shorter than this may fall between two samples. */
const BRIEF = 2 ** -14;
/** A longer table is kept as float32, by way of a list of its different values. */
const LONG_TABLE = 1024;

const ticksAt = (bars: number): number => (bars - EARLY) * TICKS;

/** The ticks in a sample and a half. A gate that falls so long before a note is 0 for the last sample before it. */
const lead = (): Signal => div(mul(TEMPO, (1.5 * TICKS) / 240), RATE);

function tableOf(values: readonly number[]): (index: Signal) => Signal {
  spend(values.length / 16);
  if (values.length <= LONG_TABLE) return (index) => table(values, index);
  const places = new Map<number, number>();
  const indexes = Float32Array.from(
    values,
    (value) => places.get(value) ?? places.set(value, places.size).size - 1,
  );
  const distinct = [...places.keys()];
  return (index) => table(distinct, table(indexes, index));
}

/** As a table, unless all the values are one. */
const lookUp = (values: readonly number[], index: Signal): Signal =>
  values.every((value) => value === values[0]) ? signal(values[0] ?? 0) : tableOf(values)(index);

/** Rising, from a time before the start, with those that are within `gap` of the last left out. */
function edgesOf(times: readonly number[], end: number, gap: number): number[] {
  spend(times.length / 8);
  const edges = [-1];
  for (const time of Float64Array.from(times).sort())
    if (time - edges.at(-1)! > gap && time < end - SLACK) edges.push(time);
  return edges;
}

/** How many times the beat has gone round, where it then is, and the last edge that it has reached. */
function follow(
  { start, end }: Allotment,
  edges: readonly number[],
): Record<'time' | 'round' | 'position' | 'row', Signal> {
  const [time, length] = [mul(beats(), TICKS / 4), (end - start) * TICKS];
  const round = end > start ? max(floor(div(sub(time, start * TICKS), length)), 0) : signal(0);
  const position = sub(time, mul(round, length));
  return {
    time,
    round,
    position,
    row: search(
      edges.map((edge) => signal(ticksAt(edge))),
      position,
    ),
  };
}

/** Which part a voice plays in a round. */
function partOf(voice: number, swap: readonly number[], round: Signal): Signal {
  const turns = [voice];
  while (swap[turns.at(-1)!] !== voice) turns.push(swap[turns.at(-1)!]!);
  return table(turns, mod(round, turns.length));
}

/** For notes that no signal changes. These voices have no state. With `parted`, a gate falls between two notes that touch. */
export function fixedVoices(allotment: Allotment, parted: boolean): Voices {
  const { parts, end, swap } = allotment;
  const all = parts.flat();
  const edges = edgesOf([...all.map((note) => note.begin), ...all.map((note) => note.end)], end, SLACK);
  const { round, position, row } = follow(allotment, edges);
  spend((edges.length * parts.length) / 16);

  /** For each part, the index of its latest note at each edge. */
  const latest = parts.map((part) => {
    let i = -1;
    return edges.map((edge) => {
      while (i + 1 < part.length && part[i + 1]!.begin < edge + 2 * SLACK) i++;
      return i;
    });
  });
  const reader = (rows: readonly (readonly number[])[], index: Signal): Signal[] => {
    if (!swap) return rows.map((values) => tableOf(values)(index));
    const read = tableOf(rows.flat());
    return rows.map((values, voice) => read(add(mul(partOf(voice, swap, round), values.length), index)));
  };

  // Each row has two heights: for most of its time, and for its last sample.
  const heights = parts.map((part, voice) =>
    edges.flatMap((edge, i) => {
      const index = latest[voice]![i]!;
      const [note, next] = [part[index], part[index + 1]?.begin ?? Infinity];
      if (!note || note.end < edge + 2 * SLACK) return [0, 0];
      const height = note.event.velocity as number;
      if (!parted) return [height, height];
      const isCut = next - edge < BRIEF && edge - note.begin > 2 * SLACK;
      return [isCut ? 0 : height, next - (edges[i + 1] ?? end) < BRIEF ? 0 : height];
    }),
  );
  const falls = heights.some((values) => values.some((height, i) => i % 2 === 1 && height !== values[i - 1]));
  const isLast = (): Signal =>
    atMost(table([...edges.slice(1), end].map(ticksAt), row), add(position, lead()));
  const gates = falls
    ? reader(heights, add(mul(row, 2), isLast()))
    : reader(
        heights.map((values) => values.filter((_, i) => i % 2 === 0)),
        row,
      );

  const numbers = new Map<unknown, Signal[]>();
  const numbersOf = (of: (event: PatternEvent) => number): Signal[] => {
    const known = new Map<PatternEvent, number>();
    const values = parts.map((part) =>
      part.map(({ event }) => known.get(event) ?? known.set(event, of(event)).get(event)!),
    );
    const distinct = new Set(known.values());
    const [first = 0] = distinct;
    if (distinct.size <= 1) return parts.map(() => signal(first));
    return reader(
      latest.map((indexes, voice) => indexes.map((i) => values[voice]![Math.max(i, 0)] ?? first)),
      row,
    );
  };
  const voices = gates.map((gate, voice): Voice => ({
    gate,
    hold: (read) =>
      read({
        number: (of) => (numbers.get(of) ?? numbers.set(of, numbersOf(of)).get(of)!)[voice]!,
        added: () => signal(0),
      }),
  }));
  return { voices, position };
}

/** Each event's signal, by an index into the events. Those with one key have one signal. */
function pickFor(
  events: readonly PatternEvent[],
  index: Signal,
  keyOf: (event: PatternEvent) => unknown,
  signalOf: (event: PatternEvent) => Signal,
): Signal {
  const [places, signals] = [new Map<unknown, number>(), [] as Signal[]];
  const indexes = events.map((event) => {
    const key = keyOf(event);
    if (!places.has(key)) places.set(key, signals.push(signalOf(event)) - 1);
    return places.get(key)!;
  });
  return pickSignal(signals, lookUp(indexes, index));
}

const holds = ({ conditions }: PatternEvent): Signal =>
  conditions.reduce((all, { signal: tested, value }) => mul(all, equal(tested, value)), signal(1));

/** For notes that signals decide or change. Each voice keeps what it read at the onset of its latest. */
export function latchedVoices(allotment: Allotment, parted: boolean): Voices {
  const { parts, end } = allotment;
  const edges = edgesOf(
    parts.flat().map(({ begin }) => begin),
    end,
    BRIEF / 2,
  );
  const { time, round, position, row } = follow(allotment, edges);
  const entered = not(unchanged(add(row, mul(round, edges.length))));
  const forward = atMost(previous(time), time);
  const origin = sub(time, position);

  const voiceOf = (part: readonly Note[]): Voice => {
    const notes = part.filter(({ begin }) => begin < end - SLACK);
    const events = notes.map(({ event }) => event);
    if (notes.length === 0) return silentVoice(parts.flat()[0]?.event);
    // All that follows from here is skipped on most samples, since it is wanted only at an onset.
    const chosen = select(entered, chooseNote(notes, edges, row), 0);
    const [struck, index] = [less(0, chosen), max(sub(chosen, 1), 0)];
    const amount = (of: (event: PatternEvent) => Operand): Signal =>
      pickFor(events, index, of, (event) => signal(of(event)));
    const latched = (purpose: string, value: Signal, first: number): Signal => {
      if (value.kind === 'constant') return value;
      const change = select(struck, sub(value, first), 0);
      const [low, high] = rangeOf(value);
      const kept = add(
        remember(purpose, (last) => select(struck, change, last)),
        first,
      );
      return high - low < Infinity ? clamp(kept, Math.min(low, first), Math.max(high, first)) : kept;
    };

    const ticks = (of: (note: Note, i: number) => number): Signal => lookUp(notes.map(of), index);
    const length = mul(
      ticks(({ event }) => (event.end - event.begin) * TICKS),
      amount(({ legato }) => legato),
    );
    const ending = add(
      ticks(({ begin }) => ticksAt(begin)),
      length,
    );
    const limit = (): Signal =>
      sub(
        ticks((_, i) => ticksAt(limitOf(part, i))),
        lead(),
      );
    const next = select(struck, add(origin, parted ? min(ending, limit()) : ending), 0);
    const [last, until] = rememberAll('note end', 1, ([kept]) => {
      const result = select(struck, next, mul(kept!, forward));
      return { next: [result], result: [kept!, result] as const };
    });
    // A note that takes a voice unforeseen is a sample late, so that the gate can fall first.
    const takes = parted ? mul(mul(struck, forward), mul(less(time, last), not(equal(last, until)))) : 0;
    const height = latched(
      'note velocity',
      amount(({ velocity }) => velocity),
      0,
    );
    const reader: NoteReader = {
      number: (of) => lookUp(events.map(of), index),
      added: () =>
        pickFor(
          events,
          index,
          ({ addedSignals }) => addedSignals.map(({ id }) => id).join(),
          ({ addedSignals }) => addedSignals.reduce((sum, each) => add(sum, each), signal(0)),
        ),
    };
    return {
      gate: mul(mul(less(max(time, 0), until), not(takes)), height),
      hold: (read) => latched('note', read(reader), rangeOf(silentVoice(events[0]).hold(read))[0]),
    };
  };
  return { voices: parts.map(voiceOf), position };
}

const silentVoice = (event: PatternEvent | undefined): Voice => ({
  gate: signal(0),
  hold: (read) => read({ number: (of) => signal(event ? of(event) : 0), added: () => signal(0) }),
});

/** The first onset in its voice that a note must have ended by: one that is sure to follow it, or is after its end anyway. */
function limitOf(part: readonly Note[], i: number): number {
  const { begin, end, event } = part[i]!;
  for (let later = i + 1; later < part.length; later++) {
    spend(1 / 16);
    const next = part[later]!;
    if (next.begin < begin + SLACK) continue;
    const follows = next.event.conditions.every(({ signal: tested, value }) =>
      event.conditions.some((own) => own.signal === tested && own.value === value),
    );
    if (follows || next.begin > end - SLACK) return next.begin;
  }
  return end + 1;
}

/** Which of a voice's notes begins at the edge that was last reached, counted from 1, or 0. The last whose conditions hold wins. */
function chooseNote(notes: readonly Note[], edges: readonly number[], row: Signal): Signal {
  /** The first note at each edge, then the second at each, and so on. */
  const ranks: number[][] = [];
  let [edge, rank] = [0, 0];
  for (const [i, { begin }] of notes.entries()) {
    for (; (edges[edge + 1] ?? Infinity) < begin + SLACK; edge++) rank = 0;
    if (rank === ranks.length) spend(edges.length / 16);
    (ranks[rank++] ??= edges.map(() => 0))[edge] = i + 1;
  }
  return ranks.reduce((chosen, numbers) => {
    const some = notes[numbers.find(Boolean)! - 1]!;
    const events = numbers.map((number) => (notes[number - 1] ?? some).event);
    return max(chosen, mul(lookUp(numbers, row), pickFor(events, row, conditionKey, holds)));
  }, signal(0));
}
