// The main job, a link and exports, in Firefox. Playwright only runs the tests.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test as base } from '@playwright/test';
import puppeteer, { type LaunchOptions, type Page } from 'puppeteer-core';
import { encodeLink } from '../../src/link';
import { mainJourney } from '../browser/engines/journey';
import { type Driver, pressAlong, Tab, WINDOW } from '../browser/engines/tab';
import { Host } from '../browser/offline/host';
import { installProbe } from '../browser/page/probe';
import { serveSite } from '../browser/page/site';
import { bowditch } from '../cli/bowditch';
import { chirps, distance, encode, oracle } from '../formats/sound/files';

const PLACES = [
  '/usr/bin/firefox-esr',
  '/usr/bin/firefox',
  '/Applications/Firefox.app/Contents/MacOS/firefox',
];

/** Asking for it freezes Firefox only now and then. This makes each asking an error. */
function forbidLatency(): void {
  const complain = () => reportError(new Error('The latency was asked for.'));
  Object.defineProperties(AudioContext.prototype, {
    outputLatency: { get: complain },
    getOutputTimestamp: { value: complain },
  });
}

/** Starts Firefox, and gives a tab with the errors that it meets. */
async function openFirefox(options: LaunchOptions) {
  const executablePath = process.env.BOWDITCH_FIREFOX ?? PLACES.find(existsSync);
  const browser = await puppeteer.launch({ browser: 'firefox', headless: false, executablePath, ...options });
  console.log(await browser.version());
  const [tab, errors] = [await browser.newPage(), [] as string[]];
  tab.on('pageerror', (error) => errors.push(String(error)));
  tab.on('console', (message) => void (message.type() === 'error' && errors.push(message.text())));
  return { browser, tab, errors };
}

const test = base.extend<{ tab: Page; site: string; downloads: string }>({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  site: async ({}, use) => {
    const { url, close } = await serveSite();
    await use(url);
    close();
  },
  // oxlint-disable-next-line no-empty-pattern -- As above.
  downloads: ({}, use, info) => (
    mkdirSync(info.outputPath('saved'), { recursive: true }),
    use(info.outputPath('saved'))
  ),
  tab: async ({ downloads }, use) => {
    const { browser, tab, errors } = await openFirefox({
      defaultViewport: { width: 900, height: 500 },
      extraPrefsFirefox: {
        'browser.download.folderList': 2,
        'browser.download.dir': downloads,
        'browser.download.alwaysOpenPanel': false,
        'dom.serviceWorkers.enabled': false,
      },
    });
    await tab.evaluateOnNewDocument(installProbe);
    if (process.platform === 'linux') await tab.evaluateOnNewDocument(forbidLatency);
    await use(tab);
    await browser.close();
    expect(errors).toEqual([]);
  },
});

async function press(tab: Page, name: string): Promise<void> {
  const find = (name: string) =>
    [...document.querySelectorAll('button')].find(
      (button) => (button.ariaLabel ?? button.textContent).trim() === name && button.offsetParent,
    );
  await (await tab.waitForFunction(find, {}, name)).asElement().click();
}

/** That the latest samples are on a circle. */
const expectCircle = (tab: Page, tap: 'drawn' | 'played', radius: number) =>
  expect
    .poll(() =>
      tab.evaluate(
        (tap, radius) => {
          const [x, y] = [probe[tap].x.slice(-2000), probe[tap].y.slice(-2000)];
          return (
            x.length === 2000 && x.every((across, i) => Math.abs(Math.hypot(across, y[i]) - radius) < 1e-4)
          );
        },
        tap,
        radius,
      ),
    )
    .toBe(true);

/** The colour at a place in a square picture, in signal units. */
function colourAt(picture: Uint8Array, x: number, y: number): number[] {
  const filter = `crop=1:1:iw/2+${x}*0.47*min(iw\\,ih):ih/2-${y}*0.47*min(iw\\,ih)`;
  return [
    ...execFileSync(
      'ffmpeg',
      ['-v', 'error', '-i', '-', '-vf', `format=rgb24,${filter}`, '-frames:v', '1', '-f', 'rawvideo', '-'],
      { input: picture },
    ),
  ];
}

const glass = async (tab: Page) => (await tab.$('.screen canvas')).screenshot();
const linkTo = (site: string, patch: string) => bowditch(['link', '-e', patch, '--base', site]).stdout.trim();

/** Exports from the open panel, and gives the file. */
async function save(tab: Page, downloads: string, format: string, seconds: number): Promise<Buffer> {
  await press(tab, format);
  await tab.evaluate((seconds) => {
    for (const label of document.querySelectorAll('label')) {
      const field = label.control as HTMLInputElement;
      if (!label.textContent.startsWith('Length')) continue;
      field.value = String(seconds);
      field.dispatchEvent(new Event('input', { bubbles: true }));
    }
  }, seconds);
  await press(tab, `Export ${format}`);
  const saved = () =>
    readdirSync(downloads)
      .map((name) => join(downloads, name))
      .find((path) => path.endsWith(`.${format.toLowerCase()}`) && statSync(path).size > 0);
  await expect.poll(saved, { timeout: 90_000 }).toBeDefined();
  return readFileSync(saved());
}

test('on the page as shipped: open a link, Play, edit, move a slider, share and reload', async () => {
  const host = new Host();
  await host.start();
  const { browser, tab, errors } = await openFirefox({ defaultViewport: WINDOW });
  const driver: Pick<Driver, 'goto' | 'reload' | 'run' | 'press' | 'type' | 'screenshot'> = {
    goto: (url) => tab.goto(url),
    reload: () => tab.reload(),
    run: (expression) => tab.evaluate(expression),
    press: (path) => pressAlong(tab.mouse, path),
    type: (text) => tab.keyboard.type(text),
    screenshot: () => tab.screenshot(),
  };
  try {
    await mainJourney(new Tab(driver as Driver), host.url);
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
    host.stop();
  }
});

test('typing changes the picture and the sound, and the address holds the patch', async ({ tab, site }) => {
  await tab.goto(site);
  await (await tab.waitForSelector('.monaco-editor .view-line')).click();
  await tab.keyboard.down('Control');
  await tab.keyboard.press('a');
  await tab.keyboard.up('Control');
  await tab.keyboard.type('circle(440) * 0.5');
  await expectCircle(tab, 'drawn', 0.5);
  await expect.poll(async () => colourAt(await glass(tab), 0.3, 0.4)[1]).toBeGreaterThan(120);
  expect(colourAt(await glass(tab), 0.1, 0.1)[1]).toBeLessThan(60);

  await press(tab, 'Play');
  await expectCircle(tab, 'played', 0.5);
  await tab.click('.monaco-editor .view-line');
  await tab.keyboard.press('End');
  await tab.keyboard.type('5');
  await expectCircle(tab, 'played', 0.55);
  await expectCircle(tab, 'drawn', 0.55);

  await press(tab, 'Share');
  const link = await tab.waitForFunction(() =>
    [...document.querySelectorAll('input, textarea')]
      .map(({ value }: HTMLInputElement) => value)
      .find((value) => /^http.*#./.test(value)),
  );
  expect(bowditch(['unlink', await link.jsonValue()]).stdout).toBe('circle(440) * 0.55');
});

test('a link opens, with a font and every effect', async ({ tab, site }, info) => {
  await tab.goto(
    linkTo(
      site,
      'text("O", font: "outline") * 0.5\nscreen(fire: 1, water: 0.2, edges: 0.1, tear: 0.05, backdrop: "voxels", sky: (0, 0, 0.8))',
    ),
  );
  await expect.poll(async () => colourAt(await glass(tab), 0.7, 0.9)[2]).toBeGreaterThan(90);
  await expect.poll(async () => colourAt(await glass(tab), 0, 0.53)[0]).toBeGreaterThan(120);
  await tab.screenshot({ path: info.outputPath('effects.png') as `${string}.png` });
});

test('exports are those of the command', async ({ tab, site, downloads }) => {
  const patch = 'circle(100) * 0.5';
  await tab.goto(linkTo(site, patch));
  await expectCircle(tab, 'drawn', 0.5);
  await press(tab, 'Pause');
  await press(tab, 'Export');

  const expected = bowditch(['render', '-e', patch, '-o', '-', '--seconds', '0.2']).bytes;
  expect((await save(tab, downloads, 'WAV', 0.2)).equals(expected)).toBe(true);
  for (const format of ['PNG', 'WebM']) {
    const picture = await save(tab, downloads, format, 0.2);
    expect(colourAt(picture, 0.3, 0.4)[1], format).toBeGreaterThan(120);
    expect(colourAt(picture, 0.1, 0.1)[1], format).toBeLessThan(60);
  }
});

for (const [codec, options] of [
  ['MP3', '-f mp3'],
  ['Vorbis', '-f ogg -c libvorbis'],
  ['Opus', '-f ogg -c libopus'],
]) {
  test(`${codec} in a link is decoded as ffmpeg decodes it`, async ({ tab, site, downloads }) => {
    const file = encode(48_000, chirps(48_000, 2, 4 * 48_000), options);
    await tab.goto(`${site}#${await encodeLink({ text: 'audio("a")', files: new Map([['a', file]]) })}`);
    await tab.waitForFunction(() => probe.drawn.x.some((x) => x > 0.4));
    await press(tab, 'Pause');
    await press(tab, 'Export');
    const wav = await save(tab, downloads, 'WAV', 4);
    expect(distance(oracle(file, 2), oracle(wav, 2))).toBeLessThan(5e-4);
  });
}
