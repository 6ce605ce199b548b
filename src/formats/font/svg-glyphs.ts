// The layers of a colour glyph in OpenType's SVG table. Such glyphs are plain shapes: style sheets and clips are not read.
import { parseXml, XmlElement } from '@rgrove/parse-xml';
import { gunzipSync } from 'fflate';
import { Pen } from '../../library/drawing/pen';
import { isGzip, viewOf } from '../bytes';
import { checkLimit } from '../reader';
import {
  fitting,
  IDENTITY,
  type Matrix,
  product,
  transformed,
  transformOf,
  translation,
  viewBoxOf,
} from '../svg/matrix';
import { drawPath } from '../svg/path';
import {
  contoursOf,
  enclosesArea,
  type Layer,
  type LayersOf,
  MAX_LAYER_NESTING,
  MAX_LAYER_POINTS,
  MAX_LAYERS,
  MAX_STOPS,
  seeThrough,
} from './layers';

/** Of all the documents that are read from one font. */
const [MAX_BYTES, MAX_ELEMENTS] = [64e6, 1_000_000];
/** In SVG, y runs down. */
const UPRIGHT: Matrix = [1, 0, 0, -1, 0, 0];
const INHERITED = ['fill', 'fill-opacity', 'fill-rule', 'stroke'];

type Style = Readonly<Record<string, string | undefined>>;

interface Document {
  readonly root: XmlElement;
  readonly byId: ReadonlyMap<string | undefined, XmlElement>;
}

const childrenOf = ({ children }: XmlElement): XmlElement[] =>
  children.filter((child) => child instanceof XmlElement);

/** A shape as path data. */
function pathOf(name: string, style: Style): string | undefined {
  const size = (of: string): number => parseFloat(style[of] ?? '') || 0;
  const [rx, ry] =
    name === 'circle' ? [size('r'), size('r')] : [size('rx') || size('ry'), size('ry') || size('rx')];
  switch (name) {
    case 'path':
      return style.d;
    case 'polygon':
    case 'polyline':
      return `M${style.points ?? ''}${name === 'polygon' ? 'Z' : ''}`;
    case 'line':
      return `M${['x1', 'y1', 'x2', 'y2'].map(size).join()}`;
    case 'circle':
    case 'ellipse':
      return `M${size('cx') + rx} ${size('cy')}a${rx} ${ry} 0 0 1 ${-2 * rx} 0a${rx} ${ry} 0 0 1 ${2 * rx} 0Z`;
    case 'rect': {
      const [p, q] = [Math.min(rx, size('width') / 2), Math.min(ry, size('height') / 2)];
      const [across, down] = [size('width') - 2 * p, size('height') - 2 * q];
      const corner = (x: number, y: number): string => `a${p} ${q} 0 0 1 ${x * p} ${y * q}`;
      return `M${size('x') + p} ${size('y')}h${across}${corner(1, 1)}v${down}${corner(-1, 1)}h${-across}${corner(-1, -1)}v${-down}${corner(1, -1)}Z`;
    }
    default:
      return undefined;
  }
}

function styleOf({ attributes }: XmlElement, outer: Style = {}): Style {
  const declared = (attributes.style ?? '')
    .split(';')
    .map((each) => each.split(':').map((part) => part.trim()));
  return {
    ...Object.fromEntries(INHERITED.map((name) => [name, outer[name]])),
    ...attributes,
    ...(Object.fromEntries(declared) as Style),
  };
}

const isFaint = (opacity: string | undefined): boolean => Number(opacity ?? 1) < 1;

function layersIn({ root, byId }: Document, glyph: XmlElement, unitsPerEm: number): Layer[] {
  const layers: Layer[] = [];
  let [visits, points] = [0, 0];

  /** The same for two gradients with the same colours, which is how neighbouring glyphs have them. */
  function paintOf(fill = 'black'): { paint: string; opaque: boolean } {
    const gradient = byId.get(/^url\(#(.*)\)/.exec(fill)?.[1] ?? '');
    const stops = gradient?.children
      .slice(0, 2 * MAX_STOPS)
      .flatMap((stop) => (stop instanceof XmlElement ? [styleOf(stop)] : []));
    if (!stops) return { paint: fill, opaque: true };
    return {
      paint: stops.map((stop) => stop['stop-color']).join(),
      opaque: !stops.some((stop) => isFaint(stop['stop-opacity'])),
    };
  }

  function visit(element: XmlElement, outer: Style, around: Matrix, depth: number): void {
    checkLimit(++visits, MAX_LAYERS, 'layers in a glyph');
    checkLimit(depth, MAX_LAYER_NESTING, 'levels of nesting in a glyph');
    const style = styleOf(element, outer);
    if (style.display === 'none' || Number(style.opacity ?? 1) === 0) return;
    const matrix = product(around, transformOf(style.transform ?? '') ?? IDENTITY);
    const enter = (child: XmlElement, moved = matrix): void => visit(child, style, moved, depth + 1);
    const first = layers.length;
    if (['g', 'svg', 'a'].includes(element.name)) for (const child of childrenOf(element)) enter(child);
    const used =
      element.name === 'use' ? byId.get((style.href ?? style['xlink:href'] ?? '').slice(1)) : undefined;
    if (used) enter(used, product(matrix, translation(Number(style.x) || 0, Number(style.y) || 0)));

    if (isFaint(style.opacity)) layers.push(...seeThrough(layers.splice(first)));

    const pen = new Pen(() => checkLimit(++points, MAX_LAYER_POINTS, 'points in a glyph'));
    drawPath(pen, pathOf(element.name, style) ?? '');
    const strokes = pen.strokes.map((stroke) => transformed(stroke, matrix));
    const filled = style.fill !== 'none' && element.name !== 'line';
    if (strokes.length === 0 || (!filled && (style.stroke ?? 'none') === 'none')) return;
    const { paint, opaque } = paintOf(style.fill);
    const layer = {
      shapes: [filled ? strokes.map((stroke) => [...stroke, stroke[0]!, stroke[1]!]) : strokes],
      paint,
      hides: Infinity,
      // By the even-odd rule, every contour is an edge.
      bare: !filled || (style['fill-rule'] === 'evenodd' && strokes.length > 1),
    };
    const solid = opaque && !isFaint(style.opacity) && !isFaint(style['fill-opacity']);
    layers.push(...(solid ? [layer] : seeThrough([layer])));
  }

  const box = viewBoxOf(root.attributes.viewBox);
  visit(glyph, {}, product(UPRIGHT, box ? fitting(box, [unitsPerEm, unitsPerEm]) : IDENTITY), 1);
  return layers;
}

/** A glyph that has an outline of its own keeps it: that is what its designer gave for drawing in one colour. */
export function svgLayers(table: Uint8Array, unitsPerEm: number): LayersOf {
  const view = viewOf(table);
  const list = view.getUint32(2);
  const records = Array.from({ length: view.getUint16(list) }, (_, i) => list + 2 + 12 * i);
  const documents = new Map<number, Document>();
  const read = { bytes: 0, elements: 0 };

  function documentAt(start: number, length: number): Document {
    const stored = table.subarray(start, start + length);
    const packed = isGzip(stored);
    // gzip ends with the size that it unpacks to.
    const size = packed ? viewOf(stored).getUint32(stored.length - 4, true) : stored.length;
    checkLimit(read.bytes + size, MAX_BYTES, 'bytes of SVG');
    const text = new TextDecoder().decode(
      packed ? gunzipSync(stored, { out: new Uint8Array(size) }) : stored,
    );
    let count = read.elements;
    for (const opening = /<[^/]/g; opening.test(text);) checkLimit(++count, MAX_ELEMENTS, 'SVG elements');
    const root = parseXml(text, { ignoreUndefinedEntities: true }).root!;
    Object.assign(read, { bytes: read.bytes + size, elements: count });
    const elements = [root];
    for (const element of elements) for (const child of childrenOf(element)) elements.push(child);
    return { root, byId: new Map(elements.map((element) => [element.attributes.id, element])) };
  }

  return (glyph) => {
    const { id } = glyph;
    const record = records.find((at) => view.getUint16(at) <= id && id <= view.getUint16(at + 2));
    if (record === undefined || enclosesArea(contoursOf(glyph))) return undefined;
    const start = list + view.getUint32(record + 4);
    if (!documents.has(start)) documents.set(start, documentAt(start, view.getUint32(record + 8)));
    const document = documents.get(start)!;
    const element = document.byId.get(`glyph${id}`);
    return element && layersIn(document, element, unitsPerEm);
  };
}
