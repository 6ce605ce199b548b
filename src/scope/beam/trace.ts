import { TAIL_LENGTH, type Tint } from '../tube/tints';
import { FADED, type PathSink, type Segment, SegmentList, type StrokeStyle } from './segments';

/** Lines that stay within this many σ of where the first began are merged. */
const DWELL_RADIUS = 0.75;
/** Longer lines are cut, in time constants: it bounds the exponents in the shader and in `Dwell`. */
const LONGEST_SPAN = 0.5;

/** The path on one layer of phosphor. It keeps that layer's clock, and turns lines into segments, merging the short ones. */
export class Trace implements PathSink {
  /** Time constants since the scope began. Counting in τ lets persistence change at any sample. */
  now = 0;
  /** The spot's size in signal units. */
  sigma = 0;

  readonly segments: SegmentList;

  private lastLight = -FADED;
  private lastColour = -FADED;
  private readonly dwell = new Dwell();

  /** `spill` is called when the list of segments is full, and must empty it. */
  constructor(spill: () => void) {
    this.segments = new SegmentList(spill);
  }

  /** Whether any light that still shows has a colour other than the phosphor's. */
  get coloured(): boolean {
    return this.now - this.lastColour < FADED;
  }

  /** When the picture last changed: now, or when the last of its light faded. */
  get lastChange(): number {
    return Math.min(this.now, this.lastLight + FADED);
  }

  rest(span: number): void {
    // A longer rest would look the same, and would cost the clock its precision.
    this.now += Math.min(span, 8 * FADED);
  }

  line(x0: number, y0: number, x1: number, y1: number, span: number, stroke: StrokeStyle): void {
    if (stroke.coloured) this.lastColour = this.now;
    if (span <= LONGEST_SPAN) {
      this.piece(x0, y0, x1, y1, span, stroke);
      return;
    }
    const visible = Math.min(span, FADED);
    const pieces = Math.ceil(visible / LONGEST_SPAN);
    const dx = ((x1 - x0) * visible) / span / pieces;
    const dy = ((y1 - y0) * visible) / span / pieces;
    this.rest(span - visible);
    for (let left = pieces; left > 0; left--) {
      const x = x1 - left * dx;
      const y = y1 - left * dy;
      this.piece(x, y, x + dx, y + dy, visible / pieces, stroke);
    }
  }

  /** Adds the light that is still being merged to the list of segments. */
  settle(): void {
    if (this.dwell.weight > 0) this.dwell.emptyInto(this.segments.add(this.dwell.end), this.sigma);
  }

  private piece(x0: number, y0: number, x1: number, y1: number, span: number, stroke: StrokeStyle): void {
    const { dwell } = this;
    const limit = (DWELL_RADIUS * this.sigma) ** 2;
    this.now += span;
    this.lastLight = this.now;
    if ((x1 - x0) ** 2 + (y1 - y0) ** 2 < limit) {
      const near = (x0 - dwell.x) ** 2 + (y0 - dwell.y) ** 2 < limit;
      const stays = (x1 - dwell.x) ** 2 + (y1 - dwell.y) ** 2 < limit;
      if (!near || !stays || this.now - dwell.start > FADED) this.settle();
      dwell.add(x0, y0, x1, y1, span, this.now, stroke);
      return;
    }
    this.settle();
    const segment = this.segments.add(this.now);
    segment.x0 = x0;
    segment.y0 = y0;
    segment.x1 = x1;
    segment.y1 = y1;
    segment.sigma = this.sigma;
    segment.span = span;
    segment.light = stroke.level * span;
    segment.r = stroke.r;
    segment.g = stroke.g;
    segment.b = stroke.b;
  }
}

/** The shortest segment that is made, in σ. Below this, the shader's difference of two erfs loses precision. */
const SHORTEST = 0.1;

/**
 * Light laid down within a fraction of the spot, kept as its total, centroid and covariance. One segment
 * with the same three replaces all of it, which leaves an error of third order in the distance covered.
 */
export class Dwell {
  /** Where the dwell began. Moments are taken about this point, so that they keep their precision. */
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
  add(x0: number, y0: number, x1: number, y1: number, span: number, end: number, stroke: StrokeStyle): void {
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

/** Draws the path on each layer of the phosphor. The second layer gets the same path, and decays more slowly. */
export class Layers implements PathSink {
  private readonly flash: Trace;
  private tail: Trace | undefined;

  /** `spill` is called when a layer's list of segments is full, and must empty it. */
  constructor(private readonly spill: () => void) {
    this.flash = new Trace(spill);
  }

  get traces(): readonly Trace[] {
    return this.tail ? [this.flash, this.tail] : [this.flash];
  }

  /** Increases while the picture changes, and stays the same while it is still or dark. */
  get lastChange(): number {
    return this.flash.lastChange + (this.tail?.lastChange ?? 0);
  }

  /** Sets the spot's size and the number of layers for the lines to come. */
  prepare(sigma: number, tint: Tint): void {
    this.tail = tint.tail && (this.tail ?? new Trace(this.spill));
    for (const trace of this.traces) {
      if (sigma !== trace.sigma) trace.settle();
      trace.sigma = sigma;
    }
  }

  line(x0: number, y0: number, x1: number, y1: number, span: number, stroke: StrokeStyle): void {
    this.flash.line(x0, y0, x1, y1, span, stroke);
    this.tail?.line(x0, y0, x1, y1, span / TAIL_LENGTH, stroke);
  }

  rest(span: number): void {
    this.flash.rest(span);
    this.tail?.rest(span / TAIL_LENGTH);
  }

  settle(): void {
    for (const trace of this.traces) trace.settle();
  }
}
