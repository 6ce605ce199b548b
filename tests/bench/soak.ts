// A long performance with every mishap in it. MINUTES=3 runs a short one.
import { readFileSync } from 'node:fs';
import { expect, type Page, test } from '@playwright/test';
import { Playground } from '../browser/page/playground';
import { serveSite } from '../browser/page/site';
import { measureMemory } from './edits-memory';
import { percentile, printTable, rounded } from './measure.js';
import { installSoak } from './soak-watch';

const MINUTES = Number(process.env.MINUTES ?? 30);
/** Seconds. X counts them, so that a sample says which it is. */
const PERIOD = 16;
const PATCHES = ['first-beat', 'suite', 'solid-text', 'butterfly', 'acid'].map(
  (name) =>
    `level = slider(0.5, 0, 1)\nscreen(glow: level)\n${readFileSync(`examples/${name}.xy`, 'utf8').replace(/^screen[^]*?\)$/m, '')}\n// `,
);

const underruns = (page: Page) => page.evaluate(() => soak.context.playbackStats.underrunEvents);

async function expectDrawing(page: Page, playground: Playground): Promise<void> {
  const frames = await page.evaluate(() => soak.frames);
  await page.waitForFunction(
    (frames) => soak.frames > frames + 3 && soak.context.state === 'running',
    frames,
  );
  await expect.poll(() => playground.litShare()).toBeGreaterThan(0.0005);
}

function mishapsOf(page: Page, playground: Playground): Record<string, (round: number) => Promise<unknown>> {
  return {
    'Playing untouched': () => page.waitForTimeout(8000),
    async Edits(round) {
      await playground.write(PATCHES[round % PATCHES.length]);
      await page.keyboard.type('each key is a new version', { delay: 120 });
      await page.keyboard.press('ControlOrMeta+Home');
    },
    async 'Slider moves'() {
      const slider = page.getByRole('slider', { name: /level/ });
      const { x, y, width, height } = await slider.boundingBox();
      await page.mouse.move(x + width / 2, y + height / 2);
      await page.mouse.down();
      for (const share of [0.9, 0.1, 0.7])
        await page.mouse.move(x + share * width, y + height / 2, { steps: 15 });
      await page.mouse.up();
    },
    // A driven tab is never hidden, so this does what hiding does: it says so, and gives no frames.
    'A hidden tab': () =>
      page.evaluate(async () => {
        const [request, held] = [requestAnimationFrame, [] as FrameRequestCallback[]];
        const say = (state: string) => {
          Object.defineProperty(document, 'visibilityState', { value: state, configurable: true });
          Object.defineProperty(document, 'hidden', { value: state === 'hidden', configurable: true });
          document.dispatchEvent(new Event('visibilitychange'));
        };
        globalThis.requestAnimationFrame = (callback) => held.push(callback);
        say('hidden');
        await new Promise((wake) => setTimeout(wake, 8000));
        globalThis.requestAnimationFrame = request;
        say('visible');
        for (const callback of held) request(callback);
      }),
    'A lost WebGL context': () =>
      page.locator('.screen canvas').evaluate(async (canvas: HTMLCanvasElement) => {
        const loser = canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
        loser.loseContext();
        await new Promise((wake) => setTimeout(wake, 1000));
        loser.restoreContext();
      }),
    async 'A suspended audio context'() {
      await page.evaluate(() => soak.context.suspend());
      await page.waitForTimeout(2000);
      await page.evaluate(() => soak.context.resume());
    },
  };
}

test(`${MINUTES} minutes of performing`, async ({ page }) => {
  const site = await serveSite(new URL('soak-ear.js', import.meta.url));
  const [playground, errors] = [new Playground(page, site.url), [] as string[]];
  page.on('pageerror', (error) => errors.push(String(error)));
  await page.addInitScript(installSoak, PERIOD);
  await playground.open();
  await playground.play();

  async function survey() {
    await playground.write(`(fract(t / ${PERIOD}), 0.1 * sine(100))`);
    await page.waitForTimeout(2000);
    await page.evaluate(() => (soak.lags = []));
    await page.waitForTimeout(5000);
    const lags = (await page.evaluate(() => soak.lags)).map(Math.abs);
    expect(lags.length).toBeGreaterThan(20);
    return {
      'lag, median ms': rounded(percentile(lags, 0.5)),
      'lag, worst ms': rounded(Math.max(...lags)),
      ...(await measureMemory(page)),
    };
  }

  const mishaps = Object.entries(mishapsOf(page, playground));
  const tally = Object.fromEntries(mishaps.map(([name]) => [name, { times: 0, underruns: 0 }]));
  const surveys = { Start: await survey() };
  const began = Date.now();
  for (let round = 0; Date.now() < began + 60_000 * MINUTES; round++) {
    // By the first of these, all that the patches need has loaded, so what grows after it is a leak or the undo list.
    if (round % (2 * PATCHES.length) === PATCHES.length)
      surveys[`Minute ${Math.round((Date.now() - began) / 60_000)}`] = await survey();
    for (const [name, happen] of mishaps) {
      const before = await underruns(page);
      await happen(round);
      await expectDrawing(page, playground);
      await expect(playground.problems).toBeEmpty();
      // The count is brought up to date once a second.
      await page.waitForTimeout(1100);
      tally[name].times++;
      tally[name].underruns += (await underruns(page)) - before;
    }
  }
  printTable('What happened', tally);
  printTable('Lag of the picture behind the sound, and megabytes in use', {
    ...surveys,
    End: await survey(),
  });
  site.close();
  expect(errors).toEqual([]);
});
