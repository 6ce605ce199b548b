import { REACH, sincWeights, TAPS } from '../beam/sinc';
import type { Samples } from '../samples';

/** Seconds kept: the longest triggered sweep, and the trigger's search before it. */
const KEPT = 0.5;
/** Hertz. Views take a rate outside this range for the nearest within it, which bounds their memory. */
const SLOWEST = 1000;
const FASTEST = 768_000;
/** Places between two samples at which the sinc is known. */
const PHASES = 256;

/** The latest samples, in plain arrays that end at `end`. Silence comes before the first. */
export class Recording {
  readonly rate: number;
  /** X, Y, brightness, red, green and blue. */
  readonly lanes: readonly Float32Array[];
  readonly x: Float32Array;
  readonly y: Float32Array;
  end: number;
  /** Samples since it began. */
  total = 0;
  /** How many samples before `end` can always be read. */
  readonly kept: number;

  constructor(sampleRate: number) {
    this.rate = Math.min(Math.max(sampleRate, SLOWEST), FASTEST);
    this.end = this.kept = Math.ceil(KEPT * this.rate);
    this.lanes = Array.from({ length: 6 }, () => new Float32Array(2 * this.kept));
    [this.x, this.y] = this.lanes as [Float32Array, Float32Array];
  }

  /** A position that is not finite is kept as darkness in the middle. */
  push({ x, y, brightness, r, g, b }: Samples, n: number): void {
    const { lanes, kept } = this;
    if (this.end === 2 * kept) {
      for (const lane of lanes) lane.copyWithin(0, kept);
      this.end = kept;
    }
    const at = this.end++;
    const finite = Math.abs(x[n]!) + Math.abs(y[n]!) < 1e9;
    this.total++;
    this.x[at] = finite ? x[n]! : 0;
    this.y[at] = finite ? y[n]! : 0;
    lanes[2]![at] = finite ? (brightness?.[n] ?? 1) : 0;
    lanes[3]![at] = r?.[n] ?? 1;
    lanes[4]![at] = g?.[n] ?? 1;
    lanes[5]![at] = b?.[n] ?? 1;
  }

  /** The brightest of the last `count` samples. It lights what stands for many samples at once. */
  brightest(count: number): number {
    const brightness = this.lanes[2]!;
    let best = this.end - 1;
    for (let n = this.end - Math.ceil(count); n < this.end; n++)
      if (brightness[n]! > brightness[best]!) best = n;
    return best;
  }
}

/** The signal between samples, as a converter makes it or along a straight line. */
export function valueAt(lane: Float32Array, place: number, upsample: boolean): number {
  const before = Math.floor(place);
  if (!upsample) return lane[before]! + (place - before) * (lane[before + 1]! - lane[before]!);
  const weights = sincWeights(PHASES);
  const row = Math.round((place - before) * PHASES) * TAPS;
  let value = 0;
  for (let tap = 0; tap < TAPS; tap++) value += weights[row + tap]! * lane[before - REACH + 1 + tap]!;
  return value;
}

/** Where the least and the greatest of a stretch are, the earlier first. Drawing both misses no peak. */
export function extremes(lane: Float32Array, from: number, to: number): [number, number] {
  let [least, most] = [from, to - 1];
  for (let n = from; n < to; n++) {
    if (lane[n]! < lane[least]!) least = n;
    if (lane[n]! > lane[most]!) most = n;
  }
  return least < most ? [least, most] : [most, least];
}
