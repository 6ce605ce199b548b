import { expect } from '@playwright/test';
import { circle, dot, record } from '../../scope/figures';
import { lightIn } from '../../scope/oracle';
import { Rig, test } from './rig';

const RATE = 48000;

for (const without of [[], ['OES_texture_float_linear'], ['EXT_color_buffer_float']]) {
  test(`a trace has a pale core, a green halo and a wide glow, lacking [${without}]`, async ({ page }) => {
    const rig = await Rig.open(page, { width: 600, graticule: false, without });
    await rig.play(record(circle(440, 0.5), 0.1, RATE), RATE);
    const points = [0.5, 0.525, 0.7, 1.05].map((x): [number, number] => [x, 0]);
    const [core, halo, haze, glass] = await rig.colours(points);
    expect(Math.min(...core)).toBeGreaterThan(210);
    expect(halo[1]).toBeGreaterThan(2 * halo[0]);
    expect(halo[1]).toBeGreaterThan(2 * haze[1]);
    expect(haze[1]).toBeGreaterThan(2 * glass[1]);
    expect(Math.max(...glass)).toBeLessThan(14);

    const [, bareHalo] = await rig.colours(points, { glow: 0 });
    const [darkCore] = await rig.colours(points, { intensity: 0 });
    expect(Math.max(...bareHalo, ...darkCore)).toBeLessThan(14);
  });
}

test('the graticule has a line every 0.2, and the glow lights it', async ({ page }) => {
  const rig = await Rig.open(page, { width: 401 });
  await rig.play(record(dot, 0.1, RATE), RATE);
  const points: [number, number][] = [
    [0.6, -0.5],
    [-0.6, 0.5],
    [-0.7, 0.5],
  ];
  const on = await rig.colours(points);
  const off = await rig.colours(points, { graticule: false });
  const [near, far, between] = on.map((colour, index) => colour[1] - off[index][1]);
  expect(far).toBeGreaterThan(8);
  expect(near).toBeGreaterThan(far + 5);
  expect(between).toBe(0);
});

test('colour comes and goes without losing the light that is there', async ({ page }) => {
  const rig = await Rig.open(page, { persistence: 0.1, upsample: false });
  await rig.play(record(circle(440, 0.8), 0.1, RATE), RATE);
  const inner = record(circle(440, 0.4), 0.05, RATE);
  const none = inner.x.map(() => 0);
  inner.brightness[0] = 0;
  const energy = await rig.play({ ...inner, r: none.map(() => 1), g: none, b: none }, RATE);
  expect(lightIn(energy, (x, y) => Math.hypot(x, y) < 0.6)).toBeCloseTo(1 - Math.exp(-0.5), 2);
  expect(lightIn(energy)).toBeCloseTo(1 - Math.exp(-1.5), 2);

  const points: [number, number][] = [
    [0.4, 0],
    [0.8, 0],
  ];
  const [red, green] = await rig.colours(points, { intensity: 0.2 });
  expect(red[0]).toBeGreaterThan(red[1] + 60);
  expect(green[1]).toBeGreaterThan(green[0] + 60);

  expect(lightIn(await rig.play(record(circle(20), 2, 2000), 2000, 5))).toBeCloseTo(1, 2);
});

test('a still dot burns to white whatever its colour', async ({ page }) => {
  const rig = await Rig.open(page);
  await rig.play({ x: [0, 0], y: [0, 0], r: [0, 0], g: [0, 0], b: [1, 1] }, 10);
  await rig.play({ x: [NaN], y: [NaN] }, RATE);
  const [core] = await rig.colours([[0, 0]]);
  expect(Math.min(...core)).toBeGreaterThan(250);
});
