import { extend } from './extend';
import { REACH, sincWeights, TAPS } from './sinc';
import { type Pen, Stroke } from './stroke';

const RING = 32;
const MASK = RING - 1;
const MOST_PIECES = 24;
/**
 * The spot blurs away the error of a short chord. One of length l may sag 1 + (HIDDEN·σ/l)² times the
 * tolerance, up to MOST_SLACK times, and misplace no more light than a long one.
 */
const HIDDEN = 6;
const MOST_SLACK = 12;
const HALVES = sincWeights(2);

/**
 * Reconstructs the path between samples with a sinc, and cuts it into as few lines as the tolerance allows.
 * It works on runs of lit strokes and never reads across a blanked one. Until a run ends, its last
 * REACH − 1 strokes wait for the samples that shape them.
 */
export class Curve {
  /** How far the curve may stand from a long chord, in signal units. */
  tolerance = 1e-4;
  /** The spot's σ, in signal units. */
  sigma = 0;

  private readonly xs = new Float64Array(RING);
  private readonly ys = new Float64Array(RING);
  private readonly strokes = Array.from({ length: RING }, () => new Stroke());
  /** Samples in this run, and the last of them that the pen has reached. */
  private count = 0;
  private drawn = 0;
  /** The result of `evaluate`, kept here so that it allocates nothing. */
  private x = 0;
  private y = 0;

  constructor(private readonly pen: Pen) {}

  /** Adds a lit stroke. Its start is only read when it opens a run. */
  add(x0: number, y0: number, x1: number, y1: number, stroke: Stroke): void {
    if (this.count === 0) this.append(x0, y0);
    this.strokes[this.count & MASK]!.copy(stroke);
    this.append(x1, y1);
    if (this.count > REACH) this.drawNext();
  }

  /** Ends the run, and draws what was waiting. */
  finish(): void {
    if (this.count === 0) return;
    extend(this.xs, this.count - 1, this.count, 1);
    extend(this.ys, this.count - 1, this.count, 1);
    while (this.drawn < this.count - 1) this.drawNext();
    this.count = this.drawn = 0;
  }

  private append(x: number, y: number): void {
    this.xs[this.count & MASK] = x;
    this.ys[this.count & MASK] = y;
    this.count++;
  }

  private drawNext(): void {
    if (this.drawn === 0) {
      extend(this.xs, 0, this.count, -1);
      extend(this.ys, 0, this.count, -1);
    }
    const stroke = this.strokes[(this.drawn + 1) & MASK]!;
    const pieces = this.piecesNeeded();
    const weights = sincWeights(2 * pieces);
    let x0 = this.xs[this.drawn & MASK]!;
    let y0 = this.ys[this.drawn & MASK]!;
    for (let piece = 0; piece < pieces; piece++) {
      this.evaluate(weights, 2 * piece + 2);
      const { x: x1, y: y1 } = this;
      this.evaluate(weights, 2 * piece + 1);
      // An arc's centroid lies 2/3 of its sag from the chord. Moving the chord there cancels the mean error.
      const dx = (2 * this.x - x0 - x1) / 3;
      const dy = (2 * this.y - y0 - y1) / 3;
      this.pen.line(x0 + dx, y0 + dy, x1 + dx, y1 + dy, stroke.span / pieces, stroke);
      x0 = x1;
      y0 = y1;
    }
    this.drawn++;
  }

  /** Sag falls with the square of the count. The midpoint sees ringing; the ends see an S that it misses. */
  private piecesNeeded(): number {
    const { xs, ys, drawn } = this;
    this.evaluate(HALVES, 1);
    const dx = this.x - (xs[drawn & MASK]! + xs[(drawn + 1) & MASK]!) / 2;
    const dy = this.y - (ys[drawn & MASK]! + ys[(drawn + 1) & MASK]!) / 2;
    const sag = Math.max(Math.sqrt(dx * dx + dy * dy), this.bend(drawn) / 8, this.bend(drawn + 1) / 8);
    const stepX = xs[(drawn + 1) & MASK]! - xs[drawn & MASK]!;
    const stepY = ys[(drawn + 1) & MASK]! - ys[drawn & MASK]!;
    const length = Math.sqrt(stepX * stepX + stepY * stepY) + 2 * sag;
    for (let pieces = 1; pieces < MOST_PIECES; pieces++) {
      const slack = Math.min(1 + ((HIDDEN * this.sigma * pieces) / length) ** 2, MOST_SLACK);
      if (sag === 0 || sag <= this.tolerance * slack * pieces * pieces) return pieces;
    }
    return MOST_PIECES;
  }

  /** The size of the second difference at sample `n`. */
  private bend(n: number): number {
    const { xs, ys } = this;
    const dx = xs[(n - 1) & MASK]! - 2 * xs[n & MASK]! + xs[(n + 1) & MASK]!;
    const dy = ys[(n - 1) & MASK]! - 2 * ys[n & MASK]! + ys[(n + 1) & MASK]!;
    return Math.sqrt(dx * dx + dy * dy);
  }

  private evaluate(weights: Float64Array, row: number): void {
    const first = this.drawn - (REACH - 1);
    let x = 0;
    let y = 0;
    for (let tap = 0; tap < TAPS; tap++) {
      const weight = weights[row * TAPS + tap]!;
      x += weight * this.xs[(first + tap) & MASK]!;
      y += weight * this.ys[(first + tap) & MASK]!;
    }
    this.x = x;
    this.y = y;
  }
}
