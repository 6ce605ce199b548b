import {
  add,
  clamp,
  cosTurns,
  div,
  equal,
  lerp,
  less,
  max,
  mul,
  pow,
  select,
  sinTurns,
  sub,
} from '../../graph/arithmetic';
import {
  areNumbers,
  asPoint,
  blend,
  isPlace,
  point,
  type Point,
  type Shape,
  zipShapes,
} from '../../graph/point';
import { Pace, signal, type Signal, valueOf } from '../../graph/signal';
import { builtin } from '../builtin';
import { CURVES } from '../kernels/blending';
import { amplified, heldOver, levelOf, released, slewed, stepOver, withinUnit } from '../kernels/levels';
import { mute, solo } from '../kernels/silencing';
import { remainder, remember, rememberAll } from '../kernels/state';
import { listOf, number, type Parameter, shape } from '../parameters';

const level = (decibels: number): Parameter<Signal> => ({
  ...number({ unit: 'level', min: 0 }),
  absent: { value: signal(10 ** (decibels / 20)), shown: `${decibels}dB` },
});

const time = (milliseconds: number): Parameter<Signal> => ({
  ...number({ unit: 'seconds', min: 0 }),
  absent: { value: signal(milliseconds / 1000), shown: `${milliseconds}ms` },
});

/** -180 dB. No level is taken to be less, so nothing is divided by 0 or decays into slow, subnormal numbers. */
const FAINTEST = 1e-9;

/** Seconds in which a sound takes the beam, keeps it through the troughs of a low note, and gives it back. */
const [TAKE, KEEP, GIVE] = [0.0015, 0.015, 0.005];
/** A sound is at full brightness from this many times the threshold. A smaller one would burn a spot. */
const FULL_SIZE = 6;

/** The sum of some sounds, in the light of the loudest. With `+`, one that is dark would darken all. */
function together(sounds: readonly Shape[]): Shape {
  return sounds.reduce((sum, sound) => {
    const louder = less(levelOf(sum), levelOf(sound));
    if (areNumbers([sum, sound])) return zipShapes(sum, sound, add);
    return blend([sum, sound], ([first, second], channel) =>
      isPlace(channel) ? add(first!, second!) : select(louder, second!, first!),
    );
  });
}

function interrupted(figure: Shape, sound: Shape, threshold: Signal): Shape {
  const size = levelOf(sound);
  const loud = heldOver('interrupt hold', size, threshold, KEEP);
  const [up, down] = [stepOver(TAKE), stepOver(GIVE)];
  const taken = withinUnit(remember('interrupt', (last) => clamp(loud, sub(last, down), add(last, up))));
  // The two gains add up to 1, so the change is never larger than both, and moves no fit gain.
  const share = withinUnit(CURVES.both(taken));
  const [fading, coming] = [amplified(figure, sub(1, share)), amplified(sound, share)];
  if (areNumbers([fading, coming])) return zipShapes(fading, coming, add);
  // The beam is dark while it holds some of each, so neither is ever seen bent by the other.
  const shown = mul(equal(taken, 1), withinUnit(div(size, max(mul(threshold, FULL_SIZE), FAINTEST))));
  return blend([fading, coming], ([ofFigure, ofSound], channel) => {
    if (isPlace(channel)) return add(ofFigure!, ofSound!);
    return select(taken, channel === 'brightness' ? mul(ofSound!, shown) : ofSound!, ofFigure!);
  });
}

/** Room for the roundings of float32 between a level, its gain and their product. */
const MARGIN = 1 - 2 ** -21;

function limited(sound: Shape, ceiling: Signal, release: Signal): Shape {
  const known = valueOf(ceiling);
  // A sample that is under a ceiling in 64 bits may be over it in 32, unless 32 bits hold the ceiling itself.
  const top = known !== undefined && Math.fround(known) === known ? ceiling : mul(max(ceiling, 0), MARGIN);
  const size = levelOf(sound);
  const needed = select(less(top, size), div(mul(top, MARGIN), max(size, FAINTEST)), 1);
  return amplified(sound, released('limit', needed, release));
}

/** A peak that falls in `release`, smoothed over `attack`: the "decoupled" detector of compressors. */
function followed(size: Signal, attack: Signal, release: Signal): Signal {
  const [floored, kept, lag] = [max(size, FAINTEST), remainder(release), remainder(attack)];
  return rememberAll('compress', 2, ([lastPeak, last]) => {
    const peak = max(floored, mul(lastPeak!, kept));
    const result = lerp(peak, last!, lag);
    return { next: [peak, result], result };
  });
}

/** Seconds that a pan takes from one side to the other, at least. */
const SWEEP = 0.005;

/** The laws of Web Audio's StereoPannerNode. Angles are in turns. */
function panned(sound: Shape, position: Signal): Point {
  const aim = mul(add(clamp(position, -1, 1), 1), 0.5);
  const across = position.pace === Pace.moving ? slewed('pan', aim, SWEEP) : aim;
  if (sound.type === 'number')
    return point(mul(sound, cosTurns(div(across, 4))), mul(sound, sinTurns(div(across, 4))));
  const { x, y } = asPoint(sound);
  const [left, right] = [sub(0.5, across), sub(across, 0.5)].map((side) => div(max(side, 0), 2)) as [
    Signal,
    Signal,
  ];
  return {
    ...sound,
    x: add(mul(x, cosTurns(right)), mul(y, sinTurns(left))),
    y: add(mul(y, cosTurns(left)), mul(x, sinTurns(right))),
  };
}

export default {
  interrupt: builtin({
    summary:
      'Gives the beam to the sounds while they are over the threshold, and then back to the figure, which is never shaken.',
    params: {
      figure: shape(),
      sounds: { ...listOf(shape()), passing: 'rest' },
      threshold: { ...level(-26), passing: 'named' },
    },
    example: 'kick = circle(60) * env(gate("x*4"), 40ms)\nstar() * 0.8 |> interrupt(kick)',
    build: ({ figure, sounds, threshold }) =>
      sounds.length === 0 ? figure : interrupted(figure, together(sounds), threshold),
  }),
  mute,
  solo,
  limit: builtin({
    summary:
      'Turns both channels down together, so that neither passes the ceiling. After the release it changes nothing.',
    params: { signal: shape(), ceiling: number({ unit: 'level', min: 0 }), release: time(80) },
    example: 'star() * lfo(0.5, 0.4, 2) |> limit(-1dB)',
    build: ({ signal: sound, ceiling, release }) => limited(sound, ceiling, release),
  }),
  compress: builtin({
    summary:
      'Evens out a level: over the threshold, each ratio decibels more come out as one. Both channels get one gain.',
    params: {
      signal: shape(),
      threshold: level(-18),
      ratio: number({ default: 4, min: 1 }),
      attack: time(5),
      release: time(120),
    },
    example: 'star() * lfo(0.5, 0.4, 2) |> compress(-6dB, ratio: 3)',
    build({ signal: sound, threshold, ratio, attack, release }) {
      const excess = div(followed(levelOf(sound), attack, release), max(threshold, FAINTEST));
      const gain = pow(clamp(excess, 1, 1 / FAINTEST), sub(div(1, max(ratio, 1)), 1));
      return amplified(sound, withinUnit(gain));
    },
  }),
  duck: builtin({
    summary: 'Turns a signal down while another sound or a gate is loud: by the amount, when that is at 1.',
    params: {
      signal: shape(),
      by: shape(),
      amount: number({ default: 0.8, min: 0 }),
      attack: time(5),
      release: time(150),
    },
    example: 'star() * 0.9 |> duck(gate("x*4", 0.1))',
    build({ signal: sound, by, amount, attack, release }) {
      const needed = withinUnit(sub(1, mul(amount, levelOf(by))));
      return amplified(sound, slewed('duck attack', released('duck', needed, release), 0, attack));
    },
  }),
  pan: builtin({
    summary: 'Places a sound between the left speaker, at -1, and the right, at 1. On the screen, left is X.',
    params: { signal: shape(), position: number() },
    example: 'sine(220) * 0.9 |> pan(lfo(0.5))',
    build: ({ signal: sound, position }) => panned(sound, position),
  }),
};
