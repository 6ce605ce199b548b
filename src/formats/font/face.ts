// One font of a file: its outlines through fontkit, and its colour glyphs, which fontkit does not draw.
import { create, type Font } from 'fontkit';
import { PICTURE_ADVICE } from '../../library/drawing/font';
import { tagAt } from '../bytes';
import { FormatError } from '../text';
import type { LayersOf } from './layers';

export interface Face {
  readonly font: Font;
  readonly layersOf?: LayersOf | undefined;
  /** What kind of font it is, if it may have pictures for letters. */
  readonly kind?: string | undefined;
}

/** fontkit has no public way to a table that it does not decode. */
interface Tables {
  readonly directory: { tables: Partial<Record<string, { length: number; transformed?: boolean }>> };
  _getTableStream(tag: string): { buffer: Uint8Array; pos: number };
}

const PICTURE_TABLES = Object.entries({
  CBDT: 'a colour font made of pictures (CBDT)',
  sbix: 'a colour font made of pictures (sbix)',
  'SVG ': 'a colour font with pictures in its SVG glyphs',
  EBDT: 'a bitmap font',
  bdat: 'a bitmap font',
});

const CONVERT = 'Use its TTF or OTF file.';

/** Of a collection, the first. */
export async function faceIn(bytes: Uint8Array): Promise<Face> {
  if (tagAt(bytes, 0, 8) === 'wOF2ttcf')
    throw new FormatError(`This is a collection of fonts in WOFF2, which cannot be read. ${CONVERT}`);
  const found = create(bytes);
  const font = ('fonts' in found ? found.fonts[0]! : found) as Font & Tables;
  const { tables } = font.directory;
  const has = (tag: string): boolean => (tables[tag]?.length ?? 0) > 0;
  const bytesOf = (tag: string): Uint8Array => {
    const { buffer, pos } = font._getTableStream(tag);
    return buffer.subarray(pos, pos + tables[tag]!.length);
  };
  // fontkit would take them for ordinary widths.
  if (tables.hmtx?.transformed)
    throw new FormatError(`This WOFF2 font has its widths packed in a way that cannot be read. ${CONVERT}`);

  const kind = PICTURE_TABLES.find(([tag]) => has(tag))?.[1];
  if (kind && !['glyf', 'CFF ', 'CFF2'].some((tag) => has(tag) || (has('SVG ') && tag in tables)))
    throw new FormatError(`This is ${kind}, with no outlines to draw. ${PICTURE_ADVICE}`);

  // Reading a table unpacks a WOFF2 file, which must be done while its directory is whole.
  const { unitsPerEm } = font;
  const [colr, cpal] = has('COLR') && has('CPAL') ? ['COLR', 'CPAL'].map(bytesOf) : [];
  // With either of these, fontkit gives no glyph its outline.
  delete tables.COLR;
  delete tables.sbix;
  if (colr && cpal) return { font, kind, layersOf: (await import('./colr')).colrLayers(colr, cpal, font) };
  if (!has('SVG ')) return { font, kind };
  return { font, kind, layersOf: (await import('./svg-glyphs')).svgLayers(bytesOf('SVG '), unitsPerEm) };
}
