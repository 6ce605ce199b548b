import type { Samples } from '../samples';
import type { ViewSettings } from './options';

/** Where automatic gain puts the peak, and the most that it gives: 40 dB. */
const TARGET = 0.9;
const MOST_GAIN = 100;
/** Seconds. A peak counts for between one and two of these, so a steady or slow figure does not breathe. */
const HOLD = 1;
/** Seconds in which the gain then rises by e. */
const RELEASE = 0.4;

/** One gain for both channels, so that figures keep their shape. */
export class Amplifier {
  /** As of the last sample. */
  gain = 1;
  private x = new Float64Array(0);
  private y = new Float64Array(0);
  private level = 0;
  private peak = 0;
  private earlierPeak = 0;
  private held = 0;

  /** The arrays are good until the next call, and the caller may write to them. */
  amplify(
    samples: Samples,
    sampleRate: number,
    settings: ViewSettings,
  ): { x: Float64Array; y: Float64Array } {
    const count = samples.x.length;
    if (count > this.x.length) [this.x, this.y] = [new Float64Array(count), new Float64Array(count)];
    const { gain, autogain } = settings;
    const fall = Math.exp(-1 / (RELEASE * sampleRate));
    if (!autogain) this.gain = gain;
    for (let n = 0; n < count; n++) {
      const x = samples.x[n]!;
      const y = samples.y[n]!;
      if (autogain) {
        const size = Math.max(Math.abs(x), Math.abs(y));
        if (size > this.peak && size < Infinity) this.peak = size;
        this.level = Math.max(this.peak, this.earlierPeak, this.level * fall, TARGET / MOST_GAIN);
        this.gain = (gain * TARGET) / this.level;
        if (++this.held >= HOLD * sampleRate) [this.earlierPeak, this.peak, this.held] = [this.peak, 0, 0];
      }
      this.x[n] = x * this.gain;
      this.y[n] = y * this.gain;
    }
    return { x: this.x.subarray(0, count), y: this.y.subarray(0, count) };
  }
}
