import { expect } from '@playwright/test';
import { randomBytes } from 'node:crypto';
import { test } from './tab';

/** Leaves no room for one more character. */
function fillLocalStorage(): void {
  for (let size = 2 ** 22, key = 0; size >= 1;) {
    try {
      localStorage.setItem(`filler${key}`, 'x'.repeat(size));
      key++;
    } catch {
      size /= 2;
    }
  }
}

test('storage that is really full loses nothing, says so, and catches up when there is room', async ({
  newTab,
  site,
}) => {
  const tab = await newTab({ url: `${site}icon.svg` });
  const { page } = tab;
  const devtools = await page.context().newCDPSession(page);
  const { origin } = new URL(site);
  await devtools.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 500_000 });
  await page.goto(site);
  await tab.drop({ 'song.xy': 'drum = "kick"', kick: Uint8Array.of(0, 1) });
  await tab.shows('drum = "kick"');
  await tab.saveAs('Song');
  const saved = await tab.records('patches');

  await page.evaluate(fillLocalStorage);
  const large = Buffer.concat([Uint8Array.of(0), randomBytes(2e6)]);
  await tab.drop({ kick: large });
  await expect(tab.trouble).toContainText('storage is full');
  const text = `drum = "kick" // ${'long '.repeat(80)}end`;
  await tab.focus();
  await page.keyboard.press('End');
  await page.keyboard.insertText(text.slice('drum = "kick"'.length));
  expect(
    await page.evaluate(() => Object.values(localStorage).some((value) => value.includes('long long'))),
  ).toBe(false);
  await page.keyboard.press('ControlOrMeta+s');
  await expect(tab.toast).toHaveText('“Song” was not saved.');
  await expect(tab.name).toHaveText('Song changed');
  await expect(tab.trouble).toContainText('Download the patch to keep it.');
  expect(await tab.records('patches')).toEqual(saved);

  const bundle = await tab.download();
  expect([bundle['patch.xy'].toString(), bundle.kick.equals(large)]).toEqual([text, true]);
  await tab.open('Song');
  await tab.hasFiles({ kick: [0, 1] });
  await tab.focus();
  await page.keyboard.press('ControlOrMeta+z');
  await expect(tab.name).toHaveText('Song changed');

  // No key is pressed after this.
  await devtools.send('Storage.overrideQuotaForOrigin', { origin });
  await expect(tab.trouble).toBeHidden();
  await expect.poll(() => tab.records('history')).toContainEqual(expect.objectContaining({ text }));
  await page.close();
  const later = await newTab();
  await later.shows(/long end$/);
  await expect(later.name).toHaveText('Song changed');
  expect((await later.download()).kick.equals(large)).toBe(true);
  expect(await later.records('patches')).toEqual(saved);
});
