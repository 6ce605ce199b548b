import type { Samples } from '../../scope';
import { REACH, TAPS } from '../../scope/beam/sinc';
import type { SampleSink } from '../../scope/playout';
import { valueAt } from '../../scope/views/signal-buffer';

export type Axis = 'x' | 'y';

/** Samples kept: 5.5 s at 48 kHz. */
export const KEPT = 2 ** 18;
/** Samples on either side of a place that reading it needs. */
export const MARGIN = 16;

/** The samples that the screen has lately been given. A place counts them from the first, and may lie between two. */
export class History implements SampleSink {
  rate = 48_000;
  /** The place after the last sample. */
  end = 0;
  /** The place of the first sample since the last break. */
  private first = 0;
  /** The place that index 0 of each lane holds. */
  private origin = -KEPT;
  private readonly lanes = {
    x: new Float32Array(2 * KEPT),
    y: new Float32Array(2 * KEPT),
    /** How many samples in a row have been lit, up to each. */
    lit: new Uint8ClampedArray(2 * KEPT),
  };

  /** How many samples before `end` are of one unbroken signal. */
  get length(): number {
    return Math.min(this.end - this.first, KEPT);
  }

  feed({ x, y, brightness }: Samples, rate: number): void {
    const { lanes } = this;
    // Samples that were shed come as one dark sample at a rate of its own, so they make a break too.
    if (rate !== this.rate) [this.rate, this.first] = [rate, this.end];
    for (let i = 0; i < x.length; i++) {
      if (this.end - this.origin === 2 * KEPT) {
        for (const lane of Object.values(lanes)) lane.copyWithin(0, KEPT);
        this.origin += KEPT;
      }
      const at = this.end++ - this.origin;
      const finite = Number.isFinite(x[i]! + y[i]!);
      lanes.x[at] = finite ? x[i]! : 0;
      lanes.y[at] = finite ? y[i]! : 0;
      lanes.lit[at] = finite && (brightness?.[i] ?? 1) > 0 ? lanes.lit[at - 1]! + 1 : 0;
    }
  }

  /** As a converter would make it or, if not `exact`, along a straight line. Beyond either end it holds still. */
  level(axis: Axis, place: number, exact = true): number {
    const index = this.indexOf(place);
    // A sinc would ring at a blanked jump, which the screen does not.
    return valueAt(this.lanes[axis], index, exact && this.lanes.lit[Math.floor(index) + REACH]! >= TAPS);
  }

  /** Whether the beam is on as it passes a place. */
  isLit(place: number): boolean {
    return this.lanes.lit[Math.ceil(this.indexOf(place))]! > 0;
  }

  /** The last `length` samples, until the next feed. */
  latest(length: number): Record<Axis, Float32Array> {
    const [from, to] = [this.end - this.origin - length, this.end - this.origin];
    return { x: this.lanes.x.subarray(from, to), y: this.lanes.y.subarray(from, to) };
  }

  private indexOf(place: number): number {
    return Math.min(Math.max(place, this.end - KEPT + MARGIN), this.end - MARGIN) - this.origin;
  }
}
