import { expect } from '@playwright/test';
import type { ScopeOptions } from '../../../src/scope';
import { circle, record } from '../../scope/figures';
import { ScopeDriver, test } from './driver';

const RATE = 48000;
const BARE = { glow: 0, graticule: 0, curvature: 0, vignette: 0, scanlines: 0, reflection: 0 } as const;
const RING = record(circle(440, 0.5), 0.2, RATE);
const ON_RING: [number, number][] = [[0.5, 0]];

/** In degrees: 0 is red, 120 green and 240 blue. */
const hueOf = ([r, g, b]: number[]): number =>
  ((Math.atan2(Math.sqrt(3) * (g - b), 2 * r - g - b) * 180) / Math.PI + 360) % 360;
const spreadOf = (values: number[]): number => Math.max(...values) - Math.min(...values);

test('each phosphor has its colour, and hue turns it', async ({ page }) => {
  const driver = await ScopeDriver.open(page, { ...BARE, intensity: 0.05 });
  await driver.play(RING, RATE);
  const seen = async (options: ScopeOptions): Promise<number[]> =>
    (await driver.colours(ON_RING, options))[0];
  const HUES = { P31: [130, 160], P1: [90, 125], P3: [25, 50], P11: [205, 240], P7: [205, 245] };
  for (const [phosphor, [from, to]] of Object.entries(HUES)) {
    const hue = hueOf(await seen({ phosphor } as ScopeOptions));
    expect(hue, phosphor).toBeGreaterThan(from);
    expect(hue, phosphor).toBeLessThan(to);
  }
  for (const phosphor of ['P4', 'RGB'] as const) expect(spreadOf(await seen({ phosphor }))).toBeLessThan(25);

  // A third of a turn moves each channel's value to the next channel.
  const [r, g, b] = await seen({ phosphor: 'P3' });
  const turned = await seen({ hue: (2 * Math.PI) / 3 });
  expect(spreadOf([0, turned[0] - b, turned[1] - r, turned[2] - g])).toBeLessThanOrEqual(2);
});

test('one stop of exposure doubles a faint trace as intensity does, but also brightens the glass', async ({
  page,
}) => {
  const driver = await ScopeDriver.open(page, BARE);
  await driver.play(RING, RATE);
  const points: [number, number][] = [...ON_RING, [0, 0]];
  const green = async (options: ScopeOptions) => (await driver.colours(points, options)).map(([, g]) => g);
  const [trace, glass] = await green({ intensity: 0.02 });
  const [stronger, sameGlass] = await green({ intensity: 0.04 });
  const [exposed, lighterGlass] = await green({ intensity: 0.02, exposure: 1 });
  expect(stronger).toBeGreaterThan(trace + 20);
  expect(Math.abs(exposed - stronger)).toBeLessThanOrEqual(2);
  expect(sameGlass).toBe(glass);
  expect(lighterGlass).toBeGreaterThan(glass + 4);
});

test('P7 flashes blue, and leaves a yellow tail where P11 leaves nothing', async ({ page }) => {
  const after = async (phosphor: 'P7' | 'P11'): Promise<number[][]> => {
    const driver = await ScopeDriver.open(page, { ...BARE, phosphor, intensity: 0.3 });
    await driver.play(RING, RATE);
    const colours = await driver.colours(ON_RING);
    for (const seconds of [0.4, 1.5, 12]) {
      await driver.play({ x: [NaN], y: [NaN] }, 1 / seconds);
      colours.push(...(await driver.colours(ON_RING)));
    }
    return colours;
  };
  const [flash, tail, later, gone] = await after('P7');
  expect(Math.abs(hueOf(flash) - 230)).toBeLessThan(20);
  for (const colour of [tail, later]) expect(Math.abs(hueOf(colour) - 65)).toBeLessThan(15);
  expect(tail[1]).toBeGreaterThan(later[1] + 40);
  expect(later[1]).toBeGreaterThan(40);
  expect(Math.max(...gone, ...(await after('P11'))[1])).toBeLessThan(14);
});

test('the glass is even with all its effects off, and each effect changes it in its own way', async ({
  page,
}) => {
  const driver = await ScopeDriver.open(page, { ...BARE, exposure: 4 });
  const green = async (points: [number, number][], options: ScopeOptions): Promise<number[]> =>
    (await driver.colours(points, { ...BARE, ...options })).map(([, g]) => g);
  const steps = Array.from({ length: 21 }, (_, n) => n / 10 - 1);
  const all = steps.flatMap((x) => steps.map((y): [number, number] => [x, y]));
  // One level of dither.
  expect(spreadOf(await green(all, {}))).toBeLessThanOrEqual(1);
  const [even] = await green([[0, 0]], {});

  const [middle, corner] = await green([[0, 0], [1, 1]], { vignette: 1 }); // oxfmt-ignore
  expect(Math.abs(middle - even)).toBeLessThanOrEqual(1);
  expect(corner).toBeLessThan(even / 4);

  const [window, opposite] = await green([[-0.55, 0.75], [0.55, -0.75]], { reflection: 1 }); // oxfmt-ignore
  expect(window).toBeGreaterThan(even + 30);
  expect(Math.abs(opposite - even)).toBeLessThanOrEqual(2);

  const run = Array.from({ length: 12 }, (_, pixel) => (pixel + 0.5) / 188);
  const [down, across] = [run.map((y) => [0, y]), run.map((x) => [x, 0])] as [number, number][][];
  expect(spreadOf(await green(down, { scanlines: 1 }))).toBeGreaterThan(even / 3);
  expect(spreadOf(await green(across, { scanlines: 1 }))).toBeLessThanOrEqual(1);

  // The glass at r shows the phosphor at r·(1 + 0.1·(r² − 1)), which is 0.5 at r = 0.538.
  await driver.play(RING, RATE);
  const radii: [number, number][] = [...ON_RING, [0.538, 0]];
  expect((await green(radii, {})).map((level) => level > 200)).toEqual([true, false]);
  expect((await green(radii, { curvature: 1 })).map((level) => level > 200)).toEqual([false, true]);
});
