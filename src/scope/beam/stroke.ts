/** Light this many time constants old is gone: e⁻¹⁶ of a still dot is below one level of the display. */
export const FADED = 16;

/** What the beam does between one sample and the next, apart from moving. */
export class Stroke {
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

  copy({ span, level, r, g, b, coloured }: Stroke): void {
    this.span = span;
    this.level = level;
    this.r = r;
    this.g = g;
    this.b = b;
    this.coloured = coloured;
  }
}

/** Takes the beam's path as straight lines and dark intervals, in order. Spans are in time constants. */
export interface Pen {
  line(x0: number, y0: number, x1: number, y1: number, span: number, stroke: Stroke): void;
  rest(span: number): void;
}
