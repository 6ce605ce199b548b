// A build that keeps its work must give what a new build of the same text gives. RUNS sets the number of random sequences.
import { readdirSync, readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { createEngine, PatchError } from '../../src';
import { createCaches } from '../../src/build/caches';
import { Build } from '../../src/build/compile';
import { Evaluator } from '../../src/compiler/evaluate';
import { longPatch } from '../bench/long-patches';
import { wavOf } from '../play';
import { numbers, shapes } from '../wasm/programs';

const RUNS = Number(process.env.RUNS ?? 15);
const FILES = new Map(readdirSync('examples').map((name) => [name, readFileSync(`examples/${name}`)]));
const EXAMPLES = [...FILES].filter(([name]) => name.endsWith('.xy')).map(([, bytes]) => bytes.toString());

afterEach(() => vi.restoreAllMocks());

/** All that can be seen of a build. Where a number lies in memory cannot. */
async function resultOf(build: Build, text: string, files: ReadonlyMap<string, Uint8Array> = FILES) {
  try {
    const program = await build.compile(text, files);
    const { wasm: _, layout, ...rest } = program;
    const engine = createEngine({ sampleRate: 8000, fit: false });
    engine.load(program);
    const states = [layout.beat, ...layout.states].map((state) => ({ ...state, cell: 0, frequencyCell: 0 }));
    return { ...rest, states, samples: engine.render(640) };
  } catch (error) {
    if (!(error instanceof PatchError)) throw error;
    return { errors: error.diagnostics };
  }
}

async function expectAsNew(kept: Build, text: string, files?: ReadonlyMap<string, Uint8Array>) {
  const [actual, expected] = [await resultOf(kept, text, files), await resultOf(new Build(), text, files)];
  // Vitest's own comparison is slow on samples, so it is only asked to show a difference.
  if (!isDeepStrictEqual(actual, expected)) expect(actual, text).toStrictEqual(expected);
  return actual;
}

const NUMBERS = ['0', '1', '2', '0.5', '3', '0.25', '0.37', '0.0001', '55', '110', '217.3', '5000', '1e9'];
const LINES = [
  '// ° and a comment',
  '',
  'extra = slider(0.3)',
  'a = (0.1, 0.2)',
  'near = b * 0.5',
  'huge = 1 / 0',
  'hiss = noise()',
  'freq = 70',
  'bpm = 200',
  'circle() * 0.3',
  'screen(glow: 0.3)',
];

function replaceOne(text: string, pattern: RegExp, place: number, by: string): string {
  const found = [...text.matchAll(pattern)];
  const match = found[place % found.length];
  return match ? text.slice(0, match.index) + by + text.slice(match.index + match[0].length) : text;
}

function withLines(text: string, change: (lines: string[]) => void): string {
  const lines = text.split('\n');
  change(lines);
  return lines.join('\n');
}

type Edit = (text: string, place: number, choice: number) => string;
const setNumber: Edit = (text, place, choice) =>
  replaceOne(
    text,
    /(?<![\w.])\d+(\.\d+)?/g,
    place,
    choice % 2 ? NUMBERS[choice % NUMBERS.length] : String((choice % 997) / 331),
  );
const EDITS: Edit[] = [
  ...Array(5).fill(setNumber),
  (text, place, choice) => replaceOne(text, / [-+*&] /g, place, ` ${'+-*&'[choice % 4]} `),
  (text, place, choice) =>
    withLines(text, (lines) => lines.splice(place % lines.length, 0, LINES[choice % LINES.length])),
  (text, place) => withLines(text, (lines) => lines.splice(place % lines.length, 1)),
  (text, place, choice) =>
    withLines(text, (lines) =>
      lines.splice(choice % lines.length, 0, ...lines.splice(place % lines.length, 1)),
    ),
  (text, place, choice) => replaceOne(text, /[^]/g, place, ' \n(x"'[choice % 5]),
];

/** Definitions of every kind that the cache tells apart, each used by another. */
const generated = fc
  .tuple(shapes, shapes, numbers)
  .map(([one, two, number]) =>
    [
      'size = slider(0.4, 0, 2)',
      `wobble = ${number}`,
      'rates = [110, 165.5, 221]',
      'tune = "c3 e3 g3"',
      'voice(f) = circle(f) * size * lfo(3, 0.2, 0.9)',
      `one = ${one}`,
      `two = ${two}`,
      'late = delay(circle() * 0.7, 0.011) + a',
      'smeared = feedback(p => p * 0.91 + noise() * 0.07)',
      'chord = sum(rates, voice) + sine(seq(tune)) * 0.13',
      'bank = sine(201) * 0.11 + sine(302) * 0.12 + sine(403) * 0.14 + sine(504) * 0.15',
      'copies = repeat(3, i => circle() * (i + noise() * 0.06))',
      'limited = min(sine(33) * 0.6, 0.8) * (sine(7) < 2)',
      'left = one * wobble & late & copies',
      'right = (two + chord + smeared + (bank, limited)) * 0.21 |> spin(0.3)',
      'left',
      'right + a',
    ].join('\n'),
  );

test.each([
  ['the examples', fc.constantFrom(...EXAMPLES)],
  ['generated patches', fc.oneof({ arbitrary: generated, weight: 4 }, fc.constant(longPatch(30)))],
])('random edits to %s give the samples, spans and messages of a new build', async (_, patches) => {
  const index = fc.noBias(fc.nat(100_000));
  const steps = fc.array(fc.tuple(index, index, index), { minLength: 10, maxLength: 10 });
  let compiled = 0;
  const property = fc.asyncProperty(patches, steps, async (first, edits) => {
    const build = new Build(createCaches());
    await resultOf(build, first);
    let text = first;
    for (const [kind, place, choice] of edits) {
      const edited = EDITS[kind % EDITS.length](text, place, choice);
      // A mistake is undone by the next edit.
      if ('errors' in (await expectAsNew(build, edited))) continue;
      text = edited;
      compiled++;
    }
  });
  await fc.assert(property, { seed: Number(process.env.SEED ?? 2027), numRuns: RUNS, endOnFailure: true });
  expect(compiled).toBeGreaterThan(5 * RUNS);
});

/** The definitions of a generated patch, shared out among a kit, the kit that it uses, and a patch inside the patch. */
function inFiles(text: string): string[] {
  const lines = text.split('\n');
  return [
    [
      'use("kit.xy")',
      'bpm = 100',
      'size = slider(0.7)',
      ...lines.slice(-4),
      'patch("part.xy") * size',
      'pulse',
    ],
    [
      'use("base.xy")',
      'use("more.xy")',
      'pulse = delay(circle(freq * 2), 6 / bpm)',
      ...lines.slice(5, -4),
      'one',
    ],
    lines.slice(0, 5),
    ['use("base.xy")', 'freq = 82.5', 'voice(freq) + (wobble, sine(seq(tune)) * 60 / bpm) |> spin(0.2)'],
    ['spare = 3'],
  ].map((file, i) => [...(i === 0 ? ['use("base.xy")'] : []), ...file].join('\n'));
}

test('random edits to a patch and to its files give the samples, spans and messages of a new build', async () => {
  const paths = ['kit.xy', 'base.xy', 'part.xy', 'more.xy'];
  const filesOf = (texts: string[]) => new Map(paths.map((path, i) => [path, Buffer.from(texts[i + 1])]));
  const index = fc.noBias(fc.nat(100_000));
  const steps = fc.array(fc.tuple(index, index, index, index), { minLength: 10, maxLength: 10 });
  let compiled = 0;
  const property = fc.asyncProperty(generated.map(inFiles), steps, async (first, edits) => {
    const build = new Build(createCaches());
    await resultOf(build, first[0], filesOf(first));
    let texts = first;
    for (const [file, kind, place, choice] of edits) {
      const at = file % texts.length;
      const edited = texts.with(at, EDITS[kind % EDITS.length](texts[at], place, choice));
      if ('errors' in (await expectAsNew(build, edited[0], filesOf(edited)))) continue;
      texts = edited;
      compiled++;
    }
  });
  await fc.assert(property, { seed: Number(process.env.SEED ?? 2027), numRuns: RUNS, endOnFailure: true });
  expect(compiled).toBeGreaterThan(5 * RUNS);
});

test('a name that passes between a built-in, a kit and the patch is never taken from the last build', async () => {
  const build = new Build(createCaches());
  const versions = [
    ['p = e * 0.1', '', Math.E / 10],
    ['p = e * 0.1', 'e = 2', 0.2],
    ['e = 2\np = e * 0.1', 'e = 3', 0.2],
    ['p = e * 0.1', 'k = 4\ne = k', 0.4],
    ['k = 5\np = e * 0.1', 'k = 4\ne = k', 0.4],
    ['bpm = 100\np = e * 0.1', 'f(k) = k * bpm\ne = f(0.01)', 0.1],
    ['bpm = 300\np = e * 0.1', 'f(k) = k * bpm\ne = f(0.01)', 0.3],
    ['p = e * 0.1', 'f(k) = k * bpm\ne = f(0.01)', 0.12],
  ] as const;
  for (const [text, kit, level] of versions) {
    const { samples } = await expectAsNew(
      build,
      `use("kit.xy")\n${text}\np`,
      new Map([['kit.xy', Buffer.from(kit)]]),
    );
    expect(samples!.x[5]).toBeCloseTo(level, 6);
  }
});

test.each([
  [
    'a slider that another is put before',
    'p = slider(0.3)\nq = p * sine()\nq',
    'o = slider(0.8)\np = slider(0.3)\nq = p * sine()\nq',
  ],
  ['a built-in that becomes a definition', 'p = a * 0.5\np', 'a = (0.1, 0.9)\np = a * 0.5\np'],
  ['a warning that another had hidden', 'p = 1 / 0\nq = 2 / 0\nsine()', 'p = 1\nq = 2 / 0\nsine()'],
  [
    'a delay that moves in the text',
    'p = delay(sine(), t)\nq = p & p\nq',
    '\n\np = delay(sine(), t)\nq = p & p\nq',
  ],
  ['a function whose body changes', 'f(k) = sine(k)\np = f(100)\np', 'f(k) = saw(k)\np = f(100)\np'],
  [
    'a name that a function uses',
    'n = 3\nf(k) = sine(k * n)\np = f(100)\np',
    'n = 4\nf(k) = sine(k * n)\np = f(100)\np',
  ],
  ['one of two equal numbers', '(sine(70) * 0.3, sine(90) * 0.3)', '(sine(70) * 0.3, sine(90) * 0.4)'],
  ['a number that the code also has', 'cos(sine(70)) + 0.25', 'cos(sine(70)) + 0.35'],
  [
    'a level in a sum of steady waves',
    ...[0.3, 0.4].map((level) => `(sine(70) * ${level} + sine(90) + sine(110) + sine(130)) * lfo(2)`),
  ],
  [
    'two definitions that change places',
    ...['p = lfo(u)\nq = lfo(u * 5)', 'q = lfo(u * 5)\np = lfo(u)'].map(
      (lines) => `${lines}\nr = at(p + q, 50)\nr`,
    ),
  ],
  ['the time of a delay', 'delay(sine(70), 0.01)', 'delay(sine(70), 0.02)'],
  ['a test that the numbers decide', 'sine(70) < 3', 'sine(70) < 0.3'],
  ['a frequency that comes to run backward', ...[300, 30].map((mean) => `ramp(${mean} + 200 * sine(40))`)],
  ['one of a pair of loops', ...[3, 4].map((time) => `(smooth(saw(70), ${time}ms), smooth(saw(90), 0.002))`)],
  [
    'a step that is skipped',
    ...[31, 77].map((rate) => `lowpass(sine(70), 300) * (fract(beat * ${rate} / 9) < 0.4)`),
  ],
  ['a level that needs more bits', 'sin(sine(70) * 0.3)', 'sin(sine(70) * 30000)'],
  ['a fixed brightness', 'circle() |> brightness(0.3)', 'circle() |> brightness(0.4)'],
])('an edit and its undoing give what a new build does: %s', async (_, before, after) => {
  const build = new Build(createCaches());
  for (const text of [before, after, before])
    expect(await expectAsNew(build, text)).not.toHaveProperty('errors');
});

test('a file that changes under the same text reaches the definitions that use it', async () => {
  const build = new Build(createCaches());
  for (const level of [0.25, 0.5]) {
    const files = new Map([['a.wav', wavOf(8000, 10, () => level)]]);
    const { samples } = await expectAsNew(build, 'p = audio("a.wav")\nq = p * 2 - p\nq', files);
    expect(samples!.x[5]).toBe(level);
  }
});

test('a new number evaluates only the definitions that follow from it, and keeps the module', async () => {
  const build = new Build(createCaches());
  const patch = (hertz: number) =>
    `f(k) = circle(k) * size\nsize = slider(0.3)\nlow = f(110)\npitch = ${hertz}\nhigh = f(pitch)\nboth = low + high\nboth`;
  const first = await build.compile(patch(331), FILES);
  const define = vi.spyOn(Evaluator.prototype, 'define');
  const second = await build.compile(patch(1234.5), FILES);
  // A slider and a function are evaluated each time, for their places in the text.
  expect(define.mock.calls.map(([{ name }]) => name)).toEqual(['size', 'f', 'pitch', 'high', 'both']);
  expect(second.wasm).toBe(first.wasm);
  expect(second.layout.image).not.toEqual(first.layout.image);
});

test('definitions that are kept still count towards the limit on steps', async () => {
  const build = new Build(createCaches());
  const lines = Array.from({ length: 9 }, (_, i) => `p${i} = sum(1..20000, k => k)`);
  const results = [];
  for (const count of [2, 4, 9])
    results.push(await expectAsNew(build, [...lines.slice(0, count), 'sine()'].join('\n')));
  expect(results[0]).not.toHaveProperty('errors');
  expect(results[2].errors![0].message).toMatch(/400,000 steps/);
});

test('two builds that run at once do not disturb each other', async () => {
  const builds = [new Build(createCaches()), new Build(createCaches())];
  const texts = [longPatch(30), 'logo = svg("compass.svg")\nlogo * 0.9'];
  const modules = [];
  for (const level of ['0.9', '0.83', '0.77']) {
    const edited = texts.map((text) => text.replace(/0\.9$/, level));
    await Promise.all(builds.map((build, i) => expectAsNew(build, edited[i])));
    modules.push((await builds[0].compile(edited[0], FILES)).wasm);
  }
  expect(new Set(modules).size).toBe(1);
});

test('lines are muted and soloed as in a new build', async () => {
  const kept = new Build();
  const switches = ['', '|> mute', '|> solo', '|> solo(on: t > 0.02)', '|> mute(on: slider(1))'];
  for (const first of switches) {
    for (const second of switches)
      await expectAsNew(kept, `tone = noise() ${first}\ntone\nstar() * noise()\nhear(saw(70)) ${second}`);
  }
});
