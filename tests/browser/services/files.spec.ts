import { expect, type Page } from '@playwright/test';
import { decodeLink, encodeLink } from '../../../src/link';
import { violationsIn } from '../axe';
import { peak, test } from '../page/playground';
import { test as stored } from '../storage/tab';

const tabOf = (page: Page, name: string) => page.getByRole('tab', { name });

async function open(page: Page, site: string, text: string, texts: Record<string, string>): Promise<void> {
  const files = new Map(Object.entries(texts).map(([name, each]) => [name, Buffer.from(each)]));
  await page.goto(`${site}#${await encodeLink({ text, files })}`);
}

test.use({ viewport: { width: 760, height: 380 } });

test('a missing kit is made by its fix, and is edited live, with undo and errors in its own tab', async ({
  page,
  playground,
}) => {
  const { keyboard } = page;
  const { lines, problems } = playground;
  await playground.open();
  await playground.write('circle(440) * 0.25');
  await playground.settles('drawn', peak, 0.25);
  await expect(page.getByRole('tablist')).toHaveCount(0);

  await playground.write('use("kit.xy")\ncircle(440) * size');
  await playground.button('Create kit.xy').click();
  await expect(tabOf(page, 'kit.xy')).toHaveAttribute('aria-selected', 'true');
  await playground.settles('drawn', peak, 0.25);
  await keyboard.type('size = 0.5');
  await playground.settles('drawn', peak, 0.5);
  await keyboard.type(' *qqq');
  await expect(problems).toContainText('kit.xy, line 2 There is no "qqq"');
  await expect(page.locator('.squiggly-error')).toHaveCount(1);
  expect(await violationsIn(page, '.file-tabs')).toEqual([]);

  await page.getByRole('tab').first().click();
  await expect(lines.first()).toHaveText('use("kit.xy")');
  await expect(page.locator('.squiggly-error')).toHaveCount(0);
  await problems.getByRole('button', { name: 'kit.xy, line 2' }).click();
  await keyboard.type('1.5//');
  await playground.settles('drawn', peak, 0.75);

  await page.getByRole('tab').first().click();
  for (let step = 0; step < 2; step++) await keyboard.press('ControlOrMeta+z');
  await expect(lines.last()).toHaveText('size = 0.5');
  await playground.settles('drawn', peak, 0.5);
});

test("sliders, handles and sounding steps keep to their own file's text", async ({
  page,
  playground,
  site,
}) => {
  const text = 'size = slider(0.5, 0, 1, step: 0.25)\nuse("kit.xy")\ncircle(tune) * size * gain + spot * 0';
  const kit = 'gain = slider(0.5, 0, 1, step: 0.25)\ntune = seq("a4")\nspot = a';
  await open(page, site, text, { 'kit.xy': kit });
  await playground.settles('drawn', peak, 0.25, 2);
  await tabOf(page, 'kit.xy').click();
  await expect(page.locator('.sounding-step')).toHaveCount(1);
  await page.getByRole('slider', { name: 'gain' }).press('ArrowRight');
  await playground.settles('drawn', peak, 0.375, 2);
  await expect(playground.lines.first()).toContainText('slider(0.75,');

  await page.getByRole('tab').first().click();
  await page.getByRole('slider', { name: 'size' }).press('ArrowLeft');
  await playground.settles('drawn', peak, 0.1875, 2);
  await expect(page.locator('.sounding-step')).toHaveCount(0);
  await page.getByRole('slider', { name: 'Handle a' }).press('ArrowUp');
  const shared = async () => {
    const patch = await decodeLink(page.url());
    return [patch.text, Buffer.from(patch.files.get('kit.xy')!).toString().split('\n')[0]];
  };
  await expect.poll(shared).toEqual([text.replace('0.5', '0.25'), expect.stringMatching(/^a = handle\(/)]);
});

test('completion, go to definition and rename cross files', async ({ page, playground, site }) => {
  const { keyboard } = page;
  const { lines } = playground;
  const first = page.locator('.suggest-widget.visible .monaco-list-row.focused');
  await open(page, site, '', { 'kit.xy': '// A kit.\nwobbly = 0.5\nwobbly' });
  await lines.first().click();
  await keyboard.type('use("');
  await expect(first).toContainText('"kit.xy"');
  await keyboard.press('Tab');
  await keyboard.press('End');
  await keyboard.type('\nwob');
  await expect(first).toContainText('wobbly');
  await keyboard.press('Tab');
  await expect(lines).toHaveText(['use("kit.xy")', 'wobbly']);

  await keyboard.press('F12');
  await expect(tabOf(page, 'kit.xy')).toHaveAttribute('aria-selected', 'true');
  const spoken = page.locator('.monaco-alert:not(:empty)');
  await expect(spoken).toHaveText('Found 1 symbol in kit.xy');
  await keyboard.press('F2');
  await page.getByRole('textbox', { name: /Rename/ }).fill('1x');
  await keyboard.press('Enter');
  await expect(spoken).toContainText('"1x"');
  await keyboard.press('F2');
  await page.getByRole('textbox', { name: /Rename/ }).fill('level');
  await keyboard.press('Enter');
  await expect(lines).toHaveText(['// A kit.', 'level = 0.5', 'level']);
  await expect(spoken).toHaveText('Renamed to "level" in 2 files.');
  await page.getByRole('tab').first().click();
  await expect(lines).toHaveText(['use("kit.xy")', 'level']);
  await keyboard.press('ControlOrMeta+z');
  await expect(lines).toHaveText(['use("kit.xy")', 'wobbly']);
  await tabOf(page, 'kit.xy').click();
  await expect(lines).toHaveText(['// A kit.', 'wobbly = 0.5', 'wobbly']);
});

stored(
  'what is typed in a kit outlives a reload that storage is too slow for, as one entry',
  async ({ newTab }) => {
    const tab = await newTab();
    const { page } = tab;
    await tab.focus();
    await tab.drop({ 'kit.xy': 'size = 1', 'song.xy': 'use("kit.xy")\nsize' });
    await tabOf(page, 'kit.xy').click();
    await tab.append(' / 2 / 3');
    await page.evaluate(() => {
      IDBDatabase.prototype.transaction = () => {
        throw new DOMException('Too slow', 'UnknownError');
      };
    });
    await page.keyboard.type(' / 4');
    await page.reload();
    await tabOf(page, 'kit.xy').click();
    await tab.shows('size = 1 / 2 / 3 / 4');
    expect((await tab.records('history')).filter(({ kind }) => kind === 'checkpoint')).toEqual([]);
  },
);

stored(
  'a saved patch is used by its name, travels in the link, and changes only when asked',
  async ({ newTab }) => {
    const tab = await newTab();
    const { page } = tab;
    const kit = 'mark = svg("logo.svg")';
    await tab.focus();
    await tab.drop({
      'kit.xy': kit,
      'logo.svg': '<svg xmlns="http://www.w3.org/2000/svg"><rect width="8" height="2"/></svg>',
    });
    await tab.shows(kit);
    await tab.saveAs('My kit');
    await tab.drop({ 'song.xy': 'use("My kit")\nmark' });
    await expect(tabOf(page, 'My kit')).toBeVisible();
    await expect(page.getByRole('status', { name: 'Problems' })).toBeEmpty();
    const carried = () => decodeLink(page.url()).then(({ files }) => [...files.keys()].sort(), String);
    await expect.poll(carried).toEqual(['My kit/logo.svg', 'My kit/patch.xy']);

    const other = await newTab();
    await other.open('My kit');
    await other.append(' / 2');
    await other.saveAs('My kit');
    await page.bringToFront();
    await tabOf(page, 'My kit').click();
    await expect(tab.button('Take the saved version')).toBeVisible();
    await tab.shows(kit);
    await tab.button('Take the saved version').click();
    await tab.shows(`${kit} / 2`);
    await expect(tab.button('Take the saved version')).toBeHidden();
  },
);

stored(
  'a name that is nearly that of a saved patch is mended, and may still be created',
  async ({ newTab }) => {
    const tab = await newTab();
    const { page } = tab;
    const problems = page.getByRole('status', { name: 'Problems' });
    await tab.type('size = 1');
    await tab.saveAs('My kit');
    for (const name of ['my kit', 'My kit.xy', 'My kti']) {
      await tab.drop({ 'song.xy': `use("${name}")\nsize` });
      await tab.shows(`use("${name}")size`);
      await expect(problems).toContainText('Did you mean the saved patch "My kit"?');
      await tab.button('Write "My kit"').click();
      await tab.shows('use("My kit")size');
      await expect(problems).toBeEmpty();
    }
    await tab.type('use("My kit.xy")');
    await expect(tab.button('Write "My kit"')).toBeEnabled();
    await page.keyboard.press('F4');
    await expect(page.locator('.action-widget').first()).toContainText('Create My kit.xy');
  },
);

stored('a patch that uses its own saved name has two labels for its two tabs', async ({ newTab }) => {
  const tab = await newTab();
  await tab.type('size = 1');
  await tab.saveAs('My kit');
  await tab.append('\nuse("My kit")');
  await expect(tab.page.getByRole('tab')).toHaveText(['My kit', 'My kit (copy)']);
});

test('the gutter writes into the file that is on show', async ({ page, playground, site }) => {
  const text = 'patch("a.xy")\ncircle() * 0.25';
  await open(page, site, text, { 'a.xy': 'circle() * 0.5\ncircle() * 0.75' });
  const texts = async () => {
    const patch = await decodeLink(page.url());
    return [patch.text, Buffer.from(patch.files.get('a.xy')!).toString()];
  };
  await tabOf(page, 'a.xy').click();
  await playground.button('Mute line 2').click();
  await playground.button('Solo line 1').click();
  const switched = 'circle() * 0.5 |> solo\ncircle() * 0.75 |> mute';
  await expect.poll(texts).toEqual([text, switched]);
  await page.getByRole('tab').first().click();
  await expect(playground.button('Mute line 2')).toHaveAttribute('aria-pressed', 'false');
  await page.keyboard.press('Shift+Alt+M');
  await expect.poll(texts).toEqual([text.replace('\n', ' |> mute\n'), switched]);
});
