import { readFile } from 'node:fs/promises';
import { expect } from '@playwright/test';
import { test } from './tab';

test('a patch is saved, renamed, deleted, put back and opened', async ({ newTab }) => {
  const tab = await newTab();
  const { keyboard } = tab.page;
  await tab.type('circle(100)');
  await keyboard.press('ControlOrMeta+s');
  await expect(tab.panel.getByRole('textbox', { name: 'Name' })).toBeFocused();
  await keyboard.type('<i>Ring</i>\n');
  await tab.button('Rename <i>Ring</i>').click();
  await expect(tab.panel.getByRole('textbox', { name: 'New name' })).toBeFocused();
  await keyboard.type('Halo\n');
  await tab.button('Delete Halo').click();
  await expect(tab.saved).toHaveText([]);
  await tab.button('Undo').click();
  await expect(tab.saved).toHaveText(['Halo']);
  await tab.saved.click();

  await tab.type('circle(200)');
  await keyboard.press('ControlOrMeta+s');
  await expect(tab.page.getByRole('status', { name: 'Library' })).toHaveText('Saved “Halo”.');
  await tab.type('circle(300)');
  await tab.browse();
  await tab.saved.click();
  await tab.shows('circle(200)');
  await tab.remembers('circle(100)', 'circle(300)');
  await tab.focus();
  await keyboard.press('ControlOrMeta+z');
  await tab.shows('circle(300)');

  const excerpts = await tab.history();
  await tab.button('Clear the history').click();
  await tab.button('Clear').click();
  await expect(excerpts).toHaveText(['circle(300)']);
  expect(await tab.records('patches')).toMatchObject([{ name: 'Halo', text: 'circle(200)' }]);
});

test('two tabs that save under one name lose neither version', async ({ newTab }) => {
  const first = await newTab();
  await first.type('circle(100)');
  await first.save('Ring');
  await expect(first.saved).toHaveText(['Ring']);
  await first.button('Close').click();
  const second = await newTab();
  await second.type('circle(200)');
  await second.save('Ring');
  await expect(second.outcome).toHaveText('Saved “Ring”.');

  await first.type('circle(300)');
  await first.save('Ring');
  await expect(first.outcome).toContainText('Another version of “Ring”');
  await first.button('Keep both').click();
  await expect(first.saved).toHaveText(['Ring', 'Ring 2']);
  expect(await first.records('patches')).toMatchObject([{ text: 'circle(200)' }, { text: 'circle(300)' }]);

  await first.save('Ring');
  await first.button('Replace').click();
  await expect(first.outcome).toHaveText('Saved “Ring”.');
  expect(await first.records('patches')).toMatchObject([{ text: 'circle(300)' }, { text: 'circle(300)' }]);
  expect(await first.records('history')).toContainEqual(
    expect.objectContaining({ kind: 'overwritten', text: 'circle(200)' }),
  );
});

test('files are opened, dropped and downloaded, and a bad one changes nothing', async ({ newTab }) => {
  const tab = await newTab();
  const toast = tab.page.getByRole('status', { name: 'Library' });
  await tab.type('circle(100)');
  await tab.drop({ 'photo.dat': Buffer.from('44415441396101000100800000000000ffffff21f904', 'hex') });
  await expect(toast).toContainText('photo.dat: This is not text');
  await tab.drop({ 'long.xy': Buffer.alloc(300_000, '/') });
  await expect(toast).toHaveText('long.xy: This file is too large: a patch may be 256 kB long.');
  await tab.shows('circle(100)');

  await tab.drop({ 'old.xy': Buffer.from('circle(101) // café', 'latin1') });
  await tab.shows('circle(101) // café');
  await tab.browse();
  const [chooser] = await Promise.all([
    tab.page.waitForEvent('filechooser'),
    tab.button('Open a file').click(),
  ]);
  const buffer = Buffer.from('\uFEFF// 音\r\ncircle(102)', 'utf16le');
  await chooser.setFiles({ name: 'wide.xy', mimeType: 'application/octet-stream', buffer });
  await expect(tab.panel).toBeHidden();
  await tab.remembers('circle(100)', 'circle(101) // café');

  await tab.save('Ring');
  const [download] = await Promise.all([
    tab.page.waitForEvent('download'),
    tab.button('Download .xy').click(),
  ]);
  expect(download.suggestedFilename()).toBe('Ring.xy');
  expect(await readFile(await download.path(), 'utf8')).toBe('// 音\ncircle(102)');
});

test('the library stays in view in performance mode, and Escape closes only the library', async ({
  newTab,
}) => {
  const tab = await newTab();
  await tab.button('Performance mode').click();
  await tab.browse();
  await expect(tab.button('Your patches')).toHaveCSS('opacity', '0');
  expect(await tab.panel.evaluate((panel) => panel.checkVisibility({ opacityProperty: true }))).toBe(true);
  await tab.page.keyboard.press('Escape');
  await expect(tab.panel).toBeHidden();
  await expect(tab.button('Leave performance mode')).toBeAttached();
});

test('a double click does what one click does, in the library and in a notice', async ({ newTab }) => {
  const tab = await newTab();
  const { mouse, keyboard } = tab.page;
  /** As slow as a person's: the page has changed by the second click. */
  const doubleClick = async (name: string, changed: () => Promise<void>) => {
    const { x, y, width, height } = (await tab.button(name).boundingBox())!;
    await mouse.click(x + width / 2, y + height / 2);
    await changed();
    await mouse.down({ clickCount: 2 });
    await mouse.up({ clickCount: 2 });
  };
  for (const name of ['A', 'B', 'C']) await tab.saveAs(name);
  await tab.append('/2');

  await doubleClick('Your patches', () => expect(tab.panel).toBeVisible());
  await doubleClick('Delete A', () => expect(tab.saved).toHaveText(['B', 'C']));
  await doubleClick('Rename B', () =>
    expect(tab.panel.getByRole('textbox', { name: 'New name' })).toBeFocused(),
  );
  await keyboard.type('Bee\n');
  await expect(tab.saved).toHaveText(['Bee', 'C']);
  await tab.save('Bee');
  await doubleClick('Keep both', () => expect(tab.saved).toHaveText(['Bee', 'Bee 2', 'C']));
  await doubleClick('Close', () => expect(tab.panel).toBeHidden());
  await expect(tab.page.locator('.page')).not.toHaveClass(/performing|reading/);
  await expect(tab.name).toHaveText('Bee 2');
  expect(await tab.records('patches')).toMatchObject([{ name: 'Bee' }, { name: 'Bee 2' }, { name: 'C' }]);
});

test('copy and paste reach the editor when the dialog gives the focus back', async ({ newTab }) => {
  const tab = await newTab();
  const { keyboard } = tab.page;
  await tab.type('12');
  await keyboard.press('ControlOrMeta+a');
  await keyboard.press('ControlOrMeta+s');
  await expect(tab.panel).toBeVisible();
  await keyboard.type('Twelve\n');
  await expect(tab.outcome).toHaveText('Saved “Twelve”.');
  await keyboard.press('Escape');
  await expect(tab.panel).toBeHidden();
  for (const key of ['c', 'v', 'v']) await keyboard.press(`ControlOrMeta+${key}`);
  await tab.shows('1212');
});
