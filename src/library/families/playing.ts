import { add, clamp, div, lerp, mul, pow, select, sub } from '../../graph/arithmetic';
import { CONTROLLERS, FIRST_NOTE, LIVE, MAX_VOICES, placeOfVoice, VOICE } from '../../graph/live-inputs';
import { point, zipShapes } from '../../graph/point';
import { make, type Signal } from '../../graph/signal';
import { CompileError, type Span } from '../../syntax/diagnostic';
import { builtin, named } from '../builtin';
import { lagging, remainder } from '../kernels/state';
import { voiceFunction } from '../kernels/voice';
import { fixed, number, optional } from '../parameters';

/** Seconds. The moves of a knob or the pointer come some milliseconds apart, and would click. */
const LAG = 0.012;

const live = (channel: number): Signal =>
  make({ kind: 'input', feed: { channel, loops: false, live: true } });

const glide = (target: Signal): Signal => lagging('hand', target, remainder(LAG));

function checkWhole(value: number, least: number, most: number, subject: string, span: Span): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new CompileError(
    span,
    `${subject} must be a whole number from ${least} to ${most}, but it is ${value}.`,
  );
}

export default {
  midi: builtin({
    summary:
      "Plays a function for each key that is down, on a MIDI keyboard or the computer's, and adds them. " +
      "Its gate is as high as the key's velocity, " +
      'from 0 to 1, and bend is the reach of the wheel in semitones. Without a function it is the frequency of the latest key.',
    params: {
      voice: optional(voiceFunction()),
      voices: fixed(4),
      bend: number({ default: 2, unit: 'semitones' }),
    },
    example: 'circle(55) * 0.2 + midi((f, g) => triangle(f) * adsr(g) * 0.3)',
    build({ voice, voices, bend }, { spanOf }) {
      checkWhole(voices, 1, MAX_VOICES, 'The voices of midi', spanOf('voices'));
      const wheel = mul(bend, glide(clamp(live(LIVE.bend), -1, 1)));
      const play = (place: number): [freq: Signal, gate: Signal] => {
        const pitch = add(clamp(add(live(place + VOICE.note), FIRST_NOTE), 0, 127), wheel);
        return [mul(440, pow(2, div(sub(pitch, 69), 12))), clamp(live(place + VOICE.gate), 0, 1)];
      };
      if (!voice) return play(placeOfVoice(1, 0))[0];
      return Array.from({ length: voices }, (_, i) => voice(...play(placeOfVoice(voices, i)))).reduce(
        (sum, next) => zipShapes(sum, next, add),
      );
    },
  }),
  cc: builtin({
    summary:
      'A knob or a pedal of a MIDI controller, by its number, between low and high. ' +
      'Until it is moved it is at start, or else in the middle.',
    params: {
      number: fixed(),
      low: number({ default: 0 }),
      high: number({ default: 1 }),
      start: optional(number()),
    },
    example: 'star(5, cc(1, 0.1, 0.9))',
    build({ number: index, low, high, start }, { spanOf }) {
      checkWhole(index, 0, CONTROLLERS - 1, 'The number of cc', spanOf('number'));
      const raw = live(LIVE.controllers + index);
      return glide(select(raw, lerp(low, high, clamp(sub(raw, 1), 0, 1)), start ?? lerp(low, high, 0.5)));
    },
  }),
  mouse: named({
    summary: 'Where the pointer last was on the screen, from -1 to 1. At first it is in the middle.',
    example: 'circle() * 0.3 + mouse * 0.7',
    build: () => point(glide(clamp(live(LIVE.mouseX), -1, 1)), glide(clamp(live(LIVE.mouseY), -1, 1))),
  }),
};
