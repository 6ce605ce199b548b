import { expect, test } from 'vitest';
import { Engine } from '../../src/engine/engine';
import { readLane } from '../../src/engine/lanes';
import { compilePatch } from '../../src/wasm/compile';
import { gap, peak, play, TAU } from '../play';

const darkSamples = async (patch: string) =>
  [...(await play(`freq = 100\n${patch}`, 961)).brightness].flatMap((level, i) => (level === 0 ? i : []));
const every = (samples: number) => Array.from({ length: 960 / samples }, (_, i) => (i + 1) * samples);

test.each([
  ['circle()', []],
  ['circle() & square()', every(240)],
  ['circle()\nsquare()\ntriangle()', every(160)],
  ['(circle() & square()) & (triangle() & line(a, b))', every(120)],
  ['repeat(5, i => circle() * i)', every(96)],
  ['repeat(1, i => circle())', []],
  ['(circle() & square()) + circle(440)', every(240)],
  ['mix(circle() & square(), triangle(), 0.5)', every(240)],
  ['mix(circle() & square(), triangle(), 1)', []],
  ['delay(circle() & square(), 1ms)', [288, 528, 768]],
])('%s is blanked on the first sample after each jump, and no other', async (patch, expected) => {
  expect(await darkSamples(patch)).toEqual(expected);
});

test('what is behind the eye is not drawn, and what nears it is drawn until it leaves the screen', async () => {
  const { x, brightness } = await play('(0.1, 0, 2 * sine(100)) |> perspective(90deg)', 480);
  const depth = (i: number) => 1 - 2 * Math.sin((TAU * i) / 480);
  expect(gap(x, (i) => (depth(i) > 0.1 ? 0.1 / depth(i) : 0))).toBeLessThan(1e-5);
  expect(gap(brightness, (i) => Number(depth(i) > 0.1 && depth(i - 1) > 0.1))).toBe(0);
});

test('a solid that flies through the eye is never over 8 times its size, so the rest is still heard', async () => {
  const text = '(cube() * 0.3 |> move(0, 0, t - 1) |> perspective(60deg)) + circle(440) * 0.2';
  expect(peak((await play(text, 192_000)).x)).toBeLessThan(8 * 0.3 + 0.2 + 1e-6);
  const { x, brightness } = await play(text, 192_000, { fit: true });
  expect(peak(x.subarray(-4800))).toBeGreaterThan(0.2 / 2.6 - 1e-4);
  expect(peak(brightness.subarray(-4800))).toBe(0);
});

test('brightness and colour leave X and Y alone; adding multiplies them and mix blends them', async () => {
  const lit = (level: number, colour: string) => `(circle() |> brightness(${level}) |> color(${colour}))`;
  const [p, q] = [lit(0.5, '1, 0.5, 0'), lit(0.25, '0.5, 0.5, 1')];
  const first = async (patch: string) => Object.values(await play(patch, 1)).map(([value]) => value);
  expect(await first(p)).toEqual([1, 0, 0.5, 1, 0.5, 0]);
  expect(await first(`${p} + ${q}`)).toEqual([2, 0, 0.125, 0.5, 0.25, 0]);
  expect(await first(`mix(${p}, ${q}, 0.5)`)).toEqual([1, 0, 0.375, 0.75, 0.5, 0.5]);
});

test('an empty patch is silent and dark', async () => {
  expect(Object.values(await play('// nothing')).map(peak)).toEqual([0, 0, 0]);
});

test('a screen setting is that of the last sample rendered', () => {
  const engine = new Engine({ sampleRate: 48_000 });
  engine.load(compilePatch('screen(glow: 1 + sine(10), persistence: 40ms)\ncircle()'));
  for (const count of [100, 28, 1000]) {
    engine.render(count);
    const valueOf = (name: string) => readLane(engine.lanes, name);
    expect(valueOf('glow')).toBeCloseTo(1 + Math.sin((TAU * 10 * (engine.position - 1)) / 48_000), 5);
    expect(valueOf('persistence')).toBeCloseTo(0.04, 7);
  }
});
