import { Pen } from '../../library/drawing/pen';
import type { Computed } from './css/properties';
import { angleOf, diagonalOf } from './css/quantities';
import { only, valuesIn } from './css/values';
import { DEGREE, type ViewportSize } from './matrix';
import { NumberScanner } from './numbers';
import { drawEllipse, drawPath, drawRoundedRect } from './path';
import type { Element } from './xml';

/** `port` is what percentages are of. It gives any data that it could not read. */
type Draw = (pen: Pen, style: Computed, port: ViewportSize, points: string | undefined) => string | undefined;

/** A radius that is missing is the other one. */
function radiiOf(style: Computed, [width, height]: ViewportSize): ViewportSize {
  const [rx, ry] = [style.rx?.(width), style.ry?.(height)];
  return [rx ?? ry ?? 0, ry ?? rx ?? 0];
}

const rect: Draw = (pen, style, port) => {
  const [width, height] = [style.width?.(port[0]) ?? 0, style.height?.(port[1]) ?? 0];
  const [rx, ry] = radiiOf(style, port);
  const corner: ViewportSize = [Math.min(rx, width / 2), Math.min(ry, height / 2)];
  drawRoundedRect(pen, [style.x(port[0]), style.y(port[1]), width, height], [corner, corner, corner, corner]);
  return undefined;
};

const ellipse =
  (radii: typeof radiiOf): Draw =>
  (pen, style, port) => {
    drawEllipse(pen, style.cx(port[0]), style.cy(port[1]), radii(style, port));
    return undefined;
  };

const endsOf = (
  { x1, y1, x2, y2 }: Computed,
  [width, height]: ViewportSize,
): [number, number, number, number] => [x1(width), y1(height), x2(width), y2(height)];

/** Chromium draws none of a list that has a mistake in it. */
function polyline(pen: Pen, points: string | undefined, closes: boolean): string | undefined {
  const scanner = new NumberScanner(points ?? '');
  const numbers = scanner.numbers();
  if (!scanner.done) return scanner.rest;
  for (let i = 1; i < numbers.length; i += 2)
    pen[i === 1 ? 'moveTo' : 'lineTo'](numbers[i - 1]!, numbers[i]!);
  if (closes && numbers.length >= 4) pen.closePath();
  return undefined;
}

export const SHAPES: ReadonlyMap<string, Draw> = new Map(
  Object.entries<Draw>({
    path: (pen, { d }) => drawPath(pen, d),
    rect,
    circle: ellipse(({ r }, port) => [r(diagonalOf(port)), r(diagonalOf(port))]),
    ellipse: ellipse(radiiOf),
    line(pen, style, port) {
      const [x, y, toX, toY] = endsOf(style, port);
      pen.moveTo(x, y);
      pen.lineTo(toX, toY);
      return undefined;
    },
    polyline: (pen, _style, _port, points) => polyline(pen, points, false),
    polygon: (pen, _style, _port, points) => polyline(pen, points, true),
  }),
);

/** A shape as path data, if it is of a kind that browsers put markers on. */
export function markedPathOf(
  name: string,
  style: Computed,
  port: ViewportSize,
  points = '',
): string | undefined {
  if (name === 'path') return style.d;
  if (name === 'line') return `M${endsOf(style, port).join(' ')}`;
  return name.startsWith('poly') ? `M${points}${name === 'polygon' ? 'Z' : ''}` : undefined;
}

// Where a shape's markers go, and which way they point (SVG 2, 13.7).

export interface PathVertex {
  readonly x: number;
  readonly y: number;
  /** The directions, in radians, in which the path comes to it and goes on. */
  arriving?: number | undefined;
  leaving?: number | undefined;
}

/** `onVertex` may throw, to stop a path that has too many. */
export function verticesOf(data: string, onVertex: () => void): PathVertex[] {
  const [pen, vertices] = [new Pen(), [] as PathVertex[]];
  let start: PathVertex | undefined;
  drawPath(pen, data, (command, directions) => {
    onVertex();
    const [last, vertex]: [PathVertex | undefined, PathVertex] = [vertices.at(-1), { x: pen.x, y: pen.y }];
    vertices.push(vertex);
    if (command === 'M' || !last || !start) {
      start = vertex;
      return;
    }
    // A piece of no length goes the way of the one before it.
    [last.leaving, vertex.arriving] = directions ?? [last.arriving, last.arriving];
    if (command === 'Z') [start.arriving, vertex.leaving] = [vertex.arriving, start.leaving];
  });
  return vertices;
}

/** In radians. */
export function orientationOf(
  { attributes, line }: Element,
  { arriving, leaving }: PathVertex,
  isStart: boolean,
): number {
  const orient = attributes.orient?.trim() ?? '';
  if (orient !== 'auto' && orient !== 'auto-start-reverse')
    return (angleOf(only(valuesIn(orient, line)), true) ?? 0) * DEGREE;
  const [from, to] = [arriving ?? leaving ?? 0, leaving ?? arriving ?? 0];
  const halfway = (from + to) / 2 + (Math.abs(to - from) > Math.PI ? Math.PI : 0);
  return halfway + (isStart && orient !== 'auto' ? Math.PI : 0);
}
