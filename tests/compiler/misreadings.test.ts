import { describe, expect, test } from 'vitest';
import { compile } from '../../src';
import { applyEdits } from '../../src/document/edit';
import { play } from '../play';

const TUNE = 'scale: "C minor"';

/** A patch with the first warning's place marked «so», part of its message, and the patch after that fix. */
const WARNINGS = [
  ['«X» = sine(220); Y = sine(330)', 'only "x" does', 'x = sine(220); Y = sine(330)'],
  ['x = sine(220); «Y» = sine(330)', 'only "y" does', 'x = sine(220); y = sine(330)'],
  ['«X» = sine(220)\ny = X * 2', 'only "x" does', 'X = sine(220)\nx = X\ny = X * 2'],
  ['«X»(t) = sin(t)', 'only "x" does', 'x = sin(t)'],
  ['«х» = sine(220)', 'only "x" does', 'x = sine(220)'],
  ['«BPM» = 90\ncircle()', '"BPM" does not set the tempo', 'bpm = 90\ncircle()'],
  [
    '«BPM» = 90 // slow\nenv(gate("x"), 30 / BPM)',
    'tempo',
    'BPM = 90 // slow\nbpm = BPM\nenv(gate("x"), 30 / BPM)',
  ],
  ['«tempo» = 90\ncircle()', 'only "bpm" does', 'bpm = 90\ncircle()'],
  ['«tempo» = 90\nbpm = 100\ncircle()', 'only "bpm" does'],
  ['«Freq» = 220\ncircle()', 'only "freq" does', 'freq = 220\ncircle()'],
  ['«FREQ» = 220\ncircle()', 'only "freq" does', 'freq = 220\ncircle()'],
  [
    '«ring» = circle() * r\nr = 0.5 // half',
    'Nothing is drawn',
    'ring = circle() * r\nr = 0.5 // half\nring',
  ],
  ['screen(glow: 1); «all» = [a, b]', 'Nothing is drawn', 'screen(glow: 1); all = [a, b]\ndraw(all)'],
  ['«f»(n) = polygon(n)', 'Nothing is drawn', 'f(n) = polygon(n)\nf(3)'],
  ['«bpm» = 90', 'Nothing is drawn', 'bpm = 90\ncircle()'],
  ['«x» = t; y = u; circle()', 'only when no line is', 'x = t; y = u; circle()\n(x, y)'],
  ['if u > 0.2« & »u < 0.5 then 1 else 0', 'written "and"', 'if u > 0.2 and u < 0.5 then 1 else 0'],

  ['gate("«x..x..x.»")', 'is one step', 'gate("x ~ ~ x ~ ~ x ~")'],
  ['gate("«X-X-»")', 'is one step', 'gate("x ~ x ~")'],
  ['gate("«10010010»")', 'is one step', 'gate("x ~ ~ x ~ ~ x ~")'],
  ['gate("<«x... xoxo»>")', 'is one step', 'gate("<[x ~ ~ ~] [x ~ x ~]>")'],
  ['gate("x «o x o»")', '"o" opens the gate', 'gate("x ~ x ~")'],
  ['gate("1 «0 0.5 0»")', '"0" opens the gate', 'gate("1 ~ 0.5 ~")'],
  [
    `seq("0 1 0 1", ${TUNE}) * gate(«"0 1  0 1"»)`,
    'takes "0" for a rest',
    `seq("0 1 0 1", ${TUNE}) * gate("x x  x x")`,
  ],
  [
    `p = "0 1"\ngate(«p») * seq(p, ${TUNE})`,
    'takes "0" for a rest',
    `p = "0.0 1"\ngate(p) * seq(p, ${TUNE})`,
  ],
  ['p = "f f"\nseq(p) * gate(«p»)', 'takes "f" for a rest', 'p = "f3 f"\nseq(p) * gate(p)'],
  ['seq("0 1?") * gate(«"0 1?"»)', 'in both'],

  ['lsystem("F", "F = F+F«—»F+F")', 'is read as "--"', 'lsystem("F", "F = F+F--F+F")'],
  ['lsystem("F", "F = F«±»F")', 'U+00B1', 'lsystem("F", "F = FF")'],
  ['lsystem("F«Х»", "X = +FX")', 'only looks like "X"', 'lsystem("FX", "X = +FX")'],
  ['lsystem("FX", «"X = +YF\\nY = Х-"»)', 'only looks like "X"', 'lsystem("FX", "X = +YF\\nY = X-")'],
  ['lsystem("FX", "X = X+YF« Y =» FX-Y")', 'parted by commas', 'lsystem("FX", "X = X+YF, Y = FX-Y")'],
  ['lsystem("F", «"F = F+F, F = F-F"»)', 'two rules for "F"'],
  ['lsystem("F", "F = F+F", 2, «60»)', '60 radians', 'lsystem("F", "F = F+F", 2, 60deg)'],
];

test.each(WARNINGS.map(([marked, message, mended]) => ({ marked, message, mended })))(
  '$marked',
  async ({ marked, message, mended }) => {
    const [before, place, after] = marked.split(/[«»]/);
    const text = before + place + after;
    const { warnings } = await compile(text);
    const [{ start, end, fix }] = warnings;
    expect(warnings[0].message).toContain(message);
    expect([start, end]).toEqual([before.length, before.length + place.length]);
    expect(fix && applyEdits(text, [fix])).toBe(mended);
    if (mended) expect((await compile(mended)).warnings).toHaveLength(warnings.length - 1);
  },
);

test.each([
  '',
  '// Nothing yet.',
  'X = sine(220); Y = sine(330); (X, Y)',
  'X = sine(220); x = X; y = X',
  'Freq = 220; circle(Freq)',
  'BPM = 90; lfo(BPM / 60)',
  'spare = 1; circle()',
  'gate("1 0 1 1") * seq("c e")',
  `gate("0 2 4") * seq("0 2 4", ${TUNE})`,
  'gate("1000 1100") * seq("1000 1100")',
  'gate("110 220")',
  'lsystem("Я", "Я -> F[+Я]fЯ|X; 0 → 1, F => FF")',
])('nothing is said of %j', async (text) => expect((await compile(text)).warnings).toEqual([]));

/** In one bar. */
async function hits(pattern: string): Promise<number> {
  const { x } = await play(`gate("${pattern}")`, 16_000, { sampleRate: 8000 });
  return x.filter((level, i) => level === 1 && x[i - 1] !== 1).length;
}

test.each([
  ['X 0 X 0', 2],
  ['T F T F', 2],
  ['х 0 х 0', 2],
  ['× ~ × ~', 2],
  ['x − x –', 2],
  ['0 1 0 1', 2],
  ['F F F', 3],
  ['F 0 1', 3],
  ['x..x..x.', 1],
])('gate("%s") has %i hits', async (pattern, count) => expect(await hits(pattern)).toBe(count));

describe('a look-alike plays as what it looks like', () => {
  test.each([
    ['lsystem("F", "F = F+F–F‐F+F")', 'lsystem("F", "F = F+F-F-F+F")'],
    ['lsystem("F–F", "F –> F+F—F+F")', 'lsystem("F-F", "F = F+F--F+F")'],
    ['lsystem("Ｆ", "Ｆ＝F［＋F］\u200BF，G ⟶ F")', 'lsystem("F", "F = F[+F]F")'],
    ['seq("с – е×2 ＜–2 g♯＞")', 'seq("c ~ e*2 <-2 g#>")'],
    ['seq("0 2", scale: "E♭\u00A0minor")', 'seq("0 2", scale: "Eb minor")'],
    ['chord("С–7 B♭")[1]', 'chord("Cm7 Bb")[1]'],
  ])('%s', async (pasted, typed) => {
    const [one, other] = await Promise.all(
      [pasted, typed].map((text) => play(text, 16_000, { sampleRate: 8000 })),
    );
    expect(one.x).toEqual(other.x);
  });
});
