// The layers of a colour glyph in OpenType's COLR table, versions 0 and 1. A variable one is read at its default.
import type { Font } from 'fontkit';
import { pointsIn } from '../../library/drawing/wire';
import { viewOf } from '../bytes';
import { checkLimit } from '../reader';
import { IDENTITY, type Matrix, product, transformed, translation } from '../svg/matrix';
import {
  contoursOf,
  type FilledArea,
  type Layer,
  type LayersOf,
  MAX_LAYER_NESTING,
  MAX_LAYER_POINTS,
  MAX_LAYERS,
  MAX_STOPS,
  seeThrough,
  TEXT_PAINT,
} from './layers';

/** Formats of a paint. From SOLID to COMPOSITE, but for GLYPH and COLOUR_GLYPH, the next one up is the same, made variable. */
const [LAYERS, SOLID, GLYPH, COLOUR_GLYPH, TRANSFORM, TRANSLATE] = [1, 2, 10, 11, 12, 14];
const [SCALE, EVEN_SCALE, ROTATE, SKEW, COMPOSITE] = [16, 20, 24, 28, 32];
/** The palette's entry that stands for the colour of the text. */
const TEXT_COLOUR = 0xffff;

const clippedBy = (layers: readonly Layer[], clips: readonly FilledArea[]): Layer[] =>
  layers.map((layer) => {
    checkLimit(layer.shapes.length + clips.length, MAX_LAYER_NESTING, 'levels of nesting in a glyph');
    return { ...layer, shapes: [...layer.shapes, ...clips] };
  });

/** `source`, where `mask` is painted. */
function within(source: readonly Layer[], mask: readonly Layer[]): Layer[] {
  checkLimit(source.length * mask.length, MAX_LAYERS, 'layers in a glyph');
  return mask.flatMap(({ shapes, hides }) =>
    clippedBy(hides === Infinity ? source : seeThrough(source), shapes),
  );
}

/** By the mode's number. The rest blend the two or cut one out of the other, so the edges of both are drawn. */
const COMPOSITES: Record<number, (source: Layer[], backdrop: Layer[]) => Layer[]> = {
  0: () => [],
  1: (source) => source,
  2: (_, backdrop) => backdrop,
  3: (source, backdrop) => [...backdrop, ...source],
  4: (source, backdrop) => [...source, ...backdrop],
  5: (source, backdrop) => within(source, backdrop),
  6: (source, backdrop) => within(backdrop, source),
  9: (source, backdrop) => [...backdrop, ...within(source, backdrop)],
  10: (source, backdrop) => [...source, ...within(backdrop, source)],
};

class Table {
  private readonly view: DataView;

  constructor(bytes: Uint8Array) {
    this.view = viewOf(bytes);
  }

  byte = (at: number): number => this.view.getUint8(at);
  short = (at: number): number => this.view.getUint16(at);
  long = (at: number): number => this.view.getUint32(at);
  signed = (at: number): number => this.view.getInt16(at);
  /** F2DOT14 and Fixed. */
  fraction = (at: number): number => this.signed(at) / 2 ** 14;
  fixed = (at: number): number => this.view.getInt32(at) / 2 ** 16;
  /** Where an Offset24 leads, which is `field` bytes into the record that it counts from. */
  follow = (record: number, field: number): number => record + (this.long(record + field - 1) & 0xffffff);

  /** Where each of some records of six bytes is, by the glyph that it begins with. */
  records(first: number, count: number): Map<number, number> {
    const records = new Map<number, number>();
    for (let at = first; at < first + 6 * count; at += 6) records.set(this.short(at), at);
    return records;
  }
}

/** Of a paint that moves its child. */
function matrixOf({ byte, signed, fraction, fixed, follow }: Table, at: number): Matrix {
  const [format, first] = [byte(at), at + 4];
  if (format < TRANSLATE)
    return [0, 1, 2, 3, 4, 5].map((i) => fixed(follow(at, 4) + 4 * i)) as unknown as Matrix;
  if (format < SCALE) return translation(signed(first), signed(first + 2));
  const numbers = format < EVEN_SCALE || format >= SKEW ? 2 : 1;
  const [p, q] = [fraction(first), fraction(first + 2 * numbers - 2)];
  // An angle is in half turns.
  const [cos, sin] = [Math.cos(Math.PI * p), Math.sin(Math.PI * p)];
  const skew: Matrix = [1, Math.tan(Math.PI * q), -sin / cos, 1, 0, 0];
  const matrix: Matrix =
    format < ROTATE ? [p, 0, 0, q, 0, 0] : format < SKEW ? [cos, sin, -sin, cos, 0, 0] : skew;
  // The last two of each four formats go on to give a centre.
  if (format % 4 < 2) return matrix;
  const [x, y] = [signed(first + 2 * numbers), signed(first + 2 * numbers + 2)];
  return product(translation(x, y), matrix, translation(-x, -y));
}

export function colrLayers(colrBytes: Uint8Array, cpalBytes: Uint8Array, font: Font): LayersOf {
  const [colr, cpal] = [new Table(colrBytes), new Table(cpalBytes)];
  const { byte, short, long, fraction, follow } = colr;
  const flat = colr.records(long(4), short(2));
  const [paintList, layerList] = short(0) > 0 ? [long(14), long(18)] : [0, 0];
  const painted = colr.records(paintList + 4, paintList && long(paintList));
  const rootOf = (glyph: number): number => paintList + long(painted.get(glyph)! + 2);

  /** In the first palette. */
  function colourOf(entry: number, alpha = 1): { paint: string; alpha: number } {
    if (entry === TEXT_COLOUR) return { paint: TEXT_PAINT, alpha };
    const bgra = cpal.long(cpal.long(8) + 4 * (cpal.short(12) + entry));
    return { paint: String(bgra), alpha: (alpha * (bgra & 0xff)) / 0xff };
  }
  function filled(paint: string, alphas: number[], shapes: FilledArea[] = []): Layer[] {
    if (alphas.every((alpha) => alpha >= 1)) return [{ shapes, paint, hides: Infinity }];
    return alphas.some((alpha) => alpha > 0)
      ? [{ shapes, paint: `${paint} ${alphas.join()}`, hides: 0 }]
      : [];
  }

  function gradient(at: number): Layer[] {
    const [line, size] = [follow(at, 1), byte(at) % 2 === 0 ? 6 : 10];
    const stops = Array.from({ length: Math.min(short(line + 1), MAX_STOPS) }, (_, i) => line + 3 + size * i);
    const colours = stops.map((stop) => colourOf(short(stop + 2), fraction(stop + 4)));
    return filled(
      colours.map(({ paint }) => paint).join(),
      colours.map(({ alpha }) => alpha),
    );
  }

  return ({ id }) => {
    let [steps, points] = [0, 0];
    const step = (count: number): void =>
      checkLimit((steps += count), 10 * MAX_LAYERS, 'steps in painting a glyph');
    function shapeOf(glyph: number, matrix: Matrix): FilledArea {
      const shape = contoursOf(font.getGlyph(glyph), MAX_LAYER_POINTS).map((stroke) =>
        transformed(stroke, matrix),
      );
      checkLimit((points += pointsIn(shape)), MAX_LAYER_POINTS, 'points in a glyph');
      return shape;
    }

    function layersAt(at: number, matrix: Matrix, depth: number): Layer[] {
      checkLimit(depth, MAX_LAYER_NESTING, 'levels of nesting in a glyph');
      const inner = (paint: number, moved = matrix): Layer[] => {
        const layers = layersAt(paint, moved, depth + 1);
        step(1 + layers.length);
        return layers;
      };
      const format = byte(at);
      if (format === LAYERS) {
        const first = layerList + 4 + 4 * long(at + 2);
        return Array.from({ length: byte(at + 1) }, (_, i) => inner(layerList + long(first + 4 * i))).flat();
      }
      if (format === SOLID || format === SOLID + 1) {
        const { paint, alpha } = colourOf(short(at + 1), fraction(at + 3));
        return filled(paint, [alpha]);
      }
      if (format > SOLID && format < GLYPH) return gradient(at);
      if (format === GLYPH) {
        const shape = shapeOf(short(at + 4), matrix);
        return clippedBy(inner(follow(at, 1)), [shape]);
      }
      if (format === COLOUR_GLYPH) return painted.has(short(at + 1)) ? inner(rootOf(short(at + 1))) : [];
      if (format >= TRANSFORM && format < COMPOSITE)
        return inner(follow(at, 1), product(matrix, matrixOf(colr, at)));
      // The specification has a format from a later version ignored.
      if (format !== COMPOSITE) return [];
      const [source, backdrop] = [inner(follow(at, 1)), inner(follow(at, 5))];
      return COMPOSITES[byte(at + 4)]?.(source, backdrop) ?? [...backdrop, ...seeThrough(source)];
    }

    if (painted.has(id)) return layersAt(rootOf(id), IDENTITY, 1);
    const record = flat.get(id);
    if (record === undefined) return undefined;
    const first = long(8) + 4 * short(record + 2);
    return Array.from({ length: short(record + 4) }, (_, i) => {
      const { paint, alpha } = colourOf(short(first + 4 * i + 2));
      return filled(paint, [alpha], [shapeOf(short(first + 4 * i), IDENTITY)]);
    }).flat();
  };
}
