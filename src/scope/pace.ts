/** A frame that takes longer than this is late, in milliseconds. A 30 Hz display is on time. */
const LATE = 42;
/** Budgets, in screens of pixels filled. An ordinary figure needs less than the least of them. */
const LEAST = 1.5;
const FIRST = 8;
const GROWTH = 1.02;
/** A smaller canvas has the budget of one with this many pixels: its quads cost more than their area. */
export const SMALLEST_SCREEN = 800 * 800;
/** How far a chord may stand from the curve, in σ. The coarse one needs a third as many. */
export const FINE = 0.03;
const COARSE = 9 * FINE;

/** Decides what a live display can afford: first it coarsens curves, then it draws fewer old segments. */
export class Pace {
  budget = FIRST;
  tolerance = FINE;

  private lastTime = NaN;
  private lastDemand = 0;

  /** Notes that a frame begins. The time since the last one judges the work that was done in it. */
  begin(frameTime: number): void {
    const interval = frameTime - this.lastTime;
    const spent = Math.min(this.lastDemand, this.budget);
    this.lastTime = frameTime;
    if (interval > LATE) {
      // A frame with little to draw was late for some other reason, and shedding would not help.
      if (spent < LEAST) return;
      if (this.tolerance === FINE) this.tolerance = COARSE;
      else this.budget = Math.max(LEAST, spent * Math.max(0.25, (0.8 * LATE) / interval));
    } else if (3 * spent < this.budget) {
      this.tolerance = FINE;
    } else {
      this.budget *= GROWTH;
    }
  }

  /** Notes how many screens of pixels the frame asked for. */
  end(demand: number): void {
    this.lastDemand = demand;
  }
}
