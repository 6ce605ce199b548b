import { expect } from '@playwright/test';
import { Tab, test } from './tab';

/** IndexedDB answers nothing until `answer()` is called. */
function hang(): void {
  const open = indexedDB.open.bind(indexedDB);
  const held: (() => void)[] = [];
  Object.assign(globalThis, { answer: () => held.forEach((release) => release()) });
  indexedDB.open = (name, version) => {
    const request = open(name, version);
    const hold = (event: Event): void => {
      event.stopImmediatePropagation();
      held.push(() => request.dispatchEvent(new Event('success')));
    };
    request.addEventListener('success', hold, { once: true });
    Object.assign(globalThis, { isHeld: () => held.length > 0 });
    return request;
  };
}

test('the last keystroke outlives a reload, a closed tab and a crash', async ({ newTab, context }) => {
  const requests: string[] = [];
  context.on('request', (request) => requests.push(request.resourceType()));
  const first = await newTab();
  await first.type('circle(111) +');
  await first.page.reload();
  await first.shows('circle(111) +');
  await first.type('circle(222) *');
  await first.page.close();

  // With no help from IndexedDB, whose transactions die with the page.
  const second = await newTab({ prepare: hang });
  await second.shows('circle(222) *');
  await second.type('circle(333) -');
  const crashed = second.page.waitForEvent('crash');
  (await context.newCDPSession(second.page)).send('Page.crash').catch(() => undefined);
  await crashed;

  const third = await newTab();
  await third.shows('circle(333) -');
  await third.remembers('circle(111) +', 'circle(222) *', 'circle(333) -');
  expect((await third.records('history')).map(({ text }) => text)).toContain('circle(333) -');
  expect(requests.filter((type) => ['eventsource', 'fetch', 'xhr'].includes(type))).toEqual([]);
});

test('a tab and its duplicate each keep their own text, and a new tab has the latest', async ({ newTab }) => {
  const original = await newTab();
  await original.type('circle(100)');
  // A window that a page opens gets a copy of its session storage, as a duplicate does.
  const [popup] = await Promise.all([
    original.page.waitForEvent('popup'),
    original.page.evaluate(() => void open(location.pathname)),
  ]);
  const duplicate = new Tab(popup);
  for (const [tab, ending] of [
    [duplicate, '/2'],
    [original, '/3'],
  ] as const) {
    await tab.focus();
    await tab.page.keyboard.press('End');
    await tab.page.keyboard.type(ending);
  }
  await duplicate.page.reload();
  await duplicate.remembers('circle(100)/2', 'circle(100)/3');
  await duplicate.shows('circle(100)/2');
  await (await newTab()).shows('circle(100)/3');
});

test('storage that hangs holds nothing up and overwrites nothing', async ({ newTab }) => {
  const first = await newTab();
  await first.type('circle(123)');
  await first.remembers('circle(123)');
  await first.page.goto(new URL('icon.svg', first.page.url()).href);
  await first.page.evaluate(() => localStorage.clear());

  const [idle, busy] = [await newTab({ prepare: hang }), await newTab({ prepare: hang })];
  await idle.shows(/^(?!circle\(123\))./);
  await busy.type('circle(456)');
  for (const { page } of [idle, busy]) {
    await page.waitForFunction('isHeld()', undefined, { polling: 50 });
    await page.evaluate('answer()');
    await idle.shows('circle(123)');
  }
  await busy.remembers('circle(123)', 'circle(456)');
  await busy.shows('circle(456)');
});

test('blocked storage gives a notice, and the page works', async ({ newTab }) => {
  const tab = await newTab({
    prepare: () => {
      const get = (): never => {
        throw new DOMException('Access is denied.', 'SecurityError');
      };
      for (const name of ['localStorage', 'sessionStorage']) Object.defineProperty(globalThis, name, { get });
      indexedDB.open = get;
    },
  });
  await expect(tab.trouble).toContainText('does not let this page use its storage');
  await tab.type('cirlce(100)');
  await expect(tab.page.getByRole('status', { name: 'Problems' })).toContainText('cirlce');
  for (const name of ['Gallery', 'Bloom', 'Gallery']) await tab.button(name).click();
  await tab.remembers('cirlce(100)');
});

test('text that is erased key by key, line by line or by undo reaches the history, and a correction does not', async ({
  newTab,
}) => {
  const tab = await newTab();
  const { keyboard } = tab.page;
  const press = async (key: string, times = 1) => {
    for (let i = 0; i < times; i++) await keyboard.press(key);
  };
  const checkpoints = async () =>
    (await tab.records('history'))
      .filter(({ kind }) => kind === 'checkpoint')
      .map(({ text }) => text)
      .sort();
  await tab.type('1 + 440');
  await press('Backspace', 2);
  await keyboard.type('5 + 123456');
  await press('Backspace', '1 + 45 + 123456'.length);

  await keyboard.insertText('a1 = 1\na2 = 2\na3 = 3');
  await press('ControlOrMeta+Home');
  await press('ControlOrMeta+Shift+k', 2);
  await tab.shows('a3 = 3');

  await press('End');
  await keyboard.insertText('\nb = 7');
  await press('ControlOrMeta+z');
  await keyboard.type('0');
  await tab.shows('a3 = 30');
  await expect.poll(checkpoints).toEqual(['1 + 45 + 123456', 'a1 = 1\na2 = 2\na3 = 3', 'a3 = 3\nb = 7']);
});
