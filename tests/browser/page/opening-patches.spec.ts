// What goes with a patch when another is opened, or when that is undone.
import { expect } from '@playwright/test';
import { drag, onScreen, shownText } from '../controls/pointer';
import { mean, test } from './playground';

test.use({ viewport: { width: 900, height: 500 } });
test.beforeEach(({ playground }) => playground.open());

test('the tour’s card shows only over the tour’s own patches', async ({ page, playground }) => {
  const card = page.getByRole('region', { name: 'Tour' });
  await playground.button('Take the tour').click();
  await playground.button('Next').click();
  await expect(card).toContainText('2 of 5');
  await playground.choose('Bloom');
  await expect(card).toHaveCount(0);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(card).toContainText('2 of 5');
  await page.keyboard.press('ControlOrMeta+z');
  await expect(card).toContainText('1 of 5');
});

test('in performance mode, Escape closes the gallery, and only then leaves', async ({ page, playground }) => {
  const gallery = page.getByRole('region', { name: 'Gallery' });
  await playground.button('Performance mode').click();
  for (const focused of [playground.button('Close'), playground.button('Gallery')]) {
    await playground.button('Gallery').click();
    await expect(gallery).toBeVisible();
    await focused.press('Escape');
    await expect(gallery).toHaveCount(0);
    await expect(playground.button('Leave performance mode')).toBeVisible();
  }
  await page.keyboard.press('Escape');
  await expect(playground.button('Performance mode')).toBeVisible();
});

test('on Ctrl+Enter, dragging a, undoing and dragging b moves b and not a', async ({ page, playground }) => {
  await playground.write('a / 10 + b / 2');
  await playground.settles('drawn', mean, -0.05 + 0.25);
  await page.getByRole('combobox', { name: 'When edits apply' }).selectOption({ index: 3 });
  await drag(page, await onScreen(page, -0.5, -0.5), await onScreen(page, 0.2, -0.5));
  await playground.settles('drawn', mean, 0.02 + 0.25, 2);
  await page.keyboard.press('ControlOrMeta+z');
  await playground.settles('drawn', mean, -0.05 + 0.25);
  await drag(page, await onScreen(page, 0.5, 0.5), await onScreen(page, -0.6, 0.5));
  await playground.settles('drawn', mean, -0.05 - 0.3, 2);
  expect(await shownText(page)).toMatch(/^b = handle\(-0\.6\d*, 0\.5\d*\)\na \/ 10 \+ b \/ 2$/);
});

test('typing is undone and redone a word at a time, with the caret where the word was', async ({
  page,
  playground,
}) => {
  const shows = (text: string) => expect.poll(() => shownText(page)).toBe(text);
  await playground.write('0.5');
  await page.keyboard.type(' // one two');
  await page.keyboard.press('ControlOrMeta+Home');
  await page.keyboard.press('ControlOrMeta+z');
  await shows('0.5 // one');
  await page.keyboard.press('ControlOrMeta+Shift+z');
  await page.keyboard.type('!');
  await shows('0.5 // one two!');
});
