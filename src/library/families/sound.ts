import {
  add,
  clamp,
  cosTurns,
  div,
  lerp,
  max,
  mul,
  pow,
  sinTurns,
  sub,
  TAU,
  tanh,
  abs,
} from '../../graph/arithmetic';
import { mapShape } from '../../graph/point';
import { make, type Operand, Pace, RATE, signal, type Signal } from '../../graph/signal';
import type { Span } from '../../syntax/diagnostic';
import { type Builtin, builtin } from '../builtin';
import { eachAxis, lagging, remainder, rememberAll } from '../kernels/state';
import { number, shape } from '../parameters';

type Response = 'low' | 'band' | 'high';

/** Lambert's continued fraction for the tangent, to seven terms, in powers of the angle's square. */
const [NUMERATOR, DENOMINATOR] = [
  [135_135, -17_325, 378, -1],
  [135_135, -62_370, 3150, -28],
];

/** The tangent of some turns as a fraction. For an angle that moves it is cheaper, and is that of one within 3e-9 radians. */
function tangent(turns: Signal): [rise: Signal, run: Signal] {
  if (turns.pace < Pace.moving) return [sinTurns(turns), cosTurns(turns)];
  const square = mul(turns, turns);
  const series = (terms: readonly number[], scale: number): Signal =>
    terms
      .map((term, power) => signal((scale * term * TAU ** (2 * power)) / terms[0]!))
      .reduceRight((sum, term) => add(mul(sum, square), term));
  return [mul(turns, series(NUMERATOR, TAU)), series(DENOMINATOR, 1)];
}

type Coefficients = Record<'damping' | 'lost' | 'cross' | 'direct', Signal>;

/** All three products come from one division. */
function coefficientsOf(cutoff: Signal, q: Signal): Coefficients {
  const [rise, run] = tangent(clamp(mul(cutoff, div(0.5, RATE)), 0, 0.245));
  const damping = div(1, clamp(q, 0.01, 1000));
  const loss = add(rise, mul(damping, run));
  // The divisor is never under 1. The bound tells the compiler so.
  const scale = div(add(rise, rise), max(add(mul(run, run), mul(rise, loss)), 0.9));
  return { damping, lost: mul(scale, loss), cross: mul(scale, run), direct: mul(scale, rise) };
}

/**
 * A state-variable filter with trapezoidal integrators, after Zavalishin and Simper. Its states are the charges of
 * the circuit, and not past outputs, so it stays stable however fast the cutoff moves.
 */
function filtered(input: Signal, { damping, lost, cross, direct }: Coefficients): Record<Response, Signal> {
  // This is multiplied out, so that each sample depends on the last through three operations instead of eight.
  const [band, low] = rememberAll('filter', 2, (last) => {
    const [first, second] = last as [Signal, Signal];
    const gap = sub(input, second);
    // A coefficient that moves may be in float32, which has too few digits for one that is near 1.
    const kept = lost.pace < Pace.moving ? mul(sub(1, lost), first) : sub(first, mul(lost, first));
    const next = [add(kept, mul(cross, gap)), add(add(second, mul(cross, first)), mul(direct, gap))];
    return { next, result: next.map((charge, i) => mul(0.5, add(charge, last[i]!))) as [Signal, Signal] };
  });
  return { low, band: mul(damping, band), high: sub(sub(input, mul(damping, band)), low) };
}

function filter(response: Response, summary: string, example: string, q = Math.SQRT1_2): Builtin {
  return builtin({
    summary,
    params: {
      signal: shape(),
      cutoff: number({ unit: 'hertz', min: 0 }),
      q: { ...number({ min: 0 }), absent: { value: signal(q), shown: q.toPrecision(3) } },
    },
    example,
    build(given) {
      const coefficients = coefficientsOf(given.cutoff, given.q);
      return eachAxis(given.signal, (input) => filtered(input, coefficients)[response]);
    },
  });
}

const delayed = (input: Signal, seconds: Operand, feedback: Operand, span: Span): Signal =>
  make({ kind: 'delay', span }, [input, signal(seconds), signal(feedback)]);

/** Delays in seconds, with no common factor. Each axis adds `SPREAD` to them, so that the room sounds wide. */
const ECHOES = [0.0313, 0.0371, 0.0419, 0.0467];
const DIFFUSERS = [0.0053, 0.0017];
const SPREAD = 0.0009;
const DIFFUSION = 0.7;

/** Schroeder's reverberator: combs side by side, and all-pass filters after them. */
function room(input: Signal, time: Signal, axis: number, span: Span): Signal {
  const combs = ECHOES.map((length) => {
    const seconds = length + axis * SPREAD;
    const kept = pow(10, div(-3 * seconds, max(time, 0.01)));
    // A comb raises the power of noise by 1 / (1 - kept²).
    return mul(delayed(input, seconds, kept, span), pow(sub(1, mul(kept, kept)), 0.5));
  });
  return DIFFUSERS.reduce(
    (sound, seconds) =>
      sub(mul(1 - DIFFUSION ** 2, delayed(sound, seconds, DIFFUSION, span)), mul(DIFFUSION, sound)),
    mul(
      combs.reduce((sum, comb, i) => (i % 2 ? sub : add)(sum, comb)),
      0.5,
    ),
  );
}

export default {
  lowpass: filter(
    'low',
    'Keeps what is below the cutoff, which rounds corners. A higher q rings there.',
    'square() * 0.6 |> lowpass(lfo(0.2, 300, 1500), q: 4)',
  ),
  highpass: filter(
    'high',
    'Keeps what is above the cutoff. A higher q rings there.',
    'star() * 0.9 |> highpass(lfo(0.2, 20, 120))',
  ),
  bandpass: filter(
    'band',
    'Keeps what is near the cutoff, at its own level. A higher q is narrower.',
    'star(5, 0.1) * 1.4 |> bandpass(lfo(0.1, 60, 300))',
    1,
  ),
  smooth: builtin({
    summary:
      'Follows a signal with a lag: 63% of the way in the time given. It makes notes glide, and rounds a shape.',
    params: { signal: shape(), time: number({ default: 0.05, unit: 'seconds', min: 0 }) },
    example: 'star() |> smooth(0.4ms)',
    build: ({ signal: given, time }) => eachAxis(given, (input) => lagging('smooth', input, remainder(time))),
  }),
  echo: builtin({
    summary: 'A signal and its echoes, each amount times as loud as the last.',
    params: { signal: shape(), time: number({ unit: 'seconds', min: 0 }), amount: number({ default: 0.4 }) },
    example: 'triangle(110) * 0.5 |> spin(0.3) |> echo(101.5ms, 0.45)',
    build({ signal: given, time, amount }, { spanOf }) {
      const kept = clamp(amount, -0.99, 0.99);
      return eachAxis(given, (input) => add(input, mul(kept, delayed(input, time, kept, spanOf('time')))));
    },
  }),
  reverb: builtin({
    summary:
      'Blends in a room, in which sound takes the time given to fall by 60 dB, and treble a little less. It blurs a figure.',
    params: {
      signal: shape(),
      time: number({ default: 1.5, unit: 'seconds', min: 0 }),
      amount: number({ default: 0.2 }),
    },
    example: 'circle(220) * env(gate("x*4")) * 0.8 |> reverb(2s)',
    build: ({ signal: given, time, amount }, { span }) =>
      eachAxis(given, (input, axis) => lerp(input, room(input, time, axis, span), amount)),
  }),
  drive: builtin({
    summary: 'Overdrives a signal, softly. ±1 stays ±1, and a circle swells toward a square.',
    params: { signal: shape(), amount: number({ default: 2 }) },
    example: 'lissajous(3, 2) * 0.9 |> drive(lfo(0.2, 0.5, 4))',
    build({ signal: given, amount }) {
      const gain = max(abs(amount), 0.01);
      return mapShape(given, (value) => div(tanh(mul(value, gain)), tanh(gain)));
    },
  }),
};
