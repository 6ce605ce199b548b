// Plays the events of a pattern on voices, and has the editor light their words.
import { sub } from '../../graph/arithmetic';
import { spend } from '../../graph/counters';
import { rangeOf } from '../../graph/ranges';
import type { Signal } from '../../graph/signal';
import type { Span } from '../../syntax/diagnostic';
import type { Context } from '../builtin';
import { allot, allotUncertain, type Note, polyphonyOf } from './allot';
import type { Listing } from './listing';
import { withinBudget } from './parameters';
import { conditionKey, type PatternEvent, SLACK } from './pattern';
import { fixedVoices, latchedVoices, type Voice, type Voices } from './voices';

export interface Ensemble {
  /** Without this there are as many as the notes need. */
  readonly count?: number;
  /** The voices that play an event. Without this it takes the one that was released longest ago. */
  readonly voicesOf?: (event: PatternEvent) => readonly number[];
  /** Whether a gate stays open from one note to the next, where they touch. */
  readonly joined?: boolean;
}

const MOST_NEEDED = 16;
const MOST_LIT = 8;
/** The most that a signal is taken to lengthen a note by, when voices are given out. */
const LONGEST_LEGATO = 4;

const isUncertain = ({ conditions, addedSignals, velocity, legato }: PatternEvent): boolean =>
  conditions.length > 0 ||
  addedSignals.length > 0 ||
  typeof velocity !== 'number' ||
  typeof legato !== 'number';

function voicesFor({ bars, events }: Listing, { count, voicesOf, joined }: Ensemble, most: number): Voices {
  const longest = new Map<Signal, number>();
  const shareOf = ({ legato }: PatternEvent): number =>
    typeof legato === 'number'
      ? legato
      : (longest.get(legato) ??
        longest.set(legato, Math.min(rangeOf(legato)[1], LONGEST_LEGATO)).get(legato)!);
  const notes = events.flatMap((event): Note[] => {
    const begin = Math.max(event.begin, 0);
    const end = begin + (event.end - event.begin) * Math.max(shareOf(event), 0);
    return (voicesOf?.(event) ?? [undefined]).map((voice) => ({ begin, end, event, voice }));
  });
  const size = count ?? polyphonyOf(notes, bars, most);
  return events.some(isUncertain)
    ? latchedVoices(allotUncertain(notes, bars, size), !joined)
    : fixedVoices(allot(notes, bars, size), !joined);
}

/** The voices that play a listing. Its words light up if any of them is used. */
export function perform(listing: Listing, ensemble: Ensemble, context: Context): readonly Voice[] {
  return withinBudget(context.span, () => {
    const { voices, position } = voicesFor(listing, ensemble, MOST_NEEDED);
    light(listing, position, context);
    return voices;
  });
}

/** Highlights with one first word are told apart by their voices. The numbers under this are the layers of plain text. */
const voiceCounter = (): { next: number } => ({ next: 16 });

/** Each word that is lit is played as a note of its own, whose velocity is its number. */
function light({ bars, events }: Listing, user: Signal, context: Context): void {
  const spans: Span[] = [];
  const numbers = new Map<Span, number>();
  const latest = new Map<string, PatternEvent>();
  const lights = events.flatMap((event) =>
    event.lit.flatMap((span) => {
      spend(1 / 4);
      if (!numbers.has(span)) numbers.set(span, spans.push(span));
      const key = `${numbers.get(span)!} ${conditionKey(event)}`;
      if ((latest.get(key)?.end ?? -Infinity) > event.end - SLACK) return [];
      latest.set(key, event);
      return { ...event, velocity: numbers.get(span)!, legato: 1, addedSignals: [] };
    }),
  );
  if (lights.length === 0) return;
  const counter = context.once(voiceCounter);
  for (const { gate } of voicesFor({ bars, events: lights }, { joined: true }, MOST_LIT).voices)
    context.highlight({ spans, voice: counter.next++, word: sub(gate, 1), user });
}
