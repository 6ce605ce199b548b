// Notes, scales and chords. Pitches are MIDI's numbers: semitones, with middle C at 60.
import * as Chord from '@tonaljs/chord';
import * as Interval from '@tonaljs/interval';
import * as Note from '@tonaljs/note';
import * as Scale from '@tonaljs/scale';
import { OPERATIONS } from '../../graph/operations';
import { CompileError, type Span } from '../../syntax/diagnostic';
import { latinLetters, plainSigns } from '../../syntax/look-alikes';

/** The octave of a note that does not give one. */
export const OCTAVE = 3;

/** The pure ratio for each number of semitones in an octave. */
const JUST = [1, 16 / 15, 9 / 8, 6 / 5, 5 / 4, 4 / 3, 7 / 5, 3 / 2, 8 / 5, 5 / 3, 9 / 5, 15 / 8];

export const hertzOf = (pitch: number): number => 440 * 2 ** ((pitch - 69) / 12);

/** As Strudel does, it takes `s` and `f` for sharp and flat. */
export function pitchOf(name: string, octave = OCTAVE): number | undefined {
  const [, letter, marks, written] = /^([a-g])([#sbf]*)(\d)?$/i.exec(name) ?? [];
  const accidentals = marks?.toLowerCase().replaceAll('s', '#').replaceAll('f', 'b');
  return letter ? (Note.midi(`${letter}${accidentals!}${written ?? octave}`) ?? undefined) : undefined;
}

export interface Tonality {
  readonly root: number;
  /** Semitones above the root, within an octave. */
  readonly steps: readonly number[];
}

/** Reads a name such as `C minor`, `Eb2 major pentatonic` or `a:dorian`. */
export function scaleNamed(name: string, span: Span): Tonality {
  const [tonic = '', ...rest] = latinLetters(plainSigns(name))
    .replace(/\p{Cf}/gu, '')
    .trim()
    .split(/[\s:]+/);
  const [root, type] = [pitchOf(tonic), rest.join(' ').toLowerCase()];
  if (root === undefined)
    throw new CompileError(span, `A scale begins with its note, as in "C3 minor", and "${tonic}" is none.`);
  const { intervals } = Scale.get(['C', type]);
  if (intervals.length === 0)
    throw new CompileError(
      span,
      `There is no scale "${type}". There are major, minor, dorian, minor pentatonic, blues and many more.`,
    );
  return { root, steps: intervals.map((interval) => Interval.semitones(interval)) };
}

/** Degree 0 is the root, and the degrees go on through the octaves both ways. */
export const degreeOf = ({ root, steps }: Tonality, degree: number): number =>
  root + 12 * Math.floor(degree / steps.length) + steps.at(degree % steps.length)!;

/** Semitones. */
export interface NamedChord {
  readonly root: number;
  /** Above the root, from the lowest. The bass of a slash chord comes first, and is below it. */
  readonly intervals: readonly number[];
  readonly hasBass: boolean;
}

/** Reads a name such as `Am`, `F7` or `G/B`. A bass that is one of the chord's notes is not doubled above. */
export function chordNamed(name: string, span: Span, octave = OCTAVE): NamedChord {
  const [upper = '', lower] = name.split('/');
  const { tonic, intervals: names } = Chord.get(upper);
  const root = tonic ? pitchOf(tonic, octave) : undefined;
  if (root === undefined || names.length === 0)
    throw new CompileError(span, `"${name}" is no chord. Write such as C, Am, F7, Ebmaj7, Gsus4 or G/B.`);
  const intervals = names.map((interval) => Interval.semitones(interval));
  const bass = lower ? OPERATIONS.mod(pitchOf(lower)! - root, 12) : 0;
  if (bass === 0) return { root, intervals, hasBass: false };
  return { root, intervals: [bass - 12, ...intervals.filter((above) => above % 12 !== bass)], hasBass: true };
}

/** The frequencies of a chord, from its lowest note up. */
export function frequenciesOf({ root, intervals }: NamedChord, just: boolean): number[] {
  return intervals.map((above) =>
    just ? hertzOf(root) * 2 ** Math.floor(above / 12) * JUST.at(above % 12)! : hertzOf(root + above),
  );
}
