// Notes, scales and chords. Pitches are MIDI's numbers: semitones, with middle C at 60.
import * as Chord from '@tonaljs/chord';
import * as Interval from '@tonaljs/interval';
import * as Note from '@tonaljs/note';
import * as Scale from '@tonaljs/scale';
import { CompileError, type Span } from '../../syntax/diagnostic';
import { latinLetters, plainSigns } from '../../syntax/look-alikes';
import type { Word } from '../../syntax/pattern';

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

/** The frequencies of a chord, from its root up. */
export function chordOf(word: Word, octave: number, just: boolean): number[] {
  const { tonic, intervals } = Chord.get(word.text);
  const root = tonic ? pitchOf(tonic, octave) : undefined;
  if (root === undefined || intervals.length === 0)
    throw new CompileError(word, `"${word.text}" is no chord. Write such as C, Am, F7, Ebmaj7 or Gsus4.`);
  return intervals.map((interval) => {
    const above = Interval.semitones(interval);
    return just ? hertzOf(root) * 2 ** Math.floor(above / 12) * JUST[above % 12]! : hertzOf(root + above);
  });
}
