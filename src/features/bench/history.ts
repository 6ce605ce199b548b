import { TAU } from '../../graph/arithmetic';
import type { Samples } from '../../scope';
import { REACH, TAPS } from '../../scope/beam/sinc';
import type { SampleSink } from '../../scope/playout';
import { valueAt } from '../../scope/views/signal-buffer';

export type ScreenAxis = 'x' | 'y';

/** Samples kept: 5.5 s at 48 kHz. */
export const KEPT = 2 ** 18;
/** Reading at a position needs this many samples on either side of it. */
export const MARGIN = 16;

/** The latest samples that the screen was given. A position counts samples from the first one fed, and may be a fraction. */
export class SampleHistory implements SampleSink {
  rate = 48_000;
  /** The position after the last sample. */
  end = 0;
  /** The position of the first sample since the last break in the signal. */
  private first = 0;
  /** The position that is stored at index 0 of each channel. */
  private origin = -KEPT;
  private readonly channels = {
    x: new Float32Array(2 * KEPT),
    y: new Float32Array(2 * KEPT),
    /** For each sample, how many in a row have been lit up to it. */
    lit: new Uint8ClampedArray(2 * KEPT),
  };

  /** How many of the samples before `end` belong to one unbroken signal. */
  get length(): number {
    return Math.min(this.end - this.first, KEPT);
  }

  feed({ x, y, brightness }: Samples, rate: number): void {
    const { channels } = this;
    // Dropped samples arrive as one dark sample at a different rate, so they count as a break too.
    if (rate !== this.rate) [this.rate, this.first] = [rate, this.end];
    for (let i = 0; i < x.length; i++) {
      if (this.end - this.origin === 2 * KEPT) {
        for (const channel of Object.values(channels)) channel.copyWithin(0, KEPT);
        this.origin += KEPT;
      }
      const at = this.end++ - this.origin;
      const finite = Number.isFinite(x[i]! + y[i]!);
      channels.x[at] = finite ? x[i]! : 0;
      channels.y[at] = finite ? y[i]! : 0;
      channels.lit[at] = finite && (brightness?.[i] ?? 1) > 0 ? channels.lit[at - 1]! + 1 : 0;
    }
  }

  /** The signal at a position, interpolated with a sinc if `exact` and linearly if not. Beyond either end it keeps the value at that end. */
  level(axis: ScreenAxis, position: number, exact = true): number {
    const index = this.indexOf(position);
    // A sinc would ring at a blanked jump, and the screen does not, so jumps are interpolated linearly.
    return valueAt(
      this.channels[axis],
      index,
      exact && this.channels.lit[Math.floor(index) + REACH]! >= TAPS,
    );
  }

  /** Whether the beam is on at a position. */
  isLit(position: number): boolean {
    return this.channels.lit[Math.ceil(this.indexOf(position))]! > 0;
  }

  /** The last `length` samples. The arrays are valid until the next feed. */
  latest(length: number): Record<ScreenAxis, Float32Array> {
    const [from, to] = [this.end - this.origin - length, this.end - this.origin];
    return { x: this.channels.x.subarray(from, to), y: this.channels.y.subarray(from, to) };
  }

  private indexOf(position: number): number {
    return Math.min(Math.max(position, this.end - KEPT + MARGIN), this.end - MARGIN) - this.origin;
  }
}

/** A channel's fundamental at one moment: `length` times the sine of `angle`. */
export interface Phasor {
  readonly length: number;
  readonly angle: number;
}

/** Under a Hann window of two whole cycles, neither an offset nor a harmonic leaks into the fundamental. */
const CYCLES = 2;
const PHASOR_STEPS = 64;

/** Measures the two cycles before `position`, so that the phasor follows changes that the last measurement has not seen. */
export function phasorAt(
  history: SampleHistory,
  axis: ScreenAxis,
  frequency: number,
  position: number,
): Phasor {
  let [sine, cosine] = [0, 0];
  for (let step = 0; step < PHASOR_STEPS; step++) {
    const ago = (CYCLES * step) / PHASOR_STEPS;
    const weight = (2 * (1 - Math.cos((TAU * step) / PHASOR_STEPS))) / PHASOR_STEPS;
    const level = weight * history.level(axis, position - (ago * history.rate) / frequency);
    sine += level * Math.cos(TAU * ago);
    cosine -= level * Math.sin(TAU * ago);
  }
  return { length: Math.hypot(sine, cosine), angle: Math.atan2(sine, cosine) };
}
