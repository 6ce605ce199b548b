// The values of clip-path that are shapes (CSS Shapes 1 and CSS Masking 1).
import type { Pen } from '../../../library/drawing/pen';
import type { ViewportSize } from '../matrix';
import { drawEllipse, drawPath, drawRoundedRect } from '../path';
import { diagonalOf, type Length, lengthOf, positionOf, type UnitSizes } from './quantities';
import { complete, type CssValue, type CssValues, is, only, sizeOf, split, wordOf } from './values';

export type ReferenceBox = 'fill' | 'stroke' | 'view';

/** Draws in a box whose top left corner is at the origin. */
type Draw = (pen: Pen, box: ViewportSize) => void;

export interface ClipShape {
  readonly draw: Draw;
  readonly box: ReferenceBox;
  readonly evenOdd: boolean;
  /** Tokens and characters, which are read again each time that it is drawn. */
  readonly size: number;
}

/** The boxes of HTML stand for these in SVG. */
export const REFERENCE_BOXES = new Map(
  Object.entries<ReferenceBox>({
    'fill-box': 'fill',
    'content-box': 'fill',
    'padding-box': 'fill',
    'stroke-box': 'stroke',
    'border-box': 'stroke',
    'margin-box': 'stroke',
    'view-box': 'view',
  }),
);

const ZERO: Length = () => 0;
const HALF: Length = (whole) => whole / 2;

const lengthsOf = (values: CssValues, metrics: UnitSizes): Length[] | undefined =>
  complete(values.map((value) => lengthOf(value, metrics)));

/** One to four lengths stand for four, as in `margin`. */
function four(lengths: readonly Length[] | undefined): Length[] | undefined {
  const [first, second = first, third = first, fourth = second, more] = lengths ?? [];
  return more ? undefined : complete([first, second, third, fourth]);
}

/** How far in the top, right, bottom and left are. */
function insetsOf(name: string, values: CssValues, metrics: UnitSizes): Length[] | undefined {
  if (name === 'inset') return four(lengthsOf(values, metrics));
  const edge = (value: CssValue, i: number): Length | undefined =>
    name === 'rect' && is(value, 'auto') ? (whole) => (i % 3 === 0 ? 0 : whole) : lengthOf(value, metrics);
  const [p, q, r, s] = (values.length === 4 && complete(values.map(edge))) || [];
  if (!p || !q || !r || !s) return undefined;
  return name === 'rect'
    ? [p, (whole) => whole - q(whole), (whole) => whole - r(whole), s]
    : [q, (whole) => whole - p(whole) - r(whole), (whole) => whole - q(whole) - s(whole), p];
}

function rectangle({ text, inside }: CssValue, metrics: UnitSizes): Draw | undefined {
  const [sides, rounding] = split(inside, 'round');
  const insets = insetsOf(text, sides, metrics);
  const [across, down = across] = rounding
    ? (complete(split(rounding, '/').map((radii) => four(lengthsOf(radii, metrics)))) ?? [])
    : [four([ZERO])];
  if (!insets || !across || !down) return undefined;
  return (pen, box) => {
    const [top = 0, right = 0, bottom = 0, left = 0] = insets.map((inset, i) => inset(box[1 - (i % 2)]!));
    const size: ViewportSize = [box[0] - left - right, box[1] - top - bottom];
    const radii = across.map((radius, i): ViewportSize => [radius(box[0]), down[i]!(box[1])]);
    // Corners that would overlap all shrink alike.
    const room = radii.map((radius, i) => size[i % 2]! / (radius[i % 2]! + radii[(i + 1) % 4]![i % 2]!));
    const shrink = Math.min(1, ...room.filter(Number.isFinite));
    drawRoundedRect(
      pen,
      [left, top, ...size],
      radii.map(([x, y]) => [x * shrink, y * shrink]),
    );
  };
}

function ellipse({ text, inside }: CssValue, metrics: UnitSizes): Draw | undefined {
  const [sizes, at] = split(inside, 'at');
  const centre = at ? positionOf(at, metrics) : ([HALF, HALF] as const);
  const radiusOf = (
    value: CssValue | undefined,
  ): ((whole: number, toSides: number[]) => number) | undefined => {
    if (!value || is(value, 'closest-side')) return (_, toSides) => Math.min(...toSides);
    return is(value, 'farthest-side') ? (_, toSides) => Math.max(...toSides) : lengthOf(value, metrics);
  };
  const [first, second] = [radiusOf(sizes[0]), radiusOf(sizes[1])];
  if (!centre || !first || !second || ![0, text === 'circle' ? 1 : 2].includes(sizes.length))
    return undefined;
  return (pen, box) => {
    const [x, y] = [centre[0](box[0]), centre[1](box[1])];
    const [across, down] = [[x, box[0] - x].map(Math.abs), [y, box[1] - y].map(Math.abs)];
    const radius = first(diagonalOf(box), [...across, ...down]);
    drawEllipse(
      pen,
      x,
      y,
      text === 'circle' ? [radius, radius] : [first(box[0], across), second(box[1], down)],
    );
  };
}

function polygon(corners: readonly CssValues[], metrics: UnitSizes): Draw | undefined {
  const places = complete(
    corners.map((corner) => (corner.length === 2 ? lengthsOf(corner, metrics) : undefined)),
  );
  if (!places) return undefined;
  return (pen, [width, height]) =>
    places.forEach(([x, y], i) => pen[i === 0 ? 'moveTo' : 'lineTo'](x!(width), y!(height)));
}

/** A shape, a box, or both. */
export function clipShapeOf(values: CssValues, metrics: UnitSizes): ClipShape | undefined {
  const [shape, named] = [
    values.find(({ kind }) => kind === 'function'),
    values.find(({ kind }) => kind === 'word'),
  ];
  const box = named ? REFERENCE_BOXES.get(named.text) : 'stroke';
  if (!box || values.length === 0 || values.some((value) => value !== shape && value !== named))
    return undefined;
  const parts = split(shape?.inside ?? []);
  const rule = wordOf(only(parts[0]));
  const rest = parts.slice(rule === 'evenodd' || rule === 'nonzero' ? 1 : 0);
  const data = only(rest.flat());
  let draw: Draw | undefined;
  if (!shape) draw = (pen, size) => drawRoundedRect(pen, [0, 0, ...size], []);
  else if (/^(inset|rect|xywh)$/.test(shape.text)) draw = rectangle(shape, metrics);
  else if (/^(circle|ellipse)$/.test(shape.text)) draw = ellipse(shape, metrics);
  else if (shape.text === 'polygon') draw = polygon(rest, metrics);
  else if (shape.text === 'path' && data?.kind === 'string') draw = (pen) => void drawPath(pen, data.text);
  return draw && { draw, box, evenOdd: rule === 'evenodd', size: sizeOf(values) + (data?.text.length ?? 0) };
}
