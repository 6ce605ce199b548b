import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { expect } from '@playwright/test';
import { strFromU8, unzipSync, zipSync } from 'fflate';
import { VERSION_1 } from '../../features/library/backup/version-1';
import { violationsIn } from '../axe';
import { type Tab, test } from './tab';

const NAMES = ['Étude <b>1/2</b> 音', 'ring', 'Ring'];
const RESTORED = 'Restored 3 patches and 7 history entries.';

async function choose(tab: Tab, button: 'Restore' | 'Open a file', bytes: Uint8Array): Promise<void> {
  await tab.browse();
  const [chooser] = await Promise.all([tab.page.waitForEvent('filechooser'), tab.button(button).click()]);
  await chooser.setFiles({ name: 'mine.zip', mimeType: 'application/zip', buffer: Buffer.from(bytes) });
}

async function backUp(tab: Tab): Promise<Buffer> {
  await tab.browse();
  const [download] = await Promise.all([tab.page.waitForEvent('download'), tab.button('Back up').dblclick()]);
  expect(download.suggestedFilename()).toMatch(/^bowditch-library-\d{4}-\d\d-\d\d\.zip$/);
  return readFile(await download.path());
}

const everything = (tab: Tab) =>
  Promise.all(['patches', 'history', 'files'].map((store) => tab.records(store)));

test('after the browser has deleted everything, a backup brings back patches, files, history and unsaved text', async ({
  newTab,
  site,
}) => {
  const before = await newTab();
  let downloads = 0;
  before.page.on('download', () => downloads++);
  await before.browse();
  await before.button('Back up').click();
  await expect(before.outcome).toHaveText('There is nothing to back up yet.');
  await before.drop({ 'kick.wav': Uint8Array.of(0, 1), 'song.xy': 'drum = "kick.wav"' });
  await before.shows('drum = "kick.wav"');
  await before.save('Song');
  await expect(before.saved).toHaveText(['Song']);
  await before.button('Close').click();
  await before.type('circle(123)');
  const zip = await backUp(before);
  const folder = unzipSync(zip);
  expect([folder['patches/Song.xy'], folder['editor.xy']].map((bytes) => strFromU8(bytes))).toEqual([
    'drum = "kick.wav"',
    'circle(123)',
  ]);
  await choose(before, 'Restore', zip);
  await expect(before.outcome).toHaveText('All that is in this backup is here already.');
  expect(downloads).toBe(1);
  const [{ time }] = await before.records('patches');
  const history = await before.history();
  await expect(history).toContainText(['circle(123)', 'drum']);
  const excerpts = await history.allTextContents();

  await before.page.goto(`${site}icon.svg`);
  const devtools = await before.page.context().newCDPSession(before.page);
  await devtools.send('Storage.clearDataForOrigin', { origin: new URL(site).origin, storageTypes: 'all' });
  const after = await newTab();
  await after.browse();
  await expect(after.panel).toContainText('Nothing is saved');
  await choose(after, 'Restore', zip);
  await expect(after.saved).toHaveText(['Song']);
  expect(await after.records('patches')).toMatchObject([{ time }]);
  expect(await after.records('files')).toHaveLength(1);
  await after.button('Open its last text').click();
  await after.shows('circle(123)');
  await after.remembers(...excerpts);
  await after.browse();
  await after.saved.click();
  await after.hasFiles({ 'kick.wav': [0, 1] });
});

test('a backup that is dropped or opened keeps both of a name, shows in another tab, and is restored only once', async ({
  newTab,
}) => {
  const tab = await newTab();
  await tab.type('circle(1)');
  await tab.save('Ring');
  await expect(tab.saved).toHaveText(['Ring']);
  await tab.button('Close').click();
  const other = await newTab();
  await other.browse();
  await expect(other.saved).toHaveText(['Ring']);

  await tab.drop({ 'mine.zip': VERSION_1, 'a.xy': 'circle(2)' });
  await expect(tab.outcome).toHaveText('mine.zip is a backup. To restore it, open it alone.');
  await tab.drop({ 'mine.zip': VERSION_1 });
  await expect(tab.outcome).toContainText(
    `${RESTORED} A name was taken, so the backup's “Ring” is now “Ring 2”.`,
  );
  for (const each of [tab, other]) await expect(each.saved).toHaveText([...NAMES, 'Ring 2']);
  await tab.shows('circle(1)');
  const stored = await everything(tab);
  expect(stored[0]).toMatchObject([{ text: 'circle(1)' }, { text: 'circle(440)' }, {}, {}]);

  await choose(other, 'Open a file', VERSION_1);
  await expect(other.outcome).toContainText('All that is in this backup is here already.');
  expect(await everything(tab)).toEqual(stored);
});

test('two tabs that restore at once make no duplicates', async ({ newTab }) => {
  const tabs = [await newTab(), await newTab()];
  for (const tab of tabs) await tab.browse();
  await Promise.all(tabs.map((tab) => tab.drop({ 'mine.zip': VERSION_1 })));
  for (const tab of tabs) await expect(tab.outcome).toContainText(/Restored|here already/);
  expect((await everything(tabs[0])).map(({ length }) => length)).toEqual([3, 7, 2]);
});

test('a bad file, a full disk and a failure half way each name the cause and change nothing', async ({
  newTab,
  site,
}) => {
  const tab = await newTab({ url: `${site}icon.svg` });
  const devtools = await tab.page.context().newCDPSession(tab.page);
  await devtools.send('Storage.overrideQuotaForOrigin', { origin: new URL(site).origin, quotaSize: 1e6 });
  await tab.page.goto(site);
  await tab.type('circle(1)');
  await tab.save('Mine');
  await expect(tab.saved).toHaveText(['Mine']);
  await expect
    .poll(() => tab.records('history'))
    .toContainEqual(expect.objectContaining({ origin: expect.anything() }));
  const stored = await everything(tab);
  const refuses = async (cause: string) => {
    await expect(tab.outcome).toContainText(`Nothing was restored from mine.zip. ${cause}`);
    expect(await everything(tab)).toEqual(stored);
  };

  await tab.drop({ 'mine.zip': VERSION_1.subarray(0, 2000) });
  await refuses('This backup is cut short.');
  await choose(tab, 'Restore', Buffer.from('circle(2)'));
  await refuses('This is not a backup');
  await choose(tab, 'Restore', zipSync({ ...unzipSync(VERSION_1), 'files/kick.wav': randomBytes(3e6) }));
  await refuses("The browser's storage is full.");
  expect(unzipSync(await backUp(tab))).toHaveProperty(['patches/Mine.xy']);

  // Files are stored last, and an exception does not of itself abort a transaction.
  await tab.page.evaluate(() => {
    const { add } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.add = function (...args) {
      if (this.name === 'files') throw new RangeError('Array buffer allocation failed');
      return add.apply(this, args);
    };
  });
  await choose(tab, 'Restore', VERSION_1);
  await refuses('The browser ran out of memory.');
});

test('a browser with no way to ask for lasting storage saves and restores', async ({ newTab }) => {
  const tab = await newTab({ prepare: () => void Reflect.deleteProperty(Navigator.prototype, 'storage') });
  await tab.save('Mine');
  await expect(tab.outcome).toHaveText('Saved “Mine”.');
  await choose(tab, 'Restore', VERSION_1);
  await expect(tab.outcome).toContainText(RESTORED);
});

test("Safari's seven days are told in the library, but not in Chromium or once installed", async ({
  newTab,
  context,
}) => {
  const noteIn = async (tab: Tab) => {
    await expect(tab.page.getByText('seven days')).toHaveCount(0);
    await tab.browse();
    await expect(tab.button('Back up')).toBeVisible();
    return tab.panel.getByRole('note');
  };
  await expect(await noteIn(await newTab())).toHaveCount(0);
  await context.addInitScript(() =>
    Object.defineProperty(navigator, 'userAgent', {
      value:
        'Mozilla/5.0 (iPhone; CPU iPhone OS 18_5 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.5 Mobile/15E148 Safari/604.1',
    }),
  );
  const safari = await newTab();
  await expect(await noteIn(safari)).toContainText('seven days without a visit');
  expect(await violationsIn(safari.page, '.library')).toEqual([]);
  const installed = await newTab({ prepare: () => void Object.assign(navigator, { standalone: true }) });
  await expect(await noteIn(installed)).toHaveCount(0);
});
