import { describe, expect, test } from 'vitest';
import { compile, createEngine } from '../../../src';
import { compilePatch } from '../../../src/wasm/compile';
import { Engine } from '../../../src/engine/engine';
import { readLane } from '../../../src/engine/lanes';
import { gap, play, start } from '../../play';

/** Samples in a bar at 1,200 beats a minute. */
const BAR = 9600;

const risings = (gate: Float32Array) => [...gate.keys()].filter((i) => gate[i] > 0 && !(gate[i - 1] > 0));

/** Each onset in some bars, as its time in bars and its value. */
async function events(pattern: string, bars: number, more = '') {
  const { x, y } = await play(`bpm = 1200\np = "${pattern}"\n(gate(p${more}), seq(p${more}))`, bars * BAR);
  return risings(x).map((i) => [i / BAR, y[i]]);
}

// The expected results are from "Mini-notation" at strudel.cc/learn/mini-notation. Each is written as a grid of equal steps.
test.each([
  ['1 2 3 4', 1, '1234'],
  ['1 [2 3] 4 [5 [6 7]]', 1, '1...2.3.4...5.67'],
  ['2 ~ 3 -', 1, '2.3.'],
  ['[2 3]*2', 1, '2323'],
  ['[2 3]*1.5', 2, '232323'],
  ['[1 2 3 4]/2', 2, '1234'],
  ['2/2', 4, '2.2.'],
  ['<2 3 4>', 6, '234234'],
  ['<2 3 4>*2', 3, '234234'],
  ['1 <2 3>', 2, '1213'],
  ['<2 <3 4>>', 4, '2324'],
  ['<2@2 3>', 3, '2.3'],
  ['<2!2 3>', 3, '223'],
  ['2@3 3', 1, '2..3'],
  ['2 _ _ 3', 1, '2..3'],
  ['2@1.5 3', 1, '2..3.'],
  ['[2 3]@2 4', 1, '234'],
  ['2!3 3', 1, '2223'],
  ['2 ! ! 3', 1, '2223'],
  ['2*<1 2> 3', 2, '2.3.223.'],
  ['<2/2 3>', 4, '23.3'],
  ['2(3,8)', 1, '2..2..2.'],
  ['2(5,8)', 1, '2.22.22.'],
  ['2(2,5)', 1, '2.2..'],
  ['2(7,16)', 1, '2..2.2.2..2.2.2.'],
  ['2(3,8,1)', 1, '.2..2..2'],
  ['2(3,8,-1)', 1, '..2..2.2'],
  ['2(<3 5>,8)', 2, '2..2..2.2.22.22.'],
  ['[2 3](3,8)', 1, '2..2..3.'],
  ['2(0,4) 3(4,4)', 1, '....3333'],
  ['2?0 3?1', 1, '2.'],
])('"%s" over %i bars is %s', async (pattern, bars, grid) => {
  const wanted = [...grid].flatMap((value, i) =>
    value === '.' ? [] : [[(i * bars) / grid.length, Number(value)]],
  );
  expect(await events(pattern, bars)).toEqual(wanted);
});

describe('chance', () => {
  test.each([
    ['2*8?', 0.5],
    ['[2 3 4 5]*2?0.25', 0.75],
    ['2?!8', 0.5],
    ['2(8,8)?0.9', 0.1],
  ])('"%s" keeps %f of its steps, each independently', async (pattern, kept) => {
    const found = new Set((await events(pattern, 100)).map(([time]) => 8 * time));
    const within = (count: number, chance: number) =>
      Math.abs(count - 800 * chance) / Math.sqrt(800 * chance * (1 - chance));
    expect(within(found.size, kept)).toBeLessThan(3.3);
    for (const lag of [1, 8])
      expect(within([...found].filter((step) => found.has(step + lag)).length, kept ** 2)).toBeLessThan(5);
  });

  test('"|" chooses one for each cycle, evenly, and by the seed', async () => {
    const [first, again, other] = await Promise.all(
      ['', '', ', seed: 1'].map((seed) => events('[2 3 | 4 5 | 6 7]*4', 75, seed)),
    );
    const values = first.map(([, value]) => value);
    expect(values.every((value, i) => i % 2 === 0 || value === values[i - 1] + 1)).toBe(true);
    for (const choice of [2, 4, 6])
      expect(Math.abs(values.filter((value) => value === choice).length - 100)).toBeLessThan(27);
    expect(again).toEqual(first);
    expect(other).not.toEqual(first);
  });
});

test('a rest holds the last value, or at the start the first', async () => {
  expect([
    ...(await play('bpm = 1200\nseq("~ 2 ~ 3")', 2 * BAR)).x.filter((_, i) => i % 2400 === 1200),
  ]).toEqual([2, 2, 2, 3, 3, 2, 2, 3]);
});

test('layers give seq a list, and give gate a single gate', async () => {
  const { x, y } = await play(
    'bpm = 1200\nv = seq("[1,2,3] 4, 5 6 7")\n(sum(0..3, k => v[k] * 10 ^ k), gate("x x, x x x", 0.1))',
    BAR,
  );
  expect([x[0], x[4000], x[5000], x[9000]]).toEqual([5321, 6321, 6444, 7444]);
  expect(risings(y)).toEqual([0, 3200, 4800, 6400]);
});

test.each([
  ['seq("a4")', 440],
  ['seq("A")', 220],
  ['seq("Eb2")', 77.782],
  ['seq("f♯4")', 369.994],
  ['seq("cs4")', 277.183],
  ['seq("-2.5")', -2.5],
  ['seq("2", scale: "A3 minor")', 261.626],
  ['seq("-1", scale: "c4:major")', 246.942],
  ['seq("6", scale: "C3 major pentatonic")', 293.665],
  ['chord("Am")[1]', 261.626],
  ['chord("G7", octave: 2)[3]', 174.614],
  ['chord("A", just: 1)[1]', 275],
  ['chord("A G7")[3]', 440],
  ['chord("C/G")[0]', 97.999],
  ['chord("C/G")[2]', 164.814],
  ['length(chord("G/B"))', 3],
  ['chord("C/Bb")[0] + length(chord("C/Bb"))', 116.541 + 4],
  ['chord("C/G", just: 1)[0]', 0.75 * 130.813],
  ['chord("Am/E/2" |> add(12))[1]', 440],
  ['seq("a3:2" |> add(12))', 440],
  ['seq("1" |> add(1), scale: "A3 minor")', 261.626],
  ['seq(stack(["~ 2", "3"]))[1]', 3],
  ['seq("<4 [1,2,3]>" |> rev)[2]', 4],
  ['gate("x" |> velocity(0.4))', 0.4],
  ['gate("0 1" |> late(1))', 0],
  ['gate("0 .. 3")', 1],
  ['gate("x" |> struct("f t"))', 0],
  ['seq("4", [10, 20, 30])', 20],
  ['gate("0 1")', 0],
  ['gate("0 2")', 1],
  ['seq("~") + gate("~")', 0],
])('%s begins at %f', async (text, value) => {
  expect((await play(text, 1)).x[0]).toBeCloseTo(value, 2);
});

test('a pattern chooses shapes, and the jump between them is dark', async () => {
  const { x, brightness } = await play('bpm = 1200\nseq("0 1", [dot(0.5), dot(-0.5)])', BAR);
  expect([x[4799], x[4800], brightness[4799], brightness[4800], brightness[4801]]).toEqual([
    0.5, -0.5, 1, 0, 1,
  ]);
});

test.each([
  [120, 48_000],
  [137, 44_100],
  [90, 192_000],
])(
  'at %i beats a minute and %i Hz, steps change on the exact sample after an hour',
  async (bpm, sampleRate) => {
    const engine = await start(`bpm = ${bpm}\np = "2 [3 4 5] <6 7>*5 8@2 [9 1](3,7)"\n(gate(p), seq(p))`, {
      sampleRate,
    });
    // Onsets in 630ths of a bar.
    const onsets = [0, 105, 140, 175, 210, 231, 252, 273, 294, 315, 525, 555, 585];
    const [first, count] = [3600 * sampleRate, 8 * sampleRate];
    // The first case plays the whole hour, and the others seek to it.
    const minute = engine.render(60 * sampleRate);
    if (sampleRate === 48_000) for (let done = 1; done < 60; done++) engine.render(60 * sampleRate, minute);
    else engine.seek(3600);
    const { x, y } = engine.render(count);

    const [over, under] = [BigInt(240 * sampleRate), BigInt(630 * bpm)];
    const wanted = Array.from({ length: 8 }, (_, i) => 15 * bpm + i)
      .flatMap((bar) =>
        onsets.map((onset) => Number((BigInt(630 * bar + onset) * over + under - 1n) / under) - first),
      )
      .filter((sample) => sample < count);
    expect(risings(x)).toEqual(wanted);
    expect([...y.keys()].filter((i) => i > 0 && y[i] !== y[i - 1] && !wanted.includes(i))).toEqual([]);
  },
);

test.each(['bpm = 150', 'bpm = 150 + 0 * t + lfo(1) / 1e6'])(
  'a change to %s does not jump the beat',
  async (faster) => {
    const patch = '(beat / 1000, gate("x*4"))';
    const engine = createEngine({ sampleRate: 48_000, fit: false });
    engine.load(await compile(`bpm = 120\n${patch}`));
    engine.render(128 * 4000);
    engine.load(await compile(`${faster}\n${patch}`));
    const { x, y } = engine.render(48_000);
    const reached = (128 * 4000) / 24_000;
    expect(gap(x.subarray(1000), (i) => (reached + (i + 1000) / 19_200) / 1000)).toBeLessThan(1e-8);
    expect(risings(y).filter((i) => i > 0)).toEqual([12_800, 32_000].map((i) => expect.closeTo(i, -0.5)));
  },
);

test.each([
  ['seq("c [e g")', '[', 'needs a "]"'],
  ['seq("c <e] g")', ']', 'closed by ">"'],
  ['seq("c e> g")', '>', 'closes nothing'],
  ['seq("c h4 g")', 'h4', 'neither a number nor a note'],
  ['p = "c kick"\ncircle(seq(p))', 'kick', 'neither a number nor a note'],
  ['seq("c e*")', '*', 'needs a number'],
  ['seq("*2 c")', '*', 'needs a step before'],
  ['seq("c*e")', 'e', 'A speed must be a number'],
  ['seq("c@0")', '0', 'above 0'],
  ['seq("c?2")', '2', 'from 0 to 1'],
  ['seq("c!99999")', '99999', 'from 1 to 1024'],
  ['gate("x(3)")', ')', '(hits, steps)'],
  ['gate("x(3,8.5)")', '8.5', 'must be whole'],
  ['gate("{a b")', '{', 'needs a "}"'],
  ['gate("{a b}%")', '%', 'needs a number'],
  ['gate("[a b]%4")', '%', 'follows a "}"'],
  ['gate("bd:")', ':', 'needs a word'],
  ['gate("a . . b")', '.', ''],
  ['seq("0 ..")', '.', 'needs a number'],
  ['seq("0 .. c")', 'c', 'must be a number'],
  ['seq("0..3")', '0..3', '0 .. 3'],
  ['seq("c/g")', 'c/g', 'neither a number nor a note'],
  ['chord("C/H")', 'H', 'A speed must be a number'],
  ['seq("c kick" |> rev)', 'kick', 'neither a number nor a note'],
  ['seq("c" |> add("1 e"))', 'e', 'must be a number'],
  ['seq("c" |> every(0, rev))', '0', 'must be whole'],
  ['seq("c" |> every(2, p => 3))', 'p => 3', 'must be a pattern'],
  ['seq("c" |> rev, seed: t)', 't', 'fixed number'],
  ['circle("c" |> rev)', '"c" |> rev', 'Give it to play, seq or gate'],
  ['seq(if t > 1 then "c" else 2)', '"c"', 'must be a number or a shape'],
  ['text(if t > 1 then "a" else "b")', 'if t > 1 then "a" else "b"', 'Only the text of a pattern'],
  ['gate("a $ b")', '$', 'means nothing'],
  ['gate("a, ")', ',', 'A step is missing'],
  ['gate("")', '""', 'needs a step'],
  ['chord("C Hm")', 'Hm', 'is no chord'],
  ['seq("0.5", scale: "C major")', '0.5', 'whole number'],
  ['seq("0", scale: "C mjor")', '"C mjor"', 'no scale "mjor"'],
  [`gate("${'['.repeat(3000)}")`, '[', 'nest 16 deep'],
])('the error in %s points at %s', async (text, place, message) => {
  const [found] = await compile(text).then(
    () => [],
    (error) => error.diagnostics,
  );
  expect([text.slice(found.start, found.end), found.message]).toEqual([
    place,
    expect.stringContaining(message),
  ]);
});

test('any text either compiles as a pattern or gets an error message, and nested repeats stay cheap', async () => {
  let seed = 7;
  const pieces = [
    'c',
    'e3',
    '2',
    '0.5',
    '~',
    ' ',
    ' ',
    ' ',
    ...'[]<>{}(),|*/@_!?%:.^-',
    '[c e]',
    '(3,8)',
    '<1 2>',
    ' .. ',
    '{1 2}',
  ];
  for (let run = 0; run < Number(process.env.FUZZ ?? 600); run++) {
    const pattern = Array.from(
      { length: 1 + (run % 7) },
      () => pieces[(seed = (seed * 48_271) % 0x7fffffff) % pieces.length],
    ).join('');
    await compile(`gate("${pattern}") + play("${pattern}", (f, g) => f * g, voices: 2)`).catch((error) =>
      expect(error.name, pattern).toBe('PatchError'),
    );
  }
  await compile('gate("[[[[x!999]!999]!999]!999]")');
});

test('the engine tells which word of each pattern is sounding, and leaves out a pattern that is not played', () => {
  const text = 'unused = seq("a b")\ntune = "c ~ e g"\ncircle(seq(tune)) * gate(tune) * gate("~ x")';
  const [engine, program] = [new Engine({ sampleRate: 48_000 }), compilePatch(text)];
  engine.load(program);
  const heard = [12_000, 24_000, 24_000].map((count) => {
    engine.render(count);
    return program.patterns
      .flatMap(({ lane, words }) => words[readLane(engine.lanes, lane)] ?? [])
      .map(({ start, end }) => text.slice(start, end));
  });
  expect(heard).toEqual([['c'], [], ['e', 'x']]);
});

test('any number of patterns are lit, beside the settings of the screen', () => {
  const gates = Array.from({ length: 100 }, (_, i) => `gate("${i % 2 ? 'x ~' : '~ x'}")`);
  const program = compilePatch(`screen(glow: 2)\n[${gates.join(', ')}] |> sum`);
  const engine = new Engine({ sampleRate: 48_000 });
  engine.load(program);
  engine.render(1000);
  const lit = program.patterns.map(({ lane, words }) => readLane(engine.lanes, lane) in words);
  expect(lit).toEqual(gates.map((_, i) => i % 2 === 1));
  expect(readLane(engine.lanes, 'glow')).toBe(2);
});
