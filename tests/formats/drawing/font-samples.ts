// Fonts for tests: real ones, and ones that are made by adding tables to a small real one.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { create, type Font } from 'fontkit';

/** From Debian's fonts-dejavu-core. It has Latin, Greek, Cyrillic, Hebrew and Arabic. */
export const DEJAVU = '/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf';
export const TWEMOJI = 'node_modules/twemoji-colr-font/twemoji.woff2';

export const PLAIN = readFileSync('node_modules/katex/dist/fonts/KaTeX_SansSerif-Regular.ttf');
const plain = create(PLAIN) as Font;
const idOf = (letter: string) => plain.glyphForCodePoint(letter.codePointAt(0)).id;

const numbers =
  (size: number) =>
  (...values: number[]) =>
    Buffer.concat(
      values.map((value) =>
        Buffer.from(
          BigInt.asUintN(8 * size, BigInt(Math.round(value)))
            .toString(16)
            .padStart(2 * size, '0'),
          'hex',
        ),
      ),
    );
const [bytes, shorts, offsets, longs] = [1, 2, 3, 4].map(numbers);
const joined = (...parts: Uint8Array[]) => Buffer.concat(parts);
/** Where each of some parts begins, if they follow one another from `first`. */
const startsOf = (parts: Uint8Array[], first: number) =>
  parts.map((_, i) => first + joined(...parts.slice(0, i)).length);

type Tables = Record<string, Uint8Array | undefined>;

function tablesOf(font: Buffer): Tables {
  const entries = Array.from({ length: font.readUInt16BE(4) }, (_, i) => font.subarray(12 + 16 * i));
  return Object.fromEntries(
    entries.map((entry) => [
      entry.toString('latin1', 0, 4),
      font.subarray(entry.readUInt32BE(8)).subarray(0, entry.readUInt32BE(12)),
    ]),
  );
}

/** `base` is where it will begin in its file. */
function sfntOf(tables: Tables, base = 0) {
  const tags = Object.keys(tables)
    .filter((tag) => tables[tag])
    .sort();
  const padded = tags.map((tag) => Buffer.concat([tables[tag]], 4 * Math.ceil(tables[tag].length / 4)));
  const starts = startsOf(padded, base + 12 + 16 * tags.length);
  const entries = tags.map((tag, i) => joined(Buffer.from(tag), longs(0, starts[i], tables[tag].length)));
  return joined(longs(0x10000), shorts(tags.length, 0, 0, 0), ...entries, ...padded);
}

export const plainWith = (changes: Tables) => sfntOf({ ...tablesOf(PLAIN), ...changes });

export function collectionOf(first: Buffer, second: Buffer) {
  const front = sfntOf(tablesOf(first), 20);
  return joined(
    Buffer.from('ttcf'),
    longs(0x10000, 2, 20, 20 + front.length),
    front,
    sfntOf(tablesOf(second), 20 + front.length),
  );
}

/** Its letters have no outlines, as in most colour fonts. Those that are `kept` do. */
export function emptied(kept = ''): Tables {
  const { head, loca, glyf } = tablesOf(PLAIN) as Record<string, Buffer>;
  const startOf = (id: number) =>
    head.readUInt16BE(50) ? loca.readUInt32BE(4 * id) : 2 * loca.readUInt16BE(2 * id);
  const ids = Array.from(kept, idOf);
  const glyphs = Array.from({ length: plain.numGlyphs + 1 }, (_, id) =>
    id === 0 || ids.includes(id) ? glyf.subarray(startOf(id), startOf(id + 1)) : Buffer.alloc(0),
  );
  return {
    head: Buffer.from(head).fill(1, 51, 52),
    glyf: joined(...glyphs),
    loca: longs(...startsOf(glyphs, 0)),
  };
}

/** Red, green, blue, and a black that is half clear. */
const CPAL = joined(
  shorts(0, 4, 1, 4),
  longs(14),
  shorts(0),
  longs(0x0000ffff, 0x00c000ff, 0xff0000ff, 0x00000080),
);
const byGlyph = <Value>(glyphs: Record<string, Value>) =>
  Object.entries(glyphs)
    .map(([letter, value]) => [idOf(letter), value] as const)
    .sort(([p], [q]) => p - q);

/** Each letter is layers of other letters, which take the palette's colours in turn. */
export function colrV0(glyphs: Record<string, string>) {
  const sorted = byGlyph(glyphs);
  const layers = sorted.map(([, letters]) =>
    joined(...Array.from(letters, (letter, i) => shorts(idOf(letter), i))),
  );
  const bases = sorted.map(([id, { length }], i) => shorts(id, startsOf(layers, 0)[i] / 4, length));
  const head = joined(
    shorts(0, bases.length),
    longs(14, 14 + 6 * bases.length),
    shorts(joined(...layers).length / 4),
  );
  return plainWith({ CPAL, COLR: joined(head, ...bases, ...layers) });
}

export const fraction = (value: number) => value * 2 ** 14;
/** What a variable paint ends with, if it does not vary. */
const FIXED = longs(-1);

/** The paints of COLR version 1, each followed by its children. */
export const PAINT = {
  solid: (colour: number, alpha = 1) => joined(bytes(2), shorts(colour, fraction(alpha))),
  gradient: (from: number, to: number) =>
    joined(
      bytes(4),
      offsets(16),
      shorts(0, 0, 0, 700, 700, 0),
      bytes(0),
      shorts(2, 0, from, fraction(1), fraction(1), to, fraction(1)),
    ),
  glyph: (letter: string, paint: Buffer) => joined(bytes(10), offsets(6), shorts(idOf(letter)), paint),
  colourGlyph: (letter: string) => joined(bytes(11), shorts(idOf(letter))),
  layers: (first: number, count: number) => joined(bytes(1, count), longs(first)),
  transform: (matrix: number[], paint: Buffer) =>
    joined(bytes(12), offsets(31, 7), longs(...matrix.map((value) => value * 2 ** 16)), paint),
  /** Formats 14 to 31, of which the odd ones are variable. */
  moved(format: number, values: number[], paint: Buffer) {
    const rest = joined(shorts(...values), ...(format % 2 ? [FIXED] : []));
    return joined(bytes(format), offsets(4 + rest.length), rest, paint);
  },
  composite: (mode: number, source: Buffer, backdrop: Buffer) =>
    joined(bytes(32), offsets(8), bytes(mode), offsets(8 + source.length), source, backdrop),
};

export function colrV1(glyphs: Record<string, Buffer>, layers: Buffer[] = []) {
  const sorted = byGlyph(glyphs);
  const paints = sorted.map(([, paint]) => paint);
  const starts = startsOf(paints, 4 + 6 * paints.length);
  const bases = joined(
    longs(paints.length),
    ...sorted.map(([id], i) => joined(shorts(id), longs(starts[i]))),
    ...paints,
  );
  const list = joined(longs(layers.length, ...startsOf(layers, 4 + 4 * layers.length)), ...layers);
  const head = joined(
    shorts(1, 0),
    longs(0, 0),
    shorts(0),
    longs(34, layers.length && 34 + bases.length, 0, 0, 0),
  );
  return plainWith({ CPAL, COLR: joined(head, bases, list) });
}

/** An SVG table with a document for each letter. `ID` in one stands for its glyph's. */
export function svgTable(glyphs: Record<string, string>, { gzip = false } = {}): Tables {
  const sorted = byGlyph(glyphs);
  const documents = sorted.map(
    ([id, text]) => (gzip ? gzipSync : Buffer.from)(text.replace('ID', `glyph${id}`)) as Buffer,
  );
  const starts = startsOf(documents, 2 + 12 * documents.length);
  const records = sorted.map(([id], i) => joined(shorts(id, id), longs(starts[i], documents[i].length)));
  return { 'SVG ': joined(shorts(0), longs(10, 0), shorts(records.length), ...records, ...documents) };
}

/** The heads of the tables of pictures. What follows them is never read. */
export const SBIX = { sbix: joined(shorts(1, 1), longs(0)) };
export const CBDT = { CBDT: shorts(3, 0), CBLC: joined(shorts(3, 0), longs(0)) };
