// Patterns of chords: from their names to their notes, and from those to one note at a time.
import { spend } from '../../graph/counters';
import { OPERATIONS } from '../../graph/operations';
import { CompileError } from '../../syntax/diagnostic';
import { pairedNumbers } from '../kernels/hash';
import { meeting } from '../pattern/joining';
import { type Listing, looped } from '../pattern/listing';
import { conditionKey, madeOf, type Pattern, type PatternEvent, SLACK, type Step } from '../pattern/pattern';
import { chordNamed, pitchOf } from '../pattern/pitch';
import { byWord, noteEvent } from '../pattern/values';
import { numberIn } from '../pattern/words';
import { type Harmony, leadVoices } from './voice-leading';

const { mod } = OPERATIONS;

function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

function harmonyOf({ text, place, added }: Step): Harmony {
  const { root, intervals, hasBass } = chordNamed(text, place);
  const classes = [...new Set(intervals.map((above) => mod(root + above + Math.round(added), 12)))];
  return { classes, bass: hasBass ? classes[0] : undefined };
}

/** Each progression that a signal may choose is a loop of its own. */
export function voiced({ bars, events }: Listing): Pattern {
  const harmony = byWord(harmonyOf);
  const notes = grouped(events, conditionKey).flatMap((chords) => {
    const voicings = leadVoices(chords.map(harmony));
    return chords.flatMap((chord, i) =>
      voicings[i]!.map((pitch) => {
        const { text, added } = noteEvent(pitch + chord.added - Math.round(chord.added), chord.place);
        return { ...chord, text, added, key: pairedNumbers(chord.key, pitch) };
      }),
    );
  });
  return looped(notes, bars);
}

/** There and back, with neither end twice. */
const returning = (notes: PatternEvent[]): PatternEvent[] => [...notes, ...notes.slice(1, -1).reverse()];

/** Each is given a chord's notes from the lowest. */
const RUNS = new Map<string, (notes: PatternEvent[]) => PatternEvent[]>([
  ['up', (notes) => notes],
  ['down', (notes) => notes.toReversed()],
  ['updown', returning],
  ['downup', (notes) => returning(notes.toReversed())],
]);

/** The notes of a chord that one step of an order plays, each with its time. A run fills as much of the chord as the step does. */
function picked(
  chord: readonly PatternEvent[],
  step: PatternEvent,
  heightOf: (note: Step) => number,
): PatternEvent[] {
  const run = RUNS.get(step.text);
  if (run) {
    const notes = run(chord.toSorted((one, other) => heightOf(one) - heightOf(other)));
    const [begin, end] = [Math.max(chord[0]!.begin, step.begin), Math.min(chord[0]!.end, step.end)];
    const at = (i: number): number => begin + ((end - begin) * i) / notes.length;
    spend(notes.length / 2);
    return notes.map((note, i) => ({
      ...note,
      begin: at(i),
      end: at(i + 1),
      key: pairedNumbers(note.key, i),
    }));
  }
  if (step.addedSignals.length > 0)
    throw new CompileError(step.place, 'The order of arp cannot have a signal added to it.');
  const index = (numberIn(step) ?? NaN) + step.added;
  if (!Number.isInteger(index))
    throw new CompileError(
      step.place,
      `The order of arp has whole numbers and the words ${[...RUNS.keys()].join(', ')}, ` +
        `but this is ${Number.isNaN(index) ? `"${step.text}"` : index}.`,
    );
  return [{ ...chord[mod(index, chord.length)]!, begin: step.begin, end: step.end }];
}

/** Notes are a chord if they have the same times. */
const chordKey = (note: PatternEvent): string =>
  [
    ...[note.begin, note.end, note.from, note.to].map((time) => Math.round(time / SLACK / 100)),
    conditionKey(note),
  ].join();

export function arpeggio(pattern: Pattern, order: Pattern): Pattern {
  const heightOf = byWord((note) => (pitchOf(note.text) ?? numberIn(note) ?? 0) + note.added);
  const played = (chord: readonly PatternEvent[], step: PatternEvent): PatternEvent[] =>
    picked(chord, step, heightOf).flatMap((note) => {
      const left = meeting({ ...note, from: note.begin, to: note.end, layers: 1 }, step, 1);
      return left ? { ...left, key: pairedNumbers(note.key, step.key) } : [];
    });
  return madeOf(
    [pattern, order],
    (from, to, chance) =>
      grouped(pattern.query(from, to, chance), chordKey).flatMap((chord) =>
        order
          .query(chord[0]!.from, chord[0]!.to, { ...chance, branch: 0 })
          .flatMap((step) => played(chord, step)),
      ),
    { layers: order.layers },
  );
}
