import { TAU } from '../graph/arithmetic';
import { beats, CURRENT } from '../graph/cycle';
import { RATE, signal, TIME } from '../graph/signal';
import { named } from './builtin';

export const DEFAULT_FREQ = 55;
export const DEFAULT_BPM = 120;

export const clock = {
  t: named({
    summary: 'Seconds since the start.',
    example: 'x = sin(2pi * 300 * t)\ny = sin(2pi * 200 * t)',
    build: () => TIME,
  }),
  u: named({
    summary: 'The position in the current cycle, from 0 to 1. Any formula in it is a shape.',
    example: '(cos(tau * u), sin(2 * tau * u))',
    build: () => CURRENT.position,
  }),
  beat: named({
    summary: 'Beats since the start, at the tempo bpm.',
    example: 'circle(110) * (0.6 + 0.3 * cos(tau * beat))',
    build: beats,
  }),
  freq: named({
    summary: 'The frequency of the cycle that shapes follow: 55 Hz unless the patch defines it.',
    example: 'freq = 110\ntriangle()',
    build: () => signal(DEFAULT_FREQ),
  }),
  bpm: named({
    summary: 'Beats a minute: 120 unless the patch defines it.',
    example: 'bpm = 90\nsquare() * 0.6 |> rotate(beat * 90deg)',
    build: () => signal(DEFAULT_BPM),
  }),
  samplerate: named({
    summary: 'Samples a second.',
    example:
      '// A filter that sounds the same at any rate.\nfeedback(p => mix(p, square(), 1 - exp(-600 / samplerate)))',
    build: () => RATE,
  }),
  pi: named({
    summary: 'Half a turn, in radians. Also written π.',
    example: '(sine(110), sine(110, phase: pi / 4))',
    build: () => signal(Math.PI),
  }),
  tau: named({
    summary: 'A whole turn, in radians: 2π.',
    example: 'polar(cos(3 * tau * u), tau * u)',
    build: () => signal(TAU),
  }),
  e: named({
    summary: 'The base of natural logarithms.',
    example: 'circle(220) * e ^ (sine(55) - 1)',
    build: () => signal(Math.E),
  }),
};
