// A font's letters are often made of parts that overlap, and a script's overlap each other. Only their rim is drawn.
import type { Glyph } from 'fontkit';
import { type Cost, shifted } from '../../library/drawing/font';
import { rimOf } from '../../library/drawing/regions';
import { pointsIn, type Polyline } from '../../library/drawing/wire';
import { checkLimit } from '../reader';
import type { Face } from './face';
import {
  boxAround,
  contoursOf,
  edgesOf,
  enclosesArea,
  type GlyphBounds,
  type Layer,
  shiftedLayers,
  TEXT_PAINT,
} from './layers';

const MAX_TEXT_POINTS = 5_000_000;
/** Finding a rim compares points in pairs. Past this many for a glyph, or for a line, overlaps are left. */
const [MAX_GLYPH_PAIRS, MAX_LINE_PAIRS] = [4e6, 2e7];
/** The glyphs to either side that one may touch. */
const NEIGHBOURS = 2;

interface Outline {
  readonly contours: readonly Polyline[];
  readonly points: number;
  readonly box: GlyphBounds;
  /** Of a colour glyph. */
  readonly layers: readonly Layer[] | undefined;
  /** What is drawn where it touches no other glyph. */
  rim?: readonly Polyline[];
}

const outlines = new WeakMap<Glyph, Outline>();

function outlineOf({ layersOf }: Face, glyph: Glyph): Outline {
  if (!outlines.has(glyph)) {
    const layers = layersOf?.(glyph);
    const contours = layers?.flatMap(({ shapes }) => shapes[0] ?? []) ?? contoursOf(glyph);
    const points = layers?.flatMap(({ shapes }) => shapes).reduce((sum, shape) => sum + pointsIn(shape), 0);
    outlines.set(glyph, {
      contours,
      layers,
      points: points ?? pointsIn(contours) - contours.length,
      box: layers ? boxAround(contours) : glyph.bbox,
    });
  }
  return outlines.get(glyph)!;
}

export const topOf = (face: Face, glyph: Glyph): number => outlineOf(face, glyph).box.maxY;

export function isBlank(face: Face, glyph: Glyph): boolean {
  const { layers, contours } = outlineOf(face, glyph);
  return layers ? contours.length === 0 : !enclosesArea(contours);
}

export interface Placed {
  readonly face: Face;
  readonly glyph: Glyph;
  readonly x: number;
  readonly y: number;
}

type Outlined = Placed & { readonly outline: Outline };

const reaches = (p: Outlined, q: Outlined): boolean => p.x + p.outline.box.maxX >= q.x + q.outline.box.minX;
const placedContours = ({ outline, x, y }: Outlined): Polyline[] => shifted(outline.contours, x, y);
const placedLayers = ({ outline, x, y }: Outlined): Layer[] =>
  shiftedLayers(outline.layers ?? [{ shapes: [outline.contours], paint: TEXT_PAINT, hides: Infinity }], x, y);

export function rimOfLine(glyphs: readonly Placed[], cost: Cost): Polyline[] {
  const line = glyphs.map((placed): Outlined => {
    const outline = outlineOf(placed.face, placed.glyph);
    checkLimit((cost.points += outline.points), MAX_TEXT_POINTS, 'points in the outlines of one text');
    return { ...placed, outline };
  });
  /** These depend on what the text has cost so far, so they are not kept beyond it. */
  const colourEdges = new Map<Outline, Polyline[]>();
  let pairs = 0;
  return line.flatMap((placed, i) => {
    const { outline, x, y } = placed;
    const { contours, points, layers } = outline;
    const touches = (other: Outlined): boolean => reaches(placed, other) && reaches(other, placed);
    const before = line.slice(Math.max(0, i - NEIGHBOURS), i).filter(touches);
    const after = line.slice(i + 1, i + 1 + NEIGHBOURS).filter(touches);
    const touched = [...before, ...after];
    if (touched.some((other) => layers ?? other.outline.layers))
      return edgesOf(placedLayers(placed), before.flatMap(placedLayers), after.flatMap(placedLayers), cost);
    if (layers) {
      if (!colourEdges.has(outline)) colourEdges.set(outline, edgesOf(layers, [], [], cost));
      return shifted(colourEdges.get(outline)!, x, y);
    }
    if (touched.length > 0)
      pairs += points * touched.reduce((sum, other) => sum + other.outline.points, points);
    if (touched.length > 0 && pairs <= MAX_LINE_PAIRS)
      return rimOf(placedContours(placed), touched.map(placedContours));
    return shifted((outline.rim ??= points ** 2 > MAX_GLYPH_PAIRS ? contours : rimOf(contours)), x, y);
  });
}
