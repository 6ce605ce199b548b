// A canvas that keeps what is painted on it as lines. It has as much of the 2D context as lottie-web uses.
import { Pen } from '../../library/drawing/pen';
import { type Polyline, WHITE } from '../../library/drawing/wire';
import { checkLimit } from '../reader';
import { beamColour } from '../svg/css/colour';
import { IDENTITY, type Matrix, product } from '../svg/matrix';
import { type Area, areaIn, bandAlong, type Mask, masked, matteOf, type Paint } from './areas';

/** In one frame. */
const MAX_POINTS = 2_000_000;
/** What is less opaque than this is not drawn. A beam has no way to show a fade. */
const FAINTEST = 0.02;

/** The player writes colours as `rgb(…)`, `rgba(…)` or `#rrggbb`. Red, green and blue, from 0 to 1. */
function channelsOf(style: string): number[] {
  const parts = style.startsWith('#')
    ? style.match(/\w\w/g)?.map((hex) => parseInt(hex, 16))
    : style.match(/[\d.]+/g)?.map(Number);
  return [0, 1, 2].map((i) => Math.min((parts?.[i] ?? 0) / 0xff, 1) || 0);
}

/** It counts as the mean of its stops. */
class Gradient {
  readonly stops: number[][] = [];

  addColorStop(_: number, style: string): void {
    this.stops.push(channelsOf(style));
  }
}

function colourOf(style: string | Gradient | undefined): number {
  const stops =
    style instanceof Gradient ? style.stops : typeof style === 'string' ? [channelsOf(style)] : [];
  const mean = (channel: number): number =>
    stops.reduce((sum, stop) => sum + stop[channel]! / stops.length, 0);
  return stops.length > 0 ? beamColour([mean(0), mean(1), mean(2), 1]) : WHITE;
}

const closed = (line: Polyline): Polyline =>
  line[0] === line.at(-2) && line[1] === line.at(-1) ? line : [...line, line[0]!, line[1]!];

/** What `save` keeps. */
class State {
  fillStyle: string | Gradient | undefined;
  strokeStyle: string | Gradient | undefined;
  globalAlpha = 1;
  globalCompositeOperation = 'source-over';
  lineWidth = 1;
  lineCap = 'butt';
  protected matrix = IDENTITY;
  protected clips: readonly Area[] = [];
}

/** It is its own context. */
export class LineCanvas extends State {
  readonly canvas = this;
  paints: Paint[] = [];
  /** If these are set, the next clip is by a layer's masks, with one closed path for each. */
  masks: readonly Mask[] | undefined;
  private readonly saved: State[] = [];
  private points = 0;
  private pen = new Pen();

  constructor(
    public width = 1,
    public height = 1,
  ) {
    super();
  }

  /** Gives the frame that has been painted, and begins the next. */
  take(): Paint[] {
    this.points = 0;
    return this.paints.splice(0);
  }

  getContext(): this {
    return this;
  }

  save(): void {
    const { fillStyle, strokeStyle, globalAlpha, lineWidth, lineCap, matrix, clips } = this;
    this.saved.push(
      Object.assign(new State(), { fillStyle, strokeStyle, globalAlpha, lineWidth, lineCap, matrix, clips }),
    );
  }

  restore(): void {
    Object.assign(this, this.saved.pop());
  }

  transform(...matrix: Matrix): void {
    this.matrix = product(this.matrix, matrix);
  }

  getTransform(): Matrix {
    return this.matrix;
  }

  setTransform(...given: Matrix | readonly [Matrix]): void {
    this.matrix = given.length === 1 ? given[0] : given;
  }

  beginPath(): void {
    this.pen = new Pen(() => checkLimit(++this.points, MAX_POINTS, 'points in one frame'));
  }

  moveTo(x: number, y: number): void {
    this.pen.moveTo(...this.placed(x, y));
  }

  lineTo(x: number, y: number): void {
    this.pen.lineTo(...this.placed(x, y));
  }

  bezierCurveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void {
    // The player writes a straight side as a curve.
    const [[p, q], [r, s], end] = [this.placed(x1, y1), this.placed(x2, y2), this.placed(x, y)];
    const { pen } = this;
    if (p === pen.x && q === pen.y && r === end[0] && s === end[1]) pen.lineTo(...end);
    else pen.bezierCurveTo(p, q, r, s, ...end);
  }

  closePath(): void {
    this.pen.closePath();
  }

  rect(x: number, y: number, width: number, height: number): void {
    this.moveTo(x, y);
    this.lineTo(x + width, y);
    this.lineTo(x + width, y + height);
    this.lineTo(x, y + height);
    this.closePath();
  }

  clip(): void {
    const contours = this.pen.strokes.map(closed);
    this.clips = [
      ...this.clips,
      this.masks ? masked(contours, this.masks) : { ...areaIn(contours), isFrame: true },
    ];
    this.masks = undefined;
  }

  fill(rule?: string): void {
    const lines = this.pen.strokes.map(closed);
    this.paint({
      lines,
      area: () => areaIn(lines, rule === 'evenodd'),
      isFill: true,
      colour: colourOf(this.fillStyle),
    });
  }

  fillRect(x: number, y: number, width: number, height: number): void {
    this.beginPath();
    this.rect(x, y, width, height);
    this.fill();
  }

  stroke(): void {
    const [lines, [a, b, c, d]] = [this.pen.strokes, this.matrix];
    const half = (this.lineWidth / 2) * Math.sqrt(Math.abs(a * d - b * c));
    const beyond = this.lineCap === 'butt' ? 0 : half;
    this.paint({
      lines,
      area: () => bandAlong(lines, half, beyond),
      isFill: false,
      colour: colourOf(this.strokeStyle),
    });
  }

  /** The player clears only whole canvases. */
  clearRect(): void {
    this.paints = [];
  }

  /** The player makes a matte by copying between canvases, with the matte on this one. */
  drawImage({ paints }: LineCanvas): void {
    const operation = this.globalCompositeOperation;
    if (operation === 'source-in' || operation === 'source-out') {
      const matte = matteOf(this.paints, operation === 'source-out');
      this.paints = paints.map((paint) => ({ ...paint, clips: [...paint.clips, matte] }));
    } else {
      this.paints =
        operation === 'destination-over' ? paints.concat(this.paints) : this.paints.concat(paints);
    }
  }

  createLinearGradient(): Gradient {
    return new Gradient();
  }

  createRadialGradient(): Gradient {
    return new Gradient();
  }

  setLineDash(): void {
    // As in an SVG file, a dashed line is drawn whole.
  }

  private placed(x: number, y: number): [number, number] {
    const { 0: a, 1: b, 2: c, 3: d, 4: e, 5: f } = this.matrix;
    return [a * x + c * y + e, b * x + d * y + f];
  }

  private paint(paint: Omit<Paint, 'clips'>): void {
    const isSound = paint.lines.length > 0 && paint.lines.every((line) => line.every(Number.isFinite));
    if (isSound && this.globalAlpha >= FAINTEST) this.paints.push({ ...paint, clips: this.clips });
  }
}
