import { describe, expect, test } from 'vitest';
import { compile } from '../../src';
import { Engine, type Samples } from '../../src/engine/engine';
import { finish } from '../../src/engine/steps';
import { compilePatch } from '../../src/wasm/compile';
import { gap, joined, peak, play, start, steepest, TAU } from '../play';

const RATE = 48_000;
const sine = (hertz: number, i: number) => Math.sin((TAU * hertz * i) / RATE);

function withSound(count: number) {
  const names = ['x', 'y', 'brightness', 'heardLeft', 'heardRight', 'left', 'right'];
  return Object.fromEntries(
    names.map((name) => [name, new Float32Array(count)]),
  ) as unknown as Required<Samples>;
}

describe('hear', () => {
  test('adds its lines: a number on both sides, and a point as left and right', async () => {
    const text = 'x = sine(100) / 4\nhear(sine(300) / 4)\nhear((sine(500), sine(700)) / 8)';
    const { heardLeft, heardRight, left, right } = await play(text, 4800, { fit: true });
    expect(gap(heardLeft!, (i) => sine(300, i) / 4 + sine(500, i) / 8)).toBeLessThan(1e-6);
    expect(gap(heardRight!, (i) => sine(300, i) / 4 + sine(700, i) / 8)).toBeLessThan(1e-6);
    expect(gap(left!, (i) => sine(100, i) / 4 + heardLeft![i])).toBeLessThan(1e-6);
    expect(right).toEqual(heardRight);
  });

  test.each([
    'circle(110)',
    'circle(110) * (3 + sine(2))\nsquare()',
    'star() |> color(1, 0.5, 0)\nscreen(glow: t)',
    '(noise(), noise())',
    'circle(110) |> lowpass(400) |> delay(10ms)',
  ])('leaves the beam and its gain as they were, bit for bit: %s', async (text) => {
    const { x, y, brightness, r } = await play(text, 20_000, { fit: true });
    const sound = 'hear(saw(110) * 9 + noise() + (circle(110) |> lowpass(300)))';
    for (const heard of [`${sound}\n${text}`, `${text}\n${sound}`]) {
      const samples = await play(heard, 20_000, { fit: true });
      expect([samples.x, samples.y, samples.brightness, samples.r]).toEqual([x, y, brightness, r]);
    }
  });

  test('turns a loud sum down by one steady gain, from the first sample', async () => {
    const text = 'x = cosine(100)\nhear(cosine(300) * 4)';
    const { heardLeft, left } = await play(text, RATE, { fit: true });
    const cosine = (hertz: number, i: number) => Math.cos((TAU * hertz * i) / RATE);
    expect(gap(heardLeft!, (i) => cosine(300, i))).toBeLessThan(1e-6);
    expect(gap(left!, (i) => (cosine(100, i) + cosine(300, i)) / 2)).toBeLessThan(1e-6);
  });

  test('keeps a sound that enters later within ±1, and undistorted after its first peak', async () => {
    const { left } = await play('x = sine(100)\nhear(sine(100) * (t > 0.5))', RATE, { fit: true });
    expect(peak(left!)).toBeLessThanOrEqual(1);
    expect(gap(left!.subarray(24_480), (i) => sine(100, i))).toBeLessThan(1e-6);
  });

  test('comes and goes with no click, and the speakers then get the beam itself', async () => {
    const engine = await start('circle(100)', { fit: true });
    const pieces = [engine.render(1000, withSound(1000))];
    for (const text of ['circle(100)\nhear(cosine(200))', 'circle(100)']) {
      engine.load(await compile(text));
      pieces.push(engine.render(RATE, withSound(RATE)));
    }
    expect(peak(pieces[1].heardLeft!)).toBeCloseTo(1, 5);
    for (const name of ['heardLeft', 'left', 'right'] as const)
      expect(steepest(joined(pieces.map((piece) => piece[name]!)))).toBeLessThan((TAU * 300) / RATE);
    const last = engine.render(1000, withSound(1000));
    expect([last.left, last.right, peak(last.heardLeft!)]).toEqual([last.x, last.y, 0]);
    expect(Object.keys(engine.render(1))).toEqual(['x', 'y', 'brightness']);
  });

  test('fills the arrays of a caller that knows nothing of it', async () => {
    const engine = await start('x = sine(100)\nhear(1)');
    const [x, y, brightness] = [0, 1, 2].map(() => new Float32Array(300));
    engine.render(300, { x, y, brightness });
    expect(gap(x, (i) => sine(100, i))).toBeLessThan(1e-6);
    expect(() => engine.render(300, { x, y, brightness, left: new Float32Array(5) })).toThrow('room for 5');
  });

  test('makes a NaN 0, says so, and spares the beam', async () => {
    const engine = await start('x = sine(100)\nhear(sqrt(sine(100)))');
    const { x, heardLeft } = engine.render(480);
    expect(gap(x, (i) => sine(100, i))).toBeLessThan(1e-6);
    expect(peak(heardLeft!.subarray(241))).toBe(0);
    expect(engine.nonFinite).toBe(true);
  });

  test('recovers when a mistyped echo is put right', async () => {
    const echo = (gain: number) => `hear(delay(cosine(200) / 10, 5ms, feedback: ${gain}))`;
    const engine = await start(echo(5));
    expect(peak(engine.render(4800).heardLeft!)).toBeGreaterThan(1e6);
    engine.load(await compile(echo(0.5)));
    engine.render(1200);
    expect(peak(engine.render(480).heardLeft!)).toBeLessThan(0.3);
  });

  test('goes on from a snapshot in the middle of a fade and of a block', () => {
    const [first, second] = [new Engine({ sampleRate: RATE }), new Engine({ sampleRate: RATE })];
    first.load(compilePatch('circle(100)\nhear(saw(70) * 3 |> lowpass(500))'));
    first.render(1000);
    first.load(compilePatch('circle(100)\nhear(saw(70) * 2 |> lowpass(900))'));
    first.render(300);
    finish(second.restore(structuredClone(first.snapshot())));
    expect(second.render(3000)).toEqual(first.render(3000));
  });

  test('alone is dark, and gets no warning', async () => {
    const text = 'tone = sine(220)\nX = tone / 2\nhear(X)';
    expect((await compile(text)).warnings).toEqual([]);
    const { x, y, brightness, left } = await play(text);
    expect([x, y, brightness].map(peak)).toEqual([0, 0, 0]);
    expect(gap(left!, (i) => sine(220, i) / 2)).toBeLessThan(1e-6);
  });

  test('must stand on a line of its own, and gives way to a definition', async () => {
    await expect(compile('circle() + hear(sine(1))')).rejects.toThrow('Put hear(…) on a line of its own.');
    expect((await play('hear = 0.5\nx = hear', 1)).x[0]).toBe(0.5);
  });
});
