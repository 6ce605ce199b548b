/** Seconds across the graticule: 1 ms a division. */
const SWEEP = 0.01;
/** With no edge for this many seconds the sweep runs anyway, so that silence and DC show as a line. */
const PATIENCE = 0.06;
/** The signal must dip this far below 0 before a rise counts, so that noise on a fall is not one. */
const HYSTERESIS = 0.005;

/** The time base: a left-to-right sweep that starts where the signal rises through 0. */
export class Sweep {
  /** The beam's x at the last sample. */
  x = -1;
  /** Its x at the sample before, which a trigger moves back to the left edge. */
  from = -1;

  private running = false;
  private armed = false;
  private waited = 0;

  /** Moves on by one sample, and says whether the stroke that arrives at it is part of a sweep. */
  advance(previous: number, value: number, seconds: number): boolean {
    const step = (2 * seconds) / SWEEP;
    const rising = this.armed && value >= 0 && previous < 0;
    this.armed = value < -HYSTERESIS || (this.armed && value < 0);
    this.waited = rising ? 0 : this.waited + seconds;
    if (this.running && this.x >= 1) {
      // The flyback takes one dark stroke, so that two sweeps are never joined.
      this.running = false;
    } else if (!this.running && (rising || this.waited > PATIENCE)) {
      // The crossing falls between samples. Putting it exactly at −1 keeps the picture from shaking.
      this.x = -1 - (rising ? (step * previous) / (previous - value) : 0);
      this.running = true;
    }
    this.from = this.x;
    if (this.running) this.x += step;
    return this.running;
  }
}
