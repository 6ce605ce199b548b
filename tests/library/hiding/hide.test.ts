// What `hide` does beside casting rays: warnings, limits, edits, and what it leaves alone.
import { describe, expect, test } from 'vitest';
import { compile, createEngine } from '../../../src';
import { createCaches } from '../../../src/build/caches';
import { Build } from '../../../src/build/compile';
import { gap, joined, play, start } from '../../play';

const VIEW = '|> camera(from: (2, 1.5, 3))';
const warningsOf = async (text: string, files = {}) =>
  (await compile(text, { files })).warnings.map(({ message }) => message);
const litShare = ({ brightness }: { brightness: Float32Array }) =>
  brightness.filter(Boolean).length / brightness.length;

describe('what cannot hide is said', () => {
  test.each([
    ['cube() |> bulge(0.4) |> hide', /bent before hide/],
    ['c = cube(); mix(c, c |> at(20), 0.5) |> hide', /mixed with one/],
    ['cube() * 0.2 + circle() |> hide', /moves in the course of the cycle/],
    ['repeat(1 + t, i => cube() + i) |> hide', /only the first 64/],
    ['cube() |> perspective(40deg) |> hide', /before camera or perspective/],
    ['knot() & tesseract() |> hide', /Nothing here has a surface/],
    ['helix() |> extrude |> hide', /not flat/],
    ['lowpass(square(), 900) |> lathe |> hide', /has a filter/],
    ['surface(p => lowpass(p.x, 900)) |> hide', /has a filter/],
    [`cube() |> hide |> bulge(0.4) ${VIEW}`, /bent between hide and this/],
  ])('%s', async (text, warning) => {
    expect(await warningsOf(text)).toEqual([expect.stringMatching(warning)]);
    expect((await play(text, 480)).x.every(Number.isFinite)).toBe(true);
  });

  test.each([
    `cube() * lfo(1) + (noise() / 99, 0, 0) & knot() |> hide ${VIEW} |> bulge(0.4)`,
    'cube() |> rotate(1, axis: "y") |> hide |> bulge(0.4)',
    'text(t, depth: 0.2) |> hide',
    'cube() |> dash(5) |> trace(0.5) |> mute(on: 0) |> hide',
    'arrange([cube(), sphere() & circle()], fade: 1) |> hide',
  ])('nothing is said of %s', async (text) => {
    expect(await warningsOf(text)).toEqual([]);
  });

  test('a chord of copies, whose voices are added, warns and does not run out of steps', async () => {
    const text = 'play("0 [2,4]", (f, g) => repeat(4, i => cube() + i |> spin(i)) * g) |> hide';
    expect(await warningsOf(text)).toEqual([expect.stringMatching(/added to another/)]);
  });

  test('more than 1,024 solids are refused', async () => {
    await expect(compile('repeat(1024, i => cube() + i * t) |> hide')).resolves.toBeDefined();
    await expect(compile('repeat(1e6, i => cube() + i) |> hide')).rejects.toThrow(/more than 1,024 solids/);
  });
});

test('a cube from a corner shows nine of its twelve edges, and the beam stays off the other three', async () => {
  const { x, y, brightness } = await play('freq = 10\ncube() |> hide |> camera(from: (3, 3, 3))', 9600);
  const light = (from: number) => brightness.subarray(from).reduce((sum, each) => sum + each) / 4800;
  // Each of 16 steps is an edge at full brightness, or one of two passes at half.
  expect(light(4800)).toBeCloseTo(9 / 16, 2);
  // The far corner lands on the centre. Its edges run from there toward -x, -y and -z, of which the second is straight up.
  const onFarEdge = x.filter((across, i) => i > 4800 && Math.abs(across) < 1e-4 && y[i] > 0.02 && y[i] < 0.2);
  expect(onFarEdge).toHaveLength(0);
});

test('a solid behind the eye hides nothing, and one that is pressed flat still hides', async () => {
  const share = async (solid: string) =>
    litShare(await play(`freq = 10\ncircle() * 0.2 & brightness(${solid}, 0) |> hide |> camera`));
  expect(await share('cube() + (0, 0, 5)')).toBeCloseTo(0.5, 2);
  expect(await share('sphere() + (0, 0, 5)')).toBeCloseTo(0.5, 2);
  expect(await share('cube() * (1, 1, 0) + (0, 0, 1)')).toBe(0);
  expect(await share('mute(cube() + (0, 0, 1.5))')).toBeCloseTo(0.5, 2);
});

test('two cameras on one scene each hide for themselves, and a hide may hold another', async () => {
  const [left, right] = ['camera(from: (-2, 1, 3))', 'camera(from: (2, -1, -3))'];
  const shared = await play(`s = hide(cube())\n(s |> ${left}) & (s |> ${right})`);
  const apart = await play(`(hide(cube()) |> ${left}) & (hide(cube()) |> ${right})`);
  expect(shared.brightness).toEqual(apart.brightness);
  const scene = (inner: string) =>
    `(${inner} |> rotate(1, axis: "y")) & cube() * 0.4 + (1, 1, 1.5) |> hide ${VIEW}`;
  expect((await play(scene('hide(cube())'))).brightness).toEqual((await play(scene('cube()'))).brightness);
});

test('a function in another file may hide', async () => {
  const files = { 'kit.xy': Buffer.from(`seen(s) = s |> hide ${VIEW}`) };
  const used = await play('use("kit.xy")\nseen(cube())', 4800, { files });
  expect(used.brightness).toEqual((await play(`cube() |> hide ${VIEW}`)).brightness);
  expect(litShare(used)).toBeLessThan(0.8);
});

test.each([
  'repeat(9, i => cube() * 0.1 + (i / 9, 0, 0) |> spin(i / 3, axis: "y"))',
  'beam()\ndraw([terrain(t), extrude(star()), lathe(circle() / 3 + a), text(t, depth: 0.2)], weights: [1, 2, 3, 4])',
  'arrange([torus(), surface(p => noise() * p.x)], fade: 1)',
  'draw([cube(), sphere() / 2], weights: "length")',
])('the marks change no sample of %s', async (text) => {
  const [plain, marked] = [await play(text), await play(`${text}\nunused = hide(cube())`)];
  for (const channel of ['x', 'y', 'brightness'] as const)
    expect(gap(marked[channel], (i) => plain[channel][i])).toBeLessThan(1e-6);
});

const CITY = (height: number) =>
  `blocks = repeat(16, i => cube() * (0.2, ${height} + sin(i + 9 * t) / 9, 0.2) + (i % 4 - 2, 0, i / 8))`;

test('the size of a block changes nothing', async () => {
  const text = `${CITY(0.4)}\nblocks |> hide ${VIEW}`;
  const engine = await start(text);
  const pieces = [1, 127, 300, 4372].map((count) => engine.render(count).brightness.slice());
  expect(joined(pieces)).toEqual((await play(text)).brightness);
});

test('an edit gives what a fresh build does, as hide comes and goes', async () => {
  const build = new Build(createCaches());
  const texts = [
    `${CITY(0.4)}\nblocks ${VIEW}`,
    `${CITY(0.4)}\nblocks |> hide ${VIEW}`,
    `${CITY(0.4)}\nseen = hide(blocks)\nseen ${VIEW}`,
    `${CITY(0.4)}\nseen = hide(blocks)\nseen * 0.9 ${VIEW}`,
    `${CITY(0.5)}\nseen = hide(blocks)\nseen * 0.9 ${VIEW}`,
    `${CITY(0.5)}\nblocks ${VIEW}`,
  ];
  for (const text of texts) {
    const engine = createEngine({ sampleRate: 48_000, fit: false });
    engine.load(await build.compile(text, new Map()));
    expect(engine.render(4800)).toEqual(await play(text));
  }
});
