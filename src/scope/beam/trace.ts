import { Dwell } from './dwell';
import { SegmentList } from './segments';
import { FADED, type Pen, type Stroke } from './stroke';

/** Lines that stay within this many σ of where the first began are merged. */
const DWELL_RADIUS = 0.75;
/** Longer lines are cut, in time constants: it bounds the exponents in the shader and in `Dwell`. */
const LONGEST_SPAN = 0.5;

/** The pen that keeps the phosphor's clock and turns lines into segments, merging the short ones. */
export class Trace implements Pen {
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
    // Waiting longer changes nothing, and would cost the clock its digits.
    this.now += Math.min(span, 8 * FADED);
  }

  line(x0: number, y0: number, x1: number, y1: number, span: number, stroke: Stroke): void {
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

  /** Puts the light that is still being merged on the list. */
  settle(): void {
    if (this.dwell.weight > 0) this.dwell.emptyInto(this.segments.add(this.dwell.end), this.sigma);
  }

  private piece(x0: number, y0: number, x1: number, y1: number, span: number, stroke: Stroke): void {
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
