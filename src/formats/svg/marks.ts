// A tree of figures, to clipped strokes in the page's coordinates.
import { clipped, type Region, rimOf } from '../../library/drawing/regions';
import { pointsIn, type Polyline, type Wire, wireOf } from '../../library/drawing/wire';
import { boundsOf, cornersOf, group, type SvgElementDrawing } from './figure';
import { IDENTITY, inverse, type Matrix, product, type Rect, transformed, type ViewportSize } from './matrix';
import type { Omissions } from './omissions';

/** The area of a shape, as far as it is inside each of some clips. A clip is all that any of its areas cover. */
interface Area extends Region {
  readonly clips: readonly (readonly Area[])[];
}

/** What is drawn of one shape. */
export interface Mark extends Area {
  /** Its line, where that is not clipped away. */
  readonly strokes: readonly Polyline[];
  readonly colour: number;
  readonly fill: number | undefined;
  readonly line: number;
}

/** Pairs of a clip's points and the points that it clips. */
const MAX_CLIPPING = 100_000_000;
/** The pairs that a point of a rim counts as, so that their limit bounds memory too. */
const KEEPING = 50;
/** A shape that passes a viewport's edge by this share of its size is left whole. Its numbers were rounded, and its stroke still shows. */
const OVERHANG = 1e-3;

const closed = (stroke: Polyline): Polyline => [...stroke, ...stroke.slice(0, 2)];

/** How far the second reaches beyond the first. It is not above 0 if it is inside. */
export const overhang = ([x, y, width, height]: Rect, [left, top, across, down]: Rect): number =>
  Math.max(x - left, y - top, left + across - x - width, top + down - y - height);

/** How far apart they are. It is not above 0 if they meet. */
export const gap = ([x, y, width, height]: Rect, [left, top, across, down]: Rect): number =>
  Math.max(left - x - width, top - y - height, x - left - across, y - top - down);

/** In the page's coordinates, where y runs down. */
export const wireOfMarks = (marks: readonly Mark[]): Wire =>
  wireOf(
    marks.flatMap(({ strokes }) => strokes),
    marks.flatMap(({ strokes, colour }) => strokes.map(() => colour)),
  );

export class Flattener {
  private readonly rims = new Map<readonly Area[], Polyline[]>();
  /** The work that clipping has taken. */
  steps = 0;

  constructor(private readonly omissions: Omissions) {}

  /** What shows of a whole drawing, cropped if a page is given. */
  flatten(figure: SvgElementDrawing, page?: ViewportSize): Mark[] {
    const whole = page ? { ...group([figure]), viewport: [0, 0, ...page] as const } : figure;
    return this.marksOf(whole, IDENTITY).flatMap((mark) => this.visible(mark));
  }

  /** One whose strokes are all clipped away is still listed. */
  private marksOf(figure: SvgElementDrawing, outer: Matrix): Mark[] {
    const matrix = product(outer, figure.matrix);
    if (figure.hidden || matrix[0] * matrix[3] === matrix[1] * matrix[2]) return [];
    const { children, clip, viewport } = figure;
    let marks = [
      ...this.ownMark(figure, matrix),
      ...children.flatMap((child) => this.marksOf(child, matrix)),
    ];
    if (clip && marks.length > 0) {
      const areas = this.marksOf(clip, matrix);
      marks = marks.map((mark) => this.clip(mark, areas));
    }
    if (viewport) {
      const areas = [{ contours: [transformed(cornersOf(viewport), matrix)], evenOdd: false, clips: [] }];
      const [back, slack] = [inverse(matrix), OVERHANG * Math.max(viewport[2], viewport[3])];
      marks = marks.map((mark) => {
        if (!this.affords(pointsIn(mark.contours), mark)) return mark;
        const box = boundsOf(mark.contours.map((contour) => transformed(contour, back)));
        return box && overhang(viewport, box) > slack ? this.clip(mark, areas) : mark;
      });
    }
    return marks;
  }

  /** A filled shape that covers its clips has no line left, though it shows. It is drawn as their rims. */
  private visible(mark: Mark): Mark[] {
    if (mark.strokes.length > 0) return [mark];
    if (mark.fill === undefined || !this.affords(mark.clips.length ** 2, mark)) return [];
    const { contours, evenOdd, clips } = mark;
    const strokes = clips.flatMap((areas) => {
      const others = [[{ contours, evenOdd, clips: [] }], ...clips.filter((each) => each !== areas)];
      return this.within(this.rim(areas, mark), others, mark);
    });
    return strokes.length > 0 && this.affords(KEEPING * pointsIn(strokes), mark)
      ? [{ ...mark, strokes, colour: mark.fill }]
      : [];
  }

  private rim(areas: readonly Area[], mark: Mark): Polyline[] {
    if (this.rims.has(areas)) return this.rims.get(areas)!;
    const points = areas.reduce((sum, { contours }) => sum + pointsIn(contours), 0);
    const rim = (this.affords(points ** 2, mark) ? areas : []).flatMap((area) => {
      const others = areas.filter((each) => each !== area).map(({ contours }) => contours);
      const contours = area.contours.map(closed);
      return this.within(area.evenOdd ? contours : rimOf(contours, others), area.clips, mark);
    });
    return this.rims.set(areas, rim).get(areas)!;
  }

  private ownMark({ shape }: SvgElementDrawing, matrix: Matrix): Mark[] {
    const colour = shape?.stroke ?? shape?.fill;
    if (!shape || colour === undefined) return [];
    const { fill, evenOdd, line } = shape;
    const strokes = shape.strokes
      .map((stroke) => transformed(stroke, matrix))
      .filter((stroke) => stroke.every(Number.isFinite));
    if (strokes.length < shape.strokes.length) this.omissions.note('a shape too large to measure', line);
    return strokes.length > 0 ? [{ strokes, contours: strokes, evenOdd, clips: [], colour, fill, line }] : [];
  }

  private clip(mark: Mark, areas: readonly Area[]): Mark {
    if (!this.affords(mark.clips.length, mark)) return mark;
    return { ...mark, strokes: this.within(mark.strokes, [areas], mark), clips: [...mark.clips, areas] };
  }

  /** The parts of strokes that are inside every one of the clips. */
  private within(strokes: readonly Polyline[], clips: Area['clips'], mark: Mark): readonly Polyline[] {
    return clips.reduce((left, areas) => {
      if (left.length === 0 || !this.affords(1, mark)) return left;
      const points = areas.reduce((sum, { contours }) => sum + pointsIn(contours), 1);
      if (!this.affords(points * pointsIn(left), mark)) return left;
      const [plain, nested] = [
        areas.filter((area) => area.clips.length === 0),
        areas.filter((area) => area.clips.length > 0),
      ];
      return [
        ...clipped(left, plain),
        ...nested.flatMap((area) => this.within(clipped(left, [area]), area.clips, mark)),
      ];
    }, strokes);
  }

  private affords(steps: number, { line }: Mark): boolean {
    if ((this.steps += steps) > MAX_CLIPPING) this.omissions.note('clips too intricate to apply', line);
    return this.steps <= MAX_CLIPPING;
  }
}
