import {
  add,
  div,
  floor,
  less,
  log2,
  max,
  mod,
  mul,
  pow,
  select,
  sub,
  unchanged,
} from '../../graph/arithmetic';
import { pickShape, pickSignal, wrapIndex } from '../../graph/choice';
import { travels } from '../../graph/cycle';
import { table } from '../../graph/fold';
import { signal, type Signal } from '../../graph/signal';
import { list, type Value } from '../../graph/value';
import { CompileError } from '../../syntax/diagnostic';
import type { Word } from '../../syntax/pattern';
import { builtin } from '../builtin';
import { cutBetween } from '../kernels/cuts';
import { litWhere } from '../kernels/jumps';
import { fixed, listOf, number, optional, type Parameter, shape, text } from '../parameters';
import { noteGate, noteTune, opens } from '../pattern/gates';
import { chordOf, degreeOf, hertzOf, OCTAVE, pitchOf, scaleNamed, type Tonality } from '../pattern/pitch';
import { patternText, Score } from '../pattern/score';
import { numberIn } from '../pattern/words';

const seed: Parameter<Signal> = { ...number({ default: 0 }), passing: 'named' };
const scale = (): Parameter<Tonality> => ({
  kind: 'scale, such as "C3 minor"',
  quoted: true,
  read: (value, span, subject) => scaleNamed(text('scale').read(value, span, subject), span),
});

function valueOf(word: Word, tonality: Tonality | undefined): number {
  const [amount, pitch] = [numberIn(word), pitchOf(word.text)];
  if (pitch !== undefined) return hertzOf(pitch);
  if (amount === undefined)
    throw new CompileError(word, `"${word.text}" is neither a number nor a note such as c, Eb2 or f#4.`);
  if (!tonality) return amount;
  if (!Number.isInteger(amount))
    throw new CompileError(word, `A degree of a scale is a whole number, but this is ${amount}.`);
  return hertzOf(degreeOf(tonality, amount));
}

/** The value of the word at an index. A pattern that has only rests gives 0. */
const lookUp = (values: readonly number[], index: Signal): Signal =>
  values.length === 0 ? signal(0) : pickSignal(values.map(signal), index);

const oneOrList = (voices: readonly Value[]): Value => (voices.length === 1 ? voices[0]! : list(voices));

export default {
  seq: builtin({
    summary:
      'The note or number that a pattern has reached, with a pattern to the bar. It holds through a rest. With scale, numbers count its ' +
      'notes, from 0. With from, they choose among shapes. Layers give a list.',
    params: {
      pattern: patternText(),
      from: optional(listOf(shape())),
      scale: { ...optional(scale()), passing: 'named' },
      seed,
    },
    example: 'freq = seq("C2 C2 [Eb2 G2] <Bb1 F2>")\nseq("0 1 [2 1]", [circle(), star(), triangle()])',
    build({ pattern, from, scale: tonality, seed }, context) {
      if (from?.length === 0)
        throw new CompileError(context.spanOf('from'), 'There is nothing in this list to choose.');
      const score = new Score(pattern, seed, context);
      noteTune(pattern, context);
      const values = score.read((word) => valueOf(word, tonality));
      return oneOrList(
        score.events.map((event) => {
          const value = score.show(event, lookUp(values, score.held(event)));
          if (!from) return value;
          const index = wrapIndex(value, from.length);
          if (travels) return cutBetween(from, index, event);
          return litWhere(pickShape(from, index), unchanged(index));
        }),
      );
    },
  }),
  gate: builtin({
    summary:
      '1 for the first width of each step of a pattern, and 0 for the remainder and in a rest. Give it to env or adsr.',
    params: { pattern: patternText(), width: number({ default: 0.5 }), seed },
    example: 'circle(110) * (0.3 + 0.6 * env(gate("x(3,8)")))',
    build({ pattern, width, seed }, context) {
      const score = new Score(pattern, seed, context);
      const words = score.read((word) => word);
      noteGate(pattern, words, context);
      const heights = [0, ...opens(words).map(Number)];
      return score.events
        .map((event) =>
          score.show(event, select(less(event.progress, width), lookUp(heights, add(event.word, 1)), 0)),
        )
        .reduce((any, next) => max(any, next));
    },
  }),
  chord: builtin({
    summary:
      'A list of the frequencies in each chord of a pattern, from the root up. ' +
      'With just: 1 they are in pure ratios, and their figure stands still.',
    params: { pattern: patternText(), octave: fixed(OCTAVE), just: fixed(0), seed },
    example:
      'notes = chord("<Am F C G>", just: 1)\n(circle(notes[0]) + circle(-notes[1]) + circle(notes[2])) / 3',
    build({ pattern, octave, just, seed }, context) {
      if (!Number.isInteger(octave) || octave < 0 || octave > 8)
        throw new CompileError(
          context.spanOf('octave'),
          `The octave of chord must be a whole number from 0 to 8, but it is ${octave}.`,
        );
      const score = new Score(pattern, seed, context);
      noteTune(pattern, context);
      const chords = score.read((word) => chordOf(word, octave, just !== 0));
      const size = Math.max(1, ...chords.map(({ length }) => length));
      // A chord with fewer notes than the largest continues into the next octave.
      const voice = (i: number): number[] =>
        chords.map((notes) => notes[i % notes.length]! * 2 ** Math.floor(i / notes.length));
      return list(
        score.events.flatMap((event) => {
          const index = score.held(event);
          return Array.from({ length: size }, (_, i) => score.show(event, lookUp(voice(i), index)));
        }),
      );
    },
  }),
  quantize: builtin({
    summary: 'The note of a scale that is nearest to a frequency.',
    params: { freq: number({ unit: 'hertz' }), scale: scale() },
    example: 'rose(5, quantize(lfo(0.25, 110, 330), "A minor pentatonic"))',
    build({ freq, scale: { root, steps } }) {
      // The line between two notes is always on a half semitone, so there are 24 cases in an octave.
      const nearest = Array.from({ length: 24 }, (_, half) =>
        [...steps, 12].reduce((best, step) =>
          Math.abs(2 * step - half - 0.5) < Math.abs(2 * best - half - 0.5) ? step : best,
        ),
      );
      const halves = floor(mul(24, log2(div(max(freq, 1), hertzOf(root)))));
      const within = mod(halves, 24);
      const octave = pow(2, div(sub(halves, within), 24));
      return mul(
        octave,
        table(
          nearest.map((step) => hertzOf(root + step)),
          within,
        ),
      );
    },
  }),
};
