// A colour glyph is shapes painted over one another. The beam draws those of their edges that show.
import type { Glyph } from 'fontkit';
import { type Cost, shifted } from '../../library/drawing/font';
import { Pen } from '../../library/drawing/pen';
import { clipped, rimOf } from '../../library/drawing/regions';
import { pointsIn, type Polyline } from '../../library/drawing/wire';
import { checkLimit } from '../reader';

const MAX_GLYPH_POINTS = 100_000;
/** In a colour glyph. The coats of arms on Noto Color Emoji's flags have hundreds of thousands of points. */
export const [MAX_LAYERS, MAX_LAYER_POINTS, MAX_LAYER_NESTING] = [20_000, 1_000_000, 64];
/** A gradient is read only to tell it from another and for its opacity, and only this far. */
export const MAX_STOPS = 64;
/** For a whole text. Past this, what lies under a layer is drawn too. */
const MAX_PAIRS = 1e8;

/** Closed strokes, which enclose an area by the nonzero rule. */
export type FilledArea = readonly Polyline[];

/** The paint of what has the colour of the text. */
export const TEXT_PAINT = 'text';

export interface Layer {
  /** It fills what is inside all of them: a shape, and any that clip it. With none, it fills everything. */
  readonly shapes: readonly FilledArea[];
  /** Two layers with the same paint have no edge between them. */
  readonly paint: string;
  /** How many of the layers under it it can hide: Infinity if it is opaque, and 0 if it is not. */
  readonly hides: number;
  /** Its first shape is lines that are drawn as they are, and fills nothing. */
  readonly bare?: boolean;
}

/** From the bottom up. Nothing, for a glyph that is drawn by its own outline. */
export type LayersOf = (glyph: Glyph) => Layer[] | undefined;

export function contoursOf({ path }: Glyph, limit = MAX_GLYPH_POINTS): Polyline[] {
  let points = 0;
  const pen = new Pen(() => checkLimit(++points, limit, 'points in a glyph'));
  for (const { command, args } of path.commands) Reflect.apply(pen[command].bind(pen), undefined, args);
  return pen.strokes;
}

/** A glyph that is a picture often has a dot or a line for an outline, which only marks its corners. */
export const enclosesArea = (shape: FilledArea): boolean =>
  shape.some(
    (stroke) => new Set(stroke.flatMap((x, i) => (i % 2 === 0 ? [`${x} ${stroke[i + 1]!}`] : []))).size > 2,
  );

export interface GlyphBounds {
  minX: number;
  maxX: number;
  minY: number;
  maxY: number;
}

export function boxAround(shape: FilledArea): GlyphBounds {
  const box = { minX: Infinity, maxX: -Infinity, minY: Infinity, maxY: -Infinity };
  for (const stroke of shape) {
    for (let i = 0; i < stroke.length; i += 2) {
      box.minX = Math.min(box.minX, stroke[i]!);
      box.maxX = Math.max(box.maxX, stroke[i]!);
      box.minY = Math.min(box.minY, stroke[i + 1]!);
      box.maxY = Math.max(box.maxY, stroke[i + 1]!);
    }
  }
  return box;
}

const meet = (p: GlyphBounds, q: GlyphBounds): boolean =>
  p.minX <= q.maxX && q.minX <= p.maxX && p.minY <= q.maxY && q.minY <= p.maxY;

/** A group that is see-through as a whole. Its layers still hide each other. */
export const seeThrough = (layers: readonly Layer[]): Layer[] =>
  layers.map((layer, i) => ({ ...layer, paint: `${layer.paint} faint`, hides: Math.min(layer.hides, i) }));

/** Layers that share a clip go on sharing it. */
export function shiftedLayers(layers: readonly Layer[], x: number, y: number): Layer[] {
  const shapes = new Set(layers.flatMap((layer) => layer.shapes));
  const moved = new Map(Array.from(shapes, (shape) => [shape, shifted(shape, x, y)]));
  return layers.map((layer) => ({ ...layer, shapes: layer.shapes.map((shape) => moved.get(shape)!) }));
}

/**
 * The edges of a glyph's layers, without what an opaque layer hides, or what runs inside the same paint.
 * `before` and `after` are the layers of the glyphs that it touches. A clipped layer hides only those with the same clips.
 */
export function edgesOf(
  own: readonly Layer[],
  before: readonly Layer[],
  after: readonly Layer[],
  cost: Cost,
): Polyline[] {
  function affords(pairs: number): boolean {
    if (cost.pairs + pairs > MAX_PAIRS) return false;
    cost.pairs += pairs;
    return true;
  }
  const all = [...before, ...own, ...after];
  const shapeCount = own.reduce((sum, { shapes }) => sum + shapes.length, 0);
  if (!affords(shapeCount * all.length)) return own.flatMap(({ shapes }) => shapes[0] ?? []);
  const boxes = new Map(
    Array.from(new Set(all.flatMap(({ shapes }) => shapes)), (shape) => [shape, boxAround(shape)]),
  );
  return own.flatMap(({ shapes, paint, bare }, i) => {
    const at = before.length + i;
    // The same paint lower down in the glyph merges with this layer only if no other lies between.
    let floor = at;
    while (floor > before.length && all[floor - 1]!.paint === paint) floor--;
    const covers = all
      .filter((other, k) =>
        other.paint === paint
          ? k !== at && (k >= floor || k < before.length)
          : k > at && k - at <= other.hides,
      )
      .filter((other) => !other.bare && other.shapes.every((shape, k) => k === 0 || shapes.includes(shape)))
      .flatMap((other) => other.shapes.slice(0, 1));
    return shapes.flatMap((shape, which) => {
      const over = covers.filter((cover) => meet(boxes.get(shape)!, boxes.get(cover)!));
      const clips = shapes.filter((_, k) => k !== which);
      const pairs =
        pointsIn(shape) * [shape, ...over, ...clips].reduce((sum, each) => sum + pointsIn(each), 0);
      if (bare || !affords(pairs)) return which === 0 ? shape : [];
      return clips.reduce(
        (edges, contours) => clipped(edges, [{ contours, evenOdd: false }]),
        rimOf(shape, over),
      );
    });
  });
}
