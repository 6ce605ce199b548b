// A drawing once its styles and references are worked out: a tree of shapes, transforms and clips. And the boxes round its parts.
import type { Polyline } from '../../library/drawing/wire';
import { IDENTITY, type Matrix, type Rect, transformed } from './matrix';

/** How a stroke is drawn. It matters only to the size of a box. */
export interface Nib {
  readonly width: number;
  readonly cap: string;
  readonly join: string;
  readonly miterLimit: number;
}

export interface SvgShape {
  readonly strokes: readonly Polyline[];
  /** The beam's colours for its line and its inside. One that has neither is not drawn, but still counts in a box. */
  readonly stroke?: number | undefined;
  readonly fill?: number | undefined;
  readonly evenOdd: boolean;
  readonly nib?: Nib | undefined;
  readonly line: number;
}

export interface SvgElementDrawing {
  /** From its own coordinates to its parent's. */
  readonly matrix: Matrix;
  readonly children: readonly SvgElementDrawing[];
  readonly shape?: SvgShape;
  /** Only what is inside the shapes of this is shown. It is in the figure's own coordinates, as is `viewport`. */
  readonly clip?: SvgElementDrawing;
  readonly viewport?: Rect | undefined;
  readonly hidden?: boolean;
}

export const group = (children: readonly SvgElementDrawing[], matrix = IDENTITY): SvgElementDrawing => ({
  matrix,
  children,
});

export const cornersOf = ([x, y, width, height]: Rect): Polyline => [
  x,
  y,
  x + width,
  y,
  x + width,
  y + height,
  x,
  y + height,
];

/** Nothing, if there are no points. */
export function boundsOf(strokes: readonly Polyline[]): Rect | undefined {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const stroke of strokes) {
    for (let i = 0; i < stroke.length; i += 2) {
      left = Math.min(left, stroke[i]!);
      right = Math.max(right, stroke[i]!);
      top = Math.min(top, stroke[i + 1]!);
      bottom = Math.max(bottom, stroke[i + 1]!);
    }
  }
  return left <= right ? [left, top, right - left, bottom - top] : undefined;
}

/** The points that a stroke's paint reaches furthest at: beside each chord, and at its joins and caps. */
function reachOf(stroke: Polyline, { width, cap, join, miterLimit }: Nib): Polyline {
  const half = width / 2;
  const chords: [x: number, y: number, toX: number, toY: number, dx: number, dy: number][] = [];
  for (let i = 2; i < stroke.length; i += 2) {
    const [x, y, toX, toY] = [stroke[i - 2]!, stroke[i - 1]!, stroke[i]!, stroke[i + 1]!];
    const length = Math.hypot(toX - x, toY - y);
    if (length > half * 1e-9) chords.push([x, y, toX, toY, (toX - x) / length, (toY - y) / length]);
  }
  const closed = stroke[0] === stroke.at(-2) && stroke[1] === stroke.at(-1);
  const points: number[] = [];
  const beside = (x: number, y: number, dx: number, dy: number): unknown =>
    points.push(x - half * dy, y + half * dx, x + half * dy, y - half * dx);
  const round = (x: number, y: number): unknown => points.push(x - half, y - half, x + half, y + half);
  const end = (x: number, y: number, dx: number, dy: number): unknown =>
    cap === 'round' ? round(x, y) : cap === 'square' && beside(x + half * dx, y + half * dy, dx, dy);
  chords.forEach(([x, y, toX, toY, dx, dy], i) => {
    beside(x, y, dx, dy);
    beside(toX, toY, dx, dy);
    if (i === 0 && !closed) end(x, y, -dx, -dy);
    const [, , , , nextX, nextY = 0] = chords[i + 1] ?? (closed ? chords[0]! : []);
    if (nextX === undefined) end(toX, toY, dx, dy);
    else if (join === 'round') round(toX, toY);
    else if (join === 'miter') {
      const sine = Math.abs(dx * nextY - dy * nextX);
      const ratio = 2 / Math.hypot(dx + nextX, dy + nextY);
      if (sine > 1e-9 && ratio <= miterLimit)
        points.push(toX + (half * (dx - nextX)) / sine, toY + (half * (dy - nextY)) / sine);
    }
  });
  return points;
}

const KNOWN = {
  fill: new WeakMap<SvgElementDrawing, Rect | undefined>(),
  stroke: new WeakMap<SvgElementDrawing, Rect | undefined>(),
};

/**
 * A figure's fill box or stroke box, in its own coordinates. As in browsers, clips and markers play no part,
 * and a group's box is round its children's boxes, which may be larger than what is in them.
 */
export function boxOf(figure: SvgElementDrawing, kind: 'fill' | 'stroke'): Rect | undefined {
  if (KNOWN[kind].has(figure)) return KNOWN[kind].get(figure);
  const { shape, children } = figure;
  const nib = kind === 'stroke' ? shape?.nib : undefined;
  const strokes = shape
    ? shape.strokes.map((stroke) => (nib ? reachOf(stroke, nib) : stroke))
    : children.map((child) => {
        const box = boxOf(child, kind);
        return box ? transformed(cornersOf(box), child.matrix) : [];
      });
  return KNOWN[kind].set(figure, boundsOf(strokes)).get(figure);
}
