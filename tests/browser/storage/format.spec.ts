import { expect } from '@playwright/test';
import { test } from './tab';
import sample from '../../features/library/format-1.json' with { type: 'json' };
import second from '../../features/library/format-2.json' with { type: 'json' };

/** It takes JSON, as Playwright drops a key named `__proto__`. */
function plant(json: string): Promise<void> {
  const {
    database,
    localStorage: local,
    sessionStorage: session,
  } = JSON.parse(json) as typeof sample | typeof second;
  Object.assign(localStorage, local);
  Object.assign(sessionStorage, session);
  const request = indexedDB.open(database.name, database.version);
  request.onupgradeneeded = () => {
    for (const [name, { keyPath, indexes, records }] of Object.entries(database.stores)) {
      const store = request.result.createObjectStore(name, { keyPath });
      for (const index of indexes) store.createIndex(index, index);
      for (const record of records) store.add(record);
    }
    if (!('files' in database)) return;
    const files = request.result.createObjectStore('files');
    for (const [id, bytes] of Object.entries(database.files)) files.add(Uint8Array.from(bytes), id);
  };
  return new Promise((resolve) => (request.onsuccess = () => resolve(request.result.close())));
}

test('what was stored in format 1 opens', async ({ newTab, site }) => {
  const tab = await newTab({ url: `${site}icon.svg` });
  await tab.page.evaluate(plant, JSON.stringify(sample));
  await tab.page.goto(site);
  await tab.shows('circle(103)');
  await (await newTab()).shows('circle(106)');

  await tab.browse();
  await expect(tab.panel.getByRole('textbox', { name: 'Name' })).toHaveValue('Octave');
  await expect(tab.saved).toHaveText(['Étude «ø» 音', 'Octave']);
  await tab.remembers(...[101, 102, 103, 104, 105, 106].map((hertz) => `circle(${hertz})`));
  await tab.browse();
  await tab.saved.last().click();
  await tab.shows('(sin(2pi * 110 * t), sin(2pi * 220 * t))');
});

test('what was stored in format 2 opens, with its files', async ({ newTab, site }) => {
  const tab = await newTab({ url: `${site}icon.svg` });
  await tab.page.evaluate(plant, JSON.stringify(second));
  await tab.page.goto(site);
  await tab.shows('drum = "kick.wav"');
  await tab.hasFiles({ 'kick.wav': [1, 2, 3] });
  await tab.remembers('circle(107)');
  await tab.browse();
  await tab.saved.click();
  await expect((await tab.share()).getByRole('listitem')).toHaveText([/^kick.wav/, /^__proto__/]);
});

test('a database from a newer version is left as it is, and the page says so', async ({ newTab, site }) => {
  const tab = await newTab({ url: `${site}icon.svg` });
  await tab.page.evaluate(
    plant,
    JSON.stringify({ ...sample, database: { ...sample.database, version: 1000 } }),
  );
  await tab.page.goto(site);
  await expect(tab.trouble).toContainText('stored by a newer Bowditch');
  await tab.type('circle(200)');
  await tab.save('Octave');
  await expect(tab.outcome).toContainText('“Octave” was not saved.');
  for (const [name, { records }] of Object.entries(sample.database.stores)) {
    expect(await tab.records(name)).toEqual(records);
  }
});
