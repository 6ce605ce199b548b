// A line of text to glyphs in their places, and those to strokes.
import type { Font as Shaper, GlyphRun } from 'fontkit';
import { getScript } from 'unicode-properties';
import { type Cost, type Font, type TextLine, shifted, Unsettable } from '../../library/drawing/font';
import { FormatError } from '../text';
import type { Face } from './face';
import { isBlank, type Placed, rimOfLine, topOf } from './outlines';

/** The height of a capital as a share of the em, for a font that does not tell. */
const USUAL_CAPITAL = 0.7;
/** It asks for a character as an emoji. */
const AS_EMOJI = 0xfe0f;

const INVISIBLE = /\p{Default_Ignorable_Code_Point}/u;

const has = ({ font }: Face, text: string): boolean =>
  Array.from(text).every((each) => INVISIBLE.test(each) || font.hasGlyphForCodePoint(each.codePointAt(0)!));

function capitalOf(face: Face): number {
  const { font } = face;
  const drawn = has(face, 'H') ? topOf(face, font.glyphForCodePoint(0x48)) : 0;
  return [drawn, font.capHeight].find((height) => height > 0) ?? USUAL_CAPITAL * font.unitsPerEm;
}

/**
 * Stretches of a run that one face can set, the first that can, from left to right.
 * A letter that none has is a stretch with no face.
 */
function stretchesOf(
  { clusters, rightToLeft }: TextRun,
  faces: readonly Face[],
): { face: Face | undefined; text: string }[] {
  const stretches: ReturnType<typeof stretchesOf> = [];
  for (const cluster of clusters) {
    // An accented letter may be in a font whole, or only in parts.
    const form = (rightToLeft ? [mirrored(cluster), cluster] : [cluster])
      .flatMap((each) => (['NFC', 'NFD', 'NFKD'] as const).map((name) => each.normalize(name)))
      .find((each) => faces.some((face) => has(face, each)));
    const face = form === undefined ? undefined : faces.find((each) => has(each, form));
    const last = stretches.at(-1);
    if (face && last?.face === face) last.text += form!;
    else stretches.push({ face, text: form ?? cluster.replace(/\p{Variation_Selector}/gu, '').normalize() });
  }
  return rightToLeft ? stretches.reverse() : stretches;
}

function shaped(font: Shaper, text: string, { letter, rightToLeft }: TextRun): GlyphRun {
  // fontkit has OpenType's tag for each script, and tells it only in this way.
  const script =
    letter === undefined ? undefined : font.layout(String.fromCodePoint(letter.codePointAt(0)!)).script;
  const layOut = (what: unknown): GlyphRun =>
    font.layout(what as string, [], script, undefined, rightToLeft ? 'rtl' : 'ltr');
  const usual = layOut(text);
  if (!text.includes(String.fromCodePoint(AS_EMOJI)) || !font.hasGlyphForCodePoint(AS_EMOJI)) return usual;
  // fontkit drops the selector, which some fonts' ligatures include. It keeps it if given glyphs in place of text.
  const whole = layOut(Array.from(text, (each) => font.glyphForCodePoint(each.codePointAt(0)!)));
  return whole.advanceWidth < usual.advanceWidth || whole.glyphs.length < usual.glyphs.length ? whole : usual;
}

/** The faces are of one design and size. */
export function fontOf(faces: readonly Face[]): Font {
  const capital = capitalOf(faces[0]!);
  function set(line: string, cost: Cost): TextLine {
    const [placed, missing, pictured] = [[] as Placed[], [] as string[], [] as string[]];
    let x = 0;
    // Several faces have a script each, and so part the scripts themselves.
    for (const run of runsOf(line, faces.length === 1)) {
      for (const { face, text } of stretchesOf(run, faces)) {
        if (!face) {
          if (text.trim()) missing.push(text);
          x += capital / 2;
          continue;
        }
        const { glyphs, positions } = shaped(face.font, text, run);
        positions.forEach(({ xOffset, yOffset, xAdvance }, i) => {
          const glyph = glyphs[i]!;
          // fontkit hides a joiner as a space, which in a font with no space is the box for a missing glyph.
          if (glyph.id !== 0) placed.push({ face, glyph, x: x + xOffset, y: yOffset });
          x += xAdvance;
          const letters = String.fromCodePoint(...glyph.codePoints);
          if (face.kind && xAdvance > 0 && letters.trim() && isBlank(face, glyph)) pictured.push(letters);
        });
      }
    }
    const strokes = shifted(rimOfLine(placed, cost), 0, 0, 1 / capital);
    if (!strokes.every((stroke) => stroke.every(Number.isFinite)))
      throw new RangeError('An outline is not finite.');
    // The gaps were found from left to right, and are named as they are read.
    const inOrder = (letters: string[]): string[] =>
      letters.sort((p, q) => line.indexOf(p) - line.indexOf(q));
    return { strokes, width: x / capital, missing: inOrder(missing), pictured: inOrder(pictured) };
  }
  return {
    kind: faces[0]!.kind,
    // A font's tables are decoded only as they are needed, so damage may show this late.
    set(text, cost = { points: 0, pairs: 0 }) {
      try {
        return set(text, cost);
      } catch (error) {
        const damage = 'This font is damaged, and these letters cannot be read from it.';
        throw new Unsettable(error instanceof FormatError ? error.message : damage);
      }
    },
  };
}

// Cuts a line into runs of one direction and one script, from left to right, by Unicode's bidirectional algorithm (UAX #9).
import createBidi, { type BidiCharTypeName } from 'bidi-js';

const bidi = createBidi();

export interface TextRun {
  /** Letters, each with its accents, in the order in which they are read. */
  readonly clusters: readonly string[];
  readonly rightToLeft: boolean;
  /** A letter of the run's script. Digits and punctuation take the script of the letters beside them. */
  readonly letter: string | undefined;
}

/** bidi-js takes each half of a surrogate pair for a Latin letter, so an emoji is given to it as two of these. */
const STAND_INS: Partial<Record<BidiCharTypeName, string>> = {
  R: '\u05D0',
  AL: '\u0627',
  EN: '0',
  AN: '\u0660',
  ET: '%',
  NSM: '\u0300',
  BN: '\u200B',
  ON: '!',
};

/** Those with no shape, but for joiners, variation selectors and the tags of flags, which choose glyphs. */
const DROPPED =
  /(?![\p{Join_Control}\p{Variation_Selector}\u{E0020}-\u{E007F}])\p{Default_Ignorable_Code_Point}/gu;

function scriptOf(cluster: string): string | undefined {
  const script = getScript(cluster.codePointAt(0)!);
  return ['Common', 'Inherited', 'Unknown'].includes(script) ? undefined : script;
}

/** The bracket or sign that faces the other way, if there is one. */
export const mirrored = (cluster: string): string =>
  cluster.replace(/^./u, (sign) => bidi.getMirroredCharacter(sign) ?? sign);

/** The direction is that of the line's first letter, as with `dir="auto"` in HTML. Unless `byScript`, a run may mix scripts. */
export function runsOf(line: string, byScript = true): TextRun[] {
  const narrow = line.replace(/[\u{10000}-\u{10FFFF}]/gu, (wide) =>
    (STAND_INS[bidi.getBidiCharTypeName(wide)] ?? 'a').repeat(2),
  );
  const embedding = bidi.getEmbeddingLevels(narrow, 'auto');
  const places = new Map(bidi.getReorderedIndices(narrow, embedding).map((index, place) => [index, place]));

  const runs: { clusters: string[]; level: number; place: number; letter: string | undefined }[] = [];
  for (const { 0: whole, index } of line.matchAll(/[^]\p{M}*/gu)) {
    const cluster = whole.replace(DROPPED, '');
    if (cluster === '') continue;
    const [level, script, last] = [
      embedding.levels[index]!,
      byScript ? scriptOf(cluster) : undefined,
      runs.at(-1),
    ];
    if (last?.level !== level || (script && last.letter && script !== scriptOf(last.letter)))
      runs.push({ clusters: [], level, place: places.get(index)!, letter: undefined });
    const run = runs.at(-1)!;
    run.clusters.push(cluster);
    if (script) run.letter ??= cluster;
  }
  let before = runs.find(({ letter }) => letter)?.letter;
  for (const run of runs) before = run.letter ??= before;
  return runs
    .sort((p, q) => p.place - q.place)
    .map(({ clusters, level, letter }) => ({ clusters, letter, rightToLeft: level % 2 === 1 }));
}
