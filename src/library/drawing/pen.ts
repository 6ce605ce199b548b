import type { Polyline } from './wire';

/** A curve strays from its chords by no more than this share of its own size. */
const FLATNESS = 5e-4;
/** The angle of an arc that one chord covers, in radians. It gives the same flatness. */
const ARC_STEP = 0.06;

/** Turns curves into strokes of straight pieces. */
export class Pen {
  x = 0;
  y = 0;
  private readonly drawn: number[][] = [];
  private stroke: number[] | undefined;

  /** `onPoint` may throw, to stop a drawing that has grown too large. */
  constructor(private readonly onPoint?: () => void) {}

  get strokes(): Polyline[] {
    return this.drawn;
  }

  moveTo(x: number, y: number): void {
    [this.x, this.y, this.stroke] = [x, y, undefined];
  }

  lineTo(x: number, y: number): void {
    this.onPoint?.();
    if (!this.stroke) this.drawn.push((this.stroke = [this.x, this.y]));
    this.stroke.push((this.x = x), (this.y = y));
  }

  quadraticCurveTo(x1: number, y1: number, x: number, y: number): void {
    const toward = (end: number, control: number): number => (end + 2 * control) / 3;
    this.bezierCurveTo(toward(this.x, x1), toward(this.y, y1), toward(x, x1), toward(y, y1), x, y);
  }

  /** The number of chords is by Wang's formula. */
  bezierCurveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void {
    const { x: x0, y: y0 } = this;
    const bend = Math.max(
      Math.hypot(x0 - 2 * x1 + x2, y0 - 2 * y1 + y2),
      Math.hypot(x1 - 2 * x2 + x, y1 - 2 * y2 + y),
    );
    const size = Math.hypot(x1 - x0, y1 - y0) + Math.hypot(x2 - x1, y2 - y1) + Math.hypot(x - x2, y - y2);
    const chords = Math.ceil(Math.sqrt((0.75 * (bend / size || 0)) / FLATNESS));
    for (let i = 1; i < chords; i++) {
      const [t, s] = [i / chords, 1 - i / chords];
      const [a, b, c, d] = [s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t];
      this.lineTo(a * x0 + b * x1 + c * x2 + d * x, a * y0 + b * y1 + c * y2 + d * y);
    }
    this.lineTo(x, y);
  }

  /** Draws an arc of an ellipse from the pen's position, which is at the angle `from` on it. Angles are in radians. */
  arc(rx: number, ry: number, from: number, sweep: number, tilt = 0): void {
    const { x, y } = this;
    const [cos, sin] = [Math.cos(tilt), Math.sin(tilt)];
    const chords = Math.ceil(Math.abs(sweep) / ARC_STEP);
    for (let i = 1; i <= chords; i++) {
      const angle = from + (sweep * i) / chords;
      const [p, q] = [rx * (Math.cos(angle) - Math.cos(from)), ry * (Math.sin(angle) - Math.sin(from))];
      this.lineTo(x + cos * p - sin * q, y + sin * p + cos * q);
    }
  }

  closePath(): void {
    const [x = this.x, y = this.y] = this.stroke ?? [];
    this.lineTo(x, y);
    this.moveTo(x, y);
  }
}
