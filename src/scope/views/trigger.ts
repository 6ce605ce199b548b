import { REACH } from '../beam/sinc';
import { FRAME_RATE } from './vector-display';
import type { SignalBuffer } from './signal-buffer';

const TURN = 2 * Math.PI;
/** Frames between two searches for the period. */
const PERIOD_FRAMES = 3;
/** A sweep that differs from the last by more than this share of its energy counts as a different wave. */
const NEW_WAVE = 0.5;
/** The most that a wave is slid in a frame toward its resting place, in periods. */
const SLEW = 0.04;
/** The harmonics that may mark the start, and the share of a channel's power that one needs. */
const HARMONICS = 8;
const AUDIBLE = 0.01;

/**
 * Holds a wave still however often it crosses zero. Each sweep starts where the signal is most like the
 * last one. That alone would wander, so it then slides to where its lowest harmonic rises through zero.
 */
export class Trigger {
  period: Period = 'flat';
  private readonly finder: PeriodFinder;
  private readonly last: Template;
  /** How far the last sweep started after a whole sample. */
  private fraction = 0;
  private frames = 0;

  constructor(private readonly buffer: SignalBuffer) {
    this.finder = new PeriodFinder(buffer);
    this.last = new Template(buffer);
  }

  /** Call it once a frame. */
  listen(): Period {
    if (this.frames++ % PERIOD_FRAMES === 0) this.period = this.finder.find();
    return this.period;
  }

  /** The position in the buffer at which a sweep of `length` samples should start. */
  start(length: number): number {
    const { buffer, last } = this;
    const period = typeof this.period === 'number' ? this.period : 0;
    const span = Math.ceil(Math.max(length, period));
    const stride = strideAt(buffer.rate);
    const newest = buffer.end - Math.ceil(Math.max(span, last.length) + period / 2) - REACH - 2 * stride;
    const oldest = newest - Math.max(period + stride, buffer.rate / FRAME_RATE - 2 * stride);
    let [best, least] = [newest, Infinity];
    for (let place = newest; place >= oldest; place -= stride) {
      const distance = last.distance(place);
      if (distance < least) [best, least] = [place, distance];
    }
    const { at } = dip(last.distance(best - stride), least, last.distance(best + stride));
    let start = best + at * stride + this.fraction;
    if (period) {
      const most = least < NEW_WAVE * last.energy ? SLEW * period : period;
      const slide = this.toRise(buffer.x, start, period) ?? this.toRise(buffer.y, start, period) ?? 0;
      start += Math.min(Math.max(slide, -most), most);
    }
    last.take(Math.floor(start), span);
    this.fraction = start % 1;
    return start;
  }

  /** Samples from `centre` to the nearest rise through zero of the lowest harmonic that the channel has. */
  private toRise(channel: Float32Array, centre: number, period: number): number | undefined {
    const stride = Math.ceil(period / 1024);
    for (let harmonic = 1; harmonic <= Math.min(HARMONICS, period / 2); harmonic++) {
      let [sine, cosine, power, mean, weights] = [0, 0, 0, 0, 0];
      for (let n = Math.ceil(centre - period); n < centre + period; n += stride) {
        // A Hann window two periods long rejects DC and all the other harmonics.
        const angle = (TURN * (n - centre)) / period;
        const weight = 1 + Math.cos(angle / 2);
        const value = weight * channel[n]!;
        sine += value * Math.sin(harmonic * angle);
        cosine += value * Math.cos(harmonic * angle);
        power += value * channel[n]!;
        mean += value;
        weights += weight;
      }
      const swing = power * weights - mean * mean;
      if (swing <= 1e-9 * power * weights) return undefined;
      if (2 * (sine * sine + cosine * cosine) > AUDIBLE * swing)
        return (-Math.atan2(cosine, sine) / (TURN * harmonic)) * period;
    }
    return undefined;
  }
}

/** The longest period that is looked for, in seconds: just over that of 20 Hz. */
const LONGEST = 0.051;
/** A signal repeats if, one period on, it differs by less than this share of its usual difference. */
const REPEATS = 0.25;
/** The period is the first dip whose depth is within this margin of the deepest. */
const AS_GOOD = 0.03;
/** In seconds. If the difference is still growing at this lag, the signal is too slow to hear. */
const DRIFT = 0.012;

/** A period in samples, or why there is none. */
export type Period = number | 'flat' | 'slow' | 'noise';

/** Finds the period that both channels share, by the normalised difference function of YIN. */
export class PeriodFinder {
  private readonly template: Template;

  constructor(private readonly buffer: SignalBuffer) {
    this.template = new Template(buffer);
  }

  find(): Period {
    const { rate, end } = this.buffer;
    const stride = strideAt(rate);
    const length = Math.ceil(LONGEST * rate);
    this.template.take(end - length, length);
    const dips: { period: number; depth: number }[] = [];
    const driftLag = Math.ceil((DRIFT * rate) / stride);
    let [before, middle, sum, drift, deepest] = [0, 0, 0, 0, Infinity];
    for (let lag = 1; lag * stride <= length; lag++) {
      const after = this.template.distance(end - length - lag * stride);
      sum += after;
      if (lag === driftLag) drift = (after * lag) / sum;
      if (middle < before && middle <= after) {
        const { at, value } = dip(before, middle, after);
        const depth = (Math.max(value, 0) * lag) / sum;
        dips.push({ period: (lag - 1 + at) * stride, depth });
        deepest = Math.min(deepest, depth);
      }
      before = middle;
      middle = after;
    }
    if (sum === 0) return 'flat';
    if (deepest < REPEATS) return dips.find(({ depth }) => depth < 1.5 * deepest + AS_GOOD)!.period;
    // That ratio is 3 along a slope, 2 across a step and 1 in noise.
    return drift > 1.7 ? 'slow' : 'noise';
  }
}

/** How many samples of each channel a template keeps. */
const PROBES = 160;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** A sparse copy of part of the signal, for finding other parts that resemble it. */
export class Template {
  length = 0;
  /** The sum of its squares. */
  energy = 0;
  private readonly offsets = new Int32Array(PROBES);
  private readonly xs = new Float32Array(PROBES);
  private readonly ys = new Float32Array(PROBES);

  constructor(private readonly buffer: SignalBuffer) {}

  take(start: number, length: number): void {
    this.length = length;
    this.energy = 0;
    for (let k = 0; k < PROBES; k++) {
      // Evenly spaced probes would all meet some tones at the same phase.
      const offset = (this.offsets[k] = Math.floor(((k + ((k * k * GOLDEN) % 1)) * length) / PROBES));
      const x = (this.xs[k] = this.buffer.x[start + offset]!);
      const y = (this.ys[k] = this.buffer.y[start + offset]!);
      this.energy += x * x + y * y;
    }
  }

  /** The sum of the squared differences between the template and the signal from `start` on. */
  distance(start: number): number {
    const { offsets, xs, ys } = this;
    const { x, y } = this.buffer;
    let sum = 0;
    for (let k = 0; k < PROBES; k++) {
      const dx = x[start + offsets[k]!]! - xs[k]!;
      const dy = y[start + offsets[k]!]! - ys[k]!;
      sum += dx * dx + dy * dy;
    }
    return sum;
  }
}

/** The minimum of the parabola through three evenly spaced values. `at` is its offset from the middle one, or 0 if that is not the lowest. */
export function dip(before: number, middle: number, after: number): { at: number; value: number } {
  const bend = before - 2 * middle + after;
  const at = bend > 0 && middle <= before && middle <= after ? (before - after) / (2 * bend) : 0;
  return { at, value: middle - ((before - after) * at) / 4 };
}

/** Samples between the places that a search tries, so that it costs the same at any high rate. */
export const strideAt = (rate: number): number => Math.ceil(rate / 50_000);
