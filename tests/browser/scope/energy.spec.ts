import { expect } from '@playwright/test';
import { circle, dot, record, twoCircles } from '../../scope/figures';
import { lightIn } from '../../scope/oracle';
import { CASES, expectAccurate } from './accuracy';
import { HALF_FLOAT, ONLY_HALF_FLOAT, ScopeDriver, test } from './driver';

const DEVICES = [
  { format: 'float32', without: [], rates: [30, 60, 144] },
  { format: 'half float', without: HALF_FLOAT, rates: [60] },
  { format: 'only half float', without: ONLY_HALF_FLOAT, rates: [60] },
];

for (const name of Object.keys(CASES))
  test(`${name}: under 1% of the light is misplaced`, ({ page }) => expectAccurate(page, name, DEVICES));

test("a steady beam's light sums to 1 even when the spot is smaller than a pixel", async ({ page }) => {
  for (const path of [dot, circle(100), (t: number) => [circle(100)(t)[0], 0] as const]) {
    const driver = await ScopeDriver.open(page, { width: 120, focus: 0.001 });
    expect(lightIn(await driver.play(record(path, 0.3, 48000), 48000, 60))).toBeCloseTo(1, 2);
  }
});

test('the total light stays 1 for many time constants, then decays by the time that the samples cover', async ({
  page,
}) => {
  for (const without of [[], HALF_FLOAT]) {
    const driver = await ScopeDriver.open(page, { width: 100, persistence: 0.01, glow: 0, without });
    expect(lightIn(await driver.play(record(circle(50), 1.5, 8000), 8000, 30))).toBeCloseTo(1, 2);
    await driver.play({ x: [NaN], y: [NaN] }, 1 / 0.02);
    expect(lightIn(await driver.energy()) / Math.exp(-2)).toBeCloseTo(1, 2);
  }
});

test('a feed of more segments than the list holds loses none', async ({ page }) => {
  const driver = await ScopeDriver.open(page, { width: 200, persistence: 1, upsample: false });
  const energy = await driver.play(record(circle(200), 2, 48000), 48000);
  expect(lightIn(energy)).toBeCloseTo(1 - Math.exp(-2), 2);
});

test('blanking leaves no line and no ringing, and z: 0 shows both', async ({ page }) => {
  const samples = record(twoCircles(441.3, 48000), 0.1, 48000);
  const onLine = (x: number): boolean => Math.abs(x) < 0.18;
  const ringing = (x: number): boolean => x > 0.82;
  const astray = (x: number, y: number): boolean => Math.abs(Math.hypot(Math.abs(x) - 0.5, y) - 0.3) > 0.02;

  const blanked = await (await ScopeDriver.open(page)).play(samples, 48000, 60);
  expect(lightIn(blanked)).toBeGreaterThan(0.9);
  expect(lightIn(blanked, astray)).toBeLessThan(1e-5);

  const shown = await (await ScopeDriver.open(page, { z: 0 })).play(samples, 48000, 60);
  expect(lightIn(shown, onLine)).toBeGreaterThan(0.003);
  expect(lightIn(shown, ringing)).toBeGreaterThan(0.003);
});

test('half floats show the colours that float32 does', async ({ page }) => {
  const ring = record(circle(3001, 0.2), 0.05, 48000);
  const samples = {
    ...ring,
    r: ring.x.map((x) => 0.5 + 2 * x),
    g: ring.y.map((y) => 0.5 + 2 * y),
    b: ring.x.map(() => 0.1),
  };
  const shown: number[][] = [];
  for (const without of [[], HALF_FLOAT, ONLY_HALF_FLOAT]) {
    const driver = await ScopeDriver.open(page, {
      width: 200,
      intensity: 0.05,
      glow: 0,
      graticule: 0,
      without,
    });
    await driver.play(samples, 48000, 60);
    shown.push(
      (
        await driver.colours([
          [0.2, 0],
          [0, 0.2],
        ])
      ).flat(),
    );
  }
  const [[red, green], ...halves] = shown;
  expect(red).toBeGreaterThan(green + 10);
  for (const half of halves)
    half.forEach((level, i) => expect(Math.abs(level - shown[0][i])).toBeLessThanOrEqual(1));
});
