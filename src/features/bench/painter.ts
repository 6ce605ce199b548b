import { FIRST_READING, type ScopeScales } from '../../scope/views/viewer';
import { type Pair, ScreenGeometry } from '../../ui/screen-geometry';
import type { Bench } from './bench';

/** The share of the side that the tube keeps when there are waves beside it. bench.css must use the same number. */
const TUBE_SHARE = 0.72;
/** The side, in CSS pixels, at which lines and letters have their usual size. */
const USUAL_SIDE = 420;

export const hasMargins = (bench: Bench): boolean => bench.shows('traces') || bench.shows('phasors');

/** Where signal units fall in a box that has the tube at its top left. */
export function geometryIn(box: DOMRectReadOnly, bench: Bench, reading: ScopeScales): ScreenGeometry {
  const share = hasMargins(bench) ? TUBE_SHARE : 1;
  return new ScreenGeometry(
    new DOMRectReadOnly(0, 0, share * box.width, share * box.height),
    reading.gain,
    reading,
  );
}

/** Draws one frame on the bench's transparent canvas over the screen, in CSS pixels. */
export class Painter {
  readonly geometry: ScreenGeometry;
  /** The width of a thin line. Every other size is a multiple of it, so that the drawing can be read on a projector. */
  readonly unit: number;

  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly box: DOMRectReadOnly,
    readonly bench: Bench,
    readonly reading: ScopeScales,
  ) {
    this.geometry = geometryIn(box, bench, reading);
    this.unit = Math.max(1, Math.sqrt(box.height / USUAL_SIDE));
    context.font = `${10.5 * this.unit}px 'JetBrains Mono Variable', monospace`;
    context.lineCap = context.lineJoin = 'round';
    context.textBaseline = 'middle';
  }

  /** The pixel of a point of the graticule, whose edge is at 1. */
  graticuleAt(point: Pair): Pair {
    const unplaced = { ...FIRST_READING, curvature: this.reading.curvature };
    return new ScreenGeometry(this.geometry, 1, unplaced).pixelOf(point);
  }

  /** The beam's pixel at a position in the history. */
  beamAt(position: number): Pair {
    const { history } = this.bench;
    return this.geometry.pixelOf([history.level('x', position), history.level('y', position)]);
  }

  /** An undefined point breaks the line. */
  line(points: readonly (Pair | undefined)[], colour: string, width = 1, dash = 0): void {
    const { context, unit } = this;
    context.beginPath();
    points.forEach(
      (point, i) => point && (points[i - 1] ? context.lineTo(...point) : context.moveTo(...point)),
    );
    context.setLineDash(dash ? [dash * unit, dash * unit] : []);
    context.strokeStyle = colour;
    context.lineWidth = width * unit;
    context.stroke();
  }

  disc([left, top]: Pair, radius: number, colour: string): void {
    const { context } = this;
    context.beginPath();
    context.arc(left, top, radius * this.unit, 0, 2 * Math.PI);
    context.fillStyle = colour;
    context.fill();
  }

  /** An arrowhead with its tip at a point, heading at an angle clockwise from the right. */
  arrowhead([left, top]: Pair, heading: number, colour: string): void {
    const barb = (turn: number): Pair => [
      left - 7 * this.unit * Math.cos(heading + turn),
      top - 7 * this.unit * Math.sin(heading + turn),
    ];
    this.line([barb(0.55), [left, top], barb(-0.55)], colour, 2);
  }

  label(text: string, [left, top]: Pair, colour: string, align: CanvasTextAlign = 'center'): void {
    const { context } = this;
    context.textAlign = align;
    context.setLineDash([]);
    context.lineWidth = 3 * this.unit;
    context.strokeStyle = '#020504';
    context.strokeText(text, left, top);
    context.fillStyle = colour;
    context.fillText(text, left, top);
  }
}
