// Chooses the octave of each note in a loop of chords. Pitches are MIDI's numbers.
import { spend } from '../../graph/counters';

export interface Harmony {
  /** From 0 for C to 11 for B, each once. */
  readonly classes: readonly number[];
  /** The one of them that must be lowest, if any. */
  readonly bass?: number | undefined;
}

/** Rising pitches. */
export type Voicing = readonly number[];

/** F3. Each note is in one of the two octaves from here. */
export const LOWEST = 53;
/** A little above middle C. */
const CENTRE = 63.75;
/** Comparisons for each step of the compiler's budget. */
const PER_STEP = 100;

function voicingsOf({ classes, bass }: Harmony): Voicing[] {
  const low = classes.map((pitch) => LOWEST + ((((pitch - LOWEST) % 12) + 12) % 12));
  return Array.from({ length: 2 ** low.length }, (_, raised) =>
    low.map((pitch, i) => pitch + 12 * ((raised >> i) & 1)).sort((p, q) => p - q),
  ).filter(([lowest]) => bass === undefined || lowest! % 12 === bass);
}

/** Semitones that all the voices move. They never cross. Where a chord has more notes than the other, voices part or meet. */
function movement(one: Voicing, other: Voicing): number {
  const [many, few] = one.length >= other.length ? [one, other] : [other, one];
  // The least for the notes of `many` so far, if the latest goes to each note of `few`.
  const least = few.map(() => Infinity);
  many.forEach((pitch, i) => {
    for (let j = few.length - 1; j >= 0; j--) {
      const before = i + j === 0 ? 0 : Math.min(least[j]!, least[j - 1] ?? Infinity);
      least[j] = before + Math.abs(pitch - few[j]!);
    }
  });
  return least.at(-1)!;
}

/** Under 100. It is least for a close voicing near the centre, with no semitone at the top or the bottom. */
function awkwardness(voicing: Voicing): number {
  const [low, high] = [voicing[0]!, voicing.at(-1)!];
  const clashes = Number(voicing[1] === low + 1) + Number(voicing.at(-2) === high - 1);
  return high - low + Math.abs((low + high) / 2 - CENTRE) + 4 * clashes;
}

/**
 * A voicing for each chord, such that they move the least in all, the step from the last to the first included.
 * A chord that is the same object as the one before it keeps its voicing.
 */
export function leadVoices(chords: readonly Harmony[]): Voicing[] {
  const isNew = chords.map((chord, i) => chord !== chords.at(i - 1));
  const changes = chords.filter((_, i) => isNew[i]);
  const voicings = leastMoving(changes.length > 0 ? changes : chords.slice(0, 1));
  let change = -1;
  return isNew.map((moves) => voicings.at((change += Number(moves)))!);
}

function leastMoving(chords: readonly Harmony[]): Voicing[] {
  const { length } = chords;
  if (length === 0) return [];
  for (const { classes } of chords) spend(2 ** classes.length / 4);
  const all = chords.map(voicingsOf);
  // Every voicing of one chord is tried as the start, so that is the chord with the fewest.
  const first = all.reduce((fewest, each, i) => (each.length < all[fewest]!.length ? i : fewest), 0);
  const choicesAt = (step: number): Voicing[] => all[(first + step) % length]!;
  // A semitone outweighs all the awkwardness in the loop, which so only settles ties.
  const costs = chords.map((_, step) => {
    const [from, to] = [choicesAt(step), choicesAt(step + 1)];
    spend((from.length * to.length * (choicesAt(0).length + 4 * to[0]!.length)) / PER_STEP);
    return to.map((next) => from.map((last) => 100 * length * movement(last, next) + awkwardness(next)));
  });

  const best = choicesAt(0)
    .map((_, start) => cheapestLoop(costs, start))
    .reduce((cheapest, loop) => (loop.cost < cheapest.cost ? loop : cheapest));
  return all.map((voicings, i) => voicings[best.path[(i - first + length) % length]!]!);
}

/** Viterbi's method, from one choice round to itself. Costs are by step, by the choice after it, and by the choice before. */
function cheapestLoop(costs: readonly number[][][], start: number): { cost: number; path: number[] } {
  let totals = costs[0]![0]!.map((_, choice): number => (choice === start ? 0 : Infinity));
  const origins = costs.map((step) => {
    const from = step.map((row) =>
      row.reduce((best, cost, i) => (totals[i]! + cost < totals[best]! + row[best]! ? i : best), 0),
    );
    totals = from.map((origin, choice) => totals[origin]! + step[choice]![origin]!);
    return from;
  });
  let choice = start;
  const path = origins.toReversed().map((from) => (choice = from[choice]!));
  return { cost: totals[start]!, path: path.reverse() };
}
