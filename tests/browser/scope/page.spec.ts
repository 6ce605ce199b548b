import { expect, type Page } from '@playwright/test';
import { PAINTED, test } from '../page/playground';
import { installMeter, readMeter } from './meter';

const screenOf = (page: Page) => page.getByRole('img', { name: 'oscilloscope' });

/** The draw calls in the next five frames. */
async function draws(page: Page): Promise<number> {
  await readMeter(page);
  await page.evaluate(async () => {
    for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame);
  });
  return (await readMeter(page)).draws;
}

/** The canvas's pixels to one CSS pixel, across and down. */
const density = (page: Page): Promise<number[]> =>
  screenOf(page).evaluate((canvas: HTMLCanvasElement) => {
    const { width, height } = canvas.getBoundingClientRect();
    return [canvas.width / width, canvas.height / height].map((ratio) => Number(ratio.toFixed(1)));
  });

test.beforeEach(({ page }) => page.addInitScript(installMeter));

test.describe('on a high-density display', () => {
  // A screen this small never lowers its resolution for speed.
  test.use({ deviceScaleFactor: 2, viewport: { width: 720, height: 220 } });

  test(
    'a paused screen does no GPU work, and keeps its picture through a resize',
    PAINTED,
    async ({ page, playground }) => {
      await playground.open();
      await playground.next('drawn', 0.3);
      expect(await draws(page)).toBeGreaterThan(0);
      await playground.button('Pause').click();
      await expect.poll(() => draws(page)).toBe(0);
      expect(await density(page)).toEqual([2, 2]);

      await page.setViewportSize({ width: 800, height: 200 });
      await expect.poll(() => draws(page)).toBe(0);
      expect(await density(page)).toEqual([2, 2]);
      expect(await playground.litShare()).toBeGreaterThan(0.01);
    },
  );
});

test(
  'the picture comes back after a lost context, and after a time with no frames',
  PAINTED,
  async ({ page, playground }) => {
    await playground.open();
    await playground.next('drawn');
    await screenOf(page).evaluate(async (canvas: HTMLCanvasElement) => {
      const extension = canvas.getContext('webgl2')!.getExtension('WEBGL_lose_context')!;
      const event = (name: string) => new Promise((resolve) => canvas.addEventListener(name, resolve));
      extension.loseContext();
      await event('webglcontextlost');
      await new Promise(requestAnimationFrame);
      extension.restoreContext();
      await event('webglcontextrestored');
    });
    await expect.poll(() => playground.litShare()).toBeGreaterThan(0.01);

    // Headless tabs are never hidden, so this imitates one: it gets no frames while its sound plays on for longer than the queue holds.
    await playground.play();
    const { played, caughtUp } = await page.evaluate(async () => {
      const request = requestAnimationFrame;
      const held: FrameRequestCallback[] = [];
      globalThis.requestAnimationFrame = (callback) => held.push(callback);
      const from = probe.played.x.length;
      while (probe.played.x.length < from + 1.1 * 2 ** 17) await new Promise((wake) => setTimeout(wake, 50));
      const [played, drawn] = [probe.played.x.length - from, probe.drawn.x.length];
      globalThis.requestAnimationFrame = request;
      for (const callback of held) request(callback);
      await new Promise(request);
      return { played, caughtUp: probe.drawn.x.length - drawn };
    });
    expect(caughtUp).toBeGreaterThan(0);
    expect(caughtUp).toBeLessThan(played);
    await playground.next('drawn');
    expect(await playground.litShare()).toBeGreaterThan(0.01);
  },
);

test(
  'with reduced motion each patch is a still picture, until Play is pressed',
  PAINTED,
  async ({ page, playground }) => {
    await page.emulateMedia({ reducedMotion: 'reduce' });
    await playground.open();
    await expect(page.getByText('Still, for reduced motion')).toBeVisible();
    await expect(playground.button('Resume')).toBeVisible();
    await expect.poll(() => draws(page)).toBe(0);
    const first = await playground.litShare();
    expect(first).toBeGreaterThan(0.01);

    await playground.write('circle(440) * 0.1');
    await expect.poll(() => playground.litShare()).toBeLessThan(first / 2);
    await expect(playground.button('Resume')).toBeVisible();
    await expect.poll(() => draws(page)).toBe(0);
    expect(await playground.litShare()).toBeGreaterThan(0.001);

    await playground.play();
    await expect(page.getByText('Still, for reduced motion')).toBeHidden();
    await expect.poll(() => draws(page)).toBeGreaterThan(0);
  },
);
