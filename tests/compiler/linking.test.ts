// A patch in several files must give what the same patch gives when it is written out in one.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile, createEngine, type Diagnostic, PatchError } from '../../src';
import { Build, compileDocument } from '../../src/build/compile';
import { GALLERY_FILES } from '../library/example-files';
import { gap, play, steepest, TAU, wavOf } from '../play';

type Texts = Record<string, string | Uint8Array>;

const bytesOf = (texts: Texts) =>
  new Map(
    Object.entries(texts).map(([name, each]) => [name, typeof each === 'string' ? Buffer.from(each) : each]),
  );
const programOf = (text: string, texts: Texts) => compileDocument(text, bytesOf(texts));

async function expectSame(text: string, texts: Texts, inOne: string) {
  const files = bytesOf(texts);
  const [actual, expected] = [await play(text, 2400, { files }), await play(inOne, 2400, { files })];
  for (const channel of ['x', 'y', 'brightness'])
    expect(
      gap(actual[channel], (i) => expected[channel][i]),
      channel,
    ).toBeLessThan(1e-6);
}

async function errorsOf(text: string, texts: Texts): Promise<readonly Diagnostic[]> {
  const outcome: unknown = await programOf(text, texts).catch((error: unknown) => error);
  expect(outcome).toBeInstanceOf(PatchError);
  return (outcome as PatchError).diagnostics;
}
const said = async (text: string, texts: Texts) => new PatchError(await errorsOf(text, texts)).message;

const level = (value: number) => wavOf(48_000, 4800, () => value);

describe('use', () => {
  test.each<[string, string, Texts, string]>([
    [
      'gives definitions, from any line',
      'ring(0.5)\nuse("k.xy")',
      { 'k.xy': 'ring(r) = circle() * r' },
      'circle() * 0.5',
    ],
    [
      "lets the patch's own win, but not inside the kit",
      'use("k.xy")\nr = 0.2\n(r, twice)',
      { 'k.xy': 'r = 0.3\ntwice = 2 * r' },
      '(0.2, 0.6)',
    ],
    ['wins over a built-in', 'use("k.xy")\ncircle()', { 'k.xy': 'circle() = square()' }, 'square()'],
    [
      'lets a definition build on the one that it hides',
      'use("k.xy")\nr = r / 2\nr',
      { 'k.xy': 'r = 0.8' },
      '0.4',
    ],
    ['does not hide a parameter', 'use("k.xy")\nf(r) = r\nf(0.1)', { 'k.xy': 'r = 0.8' }, '0.1'],
    [
      'ignores the demo, and any mistake in its names',
      'use("k.xy")\nring |> rotate(beat)',
      {
        'k.xy':
          'freq = 300\nbpm = 33\nx = nope\ny = 1\nring = circle()\nscreen(z: 0)\nbeam(nope)\nhear(ring)\nsolo(ring)\nsvg("gone.svg")',
      },
      'circle() |> rotate(beat)',
    ],
    [
      "gives a kit the patch's freq and bpm",
      'use("k.xy")\nv\nfreq = base\nbpm = 90',
      { 'k.xy': 'freq = 1\nbpm = 1\nv = circle(2 * freq) * 60 / bpm\nbase = 70' },
      'circle(140) * 60 / 90',
    ],
    [
      'keeps x and y for the kit alone',
      'use("k.xy")\nx = sum2\ny = 0.1',
      { 'k.xy': 'x = 0.2\ny = 0.3\nsum2 = x + y' },
      '(0.5, 0.1)',
    ],
    [
      'allows a name in two kits until it is used',
      'use("a.xy")\nuse("b.xy")\nq = 0.3\n(p, q)',
      { 'a.xy': 'n = 0.1\np = n\nq = 1', 'b.xy': 'n = 2\nq = 2' },
      '(0.1, 0.3)',
    ],
    [
      'takes one kit once, however it is reached',
      'use("a.xy")\nuse("./a.xy")\nuse("d/b.xy")\nn - m',
      { 'a.xy': 'n = noise()', 'd/b.xy': 'use("../a.xy")\nm = n' },
      '0',
    ],
    [
      'takes a folder for the patch in it',
      'use("My kit")\nv',
      { 'My kit/patch.xy': 'v = audio("s.wav")', 'My kit/s.wav': level(0.25) },
      '0.25',
    ],
    [
      'finds a file from the text that has its name',
      'use("d/k.xy")\n(load("s.wav"), audio(own))',
      { 'd/k.xy': 'load(name) = audio(name)\nown = "s.wav"', 's.wav': level(0.25), 'd/s.wav': level(0.5) },
      '(0.25, 0.5)',
    ],
    ['is no reserved word', 'use(k) = sine(k)\npatch = 0.5\nuse(110) * patch', {}, 'sine(110) * 0.5'],
    ['may be defined and called with text', 'use(s) = text(s)\nuse("k.xy")', {}, 'text("k.xy")'],
  ])('%s', (_, text, texts, inOne) => expectSame(text, texts, inOne));

  test('reads a kit in UTF-16 with a BOM and CRLF, and counts its lines and columns', async () => {
    const saved = (text: string) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    await expectSame('use("k.xy")\né', { 'k.xy': saved('// °\né = 0.5\n') }, '0.5');
    expect(await said('use("k.xy")', { 'k.xy': saved('p = 1\nq = nope(1)') })).toMatch(/^k\.xy:2:5: /);
  });

  test('the package takes kits as files, and sets their sliders by name', async () => {
    const engine = createEngine({ sampleRate: 48_000, fit: false });
    const files = {
      'k.xy': Buffer.from(
        'size = slider(0.1, 0, 1)\nown = slider(0.2, 0, 1)\nboth = size + own\nspare = slider(0)',
      ),
    };
    engine.load(await compile('use("k.xy")\nsize = slider(0.3, 0, 1)\n(size, both)', { files }));
    for (const [name, value] of Object.entries({ size: 0.9, 'k.xy:size': 0.25, own: 0.5 }))
      engine.set(name, value);
    const { x, y } = engine.render(24_000);
    expect([x.at(-1), y.at(-1)]).toEqual([expect.closeTo(0.9), expect.closeTo(0.75)]);
    expect(() => engine.set('spare', 1)).toThrow('no slider');
  });

  test('an edit to a kit keeps its state, and makes no click', async () => {
    const kit = (size: number) => ({
      'k.xy': `count = feedback(p => p + 1 / 48000)\nv = (sine(100) * ${size}, count)`,
    });
    const engine = createEngine({ sampleRate: 48_000, fit: false });
    engine.load(await programOf('use("k.xy")\nv', kit(0.2)));
    const before = engine.render(12_120);
    engine.load(await programOf('use("k.xy")\nv', kit(0.9)));
    const { x, y } = engine.render(4800);
    expect(steepest([before.x.at(-1)!, ...x])).toBeLessThan((1.1 * 0.9 * TAU * 100) / 48_000);
    expect(gap(x.subarray(2400), (i) => 0.9 * Math.sin((TAU * 100 * (14_520 + i)) / 48_000))).toBeLessThan(
      1e-4,
    );
    expect(y.at(-1)).toBeCloseTo(16_920 / 48_000, 4);
  });

  test('patterns at the same place in two files each keep their own words', async () => {
    const { patterns } = await programOf('p = seq("c e")\nuse("k.xy")\n(sine(p), sine(q))', {
      'k.xy': 'q = seq("d f")',
    });
    expect(patterns.map(({ words }) => words[0])).toEqual(
      expect.arrayContaining([
        { start: 9, end: 10 },
        { start: 9, end: 10, file: 'k.xy' },
      ]),
    );
  });
});

describe('patch', () => {
  test.each<[string, string, Texts, string]>([
    [
      "keeps its freq, at the caller's tempo",
      'freq = 200\nbpm = 90\npatch("a.xy")',
      { 'a.xy': 'freq = 110\nbpm = 10\ncircle() * bpm / freq |> rotate(beat)' },
      'bpm = 90\ncircle(110) * 90 / 110 |> rotate(beat)',
    ],
    [
      'is at 55 Hz if it sets no freq',
      'freq = 200\npatch("a.xy")',
      { 'a.xy': 'circle()\nsquare()' },
      'circle()\nsquare()',
    ],
    [
      'fills a slot if neither sets one',
      'patch("a.xy") & patch("b.xy")',
      { 'a.xy': 'circle()', 'b.xy': 'square()' },
      'circle() & square()',
    ],
    ['draws x and y', 'patch("a.xy") / 2', { 'a.xy': 'x = sine(3)\ny = 0.5' }, '(sine(3), 0.5) / 2'],
    [
      'gives a kit that both use the freq of each',
      'use("k.xy")\nfreq = 100\n(f, patch("a.xy"))',
      { 'k.xy': 'f = freq / 1000', 'a.xy': 'use("k.xy")\nf\nfreq = 300' },
      '(0.1, 0.3)',
    ],
    ['shares no names', 'r = 0.1\npatch("a.xy") + r', { 'a.xy': 'r = 0.5\nr' }, '0.6'],
    [
      'nests, from its own folder, by a name in a list',
      'sum(["d/a.xy"], patch)',
      { 'd/a.xy': 'patch("b.xy")', 'd/b.xy': 'audio("s.wav")', 'd/s.wav': level(0.25) },
      '0.25',
    ],
  ])('%s', (_, text, texts, inOne) => expectSame(text, texts, inOne));

  test('leaves the screen to the caller, and says if the file draws nothing', async () => {
    const { lanes, warnings } = await programOf('patch("a.xy") + patch("k.xy")', {
      'a.xy': 'look = screen(glow: 1)\nlook\nscreen(backdrop: "gone.vox")\ncircle()',
      'k.xy': 'p = 1',
    });
    expect(lanes).toEqual([]);
    expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining('k.xy draws nothing')]);
  });

  test.each(['acid.xy', 'cascade.xy', 'globe.xy', 'jelly.xy', 'music-box.xy', 'pond.xy'])(
    '%s draws inside another patch what it draws alone',
    async (name) => {
      const text = readFileSync(`examples/${name}`, 'utf8').replace(/^(bpm = |beam\().*/gm, '');
      await expectSame('patch("a.xy")', { ...GALLERY_FILES, 'a.xy': text }, text);
    },
  );
});

describe('a mistake', () => {
  test.each<[string, Texts, string | RegExp]>([
    [
      'use("k.xy")',
      { 'k.xy': 'p = 1\nq = cirlce()' },
      'k.xy:2:5: There is no "cirlce". Did you mean "circle"?',
    ],
    ['use("k.xy")\np', { 'k.xy': '\np = (1 +' }, /^k\.xy:2:\d+: [^\n]*$/],
    ['use("k.xy")\nf("a")', { 'k.xy': '\n\nf(p) = p * 2' }, /^k\.xy:3:8: /],
    ['circle()\npatch("d/a.xy")', { 'd/a.xy': '\nsvg("gone.svg")' }, /^d\/a\.xy:2:5: d\/gone\.svg: /],
    ['patch("a.xy")', { 'a.xy': 'x = 1\nsqare()' }, /^a\.xy:2:1: There is no "sqare". Did you mean "square"/],
    ['use("k.xy")\nwobbel', { 'k.xy': 'wobble = 1' }, '2:1: There is no "wobbel". Did you mean "wobble"?'],
    [
      'use("a.xy")\nuse("b.xy")\n1 + n',
      { 'a.xy': 'n = 1', 'b.xy': 'n = 2' },
      /^3:5: "n" is defined in both a.xy and b.xy/,
    ],
    [
      'use("a.xy")\nn',
      { 'a.xy': 'use("b.xy")', 'b.xy': 'n = 2' },
      '2:1: "n" is defined in b.xy, which this file does not use.',
    ],
    ['use("k.xy")\nr = 1\np', { 'k.xy': 'p = r' }, /^k\.xy:1:5: There is no "r"/],
    ['use("k.xy")\nring', {}, /^1:5: k\.xy: The patch has no file of this name[^\n]*$/],
    ['use("kit")', { 'kit.xy': '' }, /no saved patch "kit".*with \.xy/],
    ['use("k.xy")', { 'k.xy': '\0\0\0\0' }, /^1:5: k\.xy: This is not text/],
    [
      'use("a.xy")',
      { 'a.xy': 'use("b.xy")', 'b.xy': '\nuse("a.xy")' },
      /^b\.xy:2:5: These files use each other: a\.xy → b\.xy → a\.xy/,
    ],
    [
      'patch("a.xy")',
      { 'a.xy': 'patch("b.xy")', 'b.xy': 'patch("a.xy")' },
      /^b\.xy:1:1: .*a\.xy → b\.xy → a\.xy/,
    ],
    [
      'patch("a.xy")',
      { 'a.xy': 'use("k.xy")\np', 'k.xy': 'p = patch("a.xy")' },
      /^k\.xy:1:5: .*a\.xy → k\.xy → a\.xy/,
    ],
    ['use("a.xy")', { 'a.xy': 'use("a.xy")' }, 'a.xy:1:5: a.xy uses itself.'],
    [
      'use("d/k.xy")',
      { 'd/k.xy': 'use("../../k.xy")', '../k.xy': '' },
      /^d\/k\.xy:1:5: .*only the files in its own folder/,
    ],
    ['k = use("k.xy")\nk', { 'k.xy': '' }, /^1:5: use stands on a line of its own/],
    [
      'use("k.xy")\np',
      { 'k.xy': '\np = sum(1..20000, i => sum(1..20000, k => k))' },
      /^k\.xy:2:1: .*400,000 steps/,
    ],
  ])('in %j with %j is placed and explained', async (text, texts, message) => {
    expect(await said(text, texts)).toMatch(message);
  });

  test('has its fix in the file that needs it', async () => {
    const [[slip], [missing]] = [
      await errorsOf('use("k.xy")', { 'k.xy': 'q = cirlce()' }),
      await errorsOf('use("d/k.xy")', {}),
    ];
    expect(slip.fix).toMatchObject({ file: 'k.xy', start: 4, end: 10, text: 'circle' });
    expect(missing.fix).toMatchObject({ file: 'd/k.xy', title: 'Create d/k.xy' });
  });

  test.each([
    ['a chain of kits', (n: string) => `use("${n}0.xy")`],
    ['a fan of kits', (n: string) => `use("${n}0.xy")\nuse("${n}1.xy")`],
    ['a chain of patches', (n: string) => `patch("${n}0.xy")`],
    ['a fan of patches', (n: string) => `patch("${n}0.xy") + patch("${n}1.xy")`],
  ])('%s without end is stopped after 100 files', async (_, lineFor) => {
    const asked = new Set<string>();
    const source = (name: string) =>
      Promise.resolve(Buffer.from(lineFor(asked.add(name) && name.slice(0, -3))));
    await expect(new Build().compile(lineFor('k'), source)).rejects.toThrow('more than 100 .xy files');
    expect(asked.size).toBe(100);
  });

  test('patches that each draw the next twice are built once each', async () => {
    const chain = Array.from({ length: 40 }, (_, i) => [
      `${i}.xy`,
      `(patch("${i + 1}.xy") + patch("${i + 1}.xy")) / 2`,
    ]);
    await expectSame('patch("0.xy")', { ...Object.fromEntries(chain), '40.xy': '0.5' }, '0.5');
  });
});

test('any files that name one another give a program, or mistakes that lie within their texts', async () => {
  const paths = ['a.xy', 'b.xy', 'd/c.xy'];
  const file = fc.constantFrom(...paths, 'c.xy', '../a.xy', 'gone.xy', 'd', '');
  const name = fc.constantFrom('p', 'q', 'x', 'freq', 'bpm', 'use', 'patch', 'circle', 'a');
  const value = fc.oneof(
    name,
    file.map((each) => `patch("${each}")`),
    fc.constantFrom('110', 'p(q)', 'k => q', '"a.xy"', 'cirlce()', 'slider(2)', '(1 +'),
  );
  const line = fc.oneof(
    file.map((each) => `use("${each}")`),
    value,
    fc.tuple(name, value).map((parts) => parts.join(' = ')),
  );
  const text = fc.array(line, { maxLength: 4 }).map((lines) => lines.join('\n'));
  let compiled = 0;
  const property = fc.asyncProperty(text, fc.tuple(text, text, text), async (own, others) => {
    const texts = Object.fromEntries(paths.map((path, i) => [path, others[i]]));
    const whole = `use("a.xy")\n${own}`;
    const problems = await programOf(whole, texts).then(
      ({ warnings }) => (compiled++, warnings),
      (error: unknown) => (error instanceof PatchError ? error.diagnostics : Promise.reject(error)),
    );
    for (const { file, end } of problems)
      expect(end).toBeLessThanOrEqual((file ? texts[file] : whole).length);
  });
  await fc.assert(property, { seed: 21, numRuns: Number(process.env.FUZZ ?? 400) });
  expect(compiled).toBeGreaterThan(5);
});

describe('gates at the same place in two files', () => {
  test('are each warned of', async () => {
    const texts = { 'a.xy': 'a = gate("x o x")', 'b.xy': 'b = gate("x o x")' };
    const { warnings } = await programOf('use("a.xy")\nuse("b.xy")\n(a, b)', texts);
    expect(warnings.map(({ file }) => file).sort()).toEqual(['a.xy', 'b.xy']);
  });

  test('are not taken for the tune', async () => {
    const texts = { 'a.xy': 'aa = seq("0 1")', 'b.xy': 'b = gate("0 1")' };
    const { warnings } = await programOf('use("a.xy")\nuse("b.xy")\n(aa, b)', texts);
    expect(warnings.map(({ fix }) => [fix?.file, fix?.text])).toEqual([['b.xy', 'x x']]);
  });
});
