import { describe, expect, test } from 'vitest';
import { compile } from '../../src';
import { Build } from '../../src/build/compile';
import { ValueCache } from '../../src/compiler/value-cache';
import { Engine } from '../../src/engine/engine';
import { readLane } from '../../src/engine/lanes';
import { LiveInputs } from '../../src/engine/live-inputs';
import { toLoadable } from '../../src/engine/loadable';
import { finish } from '../../src/engine/steps';
import { CodeCache } from '../../src/wasm/code-cache';
import { compilePatch } from '../../src/wasm/compile';
import { BLOCK, REACH } from '../../src/wasm/layout';
import { gap, joined, peak, play, start, TAU, wavOf } from '../play';

const RATE = 48_000;
const FACTORS = [2, 4, 8];
const PAIRS = [
  [1, 4],
  [4, 1],
  [4, 4],
  [2, 8],
  [8, 2],
];

const at = (factor: number, text: string) => `beam(jump: 0, oversample: ${factor})\n${text}`;
const sine = (hertz: number, i: number, rate = RATE) => Math.sin((TAU * hertz * i) / rate);

/** As `gap`, past the first samples, which are filtered with a made-up past. */
const lateGap = (samples: Float32Array, expected: (i: number) => number, from = REACH) =>
  gap(samples.subarray(from), (i) => expected(from + i));

function engineFor(text: string, fit = false): Engine {
  const engine = new Engine({ sampleRate: RATE, fit });
  engine.load(compilePatch(text));
  return engine;
}

describe.each(FACTORS)('at %i times the rate', (factor) => {
  test('tones up to 20 kHz keep their size and their phase', () => {
    const engine = engineFor(at(factor, 'f = slider(1, 0, 200000)\n(sine(f), t)\nhear(sine(f))'));
    for (let hertz = 0; hertz <= 20_000; hertz += 250) {
      engine.set('f', hertz);
      engine.seek(0);
      const { x, y, heardRight } = engine.render(600);
      expect(lateGap(x, (i) => sine(hertz, i))).toBeLessThan(1e-5);
      expect(heardRight).toEqual(x);
      expect(gap(y, (i) => i / RATE)).toBeLessThan(1e-8);
    }
  });

  test('all that would fold below 20 kHz is 110 dB down', () => {
    const engine = engineFor(at(factor, 'f = slider(1, 0, 200000)\nx = sine(f)'));
    for (let hertz = 28_000; hertz <= (factor * RATE) / 2; hertz += hertz < 32_000 ? 100 : 1700) {
      engine.set('f', hertz);
      engine.seek(0);
      expect(lateGap(engine.render(600).x, () => 0)).toBeLessThan(10 ** (-110 / 20));
    }
  });

  test('a cubed tone has no alias', async () => {
    // sin³ = (3 sin a − sin 3a) / 4, and 33 kHz would fold to 15.
    const { x } = await play(at(factor, 'x = sine(11000) ^ 3'));
    expect(lateGap(x, (i) => 0.75 * sine(11_000, i))).toBeLessThan(1e-5);
  });

  test('brightness, colours and lanes are those of each sample’s own time', () => {
    const engine = engineFor(
      at(
        factor,
        'circle() |> brightness(0.1 + 10 * t) |> color(20 * t, t >= 0.01001, 1)\nscreen(glow: 30 * t)',
      ),
    );
    const { brightness, r, g } = engine.render(1000);
    expect(gap(brightness, (i) => 0.1 + (10 * i) / RATE)).toBeLessThan(1e-6);
    expect(gap(r!, (i) => (20 * i) / RATE)).toBeLessThan(1e-6);
    expect(gap(g!, (i) => Number(i > 480))).toBe(0);
    expect(readLane(engine.lanes, 'glow')).toBeCloseTo((30 * 999) / RATE, 6);
  });

  test('a jump is dark wherever it falls between two samples, and the rest stays lit', async () => {
    const { x, brightness } = await play(at(factor, 'freq = 111.7\n(-0.5, 0) & (0.5, 0)'), 9600);
    expect(new Set(brightness.subarray(2))).toEqual(new Set([0, 1]));
    // Both ends of a lit stroke are at one of the points, but for the 9% by which a filtered step overshoots.
    for (let i = REACH; i < x.length; i++)
      if (brightness[i]) expect(Math.abs(x[i] - Math.sign(x[i - 1]) / 2)).toBeLessThan(0.12);
    const jumps = Math.ceil(0.2 * 2 * 111.7);
    expect(brightness.filter((level) => level === 0).length).toBeLessThanOrEqual(2 * jumps);
  });

  test('a sound file is in time, and smooth between its samples', async () => {
    const files = { 'a.wav': wavOf(RATE, 4800, (t) => Math.sin(TAU * 9000 * t)) };
    const { x, y } = await play(at(factor, 'a = audio("a.wav", channel: 0)\n(a, a * a)'), 4000, { files });
    expect(lateGap(x, (i) => sine(9000, i), 2 * REACH)).toBeLessThan(1e-5);
    expect(lateGap(y, (i) => sine(9000, i) ** 2, 2 * REACH)).toBeLessThan(1e-5);
  });
});

test.each([3000, 44_100, 192_000, 768_000])('it runs at eight times %i Hz', async (sampleRate) => {
  const text = at(8, '(delay(sine(500), 10ms), min(samplerate, 7e6) / 8e6)');
  const { x, y } = await play(text, sampleRate / 10, { sampleRate });
  expect(lateGap(x, (i) => sine(500, i, sampleRate), sampleRate / 50)).toBeLessThan(1e-5);
  expect(gap(y, () => sampleRate / 1e6)).toBeLessThan(1e-6);
});

test('the first samples follow a smooth figure closely, and after a seek exactly', () => {
  const engine = engineFor(at(4, 'circle(440)'));
  const cosine = (i: number) => Math.cos((TAU * 440 * i) / RATE);
  expect(gap(engine.render(100).x, cosine)).toBeLessThan(1e-4);
  engine.seek(1000);
  expect(gap(engine.render(100).x, cosine)).toBeLessThan(2e-6);
});

test('a figure of size 1 is not scaled, and a larger one is from its first sample', async () => {
  for (const hertz of [55, 440, 2000]) {
    const engine = await start(at(4, `circle(${hertz})`), { fit: true });
    engine.render(RATE / 2);
    expect(engine.gain).toBeCloseTo(1, hertz > 440 ? 3 : 6);
  }
  const { x } = await play(at(4, 'x = sine(3) * 4'), 4800, { fit: true });
  expect(gap(x, (i) => sine(3, i))).toBeLessThan(1e-5);
});

test('a NaN and the largest numbers leave the samples finite', async () => {
  const engine = await start(at(4, '(sqrt(sine(100)), 3e38 * sign(sine(100)))'));
  const { x, y } = engine.render(1000);
  expect([...x, ...y].every(Number.isFinite)).toBe(true);
  expect(engine.nonFinite).toBe(true);
});

const STATEFUL =
  'bpm = 120 + 10 * sine(1)\n(sine(200 + 50 * sine(3)) |> delay(30ms, feedback: 0.5), beat) / 4\nhear(sine(90) |> lowpass(400))';

test('the samples do not depend on how they are asked for', () => {
  const [whole, cut] = [engineFor(at(4, STATEFUL), true), engineFor(at(4, STATEFUL), true)];
  const pieces = [1, 127, 128, 300, 7, 2437].map((count) => cut.render(count).x);
  expect(joined(pieces)).toEqual(whole.render(3000).x);
});

test('an edit that changes nothing changes no sample', () => {
  const [left, edited] = [engineFor(at(4, STATEFUL), true), engineFor(at(4, STATEFUL), true)];
  for (const engine of [left, edited]) engine.render(3000);
  edited.load(compilePatch(at(4, `${STATEFUL} // again`)));
  expect(edited.render(6000)).toEqual(left.render(6000));
});

describe.each(PAIRS)('an edit from %i to %i times', (before, after) => {
  test('carries over phases, the beat, filters and delay lines', () => {
    // The running sums are of constants, which the compiler cannot know, so they are the same at any rate.
    const text =
      'on = t >= 0\nbpm = 120 * on\n(sine(200 * on) |> delay(30ms), beat)\nhear(sine(50) |> lowpass(5000))';
    const engine = engineFor(at(before, text));
    engine.render(3000);
    const steps = engine.loadInSteps(toLoadable(compilePatch(at(after, text))), 'now');
    const pieces = [];
    while (!steps.next().done) pieces.push(engine.render(BLOCK));
    pieces.push(engine.render(6000));
    const [x, y, heard] = (['x', 'y', 'heardLeft'] as const).map((name) =>
      joined(pieces.map((piece) => piece[name]!)),
    );
    expect(gap(x, (i) => sine(200, 3000 + i - 1440))).toBeLessThan(2e-4);
    expect(gap(y, (i) => (2 * (3000 + i)) / RATE)).toBeLessThan(1e-6);
    // Butterworth's filter delays a low tone by √2 / ω.
    const delay = (Math.SQRT2 * RATE) / (TAU * 5000);
    expect(gap(heard, (i) => sine(50, 3000 + i - delay))).toBeLessThan(2e-3);
  });

  test('fades from the very sample of its cue, and so does what goes into a delay', () => {
    const text = (level: number) => `a = ${level} + 0 * t\n(a, delay(a, 50ms))`;
    const engine = engineFor(at(before, text(0.25)));
    engine.render(4800);
    engine.load(compilePatch(at(after, text(0.75))), 'beat');
    const { x, y } = engine.render(RATE / 2);
    const faded = (i: number) => {
      const part = Math.min(Math.max((4800 + i + 1 - RATE / 2) / 960, 0), 1);
      return 0.25 + 0.5 * part * part * (3 - 2 * part);
    };
    expect(gap(x, faded)).toBeLessThan(1e-6);
    expect(gap(y, (i) => faded(i - 2400))).toBeLessThan(1e-3);
  });

  test('to a longer delay does not click', () => {
    const engine = engineFor(at(before, 'x = delay(1 + 0 * t, 2ms)'));
    engine.render(1000);
    engine.load(compilePatch(at(after, 'x = delay(1 + 0 * t, 50ms)')));
    const { x } = engine.render(4800);
    expect(lateGap(x, (i) => x[i - 1], 1)).toBeLessThan(0.01);
    expect(x.at(-1)).toBeCloseTo(1, 5);
  });

  test('lets a control finish its glide in 30 ms', () => {
    const text = 'a = slider(0, 0, 1)\nx = a';
    const engine = engineFor(at(before, text));
    engine.render(BLOCK);
    engine.set('a', 1);
    const first = engine.render(3 * BLOCK).x;
    engine.load(compilePatch(at(after, text)));
    const x = joined([first, engine.render(3000).x]);
    const lead = before > 1 ? BLOCK : 0;
    expect(gap(x, (i) => Math.min(Math.max((i - lead) / 1440, 0), 1))).toBeLessThan(0.07);
  });

  test('never shows a lane of another time', () => {
    const text = 'circle()\nscreen(glow: t)';
    const engine = engineFor(at(before, text));
    engine.render(40 * BLOCK);
    engine.load(compilePatch(at(after, text)));
    for (let block = 0; block < 4; block++) {
      engine.render(BLOCK);
      expect(Math.abs(readLane(engine.lanes, 'glow')! * RATE - engine.position)).toBeLessThan(BLOCK);
    }
  });

  test('goes on from a snapshot at any stage', () => {
    const engine = engineFor(at(before, STATEFUL), true);
    engine.render(2000);
    engine.load(compilePatch(at(after, STATEFUL.replace('200', '300'))));
    const stages = [48, 100, 100, 1000].map((count) => ({
      snapshot: structuredClone(engine.snapshot()),
      x: engine.render(count).x,
    }));
    const whole = joined([...stages.map(({ x }) => x), engine.render(3000).x]);
    let done = 0;
    for (const { snapshot, x } of stages) {
      const other = new Engine({ sampleRate: RATE });
      finish(other.restore(snapshot));
      expect(other.render(whole.length - done).x).toEqual(whole.subarray(done));
      done += x.length;
    }
  });
});

test('a key lands on its own sample', () => {
  const engine = engineFor(at(4, 'circle() |> color(midi((f, g) => g, voices: 1), 1, 1)'));
  engine.live = new LiveInputs();
  engine.live.schedule({ event: { kind: 'press', note: 60, velocity: 0.5 }, at: 500 });
  engine.live.schedule({ event: { kind: 'release', note: 60 }, at: 777 });
  expect(gap(engine.render(1000).r!, (i) => (i >= 500 && i < 777 ? 0.5 : 0))).toBe(0);
});

test('the microphone comes through whole and late by a fixed time, also across an edit', () => {
  const text = at(4, 'x = mic().x');
  const engine = engineFor(text);
  const blocks = Array.from({ length: 30 }, (_, block) => {
    if (block === 10) engine.load(compilePatch(text));
    engine.microphone[0].forEach((_, i, samples) => (samples[i] = sine(15_000, block * BLOCK + i)));
    return engine.render(BLOCK).x;
  });
  expect(lateGap(joined(blocks), (i) => sine(15_000, i - BLOCK - REACH), 3 * BLOCK)).toBeLessThan(1e-5);
});

describe('limits', () => {
  test('delays may hold as many samples as ever', async () => {
    expect(peak((await play(at(8, 'x = delay(1 + t, 15s)'), 100)).x)).toBe(0);
    await expect(compile(at(8, 'x = delay(t, 16s)'))).rejects.toThrow(
      'Delays may hold 15 s in all with oversample: 8',
    );
  });

  test('work counts once for each run, also when only the factor is edited', async () => {
    const text = 'x = sum(map(1..700, n => saw(50 + n)))';
    const build = new Build({ values: new ValueCache(), code: new CodeCache() });
    await build.compile(at(1, text), new Map());
    await expect(build.compile(at(8, text), new Map())).rejects.toThrow('Oversample less');
  });
});
