// The manual's blocks that need a browser.
import { expect } from '@playwright/test';
import { blocksIn } from '../manual/pages';
import { lightIn } from '../scope/oracle';
import { expectCircle, test as blogTest } from './embed/blog';
import { Playground } from './page/playground';
import { test } from './scope/driver';

blogTest('both forms of an embed draw their figures', async ({ page, blog, site }) => {
  const html = blocksIn('html').map(({ code }) => code.replaceAll('https://example.org/bowditch/', site));
  await page.setViewportSize({ width: 860, height: 600 });
  await blog.publish(html.join(''));
  const [element, frame] = [0, 1].map((index) => page.locator('iframe').nth(index).contentFrame());
  await expectCircle(element, 0.6);
  await expect(frame.getByRole('group', { name: 'Code' })).toContainText('circle(440) + line(a,b)');
  await expect(frame.getByRole('slider', { name: 'Handle a' })).toBeVisible();
});

test("the renderer's program draws its samples, and connects a node", async ({ page }) => {
  const [{ code }] = blocksIn('js', 'docs/renderer.md');
  await page.addScriptTag({
    type: 'importmap',
    content: JSON.stringify({ imports: { 'bowditch/scope': '/src/scope/index.ts' } }),
  });
  await page.addScriptTag({
    type: 'module',
    content: `const canvas = new OffscreenCanvas(200, 200);
      const [x, y] = [0.5, -0.25].map((level) => new Float32Array(48000).fill(level));
      const audioNode = new GainNode(new AudioContext());
      ${code}
      disconnect();
      globalThis.energy = scope.readEnergy();`,
  });
  const energy = await (await page.waitForFunction('globalThis.energy')).jsonValue();
  expect(lightIn(energy, (x, y) => Math.hypot(x - 0.5, y + 0.25) < 0.05)).toBeCloseTo(1, 2);
});

blogTest("`npm start` serves a playground that plays the README's patch", async ({ page }) => {
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(String(error)));
  const { createServer } = await import('vite');
  const server = await createServer({
    logLevel: 'error',
    server: { host: '127.0.0.1', port: 0, watch: null },
  });
  try {
    const playground = new Playground(page, (await server.listen()).resolvedUrls!.local[0]);
    await page.setViewportSize({ width: 720, height: 300 });
    await playground.open();
    await playground.write(blocksIn('xy', 'README.md')[0].code);
    await expect(page.getByText(/Scaled to fit ×0\.6[6-8]/)).toBeVisible();
    await expect.poll(() => playground.litShare()).toBeGreaterThan(0.01);
    expect(errors).toEqual([]);
  } finally {
    await server.close();
  }
});
