import {
  abs,
  add,
  clamp,
  cosTurns,
  div,
  fract,
  lerp,
  less,
  max,
  mul,
  pow,
  select,
  sinTurns,
  sub,
  turns,
} from '../graph/arithmetic';
import { type Cycle, phaseOf } from '../graph/cycle';
import { make, RATE, type Signal } from '../graph/signal';
import { builtin } from './builtin';
import { cycle, number, optional } from './parameters';

/** From 0 up to 1 and back, as `position` goes through a cycle. */
export const thereAndBack = (position: Signal): Signal => sub(1, abs(sub(mul(2, position), 1)));

/** The part of a cycle that one sample takes. */
const stride = ({ speed }: Cycle): Signal => clamp(div(abs(speed), RATE), 1e-9, 0.5);

/**
 * What smoothing by a cubic B-spline adds near a unit step (order 4) or a unit change of slope
 * (order 5), at a distance in samples. The spline's spectrum is sinc⁴, which is what sinks the aliases.
 */
function residue(distance: Signal, order: 4 | 5): Signal {
  const truncated = (reach: number): Signal => pow(max(sub(reach, distance), 0), order);
  return mul(sub(truncated(2), mul(4, truncated(1))), order === 4 ? 1 / 24 : 1 / 120);
}

/** Smoothing, for a wave that needs it only within `reach` of ±1. Elsewhere it is 0, and the choice lets the module skip it. */
const nearEnds = (wave: Signal, reach: Signal, smoothing: Signal): Signal =>
  add(wave, select(less(sub(0.999, reach), abs(wave)), smoothing, 0));

function sawtooth(position: Signal, step: Signal): Signal {
  const [period, reach] = [div(1, step), mul(4, step)];
  const [since, until] = [position, sub(1, position)].map((way) => residue(mul(way, period), 4));
  return nearEnds(sub(mul(2, position), 1), reach, mul(2, sub(since!, until!)));
}

const phase = number({ default: 0, unit: 'radians' });

export const waves = {
  sine: builtin({
    summary: 'A sine wave, from 0 and rising.',
    params: { freq: cycle(), phase },
    example: '(sine(220), sine(330))',
    build: ({ freq, phase }) => sinTurns(add(freq.position, turns(phase))),
  }),
  cosine: builtin({
    summary: 'A cosine wave, from 1 and falling.',
    params: { freq: cycle(), phase },
    example: '(cosine(110), sine(220))',
    build: ({ freq, phase }) => cosTurns(add(freq.position, turns(phase))),
  }),
  saw: builtin({
    summary: 'A band-limited sawtooth, rising from -1 to 1.',
    params: { freq: cycle() },
    example: '(saw(55), sine(220)) * 0.8',
    build: ({ freq }) => sawtooth(freq.position, stride(freq)),
  }),
  tri: builtin({
    summary: 'A band-limited triangle wave, from 0 and rising.',
    params: { freq: cycle() },
    example: '(tri(110), tri(165.1))',
    build({ freq }) {
      const step = stride(freq);
      const height = thereAndBack(fract(add(freq.position, 0.25)));
      const [halfPeriod, reach] = [div(0.5, step), mul(8, step)];
      const [trough, crest] = [height, sub(1, height)].map((way) => residue(mul(way, halfPeriod), 5));
      return nearEnds(sub(mul(2, height), 1), reach, mul(reach, sub(trough!, crest!)));
    },
  }),
  pulse: builtin({
    summary: 'A band-limited pulse wave: 1 for the first width of each cycle, then -1.',
    params: { freq: cycle(), width: number({ default: 0.5 }) },
    example: 'pulse(110, width: lfo(0.2, 0.1, 0.9)) * 0.5',
    build({ freq, width }) {
      const [step, duty] = [stride(freq), clamp(width, 0, 1)];
      const difference = sub(sawtooth(fract(sub(freq.position, duty)), step), sawtooth(freq.position, step));
      return add(difference, sub(mul(2, duty), 1));
    },
  }),
  ramp: builtin({
    summary: 'Rises from 0 to 1 in each cycle. Not band-limited: for control, more than for sound.',
    params: { freq: cycle() },
    example: 'circle(440) * ramp(55)',
    build: ({ freq }) => freq.position,
  }),
  noise: builtin({
    summary: 'White noise in ±1, the same on every run. Two calls differ unless given one seed.',
    params: { seed: optional(number()) },
    example: 'circle(110) * (0.8 + 0.04 * noise())',
    build: ({ seed }, { freshSeed }) => make({ kind: 'noise' }, [seed ?? freshSeed()]),
  }),
  lfo: builtin({
    summary: 'A slow sine between low and high, from the middle and rising. It carries on through edits.',
    params: { rate: number({ unit: 'hertz' }), low: number({ default: -1 }), high: number({ default: 1 }) },
    example: 'circle(110) * lfo(0.5, 0.3, 1)',
    build: ({ rate, low, high }) =>
      add(lerp(low, high, 0.5), mul(mul(sub(high, low), 0.5), sinTurns(phaseOf(rate, 'lfo')))),
  }),
};
