import type { Polyline } from './wire';

/** A line of text, from the origin along the baseline. The unit is the height of a capital. */
export interface TextLine {
  readonly strokes: readonly Polyline[];
  readonly width: number;
  /** Characters that the font lacks. Each leaves a gap. */
  readonly missing: readonly string[];
  /** Characters that the font has only as pictures, with no outline. Each leaves a gap. */
  readonly pictured?: readonly string[];
}

/** Thrown when a font is damaged, or too intricate, in a glyph that the text needs. The message does not name the file. */
export class Unsettable extends Error {}

/** The work that the lines of one text have taken so far. The limits apply to their total, since a small font can be very intricate. */
export interface Cost {
  points: number;
  /** Pairs of points that were compared, to find where the layers of a colour font hide each other. */
  pairs: number;
}

export interface Font {
  /** `text` is one line, in the order in which it is read. It may throw Unsettable. */
  readonly set: (text: string, cost?: Cost) => TextLine;
  /** What kind of font it is, if it has pictures for letters. */
  readonly kind?: string | undefined;
}

export const PICTURE_ADVICE =
  'Use a font with outlines, such as Noto Emoji, or save the letters as a PNG file and trace that with image().';

export const shifted = (strokes: readonly Polyline[], x: number, y: number, scale = 1): Polyline[] =>
  strokes.map((stroke) => stroke.map((value, i) => (value + (i % 2 === 0 ? x : y)) * scale));
