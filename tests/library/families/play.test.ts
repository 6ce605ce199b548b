import { describe, expect, test } from 'vitest';
import { compile, createEngine } from '../../../src';
import { Engine } from '../../../src/engine/engine';
import { readLane } from '../../../src/engine/lanes';
import { compilePatch } from '../../../src/wasm/compile';
import { gap, joined, play, start } from '../../play';

/** Samples in a bar at 1,200 beats a minute. */
const BAR = 9600;

const risings = (gate: Float32Array) => [...gate.keys()].filter((i) => gate[i] > 0 && !(gate[i - 1] > 0));

/** Each note in some bars, as its time in bars and its value. Notes that begin together are added. */
async function notes(pattern: string, bars: number, more = '') {
  const voice = '(f, g) => f * (g > 0) * (delay(g, 1 / samplerate) == 0)';
  const { x } = await play(`bpm = 1200\nplay(${pattern}, ${voice}${more})`, bars * BAR);
  return [...x.keys()].filter((i) => x[i] !== 0).map((i) => [i / BAR, x[i]]);
}

/** The notes of a grid of equal steps, in which a dot is none. */
const grid = (steps: string, bars: number) =>
  [...steps].flatMap((value, i) => (value === '.' ? [] : [[(i * bars) / steps.length, Number(value)]]));

/** The ways in which voices are built: from tables alone, with an amount that is read at each onset, and with a condition. */
const KINDS = ['', '|> add(slider(0, 0, 1)) |> velocity(t >= 0)', '|> mask(t >= 0)'];

/** The sum of the values of all voices, and of those that are held, by the rule that the manual gives. */
function byTheRule(steps: { begin: number; end: number; value: number }[], count: number, time: number) {
  const voices: typeof steps = [];
  for (const step of steps.filter(({ begin }) => begin <= time)) {
    const released = voices
      .filter(({ end }) => end <= step.begin)
      .sort((p, q) => p.end - q.end || p.begin - q.begin);
    const taken = released[0] ?? voices.toSorted((p, q) => p.begin - q.begin)[0];
    voices[voices.length < count ? voices.length : voices.indexOf(taken)] = step;
  }
  const sum = (some: typeof steps) => some.reduce((total, { value }) => total + value, 0);
  return [sum(voices), sum(voices.filter(({ end }) => end > time))];
}

describe('voices', () => {
  test.each([
    [3, [0.5, 3.25, 1, 0.25, 2], 7],
    [4, [1, 1, 1], 12],
    [2, [2.5, 0.5, 3], 6],
    [7, [0.5, 5.25, 1, 0.25, 2], 400],
  ])(
    'of %i, the longest released is taken, and else the oldest (lengths %j)',
    async (count, shares, bars) => {
      // The last has so many notes that its voices swap parts. Its sample rate is low to keep it short.
      const [rate, size] = bars > 100 ? [3000, 577] : [48_000, shares.length];
      const speed = bars > 100 ? 12 : size;
      const values = Array.from({ length: size }, (_, i) => 1 + ((i * i) % 97));
      const tune = `"<${values.join(' ')}>*${speed}" |> legato("<${values.map((_, i) => shares[i % shares.length]).join(' ')}>*${speed}")`;
      const { x, y } = await play(
        `bpm = 1200\nplay(${tune}, (f, g) => (f, f * g), voices: ${count})`,
        (bars * rate) / 5,
        { sampleRate: rate },
      );
      const steps = Array.from({ length: bars * speed }, (_, i) => ({
        begin: i,
        end: i + shares[(i % size) % shares.length],
        value: values[i % size],
      }));
      for (let i = count; i < steps.length; i += bars > 100 ? 61 : 1) {
        const sample = Math.floor((((i + 0.4) / speed) * rate) / 5);
        expect([x[sample], y[sample]], `step ${i}`).toEqual(byTheRule(steps, count, i + 0.4));
      }
    },
  );

  test.each(KINDS)('a gate falls for the last sample before a repeated note %s', async (kind) => {
    for (const legato of [1, 3]) {
      const { x } = await play(
        `bpm = 1200\nplay("c*4" |> legato(${legato}) ${kind}, (f, g) => g, voices: 1)`,
        2 * BAR,
      );
      expect(gap(x, (i) => Number(i % 2400 !== 2399))).toBe(0);
    }
  });

  test.each(KINDS)('a tail rings on at its own pitch under later notes %s', async (kind) => {
    const voice = '(f, g) => f * env(g, 50ms, attack: 0)';
    const { x } = await play(`bpm = 1200\nplay("1 2 <3 5>" ${kind}, ${voice})`, 12 * BAR);
    const tails = (i: number) =>
      Array.from({ length: 8 }, (_, back) => Math.floor(i / 3200) - back)
        .filter((step) => step >= 0)
        .reduce((sum, step) => sum + [1, 2, 3, 1, 2, 5][step % 6] * Math.exp((3200 * step - i) / 2400), 0);
    expect(gap(x, tails)).toBeLessThan(1e-5);
  });

  test.each(KINDS)('a voice that has had no note has a gate of 0 %s', async (kind) => {
    const { x, y } = await play(`bpm = 1200\nplay("~ a4" ${kind}, (f, g) => (g, f), voices: 4)`, BAR);
    expect([gap(x, (i) => Number(i >= 4800)), gap(y, () => 4 * 440)]).toEqual([0, 0]);
  });

  test('0 and f are notes', async () => {
    expect(await notes('"0 f 0 f"', 1, ', scale: "A4 minor"')).toEqual(
      [440, 174.614, 440, 174.614].map((hertz, i) => [i / 4, expect.closeTo(hertz, 2)]),
    );
  });

  test.each(KINDS)('notes start on their exact samples after ten hours %s', async (kind) => {
    const [bpm, sampleRate] = [137, 44_100];
    const engine = await start(`bpm = ${bpm}\nplay("c*7, ~ e ~" |> legato(0.1) ${kind}, (f, g) => g)`, {
      sampleRate,
    });
    engine.seek(36_000);
    const [first, count, under] = [36_000 * sampleRate, 8 * sampleRate, BigInt(21 * bpm)];
    const wanted = Array.from({ length: 8 }, (_, i) => 150 * bpm + i)
      .flatMap((bar) => [0, 3, 6, 7, 9, 12, 15, 18].map((onset) => BigInt(21 * bar + onset)))
      .map((onset) => Number((onset * BigInt(240 * sampleRate) + under - 1n) / under) - first)
      .filter((sample) => sample < count);
    expect(risings(engine.render(count).x)).toEqual(wanted);
  });

  test.each(KINDS)('the samples do not depend on the size of a block %s', async (kind) => {
    const text = `bpm = 1200\nplay("c [e g]*3 b?" ${kind}, (f, g) => saw(f) * adsr(g))`;
    const engine = await start(text);
    const pieces = Array.from({ length: 200 }, (_, i) => engine.render(1 + i).x);
    expect(joined(pieces)).toEqual((await play(text, 20_100)).x);
  });

  test.each(KINDS)('an edit elsewhere leaves notes and tails as they were %s', async (kind) => {
    const text = (y: number) => `(play("c e [g b] a" ${kind}, (f, g) => f / 500 * env(g, 1s)), ${y})`;
    const engine = createEngine({ sampleRate: 48_000, fit: false });
    engine.load(await compile(text(0.1)));
    engine.render(128 * 500);
    engine.load(await compile(text(0.2)));
    const { x } = await play(text(0.1), 128 * 1000);
    expect(gap(engine.render(128 * 500).x, (i) => x[128 * 500 + i])).toBeLessThan(1e-6);
  });
});

describe('signals', () => {
  test.each([
    ['if beat >= 4 then "3 4" else "1 2"', 2, '1234'],
    ['if beat >= 1 then "3 4" else "1*4"', 1, '1.4.'],
    ['["1 2", "3" |> ply(2), "4 ~"][beat / 4]', 4, '12334.12'],
    ['(if beat >= 4 then "3 4" else "1 2") |> rev |> add(1)', 2, '3254'],
    ['"1 2" |> fast(if beat >= 4 then 2 else 1)', 2, '1.2.1212'],
    ['"1 2" |> fast(1 + floor(beat / 4))', 2, '1.2.1212'],
    ['"1 2" |> slow(slider(1.5, 1, 4))', 3, '1212'],
    ['"1 2" |> late(slider(0.25, 0, 1))', 1, '.1.2'],
    ['"1 2" |> ply(slider(3, 1, 4))', 1, '111222'],
    ['"[1 2]*4" |> swing(slider(1 / 3, 0, 1))', 1, '1.21.21.21.2'],
    ['"1 2" |> every(slider(3, 1, 4), rev)', 4, '21121221'],
    ['"1 ~ ~ ~" |> off(slider(0.25, 0, 1), p => p |> add(7))', 1, '18..'],
    ['"1*4" |> add(floor(beat))', 1, '1234'],
    ['"1*4" |> add("0 2" |> add(floor(beat)))', 1, '1256'],
    ['"1*4" |> mask(beat % 2 < 1)', 1, '1.1.'],
    ['"1*4" |> degrade(beat >= 2)', 1, '11..'],
    ['"2" |> struct(euclid(3 + 2 * floor(beat / 4), 8))', 2, '2..2..2.2.22.22.'],
    ['"2" |> struct(euclid(slider(-3, -8, 8), slider(8, 1, 16), slider(1, 0, 8)))', 1, '2.22.22.'],
    ['"2" |> struct(euclid(2, 4 + floor(beat / 4)))', 2, `2.........2.........2.......2...........`],
  ])('%s plays %i bars as %s', async (pattern, bars, steps) => {
    for (const voices of [1, 8])
      expect(await notes(pattern, bars, `, voices: ${voices}`)).toEqual(grid(steps, bars));
  });

  test('add, velocity and legato are read at each onset, and kept', async () => {
    const tune = '"a4 a4" |> add(beat * 6) |> velocity(1 - beat / 4) |> legato(0.25 + beat / 4)';
    const { x, y } = await play(`bpm = 1200\nplay(${tune}, (f, g) => (f, g), voices: 1)`, BAR);
    expect(gap(x, (i) => (i < 4800 ? 440 : 880))).toBeLessThan(1e-3);
    expect(y.findIndex((gate) => gate === 0)).toBeCloseTo(1200, -0.5);
    expect(y.findLastIndex((gate) => gate > 0) + 1).toBeCloseTo(8400, -0.5);
    expect([y[0], y[1100], y[4800], y[8300]]).toEqual([1, 1, 0.5, 0.5]);
  });

  test('a signal adds degrees to a number in a scale, and semitones to a note', async () => {
    const found = await notes('"0 a4 -9" |> add(slider(2, 0, 7))', 1, ', scale: "A4 minor"');
    expect(found.map(([, hertz]) => hertz)).toEqual(
      [523.25, 493.88, 220].map((hertz) => expect.closeTo(hertz, 1)),
    );
  });

  test('a note outlasts the choice that struck it, and a note of the other pattern takes another voice', async () => {
    const { x } = await play(
      'bpm = 1200\nplay(if beat < 1 then "1" else "2*2", (f, g) => f * g, voices: 2)',
      BAR,
    );
    expect([x[100], x[3000], x[5000]]).toEqual([1, 1, 3]);
  });

  test('a slider changes a rhythm as it plays', async () => {
    const engine = await start('bpm = 1200\nhits = slider(3, 0, 8)\ngate(euclid(hits, 8))');
    expect(risings(engine.render(BAR).x)).toEqual([0, 3600, 7200]);
    engine.set('hits', 2);
    engine.render(BAR);
    expect(risings(engine.render(BAR).x)).toEqual([0, 4800]);
  });

  test('seq, gate and chord follow a choice', async () => {
    const text = 'bpm = 1200\np = if beat >= 4 then "A ~ B ~" else "C"\n(gate(p) * seq(p), chord(p)[2])';
    const { x, y } = await play(text, 2 * BAR);
    expect(risings(x).map((i) => [i, x[i], y[i]].map(Math.round))).toEqual([
      [0, 131, 196],
      [9600, 220, 330],
      [14_400, 247, 370],
    ]);
  });

  test('repeat draws what & would', async () => {
    const copy =
      'copy(k) = play("1 2 3" |> late(k / 7) |> add(k), (f, g) => (f * g, k), voices: 2)\nbpm = 1200';
    const [repeated, written] = await Promise.all(
      ['repeat(3, copy)', 'copy(0) & copy(1) & copy(2)'].map((line) => play(`${copy}\n${line}`, BAR)),
    );
    expect(repeated.x).toEqual(written.x);
    await compile(`${copy}\nrepeat(500, k => gate("x x" |> mask(k % 2)))`);
  });
});

describe('chance', () => {
  /** In standard deviations. */
  const offBy = (count: number, of: number, chance: number) =>
    Math.abs(count - of * chance) / Math.sqrt(of * chance * (1 - chance));

  test.each([
    ['"1*8?0.25"', 0.75],
    ['"1*8" |> degrade', 0.5],
    ['"1*8" |> degrade(0.8)', 0.2],
    ['"1*8" |> degrade(slider(0.25, 0, 1))', 0.75],
    ['"1*8" |> degrade(0.5) |> degrade(0.5)', 0.25],
    ['"1*8" |> sometimes(p => p |> mask("0"))', 0.5],
    ['"[1 | ~ | ~ | ~]*8"', 0.25],
  ])('%s keeps %f of its steps, each independently', async (pattern, kept) => {
    const found = new Set((await notes(pattern, 100, ', voices: 1')).map(([time]) => 8 * time));
    expect(offBy(found.size, 800, kept)).toBeLessThan(3.3);
    for (const lag of [1, 8, 64])
      expect(
        offBy([...found].filter((step) => found.has(step + lag)).length, 800 - lag, kept ** 2),
      ).toBeLessThan(5);
  });

  test('sometimes plays each step once, changed or not', async () => {
    const found = await notes('"1*8" |> sometimes(p => p |> add(1))', 50);
    expect(found.map(([time]) => 8 * time)).toEqual([...Array(400).keys()]);
    expect(offBy(found.filter(([, value]) => value === 2).length, 400, 0.5)).toBeLessThan(3.3);
    expect(new Set(found.map(([, value]) => value))).toEqual(new Set([1, 2]));
  });

  test.each(['1? [2 | 3 4?] <5 6>*3?0.3', '2?!4 [3 | 4](3,8)?', '2*[1 | 3] [[3 | 4] | 5]'])(
    'play, seq and gate of "%s" agree, with any seed',
    async (text) => {
      const both = (seed: number) =>
        Promise.all([
          notes(`"${text}"`, 20, `, seed: ${seed}`),
          play(`bpm = 1200\ngate("${text}", seed: ${seed}) * seq("${text}", seed: ${seed})`, 20 * BAR).then(
            ({ x }) => risings(x).map((i) => [i / BAR, x[i]]),
          ),
        ]);
      const [first, second] = await Promise.all([both(0), both(2.5)]);
      expect([first[0], second[0]]).toEqual([first[1], second[1]]);
      expect(first[0]).not.toEqual(second[0]);
    },
  );
});

describe('limits', () => {
  const VOICE = '(f, g) => saw(f) * adsr(g)';
  const doubling = (make: (name: string) => string) =>
    ['p0 = "c"', ...Array.from({ length: 40 }, (_, i) => `p${i + 1} = ${make(`p${i}`)}`)].join('\n');

  test.each([
    ['10,000 voices', `play("c", ${VOICE}, voices: 10000)`, 'from 1 to 64'],
    ['fast of fast', `play("c e" ${'|> fast(16)'.repeat(10)}, ${VOICE})`, 'too many steps'],
    ['an infinite speed', 'gate("c" |> fast(1e308) |> fast(1e308))', 'too many steps'],
    ['off of off', `play("c e" ${'|> off(1/8, p => p |> add(1))'.repeat(30)}, ${VOICE})`, 'too many steps'],
    ['copies of copies', `play("[[[c!999]!999]!999]", ${VOICE})`, 'too many steps'],
    ['a huge range', 'seq("0 .. 999999999")', 'too many steps'],
    ['stacks of stacks', `${doubling((p) => `stack([${p}, ${p}])`)}\ngate(p40)`, 'too many steps'],
    ['choices of choices', `${doubling((p) => `if t > 1 then ${p} else ${p}`)}\ngate(p40)`, 'too many steps'],
    ['a long chain', `gate("c e" ${'|> rev'.repeat(1000)})`, 'too many times over'],
    ['a dense, long period', 'gate("x*1500" |> slow(1.01))', 'more than 32,768 steps'],
    ['too many layers for seq', 'seq("0" |> add("0,1,2,3,4") |> add("0,1,2,3"))[0]', '16 steps at once'],
  ])('there is an error for %s', (_, text, message) => expect(compile(text)).rejects.toThrow(message));

  test('a period that is too long is cut short, with a warning', async () => {
    const { warnings } = await compile('gate("x" |> fast(pi))');
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining('starts again after 1,024 bars'),
    ]);
    expect(await notes('"1" |> fast(pi)', 2)).toEqual(
      [0, 1, 2, 3, 4, 5, 6].map((i) => [Math.ceil((i / Math.PI) * BAR) / BAR, 1]),
    );
  });

  test('a piece with six busy lines is within the limits', async () => {
    const lines = [
      '"[c e g b]*4" |> degrade(0.3) |> sometimes(p => p |> add(12)) |> off(1/8, p => p |> add(7)) |> swing(0.2)',
      '"c*16?, e*8?, g(3,8)" |> every(4, rev) |> velocity("[1 0.5]*8")',
      '"<[c e g b] [a b] c>*4" |> every(4, rev) |> swing(slider(0.2, 0, 0.5))',
      '"<c e g>" |> struct(euclid(slider(3, 0, 16), 16, slider(0, 0, 16))) |> degrade(slider(0, 0, 1))',
      '["c e", "g*8", "{a b c}%16"][beat / 16] |> every(3, p => p |> ply(2))',
      '"[c,e,g,b] [a | f]" |> off(0.25, rev) |> legato(lfo(0.1, 0.5, 2))',
    ];
    const { warnings } = await compile(lines.map((line) => `play(${line}, ${VOICE})`).join('\n'));
    expect(warnings).toEqual([]);
  });
});

test("a patch's own names win over those of the functions", async () => {
  const text = 'play = 3\nadd(p, q) = p - q\nfast = 2\nf(off, every) = off * every\nadd(play, f(fast, 4))';
  expect([(await play(text, 1)).x[0], (await compile(text)).warnings]).toEqual([-5, []]);
});

test.each([
  ['play("c e" |> rev, (f, g) => g)', ['e', 'e', 'c', 'c']],
  ['play("c ~" |> off(0.25, p => p |> add("7")), (f, g) => g)', ['c', '7 c', '7 c', '']],
  ['gate(stack(["bd:1 ~", "hh*2"]) |> mask("x ~ y z"))', ['1 bd hh x', '1 bd hh x', 'hh y', 'hh y']],
  ['seq(if beat < 2 then "c e" else "g a b d")', ['c', 'c', 'b', 'd']],
  ['play("c e" |> struct(euclid(slider(2, 0, 4), 4)), (f, g) => g)', ['c', '', 'e', '']],
  ['p = "c e"\nplay(p, (f, g) => g) + play(p |> rev, (f, g) => g)', ['c e', 'c e', 'c e', 'c e']],
  ['unused = play("c", (f, g) => g)\nchord("{C G/B}%4")[0]', ['C', 'G/B', 'C', 'G/B']],
])('in each beat of %s, the editor is told to light %j', (text, wanted) => {
  const [engine, program] = [new Engine({ sampleRate: 48_000 }), compilePatch(text)];
  engine.load(program);
  const lit = [12_000, 24_000, 24_000, 24_000].map((count) => {
    engine.render(count);
    const spans = program.patterns.flatMap(({ lane, words }) => words[readLane(engine.lanes, lane)] ?? []);
    return [...new Set(spans.map(({ start, end }) => text.slice(start, end)))].sort().join(' ');
  });
  expect(lit).toEqual(wanted);
});
