import type { Pen } from '../../library/drawing/pen';
import type { Rect, ViewportSize } from './matrix';
import { NumberScanner } from './numbers';

/** What each command takes: x, y, another number, or a flag. */
const ARGUMENTS: Readonly<Record<string, string>> = {
  M: 'xy',
  L: 'xy',
  H: 'x',
  V: 'y',
  C: 'xyxyxy',
  S: 'xyxy',
  Q: 'xyxy',
  T: 'xy',
  A: 'nnnffxy',
  Z: '',
};

/** The directions in which a piece of a path starts and ends, in radians. One of no length has none. */
type Directions = [leaving: number, arriving: number] | undefined;

/** Those of a line or a Bézier curve, from its points. */
function directionsOf(points: readonly number[]): Directions {
  const angles = [];
  for (let i = 2; i < points.length; i += 2) {
    const [dx, dy] = [points[i]! - points[i - 2]!, points[i + 1]! - points[i - 1]!];
    if (dx !== 0 || dy !== 0) angles.push(Math.atan2(dy, dx));
  }
  return angles.length > 0 ? [angles[0]!, angles.at(-1)!] : undefined;
}

/** From the ends of an arc to its centre, by appendix B.2 of SVG 2. */
function arcTo(
  pen: Pen,
  [width = 0, height = 0, degrees = 0, large, sweep, x = 0, y = 0]: readonly number[],
): Directions {
  const tilt = (degrees * Math.PI) / 180;
  const [dx, dy] = [(pen.x - x) / 2, (pen.y - y) / 2];
  if (dx === 0 && dy === 0) return undefined;
  // Half of the chord, in axes in which the ellipse is the unit circle.
  const [p, q] = [
    (Math.cos(tilt) * dx + Math.sin(tilt) * dy) / Math.abs(width),
    (Math.cos(tilt) * dy - Math.sin(tilt) * dx) / Math.abs(height),
  ];
  const half = Math.hypot(p, q);
  let directions = directionsOf([pen.x, pen.y, x, y]);
  if (Number.isFinite(half) && half > 0) {
    const short = 2 * Math.asin(Math.min(half, 1));
    const turn = (large ? 2 * Math.PI - short : short) * (sweep ? 1 : -1);
    // The middle of the arc is square to the chord. Radii that are too short grow until they reach.
    const middle = Math.atan2(q, p) + (Math.sign(turn) * Math.PI) / 2;
    pen.arc(
      Math.abs(width) * Math.max(half, 1),
      Math.abs(height) * Math.max(half, 1),
      middle - turn / 2,
      turn,
      tilt,
    );
    const tangent = (angle: number): number => {
      const [u, v] = [-Math.abs(width) * Math.sin(angle) * turn, Math.abs(height) * Math.cos(angle) * turn];
      return Math.atan2(Math.sin(tilt) * u + Math.cos(tilt) * v, Math.cos(tilt) * u - Math.sin(tilt) * v);
    };
    directions = [tangent(middle - turn / 2), tangent(middle + turn / 2)];
  }
  pen.lineTo(x, y);
  return directions;
}

/**
 * Draws path data. As a browser does, it stops at a mistake, and gives what it could not read.
 * `onCommand` is called after each is drawn, with absolute values, which for S and T begin with the implied control point.
 */
export function drawPath(
  pen: Pen,
  data: string,
  onCommand?: (name: string, directions: Directions, values: readonly number[]) => void,
): string | undefined {
  const scanner = new NumberScanner(data);
  let [command, last] = ['', ''];
  let [controlX, controlY] = [0, 0];
  while (!scanner.done) {
    const { rest } = scanner;
    // Numbers with no letter repeat the last command, and after a move they are lines.
    command = scanner.take(/[a-z]/iy) ?? (last === 'Z' ? '' : command.replace('m', 'l').replace('M', 'L'));
    const name = command.toUpperCase();
    const kinds = last === '' && name !== 'M' ? undefined : ARGUMENTS[name];
    const values = Array.from(kinds ?? [], (kind) => {
      if (kind === 'f') return Number(scanner.take(/[01]/y));
      return scanner.number() + (command === name || kind === 'n' ? 0 : pen[kind as 'x' | 'y']);
    });
    if (kinds === undefined || values.some(Number.isNaN)) return rest;

    if (name === 'S' || name === 'T') {
      const smooth = (name === 'S' ? 'CS' : 'QT').includes(last);
      values.unshift(smooth ? 2 * pen.x - controlX : pen.x, smooth ? 2 * pen.y - controlY : pen.y);
    }
    const [a = 0, b = 0, c = 0, d = 0, e = 0, f = 0] = values;
    const { x, y } = pen;
    let ofArc: Directions;
    if (name === 'M') pen.moveTo(a, b);
    else if (name === 'L') pen.lineTo(a, b);
    else if (name === 'H') pen.lineTo(a, pen.y);
    else if (name === 'V') pen.lineTo(pen.x, a);
    else if (name === 'C' || name === 'S') pen.bezierCurveTo(a, b, c, d, e, f);
    else if (name === 'Q' || name === 'T') pen.quadraticCurveTo(a, b, c, d);
    else if (name === 'A') ofArc = arcTo(pen, values);
    else if (last !== 'Z') pen.closePath();
    onCommand?.(
      name,
      ofArc ?? directionsOf([x, y, ...(name === 'A' ? [] : values.slice(0, -2)), pen.x, pen.y]),
      values,
    );
    [controlX = 0, controlY = 0] = values.slice(-4);
    last = name;
  }
  return undefined;
}

const QUARTER = Math.PI / 2;

export function drawEllipse(pen: Pen, x: number, y: number, [rx, ry]: ViewportSize): void {
  if (rx <= 0 || ry <= 0) return;
  pen.moveTo(x + rx, y);
  for (let quarter = 0; quarter < 4; quarter++) pen.arc(rx, ry, quarter * QUARTER, QUARTER);
  pen.closePath();
}

/** The corners' radii go clockwise from the top left. A corner that has none is square. */
export function drawRoundedRect(pen: Pen, [x, y, width, height]: Rect, radii: readonly ViewportSize[]): void {
  if (width <= 0 || height <= 0) return;
  const radiiAt = (corner: number): ViewportSize => {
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
