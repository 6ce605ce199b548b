import type { Recording } from './recording';

/** Samples of each channel that stand for a stretch. */
const PROBES = 160;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** A stretch of both channels, kept in order to find where the signal is like it. */
export class Likeness {
  length = 0;
  /** The sum of its squares. */
  energy = 0;
  private readonly offsets = new Int32Array(PROBES);
  private readonly xs = new Float32Array(PROBES);
  private readonly ys = new Float32Array(PROBES);

  constructor(private readonly recording: Recording) {}

  take(start: number, length: number): void {
    this.length = length;
    this.energy = 0;
    for (let k = 0; k < PROBES; k++) {
      // Evenly spaced probes would all meet some tones at the same phase.
      const offset = (this.offsets[k] = Math.floor(((k + ((k * k * GOLDEN) % 1)) * length) / PROBES));
      const x = (this.xs[k] = this.recording.x[start + offset]!);
      const y = (this.ys[k] = this.recording.y[start + offset]!);
      this.energy += x * x + y * y;
    }
  }

  /** The sum of the squares of its differences from the stretch at `start`. */
  distance(start: number): number {
    const { offsets, xs, ys } = this;
    const { x, y } = this.recording;
    let sum = 0;
    for (let k = 0; k < PROBES; k++) {
      const dx = x[start + offsets[k]!]! - xs[k]!;
      const dy = y[start + offsets[k]!]! - ys[k]!;
      sum += dx * dx + dy * dy;
    }
    return sum;
  }
}

/** The bottom of the parabola through three values one apart, from the middle one, if that is the lowest. */
export function dip(before: number, middle: number, after: number): { at: number; value: number } {
  const bend = before - 2 * middle + after;
  const at = bend > 0 && middle <= before && middle <= after ? (before - after) / (2 * bend) : 0;
  return { at, value: middle - ((before - after) * at) / 4 };
}

/** Samples between the places that a search tries, so that it costs the same at any high rate. */
export const strideAt = (rate: number): number => Math.ceil(rate / 50_000);
