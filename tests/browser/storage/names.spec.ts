import { expect } from '@playwright/test';
import { linkOf } from '../../link/oracle';
import { violationsIn } from '../axe';
import { test } from './tab';

test('the header and the tab’s title name the open patch, and say whether it has changed', async ({
  newTab,
  site,
}) => {
  const tab = await newTab();
  const { page } = tab;
  await expect(tab.name).toHaveText('Draw with sound');
  await expect(page).toHaveTitle('Bowditch');
  await tab.type('circle(100)');
  await expect(tab.name).toHaveText('Bloom changed');
  await page.reload();
  await expect(tab.name).toHaveText('Bloom changed');

  await tab.saveAs('<b>Ring</b>');
  await expect(page).toHaveTitle('<b>Ring</b> – Bowditch');
  await tab.append('/2');
  await expect(page).toHaveTitle('• <b>Ring</b> – Bowditch');
  await page.keyboard.press('ControlOrMeta+z');
  await expect(tab.name).toHaveText('<b>Ring</b>');
  await page.reload();
  await expect(tab.name).toHaveText('<b>Ring</b>');
  await page.goto(`${site}#${linkOf('circle(7)')}`);
  await expect(tab.name).toHaveText('From a link');
  await tab.button('Back to mine').click();
  await expect(tab.name).toHaveText('<b>Ring</b>');
});

test('a long name is in view and covers neither a button nor the code, at any width', async ({ newTab }) => {
  const tab = await newTab();
  const { page } = tab;
  await tab.type('circle(100)');
  await tab.saveAs('A long name '.repeat(6).trim());
  await tab.append(' ');
  for (const width of [320, 390, 900, 1600]) {
    await page.setViewportSize({ width, height: 700 });
    await expect(tab.name.locator('small')).toBeInViewport({ ratio: 1 });
    const name = (await tab.name.locator('bdi').boundingBox())!;
    const line = (await page.locator('.view-line span').first().boundingBox())!;
    const button = (await tab.button('Gallery').boundingBox())!;
    expect(name.x + name.width <= button.x || name.y >= button.y + button.height).toBe(true);
    expect(name.width).toBeGreaterThan(60);
    expect(name.y + name.height).toBeLessThanOrEqual(line.y);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  }
  expect(await violationsIn(page, '.header')).toEqual([]);
});

test('undo and redo bring back a patch’s name with its text, so Ctrl+S saves over no other', async ({
  newTab,
}) => {
  const tab = await newTab();
  for (const [name, text] of [
    ['One', 'circle(1)'],
    ['Two', 'circle(2)'],
  ]) {
    await tab.type(text);
    await tab.saveAs(name);
  }
  for (const name of ['One', 'Two']) await tab.open(name);
  await tab.focus();
  await tab.page.keyboard.press('ControlOrMeta+z');
  await expect(tab.name).toHaveText('One');
  await tab.page.keyboard.press('ControlOrMeta+Shift+z');
  await tab.append('/2');
  await tab.page.keyboard.press('ControlOrMeta+s');
  await expect(tab.toast).toHaveText('Saved “Two”.');
  expect(await tab.records('patches')).toMatchObject([{ text: 'circle(1)' }, { text: 'circle(2)/2' }]);
});

test('every way back from an example leads to the user’s patch, with its name', async ({ newTab }) => {
  const tab = await newTab();
  const reference = tab.page.getByRole('region', { name: 'Reference' });
  const tryOut = async (query: string) => {
    if (!(await reference.isVisible())) await tab.button('Reference').click();
    await reference.getByRole('searchbox').fill(query);
    await reference.getByRole('article').first().getByRole('button').click();
    await expect(tab.name).toHaveText('Example');
  };
  const isBack = async () => {
    await tab.shows('circle(100)/2');
    await expect(tab.name).toHaveText('Mine changed');
  };
  await tab.page.setViewportSize({ width: 900, height: 800 });
  await tab.type('circle(100)');
  await tab.saveAs('Mine');
  await tab.append('/2');

  await tryOut('morph');
  await tab.append(' * 2');
  await tab.button('Reference').click();
  await tryOut('square');
  await tab.button('Back to your patch').click();
  await isBack();

  await tryOut('morph');
  await tab.button('Sound').click();
  await tab.button('Test pattern').click();
  await expect(tab.name).toHaveText('Test pattern');
  await tab.button('Back to my patch').click();
  await isBack();

  // A reload forgets the way back, so it must not come back to the example.
  await tryOut('morph');
  await tryOut('square');
  await expect((await newTab()).name).toHaveText('Mine changed');
  await tab.page.reload();
  await isBack();
  await tab.page.keyboard.press('ControlOrMeta+s');
  await expect(tab.toast).toHaveText('Saved “Mine”.');
});

test('a rename reaches other tabs, open or not, and the history, so none saves a second copy', async ({
  newTab,
  site,
}) => {
  const first = await newTab();
  await first.type('circle(100)');
  await first.saveAs('Old');
  const [second, away] = [await newTab(), await newTab()];
  await away.append('/3');
  await away.page.goto(`${site}icon.svg`);
  await second.browse();
  await expect(second.saved).toHaveText(['Old']);
  await first.append('/2');
  await first.page.keyboard.press('ControlOrMeta+s');
  await expect(second.name).toHaveText('Old changed');

  await first.browse();
  await first.button('Rename Old').click();
  await first.page.keyboard.type('New\n');
  await expect(second.saved).toHaveText(['New']);
  await expect(second.name).toHaveText('New changed');
  await expect(second.panel.getByRole('textbox', { name: 'Name' })).toHaveValue('New');
  await second.history();
  await expect(second.panel).toContainText('New · saved over');
  await expect(second.panel).not.toContainText('Old');
  // The rename has not made the second tab's text the latest.
  await (await newTab()).shows('circle(100)/2');

  await away.page.goto(site);
  await expect(away.name).toHaveText('New changed');
  await away.page.keyboard.press('ControlOrMeta+s');
  await expect(away.toast).toContainText('Another version of “New”');
  await away.button('Replace').click();
  await expect(away.name).toHaveText('New');
  expect(await away.records('patches')).toMatchObject([{ name: 'New', text: 'circle(100)/3' }]);

  await first.button('Delete New').click();
  await expect(away.name).toHaveText('New changed');
  await first.button('Undo').click();
  await expect(away.name).toHaveText('New');
});

test('a tab that has not heard of a rename still saves under the new name', async ({ newTab }) => {
  const first = await newTab();
  await first.saveAs('Old');
  const deaf = await newTab({
    prepare: () => void Object.defineProperty(BroadcastChannel.prototype, 'onmessage', { set() {} }),
  });
  await deaf.type('circle(200)');
  await first.browse();
  await first.button('Rename Old').click();
  await first.page.keyboard.type('New\n');
  await expect(first.saved).toHaveText(['New']);
  await expect(deaf.name).toHaveText('Old changed');
  await deaf.page.keyboard.press('ControlOrMeta+s');
  await expect(deaf.toast).toHaveText('Saved “New”.');
  expect(await deaf.records('patches')).toMatchObject([{ name: 'New', text: 'circle(200)' }]);
});
