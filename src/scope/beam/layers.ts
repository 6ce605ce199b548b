import { TAIL_LENGTH, type Tint } from '../tube/tints';
import type { Pen, Stroke } from './stroke';
import { Trace } from './trace';

/** The pen that draws on each layer of the phosphor. A second layer is the first with a slower clock. */
export class Layers implements Pen {
  private readonly flash: Trace;
  private tail: Trace | undefined;

  /** `spill` is called when a layer's list of segments is full, and must empty it. */
  constructor(private readonly spill: () => void) {
    this.flash = new Trace(spill);
  }

  get traces(): readonly Trace[] {
    return this.tail ? [this.flash, this.tail] : [this.flash];
  }

  /** Grows while the picture changes, and stands while it is still or dark. */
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

  line(x0: number, y0: number, x1: number, y1: number, span: number, stroke: Stroke): void {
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
