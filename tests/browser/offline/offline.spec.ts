import { expect, type Page } from '@playwright/test';
import { encodeLink } from '../../../src/link';
import { startServer } from '../../cli/server';
import { newVisitor, test as base } from '../base';
import { WHOLE } from '../chromium';
import { expectCircle } from '../embed/blog';
import { stopPainting } from '../page/playground';
import { Host, nextRelease } from './host';

const test = base.extend<{ host: Host }>({
  context: newVisitor,
  serviceWorkers: 'allow',
  viewport: { width: 720, height: 300 },
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  host: async ({}, use) => {
    const host = new Host();
    await host.start();
    await use(host);
    host.stop();
  },
});

const code = (page: Page) => page.locator('.monaco-editor .view-lines');
const script = (page: Page) => page.locator('script[type=module]').getAttribute('src');
const releases = (page: Page) => page.evaluate(async () => (await caches.keys()).length);

async function visit(page: Page, url: string): Promise<void> {
  await page.goto(url);
  await page.waitForFunction(() => navigator.serviceWorker.controller, null, { polling: 100 });
}

/** Has the browser look for an update, and says how it ended. */
function update(page: Page): Promise<string> {
  return page.evaluate(async () => {
    const registration = await navigator.serviceWorker.ready;
    await registration.update();
    const worker = registration.installing ?? registration.waiting ?? registration.active!;
    while (worker.state !== 'activated' && worker.state !== 'redundant')
      await new Promise((resolve) => (worker.onstatechange = resolve));
    return worker.state;
  });
}

test('after one visit, the whole site works offline, and can be installed', WHOLE, async ({ page, host }) => {
  await visit(page, host.url);
  const devTools = await page.context().newCDPSession(page);
  const { installabilityErrors } = await devTools.send('Page.getInstallabilityErrors');
  expect(installabilityErrors.filter(({ errorId }) => errorId !== 'in-incognito')).toEqual([]);
  await expect(page.getByRole('status', { name: 'Update' })).toHaveCount(0);
  host.stop();

  await page.reload();
  await expect(code(page)).toContainText('left speaker');
  const files = [...host.files].filter(([name]) => name !== 'service-worker.js');
  const sizes = await page.evaluate(
    (names) => Promise.all(names.map(async (name) => (await (await fetch(name)).blob()).size)),
    files.map(([name]) => name),
  );
  expect(sizes).toEqual(files.map(([, body]) => body.length));

  await page.goto(
    `${host.url}embed.html?code#${await encodeLink({ text: 'circle(440) * 0.5', files: new Map() })}`,
  );
  await expectCircle(page, 0.5);
});

test('an update waits for the user to reload, an old tab keeps working, and the patch survives', async ({
  page,
  context,
  host,
}) => {
  await context.addInitScript(stopPainting);
  await visit(page, host.url);
  await code(page).click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.type('0.125');
  const old = await script(page);
  await page.evaluate('globalThis.sameLife = true');

  const next = nextRelease(host.files);
  const [unsent] = [...next.keys()].filter((name) => name.startsWith('assets/connection'));
  host.files = new Map([...next].filter(([name]) => name !== unsent));
  expect(await update(page)).toBe('redundant');
  host.files = next;
  expect(await update(page)).toBe('activated');
  const notice = page.getByRole('status', { name: 'Update' });
  await expect(notice).toContainText('A new version is ready');

  const other = await context.newPage();
  await other.goto(host.url);
  expect(await script(other)).not.toBe(old);
  await expect(code(other)).toContainText('0.125');
  await other.close();

  await page.getByRole('button', { name: 'Reference' }).click();
  await expect(page.getByRole('searchbox')).toBeVisible();
  expect(await page.evaluate('globalThis.sameLife')).toBe(true);
  expect(await releases(page)).toBe(2);

  await Promise.all([page.waitForEvent('load'), notice.getByRole('button', { name: 'Reload' }).click()]);
  await expect(code(page)).toHaveText('0.125');
  expect(await script(page)).not.toBe(old);
  await expect.poll(() => releases(page)).toBe(1);
});

test('`bowditch serve` unregisters a service worker that was left on its port, and registers none', async ({
  page,
  host,
}) => {
  await page.addInitScript(stopPainting);
  const { origin, port } = new URL(host.url);
  await visit(page, origin);
  host.stop();
  const server = await startServer([], { port: Number(port) });
  try {
    await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
    await expect(page.getByRole('status', { name: 'Update' })).toBeVisible();
    await expect
      .poll(() => page.evaluate(async () => (await navigator.serviceWorker.getRegistrations()).length))
      .toBe(0);
    await page.reload();
    expect(await page.evaluate(() => navigator.serviceWorker.controller)).toBeNull();
    await expect(page.locator('meta[name=bowditch-offline]')).toHaveCount(0);
  } finally {
    await server.stop();
  }
});
