/** A frame that takes longer than this is late, in milliseconds. A 30 Hz display is on time. */
const LATE = 42;
/** Budgets, in whole screens of pixels filled per frame. An ordinary figure needs less than LEAST. */
const LEAST = 1.5;
const FIRST = 8;
const GROWTH = 1.02;
/** A smaller canvas gets the budget of one with this many pixels, because each quad also has a fixed cost. */
export const SMALLEST_SCREEN = 800 * 800;
/** How far a chord may stand from the curve, in σ. COARSE needs a third as many chords as FINE. */
export const FINE = 0.03;
const COARSE = 9 * FINE;
/** This many frames must be on time before fine curves are tried again. Without the wait, every other frame could be late. */
const RETRY_FRAMES = 60;
/** After a stall, only this many seconds are reconstructed, or catching up would be the next stall. */
const MOST_CURVED = 0.1;

/** Decides what a live display can afford: first it coarsens curves, then it draws fewer old segments. */
export class FrameBudget {
  budget = FIRST;
  tolerance = FINE;

  private lastTime = NaN;
  private onTime = 0;
  /** What the frame in progress asks for, and how far back it is drawn, in time constants. */
  private frame = { demand: 0, depth: Infinity };
  private last = this.frame;

  /** The screens of pixels that the next batch may fill. A frame has several if it overfills the list. */
  get allowance(): number {
    return Math.max(this.budget - this.frame.demand, this.budget / 4);
  }

  /** How far back strokes are worth reconstructing, in time constants. Older ones will be dropped. */
  depth(persistence: number): number {
    return Math.min(2 * this.last.depth, MOST_CURVED / persistence);
  }

  /** Records a frame's time. The interval since the last frame measures the work that was done in that one. */
  recordFrame(frameTime: number): void {
    const interval = frameTime - this.lastTime;
    const spent = Math.min(this.last.demand, this.budget);
    this.lastTime = frameTime;
    this.onTime = interval > LATE ? 0 : this.onTime + 1;
    if (interval > LATE) {
      // A frame with little to draw was late for some other reason, so drawing less would not help.
      if (spent < LEAST) return;
      if (this.tolerance === FINE) this.tolerance = COARSE;
      else this.budget = Math.max(LEAST, spent * Math.max(0.25, (0.8 * LATE) / interval));
    } else if (3 * spent < this.budget) {
      if (this.onTime >= RETRY_FRAMES || 3 * spent < LEAST) this.tolerance = FINE;
    } else {
      this.budget *= GROWTH;
    }
  }

  /** Notes how many screens of pixels a batch asked for, and how far back it was drawn. */
  spend(demand: number, depth: number): void {
    this.frame.demand += demand;
    this.frame.depth = Math.min(this.frame.depth, depth);
  }

  endFrame(): void {
    this.last = this.frame;
    this.frame = { demand: 0, depth: Infinity };
  }
}
