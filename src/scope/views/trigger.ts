import { REACH } from '../beam/sinc';
import { FRAME_RATE } from './figure';
import { dip, Likeness, strideAt } from './likeness';
import { type Period, PeriodFinder } from './period';
import type { Recording } from './recording';

const TURN = 2 * Math.PI;
/** Frames between two searches for the period. */
const PERIOD_FRAMES = 3;
/** A sweep that differs from the last by more than this share of its energy shows another wave. */
const STRANGE = 0.5;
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
  private readonly last: Likeness;
  /** How far the last sweep started after a whole sample. */
  private fraction = 0;
  private frames = 0;

  constructor(private readonly recording: Recording) {
    this.finder = new PeriodFinder(recording);
    this.last = new Likeness(recording);
  }

  /** Call it once a frame. */
  listen(): Period {
    if (this.frames++ % PERIOD_FRAMES === 0) this.period = this.finder.find();
    return this.period;
  }

  /** Where in the recording a sweep of `length` samples should start. */
  start(length: number): number {
    const { recording, last } = this;
    const period = typeof this.period === 'number' ? this.period : 0;
    const span = Math.ceil(Math.max(length, period));
    const stride = strideAt(recording.rate);
    const newest = recording.end - Math.ceil(Math.max(span, last.length) + period / 2) - REACH - 2 * stride;
    const oldest = newest - Math.max(period + stride, recording.rate / FRAME_RATE - 2 * stride);
    let [best, least] = [newest, Infinity];
    for (let place = newest; place >= oldest; place -= stride) {
      const distance = last.distance(place);
      if (distance < least) [best, least] = [place, distance];
    }
    const { at } = dip(last.distance(best - stride), least, last.distance(best + stride));
    let start = best + at * stride + this.fraction;
    if (period) {
      const most = least < STRANGE * last.energy ? SLEW * period : period;
      const slide = this.toRise(recording.x, start, period) ?? this.toRise(recording.y, start, period) ?? 0;
      start += Math.min(Math.max(slide, -most), most);
    }
    last.take(Math.floor(start), span);
    this.fraction = start % 1;
    return start;
  }

  /** Samples from `centre` to the nearest rise through zero of the lowest harmonic that the channel has. */
  private toRise(lane: Float32Array, centre: number, period: number): number | undefined {
    const stride = Math.ceil(period / 1024);
    for (let harmonic = 1; harmonic <= Math.min(HARMONICS, period / 2); harmonic++) {
      let [sine, cosine, power, mean, weights] = [0, 0, 0, 0, 0];
      for (let n = Math.ceil(centre - period); n < centre + period; n += stride) {
        // A Hann window two periods long is deaf to DC and to every other harmonic.
        const angle = (TURN * (n - centre)) / period;
        const weight = 1 + Math.cos(angle / 2);
        const value = weight * lane[n]!;
        sine += value * Math.sin(harmonic * angle);
        cosine += value * Math.cos(harmonic * angle);
        power += value * lane[n]!;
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
