import { expect } from '@playwright/test';
import { peak, RATE, test } from './playground';
import type { Stereo } from './probe';

test.beforeEach(({ playground }) => playground.open());

test('circle(440) + line(a, b), typed key by key, is played and drawn', async ({ page, playground }) => {
  await playground.play();
  await playground.selectAll();
  await page.keyboard.type('circle(440) + line(a, b)');
  await expect(playground.lines).toHaveText(['circle(440) + line(a, b)']);

  // The line is the same in both channels, so x − y is the circle alone: a 440 Hz sine, which obeys this.
  const twiceCosine = 2 * Math.cos((2 * Math.PI * 440) / RATE);
  const misfit = ({ x, y }: Stereo): number => {
    const ring = x.map((value, i) => value - y[i]!);
    const errors = ring.slice(2).map((value, i) => value - twiceCosine * ring[i + 1]! + ring[i]!);
    return peak({ x: errors, y: [] }) / peak({ x: ring, y: [] });
  };
  await playground.settles('played', misfit, 0, 4);
  await playground.settles('drawn', misfit, 0, 4);
  await expect(page.getByText(/Scaled to fit ×0\.6[6-8]/)).toBeVisible();
  await expect(playground.problems).toBeEmpty();

  const colourOf = (text: string) =>
    playground.lines.getByText(text, { exact: true }).evaluate((span) => getComputedStyle(span).color);
  expect(new Set(await Promise.all(['circle', '440', '+'].map(colourOf))).size).toBe(3);
});

test('the last good patch plays on through an error, which is marked and explained', async ({
  page,
  playground,
}) => {
  await playground.play();
  await playground.write('circle(440) * 0.25');
  await playground.settles('played', peak, 0.25);

  await playground.write('// <b>bold</b>\ncirlce(440) * 0.5');
  await expect(playground.problems).toContainText(/Line 2 .*"cirlce".*"circle"/);
  await expect(page.locator('.squiggly-error')).toHaveCount(1);
  await expect(playground.lines.first()).toHaveText('// <b>bold</b>');
  expect(peak(await playground.next('played'))).toBeCloseTo(0.25, 3);
  expect(peak(await playground.next('drawn'))).toBeCloseTo(0.25, 3);

  await playground.problems.getByRole('button', { name: 'Line 2' }).click();
  await page.keyboard.type('circle(440) * 0.5 // ');
  await playground.settles('played', peak, 0.5);
  await expect(playground.problems).toBeEmpty();
  await expect(page.locator('.squiggly-error')).toHaveCount(0);
  await expect(page.getByText('Scaled to fit')).toHaveCount(0);
});

test('screen settings and the warning of a NaN come and go with their patch', async ({
  page,
  playground,
}) => {
  const settings = () => page.evaluate(() => probe.settings);
  await playground.write('circle() * 0.25');
  await playground.settles('drawn', peak, 0.25);
  const defaults = await settings();

  await playground.write('screen(glow: 1.5, z: 0.25); sqrt(sine(110))');
  await expect.poll(settings).toEqual({ ...defaults, glow: 1.5, z: 0.25, view: 'time' });
  await expect(playground.problems).toContainText('not a number');

  await playground.write('circle() * 0.5');
  await expect.poll(settings).toEqual({ ...defaults, view: 'xy' });
  await expect(playground.problems).toBeEmpty();
});

test('an example replaces the patch, undo brings it back, and Tab leaves the editor', async ({
  page,
  playground,
}) => {
  await playground.write('circle(440) * 0.25');
  await playground.choose('Fifth');
  await expect(playground.lines.first()).toContainText('fifth');
  await playground.settles('drawn', peak, 0.8);

  await playground.lines.first().click();
  await page.keyboard.press('ControlOrMeta+z');
  await playground.settles('drawn', peak, 0.25);
  // Monaco draws the caret. The browser's own would be a second one, at the start of the line.
  await expect(page.locator(':focus')).toHaveCSS('caret-color', 'rgba(0, 0, 0, 0)');
  await page.keyboard.press('Tab');
  await expect(playground.button('Sketch')).toBeFocused();
});

test('several characters that come in one event, as from an input method, all reach the patch', async ({
  page,
  playground,
}) => {
  await playground.write('0.5 * slider(0.5, 0, 1)');
  await playground.settles('drawn', peak, 0.25);
  await page.keyboard.press('ControlOrMeta+Home');
  await page.keyboard.insertText('0.8 * ');
  await playground.settles('drawn', peak, 0.2);
  const session = await page.context().newCDPSession(page);
  await session.send('Input.imeSetComposition', { text: '0.6 * ', selectionStart: 6, selectionEnd: 6 });
  await page.keyboard.insertText('0.5 * ');
  await playground.settles('drawn', peak, 0.1);
  await page.keyboard.press('ControlOrMeta+z');
  await playground.settles('drawn', peak, 0.2);
});
