import { gzipSync } from 'node:zlib';
import { expect } from '@playwright/test';
import { boxOf } from '../controls/pointer';
import { PAINTED, test } from './playground';

const MONACO = /assets\/editor-.*\.js$/;

test(
  'it draws before Monaco and before any click, and the code stays put when Monaco comes',
  PAINTED,
  async ({ page, playground }) => {
    const loaded: Promise<[url: string, gzipped: number]>[] = [];
    // From the request for Monaco on, what is fetched is the editor's, and the picture does not wait for it.
    page.on('request', function count(request) {
      const url = request.url();
      if (MONACO.test(url)) page.off('request', count);
      else if (!url.endsWith('.woff2'))
        loaded.push(
          request.response().then(async (response) => [url, gzipSync(await response!.body()).length]),
        );
    });
    const monaco = page.waitForRequest(MONACO);
    let release!: () => void;
    const held = new Promise<void>((resolve) => (release = resolve));
    await page.route(MONACO, (route) => held.then(() => route.continue()));
    await page.setViewportSize({ width: 390, height: 844 });
    await playground.open();
    await monaco;

    await playground.next('drawn', 0.2);
    await expect.poll(() => playground.litShare()).toBeGreaterThan(0.01);
    expect(await page.evaluate(() => probe.contexts.length)).toBe(0);
    await expect(playground.button('Play')).toBeVisible();
    await expect(page.locator('.monaco-editor')).toHaveCount(0);

    const sizes = await Promise.all(loaded);
    expect(sizes.map(([url]) => url).join()).toMatch(/compile\.worker/);
    expect(sizes.map(([url]) => url).join()).not.toMatch(/assets\/connection/);
    expect(sizes.reduce((sum, [, size]) => sum + size, 0)).toBeLessThan(150_000);

    await page.evaluate(() => document.fonts.ready);
    const word = page.getByText('spin', { exact: true });
    const before = await boxOf(word);
    release();
    await expect(playground.lines.first()).toBeVisible();
    await expect(word).toHaveCount(1);
    const after = await boxOf(word);
    expect(Math.hypot(after.x - before.x, after.y - before.y)).toBeLessThan(1);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  },
);

test('the built page carries its content security policy', async ({ page, playground }) => {
  await playground.open();
  const policy = page.locator('meta[http-equiv="Content-Security-Policy"]');
  await expect(policy).toHaveAttribute('content', /script-src 'self' 'wasm-unsafe-eval';/);
});

test('with no WebGL2 it says so, and the sound and the editor work', async ({ page, playground }) => {
  await page.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (
      this: HTMLCanvasElement,
      kind: string,
      options: never,
    ) {
      return kind === 'webgl2' ? null : getContext.call(this, kind, options);
    } as typeof getContext;
  });
  await playground.open();
  await expect(page.getByRole('alert').filter({ hasText: 'No picture' })).toContainText('WebGL2');
  await playground.play();
  await playground.write('circle(440) * 0.25');
  await playground.settles('played', ({ x }) => Math.max(...x), 0.25);
});
