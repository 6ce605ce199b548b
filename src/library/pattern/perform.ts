// Plays the events of a pattern on voices, and has the editor light their words.
import { sub } from '../../graph/arithmetic';
import { spend } from '../../graph/counters';
import { CURRENT } from '../../graph/cycle';
import { rangeOf } from '../../graph/ranges';
import { discover } from '../../graph/rewrite';
import type { Signal } from '../../graph/signal';
import type { Span } from '../../syntax/diagnostic';
import type { Context } from '../builtin';
import { allot, allotUncertain, type Note, polyphonyOf, roundsFor } from './allot';
import { fixedVoices } from './fixed-voices';
import { latchedVoices } from './latched-voices';
import type { Listing } from './listing';
import { withinBudget } from './parameters';
import { conditionKey, type PatternEvent, SLACK } from './pattern';
import type { Voice, Voices } from './voice';

export interface Ensemble {
  /** Without this there are as many as the notes need. */
  readonly count?: number;
  /** The voices that play an event. Without this it takes the one that was released longest ago. */
  readonly voicesOf?: (event: PatternEvent) => readonly number[];
  /** Whether a gate stays open from one note to the next, where they touch. */
  readonly joined?: boolean;
}

const MOST_NEEDED = 16;
const MOST_LIT = 16;
/** The most that a signal is taken to lengthen a note by, when voices are given out. */
const LONGEST_LEGATO = 4;

/** Highlights with one first word are told apart by their voices. The numbers under this are the layers of a formula. */
const voiceCounter = (): { next: number } => ({ next: 16 });

/** The voices that play a listing. Its words light up if any of them is used. */
export function perform({ bars, events }: Listing, ensemble: Ensemble, context: Context): readonly Voice[] {
  return withinBudget(context.span, () => {
    const notes = notesOf(events, ensemble.voicesOf);
    const count = ensemble.count ?? polyphonyOf(notes, bars, MOST_NEEDED);
    const { spans, lights } = lightsOf(differsByCopy(events) ? [] : events);
    const lit = lights.length > 0 ? polyphonyOf(lights, bars, MOST_LIT) : 0;

    let played: Voices;
    if (events.every(({ conditions, legato }) => conditions.length === 0 && typeof legato === 'number')) {
      const { voices, position } = fixedVoices(allot(notes, bars, count), !ensemble.joined);
      played = { position, voices: [...voices, ...fixedVoices(allot(lights, bars, lit), false).voices] };
    } else {
      // With one clock for both, the conditions are tested only at its edges.
      const rounds = roundsFor(notes, count);
      const sounding = allotUncertain(notes, bars, count, rounds);
      const parts = [...sounding.parts, ...allotUncertain(lights, bars, lit, rounds).parts];
      played = latchedVoices({ ...sounding, parts }, !ensemble.joined);
    }
    for (const { gate } of played.voices.slice(count)) {
      const voice = context.once(voiceCounter).next++;
      context.highlight({ spans, voice, word: sub(gate, 1), user: played.position });
    }
    return played.voices.slice(0, count);
  });
}

function notesOf(events: readonly PatternEvent[], voicesOf: Ensemble['voicesOf']): Note[] {
  const longest = new Map<Signal, number>();
  const shareOf = ({ legato }: PatternEvent): number =>
    typeof legato === 'number'
      ? legato
      : (longest.get(legato) ??
        longest.set(legato, Math.min(rangeOf(legato)[1], LONGEST_LEGATO)).get(legato)!);
  return events.flatMap((event) => {
    const begin = Math.max(event.begin, 0);
    const end = begin + (event.end - event.begin) * Math.max(shareOf(event), 0);
    return (voicesOf?.(event) ?? [undefined]).map((voice) => ({ begin, end, event, voice }));
  });
}

/** Whether the index of a `repeat` decides some events. It has a value only inside the copies, and lights are outside them. */
function differsByCopy(events: readonly PatternEvent[]): boolean {
  const tested = new Set(events.flatMap(({ conditions }) => conditions.map(({ signal }) => signal)));
  return discover([...tested]).some(
    (node) => node.kind === 'placeholder' && node.min > -Infinity && node !== CURRENT.position,
  );
}

/** Each word that is lit, as a note of its own whose velocity is its place among `spans`, from 1. */
function lightsOf(events: readonly PatternEvent[]): { spans: Span[]; lights: Note[] } {
  const spans: Span[] = [];
  const numbers = new Map<Span, number>();
  const litUntil = new Map<string, number>();
  const lights = events.flatMap((event) =>
    event.lit.flatMap((span) => {
      spend(1 / 4);
      const velocity = numbers.get(span) ?? numbers.set(span, spans.push(span)).get(span)!;
      const key = `${velocity} ${conditionKey(event)}`;
      if ((litUntil.get(key) ?? -Infinity) > event.end - SLACK) return [];
      litUntil.set(key, event.end);
      return { ...event, velocity, legato: 1, addedSignals: [] };
    }),
  );
  return { spans, lights: notesOf(lights, undefined) };
}
