import { FIRST_READING, type Reading } from '../../../scope/views/viewer';
import { type Pair, ScreenGeometry } from '../../../ui/screen-geometry';
import type { Bench } from '../bench';

/** The share of the side that the tube keeps when there are waves beside it. bench.css says the same. */
const TUBE_SHARE = 0.72;
/** CSS pixels along a side at which lines and letters have their usual size. */
const USUAL_SIDE = 420;

export const hasMargins = (bench: Bench): boolean => bench.shows('traces') || bench.shows('phasors');

/** Where signal units fall in a box that has the tube at its top left. */
export function glassIn(box: DOMRectReadOnly, bench: Bench, reading: Reading): ScreenGeometry {
  const share = hasMargins(bench) ? TUBE_SHARE : 1;
  return new ScreenGeometry(
    new DOMRectReadOnly(0, 0, share * box.width, share * box.height),
    reading.gain,
    reading,
  );
}

/** The clear sheet over the screen that the bench draws on, in CSS pixels, for one frame. */
export class Sheet {
  readonly glass: ScreenGeometry;
  /** The width of a thin line. All else is in proportion, so that it can be read on a projector. */
  readonly unit: number;

  constructor(
    readonly pen: CanvasRenderingContext2D,
    readonly box: DOMRectReadOnly,
    readonly bench: Bench,
    readonly reading: Reading,
  ) {
    this.glass = glassIn(box, bench, reading);
    this.unit = Math.max(1, Math.sqrt(box.height / USUAL_SIDE));
    pen.font = `${10.5 * this.unit}px 'JetBrains Mono Variable', monospace`;
    pen.lineCap = pen.lineJoin = 'round';
    pen.textBaseline = 'middle';
  }

  /** Where a point of the graticule is, whose edge is at 1. */
  graticuleAt(point: Pair): Pair {
    const unplaced = { ...FIRST_READING, curvature: this.reading.curvature };
    return new ScreenGeometry(this.glass, 1, unplaced).pixelOf(point);
  }

  /** Where the beam is at a place in the history. */
  beamAt(place: number): Pair {
    const { history } = this.bench;
    return this.glass.pixelOf([history.level('x', place), history.level('y', place)]);
  }

  /** A gap in the points lifts the pen. */
  line(points: readonly (Pair | undefined)[], colour: string, width = 1, dash = 0): void {
    const { pen, unit } = this;
    pen.beginPath();
    points.forEach((point, i) => point && (points[i - 1] ? pen.lineTo(...point) : pen.moveTo(...point)));
    pen.setLineDash(dash ? [dash * unit, dash * unit] : []);
    pen.strokeStyle = colour;
    pen.lineWidth = width * unit;
    pen.stroke();
  }

  disc([left, top]: Pair, radius: number, colour: string): void {
    const { pen } = this;
    pen.beginPath();
    pen.arc(left, top, radius * this.unit, 0, 2 * Math.PI);
    pen.fillStyle = colour;
    pen.fill();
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
    const { pen } = this;
    pen.textAlign = align;
    pen.setLineDash([]);
    pen.lineWidth = 3 * this.unit;
    pen.strokeStyle = '#020504';
    pen.strokeText(text, left, top);
    pen.fillStyle = colour;
    pen.fillText(text, left, top);
  }
}
