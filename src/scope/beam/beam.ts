import type { ScopeSettings } from '../options';
import type { Samples } from '../samples';
import { type LinearRgb, TAIL_LENGTH, tintOf } from '../tube/tints';
import { Curve } from './curve';
import { FADED, type PathSink, StrokeStyle } from './segments';
import { REACH } from './sinc';

/** A position beyond this counts as not finite, so that squaring a position never overflows. */
const FURTHEST = 1e9;

/** How closely to follow the reconstructed curve. */
export interface Detail {
  /** How far a chord may stand from the curve, in signal units. */
  readonly tolerance: number;
  /** The spot's σ. A wider spot hides more of a chord's error. */
  readonly sigma: number;
  /** Strokes older than this at the end of a feed, in time constants, are left straight. */
  readonly depth: number;
}

/** Clamps to 0…1, and turns NaN to 0. */
const unit = (value: number): number => (value > 0 ? Math.min(value, 1) : 0);

/** Turns samples into lines and dark intervals, with blanking, colour and reconstruction. */
export class Beam {
  private readonly curve: Curve;
  private readonly stroke = new StrokeStyle();
  /** The last sample, or NaN if there is none to draw from. */
  private x = NaN;
  private y = NaN;

  constructor(private readonly sink: PathSink) {
    this.curve = new Curve(sink);
  }

  /** Keeps the stroke to the next sample dark. */
  lift(): void {
    this.x = this.y = NaN;
  }

  feed(samples: Samples, sampleRate: number, settings: ScopeSettings, detail: Detail): void {
    const { stroke, curve, sink } = this;
    const span = 1 / (sampleRate * settings.persistence);
    const count = samples.x.length;
    const tint = tintOf(settings.phosphor);
    const firstVisible = count - REACH - (FADED * (tint.tail ? TAIL_LENGTH : 1)) / span;
    const firstCurved = settings.upsample ? count - 2 * REACH - detail.depth / span : count;
    if (firstCurved > 0) curve.finish();
    curve.tolerance = detail.tolerance;
    curve.sigma = detail.sigma;
    stroke.span = span;
    stroke.coloured = Boolean(samples.r);

    for (let n = 0; n < count; n++) {
      const x0 = this.x;
      const y0 = this.y;
      let x1 = samples.x[n]!;
      let y1 = samples.y[n]!;
      if (!(Math.abs(x1) < FURTHEST && Math.abs(y1) < FURTHEST)) x1 = y1 = NaN;
      this.x = x1;
      this.y = y1;
      this.shade(samples, n, settings.z, tint.beam);

      if (n < firstVisible || stroke.level === 0 || Number.isNaN(y0 + y1)) {
        curve.finish();
        sink.rest(span);
      } else if (n >= firstCurved) curve.add(x0, y0, x1, y1, stroke);
      else sink.line(x0, y0, x1, y1, span, stroke);
    }
  }

  private shade({ brightness, r, g, b }: Samples, n: number, z: number, plain: LinearRgb): void {
    const { stroke } = this;
    stroke.level = brightness ? 1 - z + z * unit(brightness[n]!) : 1;
    stroke.r = r ? unit(r[n]!) : plain[0];
    stroke.g = g ? unit(g[n]!) : plain[1];
    stroke.b = b ? unit(b[n]!) : plain[2];
    const strongest = Math.max(stroke.r, stroke.g, stroke.b);
    stroke.level *= strongest;
    if (strongest === 0) return;
    stroke.r /= strongest;
    stroke.g /= strongest;
    stroke.b /= strongest;
  }
}
