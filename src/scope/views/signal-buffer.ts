import { REACH, sincWeights, TAPS } from '../beam/sinc';
import type { Samples } from '../samples';

/** Seconds of signal that are kept: enough for the longest triggered sweep, and the trigger's search before it. */
const KEPT = 0.5;
/** Sample rates are clamped to this range, in hertz, which bounds the views' memory. */
const SLOWEST = 1000;
const FASTEST = 768_000;
/** How many positions between two samples the sinc table has. */
const PHASES = 256;

/** The latest samples, in plain arrays that end at `end`. Silence comes before the first. */
export class SignalBuffer {
  readonly rate: number;
  /** X, Y, brightness, red, green and blue. */
  readonly channels: readonly Float32Array[];
  readonly x: Float32Array;
  readonly y: Float32Array;
  end: number;
  /** The number of samples pushed so far. */
  total = 0;
  /** How many samples before `end` can always be read. */
  readonly kept: number;

  constructor(sampleRate: number) {
    this.rate = Math.min(Math.max(sampleRate, SLOWEST), FASTEST);
    this.end = this.kept = Math.ceil(KEPT * this.rate);
    this.channels = Array.from({ length: 6 }, () => new Float32Array(2 * this.kept));
    [this.x, this.y] = this.channels as [Float32Array, Float32Array];
  }

  /** A position that is not finite is kept as darkness in the middle. */
  push({ x, y, brightness, r, g, b }: Samples, n: number): void {
    const { channels, kept } = this;
    if (this.end === 2 * kept) {
      for (const channel of channels) channel.copyWithin(0, kept);
      this.end = kept;
    }
    const at = this.end++;
    const finite = Math.abs(x[n]!) + Math.abs(y[n]!) < 1e9;
    this.total++;
    this.x[at] = finite ? x[n]! : 0;
    this.y[at] = finite ? y[n]! : 0;
    channels[2]![at] = finite ? (brightness?.[n] ?? 1) : 0;
    channels[3]![at] = r?.[n] ?? 1;
    channels[4]![at] = g?.[n] ?? 1;
    channels[5]![at] = b?.[n] ?? 1;
  }

  /** The index of the brightest of the last `count` samples. A point that stands for many samples takes its light from that one. */
  brightest(count: number): number {
    const brightness = this.channels[2]!;
    let best = this.end - 1;
    for (let n = this.end - Math.ceil(count); n < this.end; n++)
      if (brightness[n]! > brightness[best]!) best = n;
    return best;
  }
}

/** The signal between samples, as a converter makes it or along a straight line. */
export function valueAt(channel: Float32Array, place: number, upsample: boolean): number {
  const before = Math.floor(place);
  if (!upsample) return channel[before]! + (place - before) * (channel[before + 1]! - channel[before]!);
  const weights = sincWeights(PHASES);
  const row = Math.round((place - before) * PHASES) * TAPS;
  let value = 0;
  for (let tap = 0; tap < TAPS; tap++) value += weights[row + tap]! * channel[before - REACH + 1 + tap]!;
  return value;
}

/** The indices of the minimum and maximum in a range, the earlier first. Drawing both misses no peak. */
export function extremes(channel: Float32Array, from: number, to: number): [number, number] {
  let [least, most] = [from, to - 1];
  for (let n = from; n < to; n++) {
    if (channel[n]! < channel[least]!) least = n;
    if (channel[n]! > channel[most]!) most = n;
  }
  return least < most ? [least, most] : [most, least];
}
