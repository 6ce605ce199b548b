import { expect } from '@playwright/test';
import { circle, dot, record } from '../../scope/figures';
import { lightIn } from '../../scope/oracle';
import { ScopeDriver, test } from './driver';

const RATE = 48000;

for (const without of [[], ['OES_texture_float_linear'], ['EXT_color_buffer_float']]) {
  test(`a trace has a pale core, a green halo and a wide glow, lacking [${without}]`, async ({ page }) => {
    const driver = await ScopeDriver.open(page, { width: 600, graticule: false, without });
    await driver.play(record(circle(440, 0.5), 0.1, RATE), RATE);
    const points = [0.5, 0.525, 0.7, 1.05].map((x): [number, number] => [x, 0]);
    const [core, halo, haze, glass] = await driver.colours(points);
    expect(Math.min(...core)).toBeGreaterThan(210);
    expect(halo[1]).toBeGreaterThan(2 * halo[0]);
    expect(halo[1]).toBeGreaterThan(2 * haze[1]);
    expect(haze[1]).toBeGreaterThan(2 * glass[1]);
    expect(Math.max(...glass)).toBeLessThan(14);

    const [, bareHalo] = await driver.colours(points, { glow: 0 });
    const [darkCore] = await driver.colours(points, { intensity: 0 });
    expect(Math.max(...bareHalo, ...darkCore)).toBeLessThan(14);
  });
}

test('the graticule has a line every 0.2, and the glow lights it', async ({ page }) => {
  const driver = await ScopeDriver.open(page, { width: 401 });
  await driver.play(record(dot, 0.1, RATE), RATE);
  const points: [number, number][] = [
    [0.6, -0.5],
    [-0.6, 0.5],
    [-0.7, 0.5],
  ];
  const on = await driver.colours(points);
  const off = await driver.colours(points, { graticule: false });
  const [near, far, between] = on.map((colour, index) => colour[1] - off[index][1]);
  expect(far).toBeGreaterThan(8);
  expect(near).toBeGreaterThan(far + 5);
  expect(between).toBe(0);
});

test('switching into and out of colour keeps the light that is already on the screen', async ({ page }) => {
  const driver = await ScopeDriver.open(page, { persistence: 0.1, upsample: false });
  await driver.play(record(circle(440, 0.8), 0.1, RATE), RATE);
  const inner = record(circle(440, 0.4), 0.05, RATE);
  const none = inner.x.map(() => 0);
  inner.brightness[0] = 0;
  const energy = await driver.play({ ...inner, r: none.map(() => 1), g: none, b: none }, RATE);
  expect(lightIn(energy, (x, y) => Math.hypot(x, y) < 0.6)).toBeCloseTo(1 - Math.exp(-0.5), 2);
  expect(lightIn(energy)).toBeCloseTo(1 - Math.exp(-1.5), 2);

  const points: [number, number][] = [
    [0.4, 0],
    [0.8, 0],
  ];
  const [red, green] = await driver.colours(points, { intensity: 0.2 });
  expect(red[0]).toBeGreaterThan(red[1] + 60);
  expect(green[1]).toBeGreaterThan(green[0] + 60);

  expect(lightIn(await driver.play(record(circle(20), 2, 2000), 2000, 5))).toBeCloseTo(1, 2);
});

test('a still dot burns to white whatever its colour', async ({ page }) => {
  const driver = await ScopeDriver.open(page);
  await driver.play({ x: [0, 0], y: [0, 0], r: [0, 0], g: [0, 0], b: [1, 1] }, 10);
  await driver.play({ x: [NaN], y: [NaN] }, RATE);
  const [core] = await driver.colours([[0, 0]]);
  expect(Math.min(...core)).toBeGreaterThan(250);
});
