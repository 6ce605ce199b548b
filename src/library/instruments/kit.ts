// The drums. Each is a formula of the time since it was struck, so it has no state and is skipped while silent.
//
// Each is also a figure. Noise that is added to a figure blurs it, so here noise only moves the beam along
// the figure's own curve, or along a ray.
import {
  add,
  clamp,
  cosTurns,
  floor,
  lerp,
  max,
  mul,
  pow,
  sinTurns,
  square,
  sub,
  TAU,
} from '../../graph/arithmetic';
import { table } from '../../graph/fold';
import type { Operand, Signal } from '../../graph/signal';

type Pair = readonly [x: Signal, y: Signal];

export interface Drum {
  /** Until it is silent. */
  readonly seconds: number;
  /** The most that X or Y reaches. */
  readonly peak: number;
  /** Seconds to rise. */
  readonly attack: number;
  /** Its size from 1 down to 0, given the share of its length that is `left`. */
  readonly envelope: (left: Signal, age: Signal) => Signal;
  /** Within ±1. A variant with a higher pitch has a `time` that runs faster. */
  readonly figure: (time: Signal, left: Signal) => Pair;
}

/** Entries of the table of noise, and how many of them its shortest wave takes. */
const [NOISE_LENGTH, NOISE_WAVE] = [2 ** 15, 8];

let noiseTable: Float32Array | undefined;

/** White noise through a Hann-windowed sinc, with a root mean square of 1. */
function makeNoise(): Float32Array {
  const reach = 2 * NOISE_WAVE;
  const kernel = Array.from({ length: 2 * reach }, (_, i) => {
    const place = i + 0.5 - reach;
    return (Math.sin((2 * Math.PI * place) / NOISE_WAVE) / place) * (1 + Math.cos((Math.PI * place) / reach));
  });
  // Park and Miller's generator. Its numbers, once centred, have a mean square of 1/12.
  let seed = 1;
  const white = Array.from({ length: NOISE_LENGTH + kernel.length }, () => {
    seed = (seed * 48_271) % 0x7fffffff;
    return seed / 0x7fffffff - 0.5;
  });
  const scale = Math.sqrt(12) / Math.hypot(...kernel);
  return Float32Array.from(
    { length: NOISE_LENGTH },
    (_, i) => scale * kernel.reduce((sum, weight, k) => sum + weight * white[i + k]!, 0),
  );
}

/** Noise with nothing above `hertz`, the same at any sample rate. It lasts for 4096 of its shortest waves. */
function noise(time: Signal, hertz: number): Signal {
  const values = (noiseTable ??= makeNoise());
  const place = clamp(mul(time, hertz * NOISE_WAVE), 0, NOISE_LENGTH - 2);
  const index = floor(place);
  return lerp(table(values, index), table(values, add(index, 1)), clamp(sub(place, index), 0, 1));
}

const sum = (...terms: Signal[]): Signal => terms.reduce((total, term) => add(total, term));
const tone = (time: Signal, hertz: number): Signal => sinTurns(mul(time, hertz));
const scaled = ([x, y]: Pair, size: Operand): Pair => [mul(x, size), mul(y, size)];
const plus = (p: Pair, q: Pair): Pair => [add(p[0], q[0]), add(p[1], q[1])];
/** Clockwise from the top, so that a figure with a corner there stands upright. */
const ring = (turns: Signal): Pair => [sinTurns(turns), cosTurns(turns)];
/** Turns a figure by 45°, so that what lay along X is the same in both speakers. */
const slanted = (along: Signal, across: Signal): Pair => [sub(along, across), add(along, across)];

/** The turns that a pitch of `hertz` has made as it dies away, by a fourth power, over `seconds`. */
const sweep = (time: Signal, hertz: number, seconds: number): Signal =>
  mul((hertz * seconds) / 5, sub(1, pow(max(sub(1, mul(time, 1 / seconds)), 0), 5)));

/** A power of what is left falls nearly as an exponential does, but it reaches 0. */
const falling =
  (power: number) =>
  (left: Signal): Signal =>
    pow(left, power);

/** A cymbal loses half its size at once, and then rings on. */
const splashing = (left: Signal): Signal => mul(add(pow(left, 32), pow(left, 3)), 0.5);

/** A band of noise about `hertz`, as an angle. The two tones in it give it the partials of a cymbal. */
const metal = (time: Signal, hertz: number, hiss: number): Signal =>
  sum(mul(time, hertz), mul(tone(time, 1319), 0.24), mul(tone(time, 811), 0.3), mul(noise(time, 1700), hiss));

/** An angle that goes round unevenly. At an even pace it would buzz in each speaker. */
const wandering = (time: Signal, hertz: number): Signal =>
  add(mul(time, hertz), mul(noise(time, 0.6 * hertz), 0.25));

/** Bends a count so that it lingers at each whole number. */
const dwelling = (count: Signal): Signal => sub(count, mul(sinTurns(count), 1 / TAU));

/** A polygon with round corners: a ring, and an overtone that runs backward. That dies first, and is a little flat, so the figure turns. */
function tom(hertz: number, corners: number, seconds: number): Drum {
  return {
    seconds,
    peak: 0.6,
    attack: 0.001,
    envelope: falling(3),
    figure(time, left) {
      const overtone = mul(pow(left, 3), 0.9 / corners);
      const stick = mul(noise(time, 2000), mul(pow(left, 32), 0.012));
      const turns = sum(mul(time, hertz), sweep(time, 0.5 * hertz, 0.2), stick);
      return plus(scaled(ring(turns), sub(1, overtone)), scaled(ring(mul(turns, 1.004 - corners)), overtone));
    },
  };
}

/** Seconds between the hands of a clap, and how many come before the last. */
const [CLAP_GAP, EARLY_CLAPS] = [0.011, 3];
const CRASH_RAYS = 12;

export const KIT = {
  /** A ring that closes in. */
  bd: {
    seconds: 0.3,
    peak: 0.85,
    attack: 0.0008,
    envelope: falling(2),
    figure: (time) => ring(sum(mul(time, 49), sweep(time, 110, 0.11), sweep(time, 500, 0.012))),
  },
  /** A star with five points. Its two rings are the two lowest notes of the head. */
  sd: {
    seconds: 0.28,
    peak: 0.7,
    attack: 0.0005,
    envelope: falling(4),
    figure(time, left) {
      const wires = sinTurns(add(mul(time, 3200), mul(noise(time, 950), 0.33)));
      // The wires take over from the head as it dies away.
      const rattle = mul(wires, lerp(0.165, 0.07, pow(left, 5)));
      const turns = sum(mul(time, 92), sweep(time, 30, 0.05), rattle);
      return plus(scaled(ring(mul(turns, 2)), 0.7), scaled(ring(mul(turns, -3)), 0.3));
    },
  },
  /** A figure of eight, which flashes three times before it stays. */
  cp: {
    seconds: 0.3,
    peak: 0.65,
    attack: 0.0003,
    envelope(left, age) {
      const claps = mul(age, 1 / CLAP_GAP);
      const last = floor(clamp(claps, 0, EARLY_CLAPS));
      const since = clamp(sub(claps, last), 0, 1);
      const burst = mul(clamp(mul(since, 30), 0, 1), square(sub(1, since)));
      const room = mul(clamp(mul(sub(claps, EARLY_CLAPS), 30), 0, 1), pow(left, 5));
      return max(burst, room);
    },
    figure(time) {
      const turns = add(mul(time, 1400), mul(noise(time, 520), 0.38));
      return slanted(mul(sinTurns(turns), 0.76), mul(sinTurns(mul(turns, 2)), 0.38));
    },
  },
  /** A stick. */
  rim: {
    seconds: 0.06,
    peak: 0.6,
    attack: 0.0002,
    envelope: falling(4),
    figure(time, left) {
      const wood = add(mul(tone(time, 470), 0.45), mul(tone(time, 1690), lerp(0.25, 0.55, left)));
      return [wood, wood];
    },
  },
  lt: tom(82, 3, 0.42),
  mt: tom(123, 4, 0.36),
  ht: tom(175, 6, 0.3),
  /** A sparkle with four points. */
  hh: {
    seconds: 0.1,
    peak: 0.34,
    attack: 0.0003,
    envelope: falling(3),
    figure(time) {
      const [x, y] = ring(wandering(time, 290));
      return scaled([pow(x, 3), pow(y, 3)], sinTurns(metal(time, 9500, 0.2)));
    },
  },
  /** A cymbal, seen from the side. */
  oh: {
    seconds: 0.6,
    peak: 0.26,
    attack: 0.0005,
    envelope: splashing,
    figure(time) {
      const [along, across] = ring(metal(time, 9000, 0.16));
      return slanted(mul(along, 0.95), mul(across, 0.3));
    },
  },
  /** A burst of rays. */
  cr: {
    seconds: 1.8,
    peak: 0.5,
    attack: 0.001,
    envelope: splashing,
    figure(time) {
      const rays = mul(wandering(time, 110), CRASH_RAYS);
      const direction = add(mul(dwelling(dwelling(rays)), 1 / CRASH_RAYS), mul(time, 0.04));
      return scaled(ring(direction), sinTurns(metal(time, 6200, 0.3)));
    },
  },
} satisfies Record<string, Drum>;

export type DrumName = keyof typeof KIT;
