import { type Font, shifted } from './font';
import { GLYPHS, MARKS, STAND_INS } from './glyphs';
import { Pen } from './pen';
import type { Stroke } from './wire';

/** In the units of the glyphs. */
const [CAPITAL, SMALL, GAP, DOT] = [14, 10, 3, 0.45];
const DEGREE = Math.PI / 180;

/** Pairs of which one letter tucks under the other. */
const KERNED = /^(?:A[TVWYvwy]|[FPTVWY][AJ.,]|L[TVWY]|[TVWY][acdegmnopqrsuy])$/;
const KERN = 1.8;

function strokesOf(notation: string): Stroke[] {
  const pen = new Pen();
  for (const stroke of notation.split('|').filter(Boolean)) {
    stroke.split(' ').forEach((part, i) => {
      const numbers = part.startsWith('@') ? `${part.slice(1)},${DOT},${DOT},0,360` : part;
      const [x = 0, y = 0, rx = 0, ry = 0, from = 0, to = 0] = numbers.split(',').map(Number);
      pen[i === 0 ? 'moveTo' : 'lineTo'](x + rx * Math.cos(from * DEGREE), y + ry * Math.sin(from * DEGREE));
      pen.arc(rx, ry, from * DEGREE, (to - from) * DEGREE);
    });
  }
  return pen.strokes;
}

const sitsAbove = (mark: Stroke[]): boolean => mark[0]![1]! >= 0;
const DOTLESS: Readonly<Record<string, string>> = { i: 'ı', j: 'ȷ' };

/** A letter with its accents, if the font has all of them. */
function glyphOf(
  letter: string,
  accents: readonly string[],
): { strokes: Stroke[]; width: number } | undefined {
  if (!accents.every((accent) => accent in MARKS)) return undefined;
  const marks = accents.map((accent) => strokesOf(MARKS[accent]!));
  const base = (marks.some(sitsAbove) ? DOTLESS[letter] : STAND_INS[letter]) ?? letter;
  const [, size, notation] = /^([\d.]+):(.*)/.exec(GLYPHS[base] ?? '') ?? [];
  if (notation === undefined) return undefined;
  const [strokes, width] = [strokesOf(notation), Number(size)];
  for (const mark of marks) {
    const top = Math.max(SMALL, ...strokes.flatMap((stroke) => stroke.filter((_, i) => i % 2 === 1)));
    strokes.push(...shifted(mark, width / 2, sitsAbove(mark) ? top : 0));
  }
  return { strokes, width };
}

export const STROKE_FONT: Font = {
  set(text) {
    const [strokes, missing] = [[] as Stroke[], [] as string[]];
    let [x, last] = [0, ''];
    const seen = text.replace(/\p{Default_Ignorable_Code_Point}/gu, '');
    // Compatibility forms take apart what the font has the parts of: "ﬁ", "…", a no-break space.
    for (const [cluster] of seen.normalize('NFKD').matchAll(/[^]\p{M}{0,4}/gu)) {
      const [letter = '', ...accents] = cluster;
      const glyph = glyphOf(letter, accents);
      if (!glyph) missing.push(cluster.normalize());
      if (KERNED.test(last + cluster)) x -= KERN;
      strokes.push(...shifted(glyph?.strokes ?? [], x, 0, 1 / CAPITAL));
      [x, last] = [x + (glyph?.width ?? SMALL) + GAP, letter];
    }
    return { strokes, width: Math.max(x - GAP, 0) / CAPITAL, missing };
  },
};
