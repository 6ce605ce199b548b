import type { Pen } from '../../library/drawing/pen';
import type { Computed } from './css/properties';
import { diagonalOf } from './css/quantities';
import type { Rect, Size } from './matrix';
import { Scanner } from './numbers';
import { drawPath } from './path';

/** `port` is what percentages are of. It gives any data that it could not read. */
type Draw = (pen: Pen, style: Computed, port: Size, points: string | undefined) => string | undefined;

const QUARTER = Math.PI / 2;

export function drawEllipse(pen: Pen, x: number, y: number, [rx, ry]: Size): void {
  if (rx <= 0 || ry <= 0) return;
  pen.moveTo(x + rx, y);
  for (let quarter = 0; quarter < 4; quarter++) pen.arc(rx, ry, quarter * QUARTER, QUARTER);
  pen.closePath();
}

/** The corners' radii go clockwise from the top left. A corner that has none is square. */
export function drawRoundedRect(pen: Pen, [x, y, width, height]: Rect, radii: readonly Size[]): void {
  if (width <= 0 || height <= 0) return;
  const radiiAt = (corner: number): Size => {
    const given = radii[corner % 4];
    return given?.every((radius) => radius > 0) ? given : [0, 0];
  };
  pen.moveTo(x + radiiAt(0)[0], y);
  for (let side = 0; side < 4; side++) {
    const [rx, ry] = radiiAt(side + 1);
    pen.lineTo(
      [x + width - rx, x + width, x + rx, x][side]!,
      [y, y + height - ry, y + height, y + ry][side]!,
    );
    if (rx > 0) pen.arc(rx, ry, (side - 1) * QUARTER, QUARTER);
  }
  pen.closePath();
}

/** A radius that is missing is the other one. */
function radiiOf(style: Computed, [width, height]: Size): Size {
  const [rx, ry] = [style.rx?.(width), style.ry?.(height)];
  return [rx ?? ry ?? 0, ry ?? rx ?? 0];
}

const rect: Draw = (pen, style, port) => {
  const [width, height] = [style.width?.(port[0]) ?? 0, style.height?.(port[1]) ?? 0];
  const [rx, ry] = radiiOf(style, port);
  const corner: Size = [Math.min(rx, width / 2), Math.min(ry, height / 2)];
  drawRoundedRect(pen, [style.x(port[0]), style.y(port[1]), width, height], [corner, corner, corner, corner]);
  return undefined;
};

const ellipse =
  (radii: typeof radiiOf): Draw =>
  (pen, style, port) => {
    drawEllipse(pen, style.cx(port[0]), style.cy(port[1]), radii(style, port));
    return undefined;
  };

const endsOf = ({ x1, y1, x2, y2 }: Computed, [width, height]: Size): [number, number, number, number] => [
  x1(width),
  y1(height),
  x2(width),
  y2(height),
];

/** Chromium draws none of a list that has a mistake in it. */
function polyline(pen: Pen, points: string | undefined, closes: boolean): string | undefined {
  const scanner = new Scanner(points ?? '');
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
export function markedPathOf(name: string, style: Computed, port: Size, points = ''): string | undefined {
  if (name === 'path') return style.d;
  if (name === 'line') return `M${endsOf(style, port).join(' ')}`;
  return name.startsWith('poly') ? `M${points}${name === 'polygon' ? 'Z' : ''}` : undefined;
}
