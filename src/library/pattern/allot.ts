// Decides, while the patch compiles, which voice plays each note. Times are in bars.
import { spend } from '../../graph/counters';
import { conditionKey, type PatternEvent, SLACK } from './pattern';

export interface Note {
  readonly begin: number;
  /** If a signal sets its length, the latest that it may end. */
  readonly end: number;
  readonly event: PatternEvent;
  /** The voice that it must have. */
  readonly voice?: number | undefined;
}

/** Time runs from 0 to `end`, and then round and round from `start`. */
export interface Allotment {
  /** The notes of each voice, in order. They go on past `end`, to show what follows the last. */
  readonly parts: readonly (readonly Note[])[];
  readonly start: number;
  readonly end: number;
  /** Whose part each voice plays next, each time that it goes round. Without this, each keeps its own. */
  readonly swap?: readonly number[];
}

/** Up to this many notes are written out, so that each voice may keep its own part. */
const WRITTEN_OUT = 2048;

const moved = (note: Note, bars: number): Note => ({
  ...note,
  begin: note.begin + bars,
  end: note.end + bars,
});

/** A note that a voice has taken. `order` counts all the notes so far. */
interface Taken {
  readonly note: Note;
  readonly order: number;
}

/** The voice that was released longest ago, or if all are held, the one with the oldest note. */
function nextVoice(held: readonly (Taken | undefined)[], now: number): number {
  const unused = held.indexOf(undefined);
  if (unused >= 0) return unused;
  const releaseOf = ({ note }: Taken): number => Math.min(note.end, now + 3 * SLACK);
  let best = 0;
  for (let voice = 1; voice < held.length; voice++) {
    const later = releaseOf(held[voice]!) - releaseOf(held[best]!);
    if (later < -SLACK || (later < SLACK && held[voice]!.order < held[best]!.order)) best = voice;
  }
  return best;
}

/**
 * For notes that are sure to happen, every `bars`. They are played through until the voices hold what they held at the start
 * of an earlier round, since all that follows is then the same too.
 */
export function allot(notes: readonly Note[], bars: number, count: number): Allotment {
  const parts = Array.from({ length: count }, (): Note[] => []);
  const held = parts.map((): Taken | undefined => undefined);
  const history: number[][] = [];
  const sorted = (ages: readonly number[]): string => ages.toSorted((p, q) => p - q).join();
  for (let round = 0; ; round++) {
    spend((1 + notes.length) * (0.25 + count / 64) + (history.length * count) / 16);
    const ages = held.map((taken) => (taken ? round * notes.length - taken.order : 0));
    for (const [i, plain] of notes.entries()) {
      const note = moved(plain, round * bars);
      const voice = note.voice ?? nextVoice(held, note.begin);
      held[voice] = { note, order: round * notes.length + i };
      parts[voice]!.push(note);
    }
    const end = round * bars;
    const same = history.findLastIndex((earlier) => earlier.every((age, voice) => age === ages[voice]));
    if (same >= 0) return { parts, start: same * bars, end };
    if (round * notes.length > WRITTEN_OUT) {
      const alike = history.findLastIndex((earlier) => sorted(earlier) === sorted(ages));
      if (alike >= 0)
        return { parts, start: alike * bars, end, swap: ages.map((age) => history[alike]!.indexOf(age)) };
    }
    history.push(ages);
  }
}

/** When a voice that has taken `earlier` is free for `note`. If only one of them can happen, that is by now at the latest. */
function releaseFor(note: Note, earlier: Note): number {
  for (const own of note.event.conditions) {
    const other = earlier.event.conditions.find(({ signal }) => signal === own.signal);
    if (!other || other.value === own.value) continue;
    return own.retimes || note.begin - earlier.begin < SLACK
      ? -Infinity
      : Math.min(earlier.end, note.begin - 2 * SLACK);
  }
  return earlier.end;
}

/** The same, for notes that signals decide. A voice is kept for each that may happen, and those that exclude each other share. */
export function allotUncertain(notes: readonly Note[], bars: number, count: number): Allotment {
  const parts = Array.from({ length: count }, (): Note[] => []);
  /** Each voice's latest note under each set of conditions. */
  const held = parts.map(() => new Map<string, Note>());
  const keys = notes.map(({ event }) => conditionKey(event));
  const choose = (note: Note): number => {
    const releases = held.map((latest) => {
      spend(latest.size / 64);
      let release = -Infinity;
      for (const earlier of latest.values()) release = Math.max(release, releaseFor(note, earlier));
      return release;
    });
    return releases.indexOf(Math.min(...releases));
  };
  // Voices that take notes in turn are back where they began after as many rounds as there are voices.
  const rounds = notes.length * count <= WRITTEN_OUT && notes[0]?.voice === undefined ? count : 1;
  for (let round = 0; round < rounds; round++) {
    spend(notes.length / 2);
    for (const [i, plain] of notes.entries()) {
      const note = moved(plain, round * bars);
      const voice = note.voice ?? choose(note);
      held[voice]!.set(keys[i]!, note);
      parts[voice]!.push(note);
    }
  }
  const end = rounds * bars;
  return { parts: parts.map((part) => [...part, ...part.map((note) => moved(note, end))]), start: 0, end };
}

/** The most notes that may sound at once, up to `most`. */
export function polyphonyOf(notes: readonly Note[], bars: number, most: number): number {
  let [sounding, greatest] = [[] as Note[], 1];
  for (const note of [...notes, ...notes.map((each) => moved(each, bars))]) {
    spend(0.25 + sounding.length / 64);
    sounding = sounding.filter(({ end }) => end > note.begin + SLACK);
    const others = sounding.filter((earlier) => releaseFor(note, earlier) > note.begin);
    greatest = Math.max(greatest, 1 + others.length);
    if (greatest >= most) return most;
    sounding.push(note);
  }
  return greatest;
}
