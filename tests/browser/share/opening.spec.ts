import { expect } from '@playwright/test';
import { linkOf, record } from '../../link/oracle';
import { peak, test as drawing } from '../page/playground';
import { test } from '../storage/tab';

const THEIRS = 'circle(777)';

drawing(
  'a link draws with no click, and is silent even if the sound was on',
  async ({ playground, page, site }) => {
    await page.goto(`${site}#${linkOf('(0.25, -0.5)')}).`);
    await playground.settles('drawn', ({ x, y }) => Math.hypot(x.at(-1)! - 0.25, y.at(-1)! + 0.5), 0);
    await playground.play();
    await page.goto(`${site}#${linkOf('circle(440)')}`);
    await playground.settles('drawn', peak, 1, 1);
    await playground.settles('speakers', peak, 0);
  },
);

drawing(
  'a link with a mistake is not shown over the last figure, and one that is cut short changes nothing',
  async ({ playground, page, site }) => {
    await page.goto(`${site}#${linkOf('circle(440) * 0.5')}`);
    await playground.settles('drawn', peak, 0.5);
    await page.goto(`${site}#${linkOf('circle(440) * 0.25').slice(0, -3)}`);
    await expect(page.getByRole('status', { name: 'Library' })).toContainText('cut short');
    await expect(playground.lines).toHaveText(['circle(440) * 0.5']);
    await playground.settles('drawn', peak, 0.5);

    for (const text of ['cirlce(440)', 'svg("gone.svg")']) {
      await page.goto(`${site}#${linkOf('circle(440)')}`);
      await playground.settles('drawn', peak, 1);
      await page.goto(`${site}#${linkOf(text)}`);
      await expect(playground.problems).toContainText('Line 1');
      await playground.settles('drawn', peak, 0);
    }
  },
);

test('a link leaves the visitor’s work for every way back to it', async ({ newTab, site }) => {
  const url = `${site}#${linkOf(THEIRS)}`;
  const tab = await newTab();
  await tab.type('circle(100)');
  await tab.save('Mine');
  await tab.button('Close').click();

  await tab.page.goto(url);
  await tab.shows(THEIRS);
  await tab.page.goBack();
  await tab.shows('circle(100)');
  await tab.page.goForward();
  await tab.shows(THEIRS);
  await tab.page.reload();
  await tab.shows(THEIRS);
  await tab.page.goto(site);
  await tab.shows('circle(100)');
  await tab.page.close();

  const visitor = await newTab({ url });
  await visitor.shows(THEIRS);
  const later = await newTab();
  await later.shows('circle(100)');
  await later.page.close();

  // Once changed, it is the visitor's own, and has nothing to do with the patch that they saved.
  await visitor.type('circle(778)');
  await visitor.page.keyboard.press('ControlOrMeta+s');
  await expect(visitor.panel.getByRole('textbox', { name: 'Name' })).toHaveValue('');
  await visitor.remembers('circle(100)', THEIRS);
  await visitor.page.reload();
  await visitor.shows('circle(778)');
  expect(await visitor.records('patches')).toMatchObject([{ name: 'Mine', text: 'circle(100)' }]);
});

test('a slow reload just after an edit comes back to the edit', async ({ newTab, site }) => {
  const tab = await newTab({ url: `${site}#${linkOf(THEIRS)}` });
  // The page lives on until the answer comes, which is after its address is due to change.
  await tab.page.route(site, (route) => setTimeout(() => route.continue(), 1500));
  await tab.type('0.25');
  await tab.page.reload();
  await tab.shows('0.25');
});

test('so does a reload that begins just as the address changes', async ({ newTab, site }) => {
  const tab = await newTab({ url: `${site}#${linkOf(THEIRS)}` });
  await tab.type('0.25');
  await tab.page.evaluate(
    (old) => {
      history.replaceState(history.state, '', old);
      addEventListener('beforeunload', () => history.replaceState(history.state, '', '#new'));
    },
    `#${linkOf(THEIRS)}`,
  );
  await tab.page.reload();
  await tab.shows('0.25');
});

test('a link in an old tab does not make that tab’s text the latest', async ({ newTab, site }) => {
  const old = await newTab();
  await old.type('circle(100)');
  await (await newTab()).type('circle(200)');
  await old.page.goto(`${site}#${linkOf(THEIRS)}`);
  await expect.poll(() => old.records('history')).toContainEqual(expect.objectContaining({ text: THEIRS }));
  const times = Object.fromEntries(
    (await old.records('history')).map(({ text, time }) => [text, time]).sort(),
  );
  expect(times['circle(100)']).toBeLessThan(times['circle(200)']);
  await old.button('Back to mine').click();
  await old.shows('circle(100)');
});

test('a bad link is named, and the visitor’s work stays', async ({ newTab, site }) => {
  const link = linkOf(THEIRS);
  const tab = await newTab();
  await tab.type('circle(100)');
  for (const [fragment, fault] of [
    [link.slice(0, -1), 'cut short'],
    [link.slice(0, 5) + link.slice(6), 'damaged'],
    [`2${link.slice(1)}`, 'newer Bowditch'],
  ]) {
    await tab.page.goto(`${site}#${fragment}`);
    await expect(tab.toast).toContainText(fault);
    await tab.shows('circle(100)');
  }
  // An update needs a reload, which must find the link still there.
  await tab.page.reload();
  await expect(tab.toast).toContainText('newer Bowditch');
  await tab.shows('circle(100)');
});

test('a link cannot name the visitor’s files, and undoing it brings them back', async ({ newTab, site }) => {
  const tab = await newTab();
  await tab.drop({
    'a.xy': 'mine = ["diary", "kick"]',
    diary: Uint8Array.of(0, 1),
    kick: Uint8Array.of(0, 2),
  });
  await tab.shows('mine = ["diary", "kick"]');
  await tab.focus();
  const contents = Buffer.concat([
    Buffer.from('theirs = ["diary", "kick"]'),
    record('f', 'kick', Uint8Array.of(9)),
  ]);
  await tab.page.goto(`${site}#${linkOf(contents)}`);
  await tab.hasFiles({ kick: [9] });
  await tab.focus();
  await tab.page.keyboard.press('ControlOrMeta+z');
  await tab.hasFiles({ diary: [0, 1], kick: [0, 2] });
});

test('hostile text and names are only shown, and ask for nothing', async ({ newTab, site, context }) => {
  const bait = `${site}bait`;
  const name = `<img src=${bait}1 onerror=alert(1)>`;
  const text = [
    `// </script><script src="${bait}2"></script> ![a](${bait}3)`,
    `audio("${name}") + audio("${bait}4") + audio("bait5") + audio("../folder/bait6")`,
  ].join('\n');
  const asked: string[] = [];
  context.on('request', (request) => asked.push(request.url()));
  context.on('dialog', (dialog) => asked.push(`bait: ${dialog.message()}`));

  const contents = Buffer.concat([Buffer.from(text), record('f', name, `<svg onload="fetch('${bait}7')"/>`)]);
  const tab = await newTab({ url: `${site}#${linkOf(contents)}` });
  const planted = tab.page.locator('[src*="bait"], [href*="bait"], [onerror], [onload]');
  await tab.shows(/<\/script><script/);
  await tab.focus();
  await expect(tab.page.getByRole('status', { name: 'Problems' })).not.toBeEmpty();
  await expect((await tab.share()).getByRole('listitem')).toContainText(name);
  await expect(planted).toHaveCount(0);
  await tab.history();
  await expect(tab.panel).toContainText(`With ${name}`);
  await expect(planted).toHaveCount(0);
  expect(asked.filter((url) => url.includes('bait') || !url.startsWith(site))).toEqual([]);
});
