// What the word of a step stands for: a note, a number, or a degree of a scale.
import { add, div, floor, mod, mul, pow, round } from '../../graph/arithmetic';
import { pickSignal } from '../../graph/choice';
import { table } from '../../graph/fold';
import { type Operand, type Signal, valueOf } from '../../graph/signal';
import { CompileError, type Span } from '../../syntax/diagnostic';
import { eventOf, type PatternEvent, type Step } from './pattern';
import { degreeOf, hertzOf, pitchOf, type Tonality } from './pitch';
import type { NoteReader } from './voices';
import { numberIn } from './words';

/** An event for a note by its MIDI number, which fills the first cycle. */
export const noteEvent = (pitch: number, place: Span): PatternEvent => ({
  ...eventOf('c4', place),
  added: pitch - 60,
});

function numberOf(step: Step): number {
  const amount = numberIn(step);
  if (amount !== undefined) return amount + step.added;
  const range = /^(-?\d+)\.\.(-?\d+)$/.exec(step.text);
  const advice = range ? ` A range has spaces: ${range[1]!} .. ${range[2]!}.` : '';
  throw new CompileError(
    step.place,
    `"${step.text}" is neither a number nor a note such as c, Eb2 or f#4.${advice}`,
  );
}

/** In hertz if it is a note or there is a scale. */
export function valueOfStep(step: Step, tonality: Tonality | undefined): number {
  const pitch = pitchOf(step.text);
  if (pitch !== undefined) return hertzOf(pitch + step.added);
  const amount = numberOf(step);
  if (!tonality) return amount;
  if (!Number.isInteger(amount))
    throw new CompileError(step.place, `A degree of a scale is a whole number, but this is ${amount}.`);
  return hertzOf(degreeOf(tonality, amount));
}

export const transposed = (hertz: Operand, semitones: Operand): Signal =>
  mul(hertz, pow(2, div(semitones, 12)));

/** Reading a word is slow beside all else that is done for an event, and a pattern has few different ones. */
export function byWord<Meaning>(meaning: (step: Step) => Meaning): (step: Step) => Meaning {
  const known = new Map<string, Meaning>();
  return (step) => {
    const key = `${step.text} ${step.added}`;
    return known.get(key) ?? known.set(key, meaning(step)).get(key)!;
  };
}

/** For a voice to hold: the value of its note, with the signals that were added to it. */
export function noteValue(tonality: Tonality | undefined): (note: NoteReader) => Signal {
  const plain = byWord((step) => valueOfStep(step, tonality));
  const isNumber = byWord((step) => Number(numberIn(step) !== undefined));
  const degree = byWord((step) => (isNumber(step) ? numberOf(step) : 0));
  return (note) => {
    const [value, added] = [note.number(plain), note.added()];
    if (valueOf(added) === 0) return value;
    const number = tonality ? inScale(tonality, add(note.number(degree), round(added))) : add(value, added);
    return pickSignal([transposed(value, added), number], note.number(isNumber));
  };
}

function inScale({ root, steps }: Tonality, degree: Signal): Signal {
  const notes = steps.map((step) => hertzOf(root + step));
  return mul(table(notes, mod(degree, steps.length)), pow(2, floor(div(degree, steps.length))));
}
