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
];
const WITH_HISTORY = [
  'circle(100 + i * 20 * sine(5))',
  'feedback(p => mix(p, circle() * i / 4, 0.01))',
  'delay(circle() * i / 4, 2ms)',
];

test.each([...FORMULAS, ...WITH_HISTORY])(
  'repeat of %s is the copies joined by &, with a count that is fixed or a slider',
  async (body) => {
    const joined = await play(`copy(i) = ${body}\ncopy(0) & copy(1) & copy(2) & copy(3)`);
    for (const count of ['4', 'round(slider(4, 1, 8))']) {
      const repeated = await play(`repeat(${count}, i => ${body})`);
      for (const channel of ['x', 'y', 'brightness'])
        expect(gap(repeated[channel], (i) => joined[channel][i])).toBeLessThan(1e-5);
    }
  },
);

test.each(FORMULAS)('so is that of %s, with a count too large to write out', async (body) => {
  const joined = await play(`draw(map(0..3, i => ${body}))`);
  const { x } = await play(`repeat(slider(4, 1, 1e6), i => ${body})`);
  expect(gap(x, (i) => joined.x[i])).toBeLessThan(1e-5);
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
