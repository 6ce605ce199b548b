import { expect } from '@playwright/test';
import { boxOf } from '../controls/pointer';
import { test } from './playground';

const WINDOWS = [
  { width: 360, height: 740 },
  { width: 1280, height: 720 },
];

for (const size of WINDOWS)
  test(`at ${size.width} by ${size.height}, a panel has more room than the code and pushes nothing out`, async ({
    page,
    playground,
  }) => {
    await page.setViewportSize(size);
    await playground.open();
    await expect(playground.lines.first()).toBeVisible();
    await playground.button('Bench').click();
    await expect(playground.button('Put the bench away')).toBeAttached();
    const [code, panel, transport] = await Promise.all(
      ['.code', '.side-panel', '.transport'].map((part) => page.locator(part).boundingBox()),
    );
    expect(panel!.height).toBeGreaterThan(code!.height);
    expect(transport!.y + transport!.height).toBeLessThanOrEqual(size.height);
  });

test('on a phone, a sign takes its room from the code, and a notice keeps clear of it', async ({
  page,
  playground,
  site,
}) => {
  await page.setViewportSize({ width: 390, height: 760 });
  await playground.open();
  await playground.write('midi((f, gate) => circle(f) * gate)');
  await expect(page.locator('.midi-status')).not.toBeEmpty();
  await page.goto(`${site}#1Gu70Rnfbb6e`);
  await expect(page.locator('.toast')).toContainText('cut short');
  const [notice, sign, transport] = await Promise.all(
    ['.toast', '.midi-status', '.transport'].map((part) => page.locator(part).boundingBox()),
  );
  expect(transport!.y + transport!.height).toBeLessThanOrEqual(760);
  expect(notice!.y + notice!.height).toBeLessThanOrEqual(sign!.y);
});

test('on a short phone the transport is in sight, and the tour covers neither picture nor code', async ({
  page,
  playground,
}) => {
  const bottomOf = async (part: string) => {
    const { y, height } = await boxOf(page.locator(part).last());
    return y + height;
  };
  const topOf = async (part: string) => (await boxOf(page.locator(part))).y;
  await page.setViewportSize({ width: 360, height: 640 });
  await playground.open();
  await expect(playground.lines.first()).toBeVisible();
  expect(await bottomOf('.transport')).toBeLessThanOrEqual(640);

  await playground.button('Take the tour').click();
  for (let step = 1; step < 3; step++) await playground.button('Next').click();
  await expect(playground.lines.last()).toContainText('spin');
  expect(await bottomOf('.view-line')).toBeLessThanOrEqual(await topOf('.tour'));
  expect(await bottomOf('.tour')).toBeLessThanOrEqual(await topOf('.screen'));
  expect(await bottomOf('.transport')).toBeLessThanOrEqual(640);
});
