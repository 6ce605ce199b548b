import { expect, test } from 'vitest';
import { plotSvg } from '../../src/formats/plot';
import { compile, createEngine } from '../../src/index';

async function plot(text: string, seconds = 0.2, fit = true) {
  const engine = createEngine({ sampleRate: 192_000, fit });
  engine.load(await compile(text));
  const svg = [...plotSvg(engine.render(seconds * 192_000))].join('');
  const strokes = [...svg.matchAll(/points="([^"]*)"/g)].map(([, points]) =>
    points.split(' ').map((pair) => pair.split(',').map(Number)),
  );
  const steps = strokes.flatMap((stroke) =>
    stroke.slice(1).map(([x, y], i) => Math.hypot(x - stroke[i][0], y - stroke[i][1])),
  );
  return { svg, strokes, length: steps.reduce((sum, step) => sum + step, 0) };
}

test.each([6, 55, 440])('a circle at %i Hz is drawn once, closed, in millimetres', async (hertz) => {
  const { svg, strokes, length } = await plot(`circle(${hertz}) * 0.5`);
  expect(svg).toContain('width="200mm" height="200mm" viewBox="0 0 200 200"');
  expect(strokes).toHaveLength(1);
  for (const [x, y] of strokes[0]) expect(Math.hypot(x - 100, y - 100)).toBeCloseTo(50, 2);
  expect(length).toBeGreaterThan(2 * Math.PI * 50 - 0.1);
  expect(length).toBeLessThan(2 * Math.PI * 50 + 5);
});

test('a figure that crosses itself is one stroke', async () => {
  expect((await plot('lissajous(3, 2, 20) * 0.9')).strokes).toHaveLength(1);
});

test('the pen is up between shapes, a line is not drawn back, and Y is up', async () => {
  const { strokes, length } = await plot('line((-0.5, 0.8), (0.5, 0.8)) & square() * 0.2');
  expect(strokes).toHaveLength(2);
  expect(strokes[0].length).toBeLessThan(5);
  for (const [, y] of strokes[0]) expect(y).toBe(20);
  expect(length).toBeGreaterThan(100 + 160 - 1);
  expect(length).toBeLessThan(100 + 160 + 8);
});

test('each colour is a layer, and a dim figure is still drawn', async () => {
  const { svg } = await plot(
    '(circle() |> color(1, 0.1, 0)) & (square() |> color(0, 0, 1)) |> brightness(0.05)',
  );
  expect([...svg.matchAll(/<g id="(\w+)"/g)].map(([, id]) => id)).toEqual(['blue', 'red']);
});

test('nothing is drawn off the sheet, a beam at rest is a dot, and darkness is a blank sheet', async () => {
  const { strokes } = await plot('circle() * 1.2', 0.2, false);
  expect(strokes).toHaveLength(4);
  expect(strokes.flat(2).every((value) => value >= 0 && value <= 200)).toBe(true);
  expect(new Set((await plot('(0.5, 0.5)')).strokes.flat().map(String))).toEqual(new Set(['150,50']));
  expect((await plot('')).strokes).toEqual([]);
});
