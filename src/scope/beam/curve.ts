import { type PathSink, StrokeStyle } from './segments';
import { REACH, sincWeights, TAPS } from './sinc';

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
  private readonly strokes = Array.from({ length: RING }, () => new StrokeStyle());
  /** `count` is the number of samples in this run, and `drawn` is the last of them that has been drawn to. */
  private count = 0;
  private drawn = 0;
  /** The result of `evaluate`, kept here so that it allocates nothing. */
  private x = 0;
  private y = 0;

  constructor(private readonly sink: PathSink) {}

  /** Adds a lit stroke. Its start is only read when it opens a run. */
  add(x0: number, y0: number, x1: number, y1: number, stroke: StrokeStyle): void {
    if (this.count === 0) this.append(x0, y0);
    this.strokes[this.count & MASK]!.copy(stroke);
    this.append(x1, y1);
    if (this.count > REACH) this.drawNext();
  }

  /** Ends the run, and draws the strokes that were waiting. */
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
      this.sink.line(x0 + dx, y0 + dy, x1 + dx, y1 + dy, stroke.span / pieces, stroke);
      x0 = x1;
      y0 = y1;
    }
    this.drawn++;
  }

  /** A chord's sag falls with the square of the number of pieces. The midpoint reveals ringing, and the bend at the ends reveals an S-curve. */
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

/** How many samples the fit uses. More would carry a corner's bend into the straight part after it. */
const FITTED = 5;

/**
 * Continues a run of `count` samples (at least 2) past its sample `end`, far enough for the sinc to read.
 * `direction` is 1 to go on in time and −1 to go back; the ring's length is a power of two.
 *
 * The steps d of a sinusoid about any centre obey d[n+1] = c·d[n] − d[n−1], and a line or a parabola is
 * the case c = 2. Fitting c therefore continues circles, ellipses and Lissajous figures exactly.
 */
export function extend(ring: Float64Array, end: number, count: number, direction: 1 | -1): void {
  const mask = ring.length - 1;
  const step = (back: number): number =>
    ring[(end - direction * back) & mask]! - ring[(end - direction * (back + 1)) & mask]!;

  let [product, power] = [0, 0];
  for (let back = 1; back < Math.min(count, FITTED) - 2; back++) {
    product += step(back) * (step(back - 1) + step(back + 1));
    power += step(back) ** 2;
  }
  // Beyond ±2 the recurrence grows exponentially.
  const c = power > 0 ? Math.max(-2, Math.min(2, product / power)) : 2;

  let [value, last, before] = [ring[end & mask]!, step(0), step(count > 2 ? 1 : 0)];
  for (let ahead = 1; ahead < REACH; ahead++) {
    [last, before] = [c * last - before, last];
    value += last;
    ring[(end + direction * ahead) & mask] = value;
  }
}
