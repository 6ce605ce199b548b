import type { Segment } from './segments';
import type { Stroke } from './stroke';

/** The shortest segment made, in σ. Below it the shader's difference of two erfs loses its digits. */
const SHORTEST = 0.1;

/**
 * Light laid down within a fraction of the spot, kept as its total, centroid and covariance. One segment
 * with the same three replaces all of it, which leaves an error of third order in the distance covered.
 */
export class Dwell {
  /** Where the dwell began. Moments are taken about this point, so that they keep their digits. */
  x = 0;
  y = 0;
  /** When it began and when it last grew, in time constants. */
  start = 0;
  end = 0;
  /** Weights are as of `start`, so later light counts for more. */
  weight = 0;

  private sumX = 0;
  private sumY = 0;
  private sumXX = 0;
  private sumXY = 0;
  private sumYY = 0;
  private r = 0;
  private g = 0;
  private b = 0;

  /** Adds a line that lasts `span`, at most 1/2, and ends at the time `end`. */
  add(x0: number, y0: number, x1: number, y1: number, span: number, end: number, stroke: Stroke): void {
    if (this.weight === 0) {
      this.x = x0;
      this.y = y0;
      this.start = end - span;
      this.sumX = this.sumY = this.sumXX = this.sumXY = this.sumYY = this.r = this.g = this.b = 0;
    }
    const weight = -stroke.level * Math.expm1(-span) * Math.exp(end - this.start);
    const dx = x1 - x0;
    const dy = y1 - y0;
    // Decay moves a line's centroid k/12 of its length toward its end, to within k³/720.
    const x = x0 - this.x + dx * (0.5 + span / 12);
    const y = y0 - this.y + dy * (0.5 + span / 12);
    this.end = end;
    this.weight += weight;
    this.sumX += weight * x;
    this.sumY += weight * y;
    this.sumXX += weight * (x * x + (dx * dx) / 12);
    this.sumXY += weight * (x * y + (dx * dy) / 12);
    this.sumYY += weight * (y * y + (dy * dy) / 12);
    this.r += weight * stroke.r;
    this.g += weight * stroke.g;
    this.b += weight * stroke.b;
  }

  /** Writes the equivalent segment for a spot of size `sigma`, and starts afresh. */
  emptyInto(segment: Segment, sigma: number): void {
    const { weight } = this;
    const x = this.sumX / weight;
    const y = this.sumY / weight;
    const xx = this.sumXX / weight - x * x;
    const xy = this.sumXY / weight - x * y;
    const yy = this.sumYY / weight - y * y;
    // The covariance's smaller eigenvalue widens the spot. A line of length l adds l²/12 along the other.
    const excess = Math.sqrt((xx - yy) ** 2 + 4 * xy * xy);
    const angle = Math.atan2(2 * xy, xx - yy) / 2;
    const half = Math.max(Math.sqrt(12 * excess), SHORTEST * sigma) / 2;
    const dx = half * Math.cos(angle);
    const dy = half * Math.sin(angle);
    segment.x0 = this.x + x - dx;
    segment.y0 = this.y + y - dy;
    segment.x1 = this.x + x + dx;
    segment.y1 = this.y + y + dy;
    segment.sigma = Math.sqrt(sigma * sigma + Math.max(0, xx + yy - excess) / 2);
    segment.span = 0;
    segment.light = weight * Math.exp(this.start - this.end);
    segment.r = this.r / weight;
    segment.g = this.g / weight;
    segment.b = this.b / weight;
    this.weight = 0;
  }
}
