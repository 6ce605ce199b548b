// Voices for notes that a signal decides on, or gives a length to. Each keeps what it read at the onset of its latest.
import { add, atMost, equal, less, max, min, mul, not, select, sub } from '../../graph/arithmetic';
import { spend } from '../../graph/counters';
import { signal, type Signal } from '../../graph/signal';
import { previous } from '../kernels/jumps';
import { rememberAll } from '../kernels/state';
import type { Allotment, Note } from './allot';
import { conditionKey, type PatternEvent, SLACK } from './pattern';
import {
  addedReader,
  amountReader,
  BRIEF,
  type Clock,
  clockOf,
  latched,
  lead,
  type NumberReader,
  signalReader,
  silentVoice,
  tableOf,
  TICKS,
  ticksAt,
  type Voice,
  type Voices,
} from './voice';

/** As a table, unless all the values are one. */
const lookUp = (values: readonly number[], index: Signal): Signal =>
  values.every((value) => value === values[0]) ? signal(values[0] ?? 0) : tableOf(values)(index);

/** With `parted`, a gate falls between two notes that touch. */
export function latchedVoices(allotment: Allotment, parted: boolean): Voices {
  const all = allotment.parts.flat();
  const clock = clockOf(
    allotment,
    all.map(({ begin }) => begin),
    BRIEF / 2,
  );
  const { time, position } = clock;
  const [forward, origin, now] = [atMost(previous(time), time), sub(time, position), max(time, 0)];

  const played = allotment.parts.map((part) => part.filter(({ begin }) => begin < allotment.end - SLACK));
  // What only such choices need is skipped on most samples.
  const choices = played.map((notes) => select(clock.entered, chooseNote(notes, clock), 0));
  // This is never less than a voice's own choice. By reading it, each voice has them all worked out in one stage of the
  // module, so that the conditions which they share can be skipped too.
  const highest = select(
    clock.entered,
    choices.reduce((most, each) => max(most, each)),
    0,
  );

  const voiceOf = (part: readonly Note[], voice: number): Voice => {
    const notes = played[voice]!;
    const events = notes.map(({ event }) => event);
    if (notes.length === 0) return silentVoice(all[0]?.event);
    const struck = less(0, choices[voice]!);
    const index = max(sub(min(choices[voice]!, highest), 1), 0);
    const number: NumberReader = (of) => lookUp(events.map(of), index);

    const length = mul(
      number(({ begin, end }) => (end - begin) * TICKS),
      amountReader(events, ({ legato }) => legato)(number),
    );
    let ending = add(
      lookUp(
        notes.map(({ begin }) => ticksAt(begin)),
        index,
      ),
      length,
    );
    if (parted)
      ending = min(
        ending,
        sub(
          lookUp(
            notes.map((_, i) => ticksAt(limitOf(part, i))),
            index,
          ),
          lead(),
        ),
      );
    const next = select(struck, add(origin, ending), 0);
    const [last, until] = rememberAll('note end', 1, ([kept]) => {
      const result = select(struck, next, mul(kept!, forward));
      return { next: [result], result: [kept!, result] as const };
    });
    // A note that takes a voice unforeseen is a sample late, so that the gate can fall first.
    const waits = parted
      ? select(struck, mul(forward, mul(less(time, last), not(equal(last, until)))), 0)
      : 0;
    const height = latched(
      'note velocity',
      struck,
      amountReader(events, ({ velocity }) => velocity)(number),
      signal(0),
    );
    const added = (): Signal => addedReader(events)(number);
    return {
      gate: mul(less(waits, less(now, until)), height),
      hold: (read) => latched('note', struck, read({ number, added }), silentVoice(events[0]).hold(read)),
    };
  };
  return { voices: allotment.parts.map(voiceOf), position };
}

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

const holds = ({ conditions }: PatternEvent): Signal =>
  conditions.reduce((all, { signal: tested, value }) => mul(all, equal(tested, value)), signal(1));

/** Which of a voice's notes begins at the edge that was last reached, counted from 1, or 0. The last whose conditions hold wins. */
function chooseNote(notes: readonly Note[], { edges, row }: Clock): Signal {
  /** The first note at each edge, then the second at each, and so on. */
  const ranks: number[][] = [];
  let [edge, rank] = [0, 0];
  for (const [i, { begin }] of notes.entries()) {
    for (; (edges[edge + 1] ?? Infinity) < begin + SLACK; edge++) rank = 0;
    if (rank === ranks.length) spend(edges.length / 32);
    (ranks[rank++] ??= edges.map(() => 0))[edge] = i + 1;
  }
  return ranks.reduce((chosen, numbers) => {
    const events = numbers.filter(Boolean).map((number) => notes[number - 1]!.event);
    const holding = signalReader(
      events,
      conditionKey,
      holds,
    )((of) =>
      lookUp(
        numbers.map((number) => (number > 0 ? of(notes[number - 1]!.event) : 0)),
        row,
      ),
    );
    return max(chosen, mul(lookUp(numbers, row), holding));
  }, signal(0));
}
