// The properties that bear on a drawing's lines: how each is read, what it starts as, and whether it is inherited.
import { transformOf, type ViewportSize } from '../matrix';
import { type ClipShape, clipShapeOf, REFERENCE_BOXES } from './clip-shapes';
import { BLACK, type Colour, type Ink, inkOf } from './colour';
import {
  angleOf,
  DEFAULT_FONT_SIZE,
  type Length,
  lengthOf,
  numberOf,
  type Position,
  positionOf,
  type UnitSizes,
} from './quantities';
import { stepFrom, TRANSFORMS, type TransformStep } from './transforms';
import { addressOf, complete, contains, type CssValues, is, isCall, only, split, wordOf } from './values';

export interface StyleContext extends UnitSizes {
  /** Where a value was written. Only a sheet insists on units. */
  readonly source: 'attribute' | 'style' | 'sheet';
  readonly outerColour: Colour;
}

/** It gives nothing for a value that is wrong or unknown. */
type Read<Computed> = (values: CssValues, context: StyleContext) => Computed | undefined;

export interface Property<Computed = unknown> {
  readonly read: Read<Computed>;
  readonly initial: Computed;
  readonly inherited: boolean;
}

const own = <Computed>(read: Read<Computed>, initial: NoInfer<Computed>): Property<Computed> => ({
  read,
  initial,
  inherited: false,
});
const inherited: typeof own = (read, initial) => ({ read, initial, inherited: true });

export interface Paint {
  /** The address of a gradient or a pattern. `ink` then stands in if that is missing. */
  readonly server?: string;
  readonly ink?: Ink;
  /** Which paint to take from the `use`, or from the shape that a marker is on. */
  readonly context?: 'fill' | 'stroke';
}

function paint(values: CssValues): Paint | undefined {
  const server = addressOf(values[0]);
  // Inkscape writes a colour of a print profile after the sRGB one, as SVG 1.1 allows.
  const rest = values.slice(server === undefined ? 0 : 1).filter((value) => !isCall(value, 'icc-color'));
  const [word, ink] = [wordOf(only(rest)), inkOf(only(rest))];
  if (word === 'context-fill' || word === 'context-stroke')
    return { context: word === 'context-fill' ? 'fill' : 'stroke' };
  return ink || word === 'none' || (server !== undefined && rest.length === 0) ? { server, ink } : undefined;
}

function keyword(words: string): Read<string> {
  const allowed = words.split(/\s+/);
  return (values) => allowed.find((word) => is(only(values), word));
}

const displayWord =
  keyword(`none contents inline block inline-block flow flow-root list-item flex inline-flex grid inline-grid table inline-table
  table-row table-cell table-column table-caption table-row-group table-column-group table-header-group table-footer-group ruby ruby-text math
  -webkit-box -webkit-inline-box -webkit-flex -webkit-inline-flex`);
const display: Read<string> = (values, context) =>
  values.every((value) => displayWord([value], context)) ? values[0]?.text : undefined;

const share: Read<number> = (values) => numberOf(only(values), 1);
const length: Read<Length> = (values, context) => lengthOf(only(values), context, true);
const size: Read<Length> = (values, context) =>
  values[0] && values[0].number < 0 ? undefined : length(values, context);
/** `null` is "auto". */
const radius: Read<Length | null> = (values, context) =>
  is(only(values), 'auto') ? null : size(values, context);
const side: Read<Length | null> = (values, context) =>
  context.source === 'sheet' && values[0]?.text === '' && values[0].number !== 0
    ? undefined
    : radius(values, context);
/** "" is "none". */
const address: Read<string> = (values) => (is(only(values), 'none') ? '' : addressOf(only(values)));
/** For what is left out, it matters only whether there is any. */
const present: Read<boolean> = (values) =>
  !values.every((value) => value.number === 0 || ['none', 'auto', ','].some((word) => is(value, word)));

const FONT_SIZES = new Map(
  Object.entries({
    'xx-small': 9,
    'x-small': 10,
    small: 13,
    medium: 16,
    large: 18,
    'x-large': 24,
    'xx-large': 32,
    'xxx-large': 48,
  }),
);
/** The context's font size is the parent's here. */
const fontSize: Read<number> = (values, context) => {
  const word = wordOf(only(values));
  if (word === 'larger' || word === 'smaller') return context.fontSize * 1.2 ** (word === 'larger' ? 1 : -1);
  return FONT_SIZES.get(word) ?? side(values, context)?.(context.fontSize);
};

const transform: Read<readonly TransformStep[]> = (values, context) => {
  if (context.source !== 'attribute') return TRANSFORMS.transform(values, context);
  const matrix = transformOf(values[0]!.text);
  return matrix && [stepFrom(matrix)];
};

const pathData: Read<string> = (values, { source }) => {
  const value = only(values);
  if (source === 'attribute') return value?.text.replace(/^none$|^path\(["']|["']\)$/g, '');
  if (is(value, 'none')) return '';
  return value && isCall(value, 'path') && only(value.inside)?.kind === 'string'
    ? value.inside[0]!.text
    : undefined;
};

const dashes: Read<readonly Length[]> = (values, context) =>
  is(only(values), 'none')
    ? []
    : complete(values.filter((value) => !is(value, ',')).map((value) => size([value], context)));

/** Only a `path()` is followed. Any other is `true`. */
const offsetPath: Read<string | boolean> = (values, context) =>
  pathData(values, context) ?? present(values, context);

/** Degrees, and whether the path's direction is added to them. */
const offsetRotate: Read<readonly [degrees: number, follows: boolean]> = (values) => {
  const [word, angle] = [values.map(wordOf).join(''), values.find(({ kind }) => kind !== 'word')];
  const degrees = angle ? angleOf(angle) : 0;
  if (degrees === undefined || !/^(auto|reverse|)$/.test(word)) return undefined;
  return [degrees + (word === 'reverse' ? 180 : 0), word !== ''];
};

const ZERO: Length = () => 0;
const COORDINATE = own(length, ZERO);

const TABLE = {
  'font-size': inherited(fontSize, DEFAULT_FONT_SIZE),
  color: inherited((values, { outerColour }) => inkOf(only(values))?.(outerColour), BLACK),
  display: own(display, 'inline'),
  visibility: inherited(keyword('visible hidden collapse'), 'visible'),
  opacity: own(share, 1),
  overflow: own(keyword('visible auto overlay hidden scroll clip'), 'visible'),
  fill: inherited(paint, { ink: () => BLACK }),
  'fill-opacity': inherited(share, 1),
  'fill-rule': inherited(keyword('nonzero evenodd'), 'nonzero'),
  stroke: inherited(paint, {}),
  'stroke-opacity': inherited(share, 1),
  'stroke-width': inherited(size, () => 1),
  'stroke-linecap': inherited(keyword('butt round square'), 'butt'),
  'stroke-linejoin': inherited(keyword('miter round bevel'), 'miter'),
  'stroke-miterlimit': inherited((values) => numberOf(only(values)), 4),
  'stop-color': own(
    (values) => inkOf(values[0]),
    () => BLACK,
  ),
  'stop-opacity': own(share, 1),
  'marker-start': inherited(address, ''),
  'marker-mid': inherited(address, ''),
  'marker-end': inherited(address, ''),
  'clip-path': own<string | ClipShape>(
    (values, context) => address(values, context) ?? clipShapeOf(values, context),
    '',
  ),
  'clip-rule': inherited(keyword('nonzero evenodd'), 'nonzero'),
  transform: own(transform, []),
  translate: own(TRANSFORMS.translate, []),
  rotate: own(TRANSFORMS.rotate, []),
  scale: own(TRANSFORMS.scale, []),
  'transform-origin': own<Position | null>(
    (values, context) => positionOf(values.slice(0, 2), context, true),
    null,
  ),
  'transform-box': own((values) => REFERENCE_BOXES.get(wordOf(only(values))), 'view'),
  d: own(pathData, ''),
  x: COORDINATE,
  y: COORDINATE,
  cx: COORDINATE,
  cy: COORDINATE,
  r: own(size, ZERO),
  rx: own(radius, null),
  ry: own(radius, null),
  width: own(side, null),
  height: own(side, null),
  x1: COORDINATE,
  y1: COORDINATE,
  x2: COORDINATE,
  y2: COORDINATE,
  refX: COORDINATE,
  refY: COORDINATE,
  markerWidth: own(size, () => 3),
  markerHeight: own(size, () => 3),
  'stroke-dasharray': inherited(dashes, []),
  'stroke-dashoffset': inherited(length, ZERO),
  mask: own(present, false),
  filter: own(present, false),
  'offset-path': own(offsetPath, false),
  'offset-distance': own(length, ZERO),
  'offset-rotate': own(offsetRotate, [0, true]),
};

export type PropertyName = keyof typeof TABLE;
/** An element's value of each property. */
export type Computed = { readonly [Key in PropertyName]: (typeof TABLE)[Key]['initial'] };
export const PROPERTIES: ReadonlyMap<string, Property> = new Map(Object.entries(TABLE));

const ONLY_ATTRIBUTES = /^([xy][12]|ref[XY]|marker(Width|Height))$/;
const ONLY_CSS = /^(transform-box|translate|rotate|scale|offset-.*)$/;
/** The attributes whose grammar is not CSS's. */
export const VERBATIM = /^(d|transform)$/;
/** `animation` and its longhands. They are kept as they are written, for the code that plays a file. */
export const ANIMATION = /^animation(-|$)/;
/** Every property takes these. */
export const GLOBAL_KEYWORDS = /^(inherit|initial|unset|revert|revert-layer)$/;

export const isAttribute = (name: string): boolean => PROPERTIES.has(name) && !ONLY_CSS.test(name);
export const hasVariables = (values: CssValues): boolean => contains(values, (value) => isCall(value, 'var'));

const SHORTHANDS = new Map(
  Object.entries({
    all: [...PROPERTIES.keys()].filter((name) => !ONLY_ATTRIBUTES.test(name)),
    marker: ['marker-start', 'marker-mid', 'marker-end'],
    font: ['font-size'],
    'overflow-x': ['overflow'],
    'mask-image': ['mask'],
    offset: ['offset-path'],
  }),
);

/** The part of a shorthand's value that is read. */
function partOf(name: string, values: CssValues): CssValues {
  if (name === 'overflow') return values.slice(0, 1);
  if (name !== 'font' || GLOBAL_KEYWORDS.test(wordOf(only(values)))) return values;
  const sizes = split(values, '/')[0].filter(({ kind, text }) =>
    kind === 'word' ? FONT_SIZES.has(text) : kind === 'function' || (kind === 'number' && text !== ''),
  );
  return sizes.slice(0, 1);
}

/** The properties of the table, or the variable, that a declaration sets. */
export function longhandsOf(written: string, values: CssValues): { name: string; values: CssValues }[] {
  const name = written.replace(/^-webkit-(?=transform|clip-path|mask|filter|animation|opacity)/, '');
  if (name.startsWith('--') || ANIMATION.test(name)) return [{ name, values }];
  const names = SHORTHANDS.get(name) ?? (PROPERTIES.has(name) && !ONLY_ATTRIBUTES.test(name) ? [name] : []);
  const part = names.length > 0 ? partOf(name, values) : [];
  return part.length > 0 ? names.map((each) => ({ name: each, values: part })) : [];
}

/** Whether a browser takes a declaration. Nothing, for a property that is not in the table. */
export function isSupported(name: string, values: CssValues, page: ViewportSize): boolean | undefined {
  if (/^-(moz|ms|o)-/.test(name)) return false;
  const longhands = longhandsOf(name, values);
  if (longhands.length === 0) return undefined;
  if (name.startsWith('--') || hasVariables(values) || GLOBAL_KEYWORDS.test(wordOf(only(values))))
    return true;
  const context = { fontSize: 1, rootFontSize: 1, page, source: 'sheet', outerColour: BLACK } as const;
  return longhands.every(
    (each) =>
      ANIMATION.test(each.name) || PROPERTIES.get(each.name)!.read(each.values, context) !== undefined,
  );
}
