import { expect, test } from 'vitest';
import { compile } from '../../src';
import { gap, play, start, TAU } from '../play';

const FORMULAS = [
  'circle() * (i + 1) / 9',
  'circle(100 * (i + 1))',
  'circle() |> at(110 * 2 ^ (i / 12))',
  'square() |> spin(3 / (i + 1))',
  'lissajous(i + 1, 2.5)',
  'circle() * lfo([3, 5, 7][i])',
  'repeat(2, j => circle(50 * (i + 2 * j)))',
  'circle(100 + i * 20 * sine(5))',
  'dot(random(40 * i, seed: 1), 0)',
];
const WITH_HISTORY = [
  'circle(100 + 20 * sine(5 + i))',
  'repeat(i + 1, j => lowpass(square() * j, 300))',
  'feedback(p => mix(p, circle() * i / 4, 0.01))',
  'delay(circle() * i / 4, 2ms)',
];

test.each([...FORMULAS, ...WITH_HISTORY])(
  'repeat of %s equals the copies joined by &, whether its count is fixed or a slider',
  async (body) => {
    const joined = await play(`copy(i) = ${body}\ncopy(0) & copy(1) & copy(2) & copy(3)`);
    for (const count of ['4', 'round(slider(4, 1, 8))']) {
      const repeated = await play(`repeat(${count}, i => ${body})`);
      for (const channel of ['x', 'y', 'brightness'])
        expect(gap(repeated[channel], (i) => joined[channel][i])).toBeLessThan(1e-5);
    }
  },
);

test.each(FORMULAS)(
  'repeat of %s equals its copies when the count may be too large to unroll',
  async (body) => {
    const joined = await play(`draw(map(0..3, i => ${body}))`);
    const { x } = await play(`repeat(slider(4, 1, 1e6), i => ${body})`);
    expect(gap(x, (i) => joined.x[i])).toBeLessThan(1e-5);
  },
);

const differences = (first, second) =>
  ['x', 'y', 'brightness'].map((channel) => gap(first[channel], (i) => second[channel][i]));
const warningsOf = async (text: string) => (await compile(text)).warnings.map(({ message }) => message);

test.each([
  'dot(random(2), random(2))',
  'circle() * 0.1 + (noise(), simplex(i + t))',
  'square() / (i + 1) |> jitter(0.1) |> wobble(0.2)',
  'repeat(2, j => dot(random(2), j))',
  'if i < 2 then dot(random(2), 0) else circle() * noise()',
  'bezier(a, (i / 4, 1), d, b)',
  'ellipse(2, 0.1 + i / 4)',
  'text(4 * i)',
])('each copy of %s equals a separate call', async (body) => {
  const [repeated, joined] = [
    await play(`repeat(4, i => ${body})`),
    await play(`draw(map(0..3, i => ${body}))`),
  ];
  expect(differences(repeated, joined)).toEqual([0, 0, 0]);
});

test.each([
  ['repeat(12, i => dot(random(0), random(0)))', 12],
  ['repeat(slider(12, 1, 16), i => dot(random(0), random(0)))', 12],
  ['repeat(12 + floor(t), i => dot(random(0), random(0)))', 12],
  ['repeat(2000, i => dot(random(0), random(0)))', 2000],
  ['repeat(12 + floor(t), i => repeat(12 + floor(t), j => dot(random(0), random(0))))', 144],
  ['repeat(12, i => polygon(i) * 0 + dot(random(0), random(0)))', 12],
  ['place = dot(random(0), random(0))\nrepeat(12, i => place)', 1],
  ['repeat(12, i => dot(random(0, seed: 1), random(0, seed: 2)))', 1],
])('%s draws %d distinct points', async (text, count) => {
  const { x, y } = await play(`freq = 5\n${text}`, 9600);
  expect(new Set(Array.from(x, (across, i) => `${across} ${y[i]}`)).size).toBe(count);
  // No number is used twice, along either axis.
  expect(new Set([...x, ...y]).size).toBeGreaterThan(1.99 * count);
  expect(await warningsOf(text)).toEqual([]);
});

test.each(WITH_HISTORY)(
  'with a count that has no bound, the first copies of %s still have their own state',
  async (body) => {
    const joined = await play(`draw(map(0..3, i => ${body}))`);
    for (const count of ['4 + floor(t)', 'smooth(4.5)', 'slider(4, 1, 1e6)']) {
      const text = `repeat(${count}, i => ${body})`;
      expect(Math.max(...differences(await play(text), joined))).toBeLessThan(1e-5);
      expect(await warningsOf(text)).toContainEqual(
        expect.stringMatching(/^Only the first \d+ copies .* clamp/),
      );
    }
  },
);

test('state is shared only where there is no room for it, and then with a warning', async () => {
  const filtered = (count: number) => `repeat(${count}, i => lowpass(circle() * i / ${count}, 300))`;
  const joined = await play('draw(map(0..149, i => lowpass(circle() * i / 150, 300)))');
  expect(Math.max(...differences(await play(filtered(150)), joined))).toBeLessThan(1e-5);
  expect(await warningsOf(filtered(150))).toEqual([]);
  for (const text of [
    filtered(5000),
    'repeat(300, i => delay(circle() * i, 1s))',
    'surface(p => smooth(p.y), 9000)',
    'repeat(9000, i => sin(t * 2 ^ (i / 1000 + slider(1, 0, 2))))',
  ])
    expect(await warningsOf(text)).toEqual([expect.stringContaining('too many copies')]);
});

test('a dozen curves on handles fit in one patch', async () => {
  expect(await warningsOf('draw(map(1..12, k => spline([a, b, (k / 12, 0), c])))')).toEqual([]);
});

test('a million copies make no larger a module than a thousand', async () => {
  const sizeOf = async (count: number) =>
    (await compile(`repeat(${count}, i => circle() |> spin(i))`)).wasm.length;
  expect(await sizeOf(1e6)).toBeLessThan(1.5 * (await sizeOf(1000)));
});

test('each copy carries on spinning through an edit', async () => {
  const engine = await start('freq = 100\nrepeat(2, i => (1, 0) |> spin(i + 1))');
  engine.render(3840);
  engine.load(await compile('freq = 100\nrepeat(2, i => (1, 0) |> spin((i + 1) / 1e9))'));
  const { y } = engine.render(1920);
  expect(y[1440]).toBeCloseTo(Math.sin(TAU * 0.08), 5);
  expect(y[1680]).toBeCloseTo(Math.sin(TAU * 0.16), 5);
});
