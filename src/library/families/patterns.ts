import { add, div, floor, log2, max, mod, mul, pow, sub, unchanged } from '../../graph/arithmetic';
import { pickShape, wrapIndex } from '../../graph/choice';
import { table } from '../../graph/fold';
import { zipShapes } from '../../graph/point';
import type { Signal } from '../../graph/signal';
import { list, type Value } from '../../graph/value';
import { CompileError } from '../../syntax/diagnostic';
import { builtin } from '../builtin';
import { litWhere } from '../kernels/jumps';
import { voiceFunction } from '../kernels/voice';
import { fixed, listOf, number, optional, type Parameter, shape, text, whole } from '../parameters';
import { noteGate, noteTune } from '../pattern/gates';
import { notationOf } from '../pattern/notation';
import { pattern, patternOrText } from '../pattern/parameters';
import { perform } from '../pattern/perform';
import { chordNamed, frequenciesOf, hertzOf, OCTAVE, scaleNamed, type Tonality } from '../pattern/pitch';
import { listingOf, scoreOf } from '../pattern/score';
import { byWord, noteValue, transposed } from '../pattern/values';
import type { NoteReader } from '../pattern/voices';
import { wordsIn } from '../pattern/words';

const MAX_VOICES = 64;

const seed: Parameter<Signal> = { ...number({ default: 0 }), passing: 'named' };
const scale = (): Parameter<Tonality> => ({
  kind: 'scale, such as "C3 minor"',
  quoted: true,
  read: (value, span, subject) => scaleNamed(text('scale').read(value, span, subject), span),
});

const oneOrList = (voices: readonly Value[]): Value => (voices.length === 1 ? voices[0]! : list(voices));

export default {
  play: builtin({
    summary:
      'Plays a function for each note of a pattern, each on a voice of its own, and adds them. Its gate is as high as ' +
      "the note's velocity while the note lasts. With scale, numbers count its notes, from 0.",
    params: {
      pattern: pattern(),
      voice: voiceFunction(),
      voices: whole(8, 1, MAX_VOICES),
      scale: optional(scale()),
      seed,
    },
    example: 'play("c [e g] <b a> [g,e4]", (f, g) => circle(f) * env(g, 400ms) * 0.3)',
    build({ pattern, voice, voices: count, scale: tonality, seed }, context) {
      const value = noteValue(tonality);
      return perform(listingOf(pattern, seed, context), { count }, context)
        .map(({ hold, gate }) => [hold(value), gate] as const)
        .map((note) => voice(...note))
        .reduce((sum, next) => zipShapes(sum, next, add));
    },
  }),
  seq: builtin({
    summary:
      'The note or number that a pattern has reached, with a pattern to the bar. It holds through a rest. With scale, numbers count its ' +
      'notes, from 0. With from, they choose among shapes. Layers give a list.',
    params: {
      pattern: patternOrText(),
      from: optional(listOf(shape())),
      scale: { ...optional(scale()), passing: 'named' },
      seed,
    },
    example: 'freq = seq("C2 C2 [Eb2 G2] <Bb1 F2>")\nseq("0 1 [2 1]", [circle(), star(), triangle()])',
    build({ pattern, from, scale: tonality, seed }, context) {
      if (from?.length === 0)
        throw new CompileError(context.spanOf('from'), 'There is nothing in this list to choose.');
      const score = scoreOf(pattern, seed, context);
      if (pattern.type === 'string') noteTune(pattern, context);
      return oneOrList(
        score
          .held([noteValue(tonality)])
          .flat()
          .map((value) => {
            if (!from) return value;
            const index = wrapIndex(value, from.length);
            return litWhere(pickShape(from, index), unchanged(index));
          }),
      );
    },
  }),
  gate: builtin({
    summary:
      '1 for the first width of each step of a pattern, and 0 for the remainder and in a rest. Give it to env or adsr.',
    params: { pattern: patternOrText(), width: number({ default: 0.5 }), seed },
    example: 'circle(110) * (0.3 + 0.6 * env(gate("x(3,8)")))',
    build({ pattern, width, seed }, context) {
      const score = scoreOf(pattern, seed, context);
      if (pattern.type === 'string') noteGate(pattern, wordsIn(notationOf(pattern)), context);
      return score.gate(width);
    },
  }),
  chord: builtin({
    summary:
      'A list of the frequencies in each chord of a pattern, from the root up, or from the bass of one such as G/B. ' +
      'With just: 1 they are in pure ratios, and their figure stands still.',
    params: { pattern: patternOrText(), octave: fixed(OCTAVE), just: fixed(0), seed },
    example:
      'notes = chord("<Am F C G>", just: 1)\n(circle(notes[0]) + circle(-notes[1]) + circle(notes[2])) / 3',
    build({ pattern, octave, just, seed }, context) {
      if (!Number.isInteger(octave) || octave < 0 || octave > 8)
        throw new CompileError(
          context.spanOf('octave'),
          `The octave of chord must be a whole number from 0 to 8, but it is ${octave}.`,
        );
      const score = scoreOf(pattern, seed, context);
      if (pattern.type === 'string') noteTune(pattern, context);
      const notesOf = byWord(({ text, place, added }) => {
        const named = chordNamed(text, place, octave);
        return frequenciesOf({ ...named, root: named.root + added }, just !== 0);
      });
      const size = score.steps.reduce((most, step) => Math.max(most, notesOf(step).length), 1);
      const reads = Array.from({ length: size }, (_, i) => {
        // A chord with fewer notes than the largest continues into the next octave.
        const hertz = byWord((step) => {
          const notes = notesOf(step);
          return notes[i % notes.length]! * 2 ** Math.floor(i / notes.length);
        });
        return (note: NoteReader) => transposed(note.number(hertz), note.added());
      });
      return list(score.held(reads).flat());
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
