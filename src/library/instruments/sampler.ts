// Plays a sound file from a table in the module's memory, at any speed.
import { add, clamp, div, floor, fract, less, max, mul, round, select, sub } from '../../graph/arithmetic';
import { table } from '../../graph/fold';
import { type Clip, RATE, signal, type Signal, valueOf } from '../../graph/signal';
import { rememberAll } from '../kernels/state';

/** In all channels of all the files that a patch samples. Each edit copies them to the audio thread. */
export const MAX_SAMPLED = 2 ** 22;

/** The samples that a place between two of them is worked out from, counted from the one before it. */
const TAPS = [-3, -2, -1, 0, 1, 2, 3, 4];
/** Samples beyond either end of a file at which the taps still reach it. */
const REACH = TAPS.length / 2;
const PADDING = 2 * REACH;
/** Samples. A place stops here, far outside any file, so that it never grows until the engine lets it go. */
const FURTHEST = 2 ** 28;

/** Samples. A channel of up to this many is kept at twice its rate, at which the taps are right for its treble too. */
const SHORT = 2 ** 18;

/** One side of a sinc under a window of cos⁶, at the places half way between its zeros. */
const HALFWAY = Array.from({ length: 32 }, (_, i) => {
  const angle = Math.PI * (i + 0.5);
  return (Math.sin(angle) / angle) * Math.cos(angle / 64) ** 6;
});

/** Every other sample is the channel's own. */
function doubled(channel: Float32Array): Float32Array {
  const wide = padded(channel, HALFWAY.length);
  const result = new Float32Array(2 * channel.length);
  for (let i = 0, at = HALFWAY.length; i < channel.length; i++, at++) {
    let sum = 0;
    for (let k = 0; k < HALFWAY.length; k++) sum += HALFWAY[k]! * (wide[at - k]! + wide[at + 1 + k]!);
    result[2 * i] = channel[i]!;
    result[2 * i + 1] = sum;
  }
  return result;
}

function padded(samples: Float32Array, zeros: number): Float32Array {
  const result = new Float32Array(samples.length + 2 * zeros);
  result.set(samples, zeros);
  return result;
}

const tables = new WeakMap<Float32Array, Float32Array>();

/** It is always the same array, so every voice and every call shares one copy. */
function tableOf(channel: Float32Array): Float32Array {
  if (!tables.has(channel))
    tables.set(channel, padded(channel.length > SHORT ? channel : doubled(channel), PADDING));
  return tables.get(channel)!;
}

/** The share of each tap in the polynomial through all of them (Lagrange's form). */
function weightsAt(fraction: Signal): Signal[] {
  const gaps = TAPS.map((tap) => sub(fraction, tap));
  const products = (factors: Signal[]): Signal[] =>
    factors.reduce((running, factor) => [...running, mul(running.at(-1)!, factor)], [signal(1)]);
  const [before, after] = [products(gaps), products(gaps.toReversed())];
  return TAPS.map((tap, i) => {
    const scale = TAPS.reduce((product, other) => product * (tap - other || 1), 1);
    return mul(mul(before[i]!, after[TAPS.length - 1 - i]!), 1 / scale);
  });
}

/** Each channel at a place in samples, times a gain. A whole place is one look-up, and a gain of 0 is none. */
function read(channels: readonly Float32Array[], inFile: Signal, gain: Signal): Signal[] {
  const length = tableOf(channels[0]!).length - 2 * PADDING;
  const [place, end] = [mul(inFile, length / channels[0]!.length), length + REACH - 1];
  const sounding = select(gain, mul(less(-REACH, place), less(place, end)), 0);
  const [whole, fraction] = [clamp(floor(place), -REACH, end), fract(place)];
  const indexes = TAPS.map((tap) => add(whole, PADDING + tap));
  const weights = weightsAt(fraction);
  return channels.map(tableOf).map((values) => {
    const taps = indexes.map((index) => table(values, index));
    const between = taps.map((tap, i) => mul(tap, weights[i]!)).reduce((sum, term) => add(sum, term));
    return select(sounding, mul(gain, select(fraction, between, taps[TAPS.indexOf(0)]!)), 0);
  });
}

export interface Playing {
  readonly gate: Signal;
  readonly rate: Signal;
  /** Seconds. */
  readonly from: Signal;
  readonly fade: Signal;
}

/** A signal for each channel. */
export function sampled({ channels, sampleRate }: Clip, { gate, rate, from, fade }: Playing): Signal[] {
  const open = less(0, gate);
  const start = round(mul(from, sampleRate));
  const step = mul(rate, div(sampleRate, RATE));
  // The gate's last state is kept here and not by `previous`, which an edit to the gate could hand to another's.
  const now = rememberAll('sample', 3, ([wasOpen, place, height]) => {
    const struck = less(wasOpen!, open);
    const result = {
      struck,
      place: select(struck, start, place!),
      height: select(struck, gate, height!),
      cut: { place: place!, height: height! },
    };
    return { next: [open, clamp(add(result.place, step), -FURTHEST, FURTHEST), result.height], result };
  });
  if (valueOf(fade) === 0) return read(channels, now.place, now.height);

  const fadeStep = div(1, max(mul(fade, RATE), 1e-3));
  const old = rememberAll('sample fade', 4, ([place, height, left, begunWithin]) => {
    const result = {
      place: select(now.struck, now.cut.place, place!),
      height: select(now.struck, now.cut.height, height!),
      left: select(now.struck, less(0, fade), left!),
      begunWithin: select(now.struck, less(0, start), begunWithin!),
    };
    const moved = clamp(add(result.place, step), -FURTHEST, FURTHEST);
    return { next: [moved, result.height, max(sub(result.left, fadeStep), 0), result.begunWithin], result };
  });
  const tails = read(channels, old.place, mul(old.height, old.left));
  // The start of a file keeps its attack. Any other place is a cut, and fades in.
  const gain = mul(now.height, sub(1, mul(old.left, old.begunWithin)));
  return read(channels, now.place, gain).map((channel, i) => add(channel, tails[i]!));
}
