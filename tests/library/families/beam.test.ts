import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compile, createEngine } from '../../../src';
import { Build } from '../../../src/build/compile';
import { buildPatch } from '../../../src/compiler';
import { ValueCache } from '../../../src/compiler/value-cache';
import { nextId } from '../../../src/graph/counters';
import { discover } from '../../../src/graph/rewrite';
import { BUILTINS } from '../../../src/library';
import type { Builtin } from '../../../src/library/builtin';
import { CodeCache } from '../../../src/wasm/code-cache';
import { gap, joined, play, start, steepest, TAU } from '../../play';
import { aliasing } from '../aliasing';
import { EXAMPLE_FILES as files, GALLERY_FILES } from '../example-files';

const RATE = 48_000;
const quintic = (p: number) => (p <= 0 ? 0 : p >= 1 ? 1 : 6 * p ** 5 - 15 * p ** 4 + 10 * p ** 3);

/** Patches that hold still and jump in every cycle, for the built-ins whose own examples do not. */
const STILL: Record<string, string> = {
  text: 'text("hello", depth: 0.2) * 0.8 |> rotate(0.3, axis: "y") & text(-12.5)',
  superformula: 'superformula(2.5)',
  lsystem: 'lsystem("X", "X = F[+X][-X]FX, F = FF", 3, 26deg)',
  raster: 'raster("photo.png")',
  vortex: 'square() * 0.6 |> vortex(2.5)',
  glitch: 'circle() * 0.7 |> glitch(0.25, rate: 0)',
  perspective: '(cosine() / 2, 0.2, 1.2 * sine()) |> perspective(90deg)',
  seq: 'seq("[0 1]*220", [circle() * 0.3, circle() * 0.3 + (0.5, 0)])',
  scenes: 'scenes([circle() * 0.3, circle() * 0.3 + (0.5, 0)], 1 / 440)',
};

/** An example without its own pitch, and with its clock and its turning stopped. */
const stopped = (example: string) =>
  `t = 0.4\n${example}`
    .replace(/^freq = .*/m, '')
    .replaceAll('spin(', 'rotate(')
    .replace(/lfo\([^()]*\)/g, '0.6');

/** Whether a built-in blanks the beam by what it was a sample ago, which is how a jump is found. Its arguments' jumps do not count. */
function jumps(name: string, record: Builtin): boolean {
  if (name === 'use' || name === 'patch') return false;
  if (record.files)
    return /svg|frames|mesh|picture|font|outline/.test(
      Object.values(record.files)
        .map((kindOf) => kindOf('a.b'))
        .join(),
    );
  let found = false;
  const build: Builtin['build'] = (args, context) => {
    const first = nextId();
    const value = record.build(args, context);
    if (value.type === 'point')
      found ||= discover([value.lit]).some(
        ({ kind, original }) => kind === 'previous' && original.id >= first,
      );
    return value;
  };
  buildPatch(STILL[name] ?? record.example, new Map([...BUILTINS, [name, { ...record, build }]]), []);
  return found;
}

describe('at 110 Hz, what is not at a harmonic', () => {
  const jumping = [...BUILTINS].filter(([name, record]) => jumps(name, record));

  test('is looked for in every built-in that jumps', () => {
    const known = ['repeat', 'draw', 'kaleidoscope', 'grid', 'trace', 'dash', 'lathe', 'svg', 'harmonograph'];
    expect(jumping.map(([name]) => name)).toEqual(expect.arrayContaining([...known, ...Object.keys(STILL)]));
  });

  test.each([
    ...jumping.map(([name, { example }]) => [name, STILL[name] ?? stopped(example)]),
    ['&', 'circle() & triangle() & circle() / 2'],
    ['several lines', 'circle() / 3 + a\nsquare() / 3 + b'],
    ['numbers', 'sine() & cosine()'],
    ['open formulas', '(u, u * u) & reverse((u, -u))'],
    ['nested copies', '(text("A") / 4 + a & circle() / 4 + b) |> mirror() |> swirl(1)'],
    ['at', '(circle() / 2 & square() / 4) |> at(220) |> rotate(1) + (circle() / 9 & a / 2)'],
    ['frequencies of their own', 'repeat(3, i => circle(110 * (i + 2)) / (i + 1))'],
    ['a filter', '(circle() & square() / 2) |> lowpass(2000) |> move(0.3, 0) |> mirror()'],
    ['a cycle that runs backward', 'heart() * 0.8 |> unfold(4) |> at(-110)'],
    ['vibrato', '(circle() / 2 + a & circle() / 3) |> at(110 + 30 * sine(110))'],
    ['weights', 'draw([circle() / 3 + a, square(), text("A")], weights: [1, 0, 3]) |> mirror()'],
  ])('%s is at -50 dB with beam, and at -70 dB oversampled', async (_, text) => {
    expect(await aliasing(`beam()\n${text}`)).toBeLessThan(-50);
    expect(await aliasing(`beam(oversample: 4)\n${text}`)).toBeLessThan(-70);
  });

  test('is measured rightly', async () => {
    expect(await aliasing('circle(110) + circle(1000) / 100')).toBeCloseTo(-40, 2);
    expect(await aliasing('circle() & triangle()')).toBeGreaterThan(-35);
  });
});

describe('a travel', () => {
  const DOTS = [0.8, -0.6, 0.1];
  const dots = DOTS.map((x) => `(${x}, 0)`);

  /** Each slot ends with its travel. */
  function expected(seconds: number, freq: number, jump: number) {
    const slots = ((((seconds * freq) % 1) + 1) % 1) * DOTS.length;
    const index = Math.floor(slots);
    const left = (index + 1 - slots) / DOTS.length / Math.abs(freq);
    const [from, to] = [DOTS[index], DOTS[(index + 1) % DOTS.length]];
    return { x: from + (to - from) * quintic(1 - left / jump), dark: left < jump };
  }

  test.each([
    ['beam()', 109.37, 1e-4],
    ['beam()', -109.37, 1e-4],
    ['beam(jump: 1ms)', 61.3, 1e-3],
    ['slow = slider(0.3ms, 0, 1ms)\nbeam(slow)', 109.37, 3e-4],
    ['beam(jump: 0.2ms + 0 * beat + (t > 100) * 1ms)', 109.37, 2e-4],
    // Three of these would not fit, so they share half of the cycle.
    ['beam(jump: 10ms)', 109.37, 0.5 / 3 / 109.37],
  ])('with %s at %d Hz is a quintic, timed by the phase, and dark', async (statement, freq, jump) => {
    const { x, brightness } = await play(`freq = ${freq}\n${dots.join('\n')}\n${statement}`);
    const at = (i: number) => expected(i / RATE, freq, jump);
    expect(gap(x.subarray(2), (i) => at(i + 2).x)).toBeLessThan(2e-5);
    expect(gap(brightness.subarray(2), (i) => Number(!at(i + 2).dark && !at(i + 1).dark))).toBe(0);
  });

  test.each([
    ['text("il")', 3],
    ['lsystem("FfFfF", "X = X", 0)', 3],
    ['(circle() & square()) |> mirror() |> move(0.1, 0) |> around(3)', 12],
    ['harmonograph(2, 3) & (star() |> trace(0.5))', 2],
    ['circle() |> dash(5, offset: 40 * t)', 5],
    ['draw([a, b, c, d], weights: [1, 0, 5, 2]) & circle()', 4],
  ])('in %s comes %d times a cycle, and lasts as long as jump', async (text, count) => {
    const { brightness } = await play(`beam(jump: 0.5ms)\nfreq = 9.7\n${text}`, Math.ceil(RATE / 9.7) + 4);
    const runs = Array.from(brightness.subarray(2), (level) => (level ? ' ' : 'x'))
      .join('')
      .match(/x+/g)!;
    expect(runs).toHaveLength(count);
    // 24 samples, and the stroke that leaves the last of them.
    for (const run of runs) expect(run).toHaveLength(25);
  });

  test('of no length is a plain jump, and is blanked', async () => {
    const text = 'freq = 109.37\ncircle() / 2 & lsystem("FfF", "X = X", 0) & square()';
    const [plain, instant] = [await play(text), await play(`beam(jump: 0)\n${text}`)];
    expect(gap(instant.x, (i) => plain.x[i])).toBeLessThan(1e-4);
    expect(instant.brightness).toEqual(plain.brightness);
  });

  test('ends a scene, and begins a step of a pattern', async () => {
    const cut = (60 * 4) / 130 / 64;
    const scenes = await play('bpm = 130\nbeam(1ms)\nscenes([(1, 0), (-1, 0)], 1 / 64)', 2000);
    expect(gap(scenes.x, (i) => 1 - 2 * quintic((i / RATE - cut) / 1e-3 + 1))).toBeLessThan(1e-5);
    const steps = await play('bpm = 130\nbeam(1ms)\nseq("[1 0]*32", [(-1, 0), (1, 0)])', 2000);
    expect(gap(steps.x, (i) => 1 - 2 * quintic((i / RATE - cut) / 1e-3))).toBeLessThan(1e-5);
    for (const { x, brightness } of [scenes, steps])
      expect(gap(x.subarray(2), (i) => (brightness[i + 2] ? x[i + 1] : x[i + 2]))).toBe(0);
  });
});

describe('the figure', () => {
  /** How far a point is from the nearest lit stroke. */
  function distanceTo({ x, y, brightness }, px: number, py: number) {
    let nearest = Infinity;
    for (let i = 1; i < x.length; i++) {
      if (!brightness[i]) continue;
      const [dx, dy, ex, ey] = [x[i] - x[i - 1], y[i] - y[i - 1], px - x[i - 1], py - y[i - 1]];
      const along = Math.max(0, Math.min(1, (ex * dx + ey * dy) / (dx * dx + dy * dy) || 0));
      nearest = Math.min(nearest, Math.hypot(ex - along * dx, ey - along * dy));
    }
    return nearest;
  }

  const farthest = (from, to) =>
    gap(
      from.x.map((x, i) => (from.brightness[i] ? distanceTo(to, x, from.y[i]) : 0)),
      () => 0,
    );

  test.each([
    ['circle() * 0.3 |> around(4)', 'beam()'],
    ['circle() * 0.3 |> around(4)', 'beam(oversample: 4)'],
    ['circle() * 0.3 |> around(4)', 'beam(jump: 1)'],
    ['text("Hi") & square()', 'beam(0.4ms)'],
    ['lsystem("F[+F]-F", "X = X", 0)', 'beam(1ms)'],
    ['heart() * 0.8 |> unfold(3)', 'beam(0.4ms)'],
    ['text("il") |> extrude(0.4, ribs: 5) |> rotate(0.5, axis: "y") * 0.5', 'beam(0.4ms)'],
  ])('of %s is whole with %s, and nothing is added', async (text, statement) => {
    const [plain, eased] = [
      await play(`freq = 29.3\n${text}`, 4000),
      await play(`freq = 29.3\n${statement}\n${text}`, 4000),
    ];
    expect(farthest(plain, eased)).toBeLessThan(0.012);
    expect(farthest(eased, plain)).toBeLessThan(0.012);
  });

  test.each([
    [
      'repeat(3, i => square() / (i + 1) + (i / 9, 0))',
      '[0, 1, 2] |> map(i => square() / (i + 1) + (i / 9, 0)) |> draw',
    ],
    [
      'repeat(4, i => (u, i / 4) |> color(i / 4, 1, 1))',
      'draw(map(0..3, i => (u, i / 4) |> color(i / 4, 1, 1)))',
    ],
    ['repeat(slider(3, 1, 6), i => circle(100 * i + 50))', 'circle(50) & circle(150) & circle(250)'],
    ['repeat(2, i => lissajous(1.5, 2.2) / (i + 1))', 'lissajous(1.5, 2.2) & lissajous(1.5, 2.2) / 2'],
    [
      'repeat(2, i => square() |> lowpass(500 + 900 * i))',
      'lowpass(square(), 500) & lowpass(square(), 1400)',
    ],
    [
      's = lowpass(square(), 900)\nrepeat(3, i => s / (i + 1))',
      's = lowpass(square(), 900)\ns & s / 2 & s / 3',
    ],
    ['repeat(1, i => text("il"))', 'text("il")'],
    ['(a & circle()) & ((u, 0) & square())', 'a & circle() & (u, 0) & square()'],
    ['draw([a, circle(), (u, 0)], weights: [2, 2, 2])', 'a & circle() & (u, 0)'],
  ])('of %s is that of %s', async (first, second) => {
    const [one, other] = await Promise.all(
      [first, second].map((text) => play(`beam()\nfreq = 109.37\n${text}`)),
    );
    for (const channel of ['x', 'y', 'brightness'])
      expect(gap(one[channel], (i) => other[channel][i])).toBeLessThan(1e-4);
  });

  test('does not ring on a two-channel scope', async () => {
    /** How far past its ends the beam goes between samples, as a converter would draw it. */
    async function overshoot(statement: string) {
      const { x } = await play(`${statement}\nscreen(z: 0)\nfreq = 110\n(0.5, 0) & (-0.5, 0)`, 1500);
      const kernel = (d: number) =>
        (Math.sin(Math.PI * d) / (Math.PI * d)) * Math.cos((Math.PI * d) / 64) ** 2;
      let most = 0;
      for (let at = 100.125; at < 1400; at += 0.25) {
        let sum = 0;
        for (let i = Math.ceil(at - 32); i < at + 32; i++) sum += x[i] * kernel(at - i);
        most = Math.max(most, Math.abs(sum) - 0.5);
      }
      return most;
    }
    expect(await overshoot('')).toBeGreaterThan(0.1);
    // Under the width of the beam.
    expect(await overshoot('beam()')).toBeLessThan(0.004);
    expect(await overshoot('beam(oversample: 4)')).toBeLessThan(0.004);
  });
});

describe('nothing leaps', () => {
  /** The quintic's steepest slope is 15/8, and a travel of 0.5 ms has 24 samples. */
  const FASTEST = 15 / 8 / 24;

  test.each([
    // For a moment a travel keeps the share that it had in the old note, which is less than an octave lower.
    ['at a new note', 'freq = seq("[60 97 71]*41")\nrepeat(4, i => circle() / 20 + (i % 2, 0))', 2],
    [
      'as a figure that does not close goes round',
      'repeat(2, i => lissajous(1.37, 2.2) / 2) & lissajous(0.3, 1) / 2',
      1,
    ],
    ['as dashes move', 'circle() / 2 |> dash(3, offset: 31 * t)', 1],
    ['as a trace closes', 'circle() / 2 |> trace(0.5 + 4 * t)', 1],
    ['as weights move', 'draw([(0, 0), (1, 0), circle() / 9], weights: [1, 2 + sine(9), 1])', 1.1],
  ])('%s', async (_, text, reach) => {
    const { x } = await play(`beam(0.5ms)\n${text}`, 9600);
    expect(steepest(x)).toBeLessThan(reach * FASTEST);
  });

  test('when beam is added or removed', async () => {
    // The jump of this dash is no larger than a stroke, so any click would show.
    const text = 'circle() / 2 |> dash(1, 0.99)';
    const engine = await start(text);
    const pieces = [engine.render(2000).x.slice()];
    for (const next of [`beam(1ms)\n${text}`, text]) {
      engine.load(await compile(next));
      pieces.push(engine.render(2000).x.slice());
    }
    expect(steepest(joined(pieces))).toBeLessThan((1.2 * TAU * 55) / 2 / RATE);
  });
});

describe('the statement', () => {
  const FIGURE = 'pair = circle() & square() / 2\nmirror(pair + (0.2, 0))';

  test('reaches definitions that an earlier build kept, and leaves them again', async () => {
    const build = new Build({ values: new ValueCache(), code: new CodeCache() });
    for (const text of [FIGURE, `${FIGURE}\nbeam()`, `${FIGURE}\nbeam(1ms)`, FIGURE]) {
      const engine = createEngine({ sampleRate: RATE, fit: false });
      engine.load(await build.compile(text, new Map()));
      expect(engine.render(2000).x).toEqual((await play(text, 2000)).x);
    }
  });

  test('may have a name, and gives way to a definition of beam', async () => {
    const x = async (text: string) => (await play(`${text}\n${FIGURE}`, 2000)).x;
    expect(await x('clean = beam(1ms)\nclean')).toEqual(await x('beam(1ms)'));
    expect(await x('beam = 3\nother = beam')).toEqual(await x(''));
  });

  test('changes nothing in a patch that does not jump', async () => {
    const text = 'cube() / 3 |> spin(1, axis: "y") |> perspective(40deg)';
    const [eased, plain] = [await play(`beam()\n${text}`), await play(text)];
    expect(gap(eased.x, (i) => plain.x[i])).toBe(0);
  });

  test('is in every example that it would change', async () => {
    for (const name of readdirSync('examples').filter((each) => each.endsWith('.xy'))) {
      const text = readFileSync(`examples/${name}`, 'utf8');
      if (/^beam\(/m.test(text)) continue;
      const [plain, eased] = await Promise.all(
        [text, `${text}\nbeam()`].map((each) => play(each, 4800, { files: GALLERY_FILES })),
      );
      expect(
        gap(eased.x, (i) => plain.x[i]),
        name,
      ).toBeLessThan(1e-4);
    }
  });

  test('gives the same samples for any block sizes', async () => {
    const text =
      'beam()\nfreq = lfo(9, 80, 200)\n(text("il") & glitch(circle()) & svg("logo.svg") / 2) |> unfold(2)';
    const whole = await play(text, 4800, { files });
    const engine = await start(text, { files });
    const pieces = [1, 127, 3, 129, 4540].map((count) => engine.render(count));
    for (const channel of ['x', 'y', 'brightness'])
      expect(joined(pieces.map((piece) => piece[channel]))).toEqual(whole[channel]);
  });

  test('copes with deep nesting, and with more pieces than samples', async () => {
    const nested = `circle() / 9${' |> move(0.05, 0.02) |> mirror()'.repeat(16)}`;
    for (const text of [nested, 'repeat(1e6, i => circle() * i / 1e6)', 'freq = 0\na & b']) {
      const engine = await start(`beam()\n${text}`);
      engine.render(512);
      expect(engine.nonFinite).toBe(false);
    }
  });

  test.each([
    ['beam(oversample: 3)', 'The oversample of beam must be 1, 2, 4 or 8, but it is 3.'],
    ['beam(oversample: slider(2, 1, 4))', 'The oversample of beam must be a fixed number'],
    ['beam(jump: -1ms)', 'The jump of beam must be 0 or more, but it is -0.001.'],
    ['beam(circle())', 'The jump of beam must be a number, but this is a point.'],
    ['circle() & beam()', 'this is a beam statement'],
  ])('%s is refused', async (text, message) => {
    await expect(compile(text)).rejects.toThrow(message);
  });
});
