import type { Polyline } from '../../library/drawing/wire';
import { NumberScanner } from './numbers';

/** a to f, as SVG has them: x becomes ax + cy + e, and y becomes bx + dy + f. */
export type Matrix = readonly [number, number, number, number, number, number];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];
export const translation = (x: number, y: number): Matrix => [1, 0, 0, 1, x, y];

/** The last is applied first. */
export const product = (...matrices: Matrix[]): Matrix =>
  matrices.reduce(([a, b, c, d, e, f], [g, h, i, j, k, l]) => [
    a * g + c * h,
    b * g + d * h,
    a * i + c * j,
    b * i + d * j,
    a * k + c * l + e,
    b * k + d * l + f,
  ]);

export function inverse([a, b, c, d, e, f]: Matrix): Matrix {
  const area = a * d - b * c;
  return product([d / area, -b / area, -c / area, a / area, 0, 0], translation(-e, -f));
}

export const transformed = (stroke: Polyline, [a, b, c, d, e, f]: Matrix): Polyline =>
  stroke.map((value, i) =>
    i % 2 === 0 ? a * value + c * stroke[i + 1]! + e : b * stroke[i - 1]! + d * value + f,
  );

export const DEGREE = Math.PI / 180;
/** The units that CSS allows in a transform, in SVG's own: degrees and user units. */
const UNITS = new Map(Object.entries({ px: 1, deg: 1, rad: 1 / DEGREE, turn: 360, grad: 0.9 }));

export function stepOf(name: string, values: readonly number[]): Matrix | undefined {
  const [p = 0, q, r = 0] = values;
  const [cos, sin, tan] = [Math.cos(p * DEGREE), Math.sin(p * DEGREE), Math.tan(p * DEGREE)];
  switch (`${name} ${values.length}`) {
    case 'matrix 6':
      return values as Matrix;
    case 'translate 1':
    case 'translate 2':
    case 'translateX 1':
      return translation(p, q ?? 0);
    case 'translateY 1':
      return translation(0, p);
    case 'scale 1':
    case 'scale 2':
      return [p, 0, 0, q ?? p, 0, 0];
    case 'scaleX 1':
      return [p, 0, 0, 1, 0, 0];
    case 'scaleY 1':
      return [1, 0, 0, p, 0, 0];
    case 'rotate 1':
    case 'rotate 3':
      return product(translation(q ?? 0, r), [cos, sin, -sin, cos, 0, 0], translation(-(q ?? 0), -r));
    case 'skewX 1':
      return [1, 0, tan, 1, 0, 0];
    case 'skewY 1':
      return [1, tan, 0, 1, 0, 0];
    default:
      return undefined;
  }
}

/** A function in the `transform` attribute, and its arguments. */
export type TransformCall = readonly [name: string, values: readonly number[]];

/** Nothing, if any of the attribute is wrong. A browser then ignores all of it. */
export function callsIn(written: string): TransformCall[] | undefined {
  const scanner = new NumberScanner(written.trim() === 'none' ? '' : written);
  const calls: TransformCall[] = [];
  while (!scanner.done) {
    const [name = '', values] = [
      scanner
        .take(/[a-z]+\s*\(/iy)
        ?.slice(0, -1)
        .trim(),
      [] as number[],
    ];
    while (!scanner.take(/\)/y)) {
      const value = scanner.number() * (UNITS.get(scanner.take(/[a-z]+/y) ?? 'px') ?? NaN);
      if (Number.isNaN(value)) return undefined;
      values.push(value);
    }
    if (!stepOf(name, values)) return undefined;
    calls.push([name, values]);
  }
  return calls;
}

export const transformOf = (written: string): Matrix | undefined =>
  callsIn(written)?.reduce((matrix, call) => product(matrix, stepOf(...call)!), IDENTITY);

export type ViewportSize = readonly [width: number, height: number];
export type Rect = readonly [x: number, y: number, ...ViewportSize];

export function viewBoxOf(written: string | undefined): Rect | undefined {
  const [x = 0, y = 0, width = 0, height = 0] = new NumberScanner(written ?? '').numbers();
  return width > 0 && height > 0 ? [x, y, width, height] : undefined;
}

/** Brings a viewBox into a viewport, as preserveAspectRatio says. */
export function fitting([x, y, ...size]: Rect, port: ViewportSize, aspect = ''): Matrix {
  const stretches = [port[0] / size[0], port[1] / size[1]];
  const even = (aspect.includes('slice') ? Math.max : Math.min)(...stretches);
  const [across = 1, down = 1] = aspect.includes('none') ? stretches : [even, even];
  const share = (axis: string): number =>
    aspect.includes(`${axis}Min`) ? 0 : aspect.includes(`${axis}Max`) ? 1 : 0.5;
  const [left, top] = [share('x') * (port[0] - across * size[0]), share('Y') * (port[1] - down * size[1])];
  return [across, 0, 0, down, left - across * x, top - down * y];
}
