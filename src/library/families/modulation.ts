import { add, clamp, div, floor, lerp, less, max, mul, not, pow, select, sub } from '../../graph/arithmetic';
import { phaseOf } from '../../graph/cycle';
import { mapShape } from '../../graph/point';
import { type Operand, RATE, type Signal } from '../../graph/signal';
import { builtin } from '../builtin';
import { hash, seedOf } from '../kernels/hash';
import { rising } from '../kernels/jumps';
import { simplexAt } from '../kernels/simplex';
import { eachAxis, lagging, remainder, rememberAll } from '../kernels/state';
import { number, optional, shape } from '../parameters';

const seconds = (initial: number): ReturnType<typeof number> =>
  number({ default: initial, unit: 'seconds', min: 0 });

/** The share of a decay that goes in one sample. Float32 holds that well, and what is left badly. */
const loss = (time: Signal): Signal => sub(1, remainder(time));

/**
 * When the gate opens, the level goes in a straight line from where it is to the gate's height, so that retriggering does not click. Then it decays
 * toward a share of that height, losing `lost` of the distance at each sample.
 */
function envelope(gate: Signal, attack: Signal, share: Operand, lost: Signal, alive: Operand): Signal {
  const [struck, samples] = [rising(gate), max(mul(attack, RATE), 1)];
  return rememberAll('envelope', 3, ([lastLeft, lastHeight, last]) => {
    const left = mul(alive, select(struck, samples, clamp(sub(lastLeft!, 1), 0, samples)));
    const height = select(struck, gate, lastHeight!);
    const attacking = less(1e-6, left);
    const stride = select(attacking, div(1, max(left, 1)), lost);
    const target = mul(height, select(attacking, 1, share));
    // Only one product and one sum wait on the last level. All else holds still after the attack, and so is skipped.
    const level = add(mul(sub(1, stride), last!), mul(stride, target));
    return { next: [left, height, level], result: level };
  });
}

export default {
  env: builtin({
    summary:
      'A pluck or a drum: each time that the gate opens it rises to the height of the gate, then falls to 37% in each decay.',
    params: { gate: number(), decay: seconds(0.2), attack: seconds(0.002) },
    example: 'circle(110) * env(gate("x ~ x [~ x]"), decay: 150ms)',
    build: ({ gate, decay, attack }) => envelope(gate, attack, 0, loss(decay), 1),
  }),
  adsr: builtin({
    summary:
      'A held note: it rises to the height of the gate, decays to a share of that while the gate is open, and is then released.',
    params: {
      gate: number(),
      attack: seconds(0.01),
      decay: seconds(0.1),
      sustain: number({ default: 0.7 }),
      release: seconds(0.15),
    },
    example: 'triangle(110) * adsr(gate("x x", 0.7), attack: 80ms)',
    build({ gate, attack, decay, sustain, release }) {
      const open = less(0, gate);
      return envelope(gate, attack, mul(open, sustain), select(open, loss(decay), loss(release)), open);
    },
  }),
  hold: builtin({
    summary: 'A signal as it was when the trigger last rose above 0, or at the start.',
    params: { signal: shape(), trigger: number() },
    example: 'circle(220) * 0.2 + hold(circle(0.7) * 0.7, pulse(8))',
    build: ({ signal, trigger }) => eachAxis(signal, (input) => lagging('hold', input, not(rising(trigger)))),
  }),
  random: builtin({
    summary:
      'A new number between low and high, so many times a second. It is the same on every run, and two calls differ unless given one seed.',
    params: {
      rate: number({ unit: 'hertz' }),
      low: number({ default: 0 }),
      high: number({ default: 1 }),
      seed: optional(number()),
    },
    example: 'polygon(floor(random(4, 3, 8))) * random(4, 0.4, 1)',
    build: ({ rate, low, high, seed }, { freshSeed }) =>
      lerp(low, high, hash(seedOf(seed ?? freshSeed()), floor(phaseOf(rate, 'count')))),
  }),
  simplex: builtin({
    summary: 'Smooth noise within ±1, with about one rise and fall in each unit of a number or a point.',
    params: { at: shape(), seed: optional(number()) },
    example: 'circle() * (0.65 + 0.3 * simplex(circle() + (0, 0, t / 2)))',
    build: ({ at, seed }, { freshSeed }) =>
      simplexAt(
        at.type === 'number' ? [at] : at.solid ? [at.x, at.y, at.z] : [at.x, at.y],
        seedOf(seed ?? freshSeed()),
      ),
  }),
  midi2hz: builtin({
    summary: 'The frequency of a note by its number. 69 is A4, and each 1 is a semitone.',
    params: { note: shape() },
    example: '(sine(midi2hz(57)), sine(midi2hz(64)))',
    build: ({ note }) => mapShape(note, (value) => mul(440, pow(2, div(add(value, -69), 12)))),
  }),
};
