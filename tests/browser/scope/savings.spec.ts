import { expect, type Page } from '@playwright/test';
import type { Samples } from '../../../src/scope';
import { circle, crawl, dot, record } from '../../scope/figures';
import { lightIn, type Path } from '../../scope/oracle';
import { installMeter, readMeter } from './meter';
import { HALF_FLOAT, ScopeDriver, test } from './driver';

const RATE = 48000;
const RING = record(circle(440), 0.05, RATE);
const DARK = { x: [NaN], y: [NaN] };

test.beforeEach(({ page }) => page.evaluate(installMeter));

/** Feeds `samples` and draws, once for each frame's time. Returns the GPU's work in the last frame. */
async function show(
  page: Page,
  driver: ScopeDriver,
  times: number[],
  samples: Samples = { x: [], y: [] },
  rate = RATE,
) {
  for (const time of times) {
    await readMeter(page);
    await driver.handle.evaluate(
      ({ scope }, { samples, rate, time }) => {
        scope.feed(samples, rate);
        scope.draw(time);
      },
      { samples, rate, time },
    );
  }
  return readMeter(page);
}

test('only a curve is subdivided, and what is shorter than the spot is merged', async ({ page }) => {
  const driver = await ScopeDriver.open(page, { width: 600, glow: 0 });
  const quads = async (path: Path, rate: number): Promise<number> => {
    await show(page, driver, [0], DARK);
    return (await show(page, driver, [0], record(path, 1 / 60, rate), rate)).quads;
  };
  expect(await quads((t) => [100 * t - 0.8, 0], 12000)).toBeLessThanOrEqual(200);
  expect(await quads(circle(4000), RATE)).toBeGreaterThan(6 * 800);
  expect(await quads(dot, 192000)).toBe(1);
  expect(await quads(crawl, 192000)).toBeLessThan(5);
});

test('the picture has one channel, and four only while colour shows', async ({ page }) => {
  const driver = await ScopeDriver.open(page, { width: 200 });
  const coloured = { ...RING, r: RING.brightness, g: RING.brightness, b: RING.x };
  expect((await show(page, driver, [0], RING)).channels).toEqual([1]);
  expect((await show(page, driver, [16], coloured)).channels).toEqual([4]);
  expect((await show(page, driver, [32], record(circle(20), 0.6, 2000), 2000)).channels).toEqual([1]);
  await driver.handle.evaluate(({ scope }) => scope.configure({ phosphor: 'P3' }));
  expect((await show(page, driver, [48], coloured)).channels).toEqual([]);
});

test('a picture that is not fed, is frozen or has faded costs the GPU nothing', async ({ page }) => {
  const driver = await ScopeDriver.open(page, { width: 200 });
  const configure = (options: object) =>
    driver.handle.evaluate(({ scope }, to) => scope.configure(to), options);
  expect((await show(page, driver, [0], RING)).draws).toBeGreaterThan(0);
  expect((await show(page, driver, [16])).draws).toBe(0);
  await configure({ glow: 1 });
  expect((await show(page, driver, [32])).draws).toBeGreaterThan(0);
  await configure({ glow: 1 });
  expect((await show(page, driver, [48])).draws).toBe(0);

  await configure({ freeze: true });
  expect((await show(page, driver, [64, 80], record(circle(20), 0.6, 2000), 2000)).draws).toBe(0);
  expect(lightIn(await driver.energy())).toBeGreaterThan(0.8);
  await configure({ freeze: false });
  expect((await show(page, driver, [96, 112], DARK, 1)).draws).toBe(0);
});

test('late frames get fewer quads with the same light, and frames on time get all their quads back', async ({
  page,
}) => {
  const driver = await ScopeDriver.open(page, { width: 400, glow: 0, graticule: 0, persistence: 0.01 });
  const frame = record(circle(4000), 0.025 - 1 / RATE, RATE);
  const { quads: full } = await show(page, driver, [0, 16], frame);
  expect((await show(page, driver, [116, 216], frame)).quads).toBeLessThan(full / 2);
  expect(lightIn(await driver.energy())).toBeCloseTo(1, 2);
  const prompt = Array.from({ length: 62 }, (_, n) => 232 + 16 * n);
  expect((await show(page, driver, prompt, frame)).quads).toBe(full);
});

test('half floats add a small figure in one pass, and take fewer for a large one when frames are late', async ({
  page,
}) => {
  const driver = await ScopeDriver.open(page, { width: 800, glow: 0, upsample: false, without: HALF_FLOAT });
  // Each pass is two draws, and the screen is one more.
  const passes = async (times: number[], samples: Samples): Promise<number> =>
    ((await show(page, driver, times, samples)).draws - 1) / 2;
  expect(await passes([0], record(circle(9001, 0.01), 0.05, RATE))).toBe(1);

  const shuttle = record(
    (t) => circle(9001, 0.01)(t).map((v) => v + 0.6 * (t % 0.02 < 0.01 ? 1 : -1)),
    0.05,
    RATE,
  );
  expect(await passes([16], shuttle)).toBeGreaterThan(4);
  expect(await passes([216, 416, 616, 816], shuttle)).toBeLessThanOrEqual(2);
  expect(lightIn(await driver.energy())).toBeGreaterThan(0.85);
});
