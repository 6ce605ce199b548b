// Cuts a line into runs of one direction and one script, from left to right, by Unicode's bidirectional algorithm (UAX #9).
import createBidi, { type BidiCharTypeName } from 'bidi-js';
import { getScript } from 'unicode-properties';

const bidi = createBidi();

export interface Run {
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
const UNSEEN =
  /(?![\p{Join_Control}\p{Variation_Selector}\u{E0020}-\u{E007F}])\p{Default_Ignorable_Code_Point}/gu;

function scriptOf(cluster: string): string | undefined {
  const script = getScript(cluster.codePointAt(0)!);
  return ['Common', 'Inherited', 'Unknown'].includes(script) ? undefined : script;
}

/** The bracket or sign that faces the other way, if there is one. */
export const mirrored = (cluster: string): string =>
  cluster.replace(/^./u, (sign) => bidi.getMirroredCharacter(sign) ?? sign);

/** The direction is that of the line's first letter, as with `dir="auto"` in HTML. Unless `byScript`, a run may mix scripts. */
export function runsOf(line: string, byScript = true): Run[] {
  const narrow = line.replace(/[\u{10000}-\u{10FFFF}]/gu, (wide) =>
    (STAND_INS[bidi.getBidiCharTypeName(wide)] ?? 'a').repeat(2),
  );
  const embedding = bidi.getEmbeddingLevels(narrow, 'auto');
  const places = new Map(bidi.getReorderedIndices(narrow, embedding).map((index, place) => [index, place]));

  const runs: { clusters: string[]; level: number; place: number; letter: string | undefined }[] = [];
  for (const { 0: whole, index } of line.matchAll(/[^]\p{M}*/gu)) {
    const cluster = whole.replace(UNSEEN, '');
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
