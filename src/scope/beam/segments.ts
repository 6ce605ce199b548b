/** A straight piece of the path, in signal units. */
export class Segment {
  x0 = 0;
  y0 = 0;
  x1 = 0;
  y1 = 0;
  sigma = 0;
  /** k: the start is dimmer than the end by e⁻ᵏ. */
  span = 0;
  /** The light that it would leave with no decay along it: brightness times duration over τ. */
  light = 0;
  /** When it ends, in time constants since the scope began. */
  end = 0;
  r = 0;
  g = 0;
  b = 0;
}

export const MOST_SEGMENTS = 2 ** 16;

/** The segments that wait for the next draw, oldest first. The records are reused, to avoid allocation. */
export class SegmentList {
  readonly items: Segment[] = [];
  count = 0;

  /** `spill` is called when the list is full of visible light, and must empty it. */
  constructor(private readonly spill: () => void) {}

  /** A record to fill in, for a segment that ends at `end`. */
  add(end: number): Segment {
    if (this.count === MOST_SEGMENTS) this.makeRoom(end);
    const segment = (this.items[this.count++] ??= new Segment());
    segment.end = end;
    return segment;
  }

  private makeRoom(now: number): void {
    const faded = this.items.findLastIndex((segment) => segment.end < now - FADED) + 1;
    if (faded < MOST_SEGMENTS / 8) {
      this.spill();
      return;
    }
    for (const segment of this.items.splice(0, faded)) this.items.push(segment);
    this.count -= faded;
  }
}

/** Light this many time constants old is gone: e⁻¹⁶ of a still dot is below one level of the display. */
export const FADED = 16;

/** The duration, brightness and colour of a stroke, which is the beam's move from one sample to the next. */
export class StrokeStyle {
  /** Duration in time constants: k = δ/τ. */
  span = 0;
  /** Brightness times the strongest colour channel. 0 is blanked. */
  level = 0;
  /** The hue, scaled so that its strongest channel is 1. */
  r = 0;
  g = 0;
  b = 0;
  /** Whether that hue came with the samples, and is not the phosphor's own. */
  coloured = false;

  copy({ span, level, r, g, b, coloured }: StrokeStyle): void {
    this.span = span;
    this.level = level;
    this.r = r;
    this.g = g;
    this.b = b;
    this.coloured = coloured;
  }
}

/** Takes the beam's path as straight lines and dark intervals, in order. Spans are in time constants. */
export interface PathSink {
  line(x0: number, y0: number, x1: number, y1: number, span: number, stroke: StrokeStyle): void;
  rest(span: number): void;
}
