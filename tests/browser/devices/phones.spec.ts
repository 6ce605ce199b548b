// Tests of what phones and wireless speakers need. Chromium has no audio session, so these tests fake one.
import { expect, type Page } from '@playwright/test';
import { encodeLink } from '../../../src/link';
import { floatWav } from '../../formats/sound/files';
import { peak, RATE } from '../page/playground';
import { test } from './fake-devices';

/** As in WebKit, the microphone is refused unless the type is 'auto' or 'play-and-record'. `fixed` imitates a frame of another origin. */
function installSession(fixed: boolean): void {
  const log: string[] = (globalThis.log = []);
  let type = 'auto';
  const audioSession = {
    get type() {
      return type;
    },
    set type(next) {
      if (!fixed && next !== type) log.push((type = next));
    },
  };
  Object.assign(navigator, { audioSession });
  globalThis.AudioContext = new Proxy(AudioContext, {
    construct: (Context, [options]) => (options.sampleRate && log.push('context'), new Context(options)),
  });
  const { getUserMedia } = navigator.mediaDevices;
  navigator.mediaDevices.getUserMedia = (constraints) =>
    ['auto', 'play-and-record'].includes(type)
      ? getUserMedia(constraints)
      : Promise.reject(new DOMException('', 'InvalidStateError'));
  globalThis.Audio = new Proxy(Audio, {
    construct: (Element, [src]) => (globalThis.element = new Element(src)),
  });
}

function installWakeLock(): void {
  const locks = (globalThis.locks = new Set());
  navigator.wakeLock.request = async () => {
    const lock = {
      async release() {
        locks.delete(lock);
        lock.onrelease?.();
      },
    };
    locks.add(lock);
    return lock;
  };
}

const logOf = (page: Page) => page.evaluate(() => log);
const expectAwake = (page: Page, awake: boolean) =>
  expect.poll(() => page.evaluate(() => locks.size > 0)).toBe(awake);
const embedOf = async (site: string) =>
  `${site}embed.html#${await encodeLink({ text: 'circle(440)', files: new Map() })}`;

test('the audio session is for playback before the sound starts, and for recording while the microphone is open', async ({
  page,
  playground,
}) => {
  await page.addInitScript(installSession, false);
  await playground.open();
  await playground.next('drawn');
  expect(await logOf(page)).toEqual([]);
  await playground.play();
  expect(await logOf(page)).toEqual(['playback', 'context']);

  await playground.button('Sound').click();
  await playground.button('Open the microphone and watch it').click();
  await expect.poll(() => page.evaluate(() => fakeDevices.tracks.length)).toBe(1);
  await page.getByLabel('Input device').selectOption({ label: 'Fake Audio Input 2' });
  await expect.poll(() => page.evaluate(() => fakeDevices.tracks.at(-1).label)).toBe('Fake Audio Input 2');
  expect((await logOf(page)).at(-1)).toBe('play-and-record');
  await playground.button('Stop watching').click();
  await expect.poll(async () => (await logOf(page)).at(-1)).toBe('playback');

  await page.evaluate(() => (fakeDevices.fault = 'NotAllowedError'));
  await playground.button('Open the microphone and watch it').click();
  await expect.poll(async () => (await logOf(page)).slice(-2)).toEqual(['play-and-record', 'playback']);
});

for (const fixed of [false, true]) {
  const way = fixed ? 'plays silence in an element, where it may not set the session' : 'sets the session';
  test(`while it sounds, an embed keeps the display awake and ${way}`, async ({ page, playground, site }) => {
    await page.addInitScript(installSession, fixed);
    await page.addInitScript(installWakeLock);
    await page.goto(await embedOf(site));
    const state = () =>
      page.evaluate(() => [navigator.audioSession.type, globalThis.element?.paused === false]);
    await playground.play();
    await expectAwake(page, true);
    expect(await state()).toEqual(fixed ? ['auto', true] : ['playback', false]);
    if (fixed) await expect.poll(() => page.evaluate(() => element.duration)).toBe(2);
    await playground.button('Mute').click();
    await expectAwake(page, false);
    expect(await state()).toEqual(['auto', false]);
  });
}

test('the display stays awake while there is sound and in performance mode, and again after being hidden', async ({
  page,
  playground,
}) => {
  await page.addInitScript(installWakeLock);
  await playground.open();
  await playground.next('drawn');
  await expectAwake(page, false);
  for (const [button, awake] of [
    ['Play', true],
    ['Pause', false],
    ['Resume', true],
    ['Mute', false],
    ['Unmute', true],
    ['Stop', false],
    ['Performance mode', true],
  ] as const) {
    await playground.button(button).click();
    await expectAwake(page, awake);
  }
  await page.evaluate(() => Promise.all([...locks].map((lock) => lock.release())));
  await page.evaluate(() => document.dispatchEvent(new Event('visibilitychange')));
  await expectAwake(page, true);
  await page.keyboard.press('Escape');
  await expectAwake(page, false);
});

/** Milliseconds from the last sample that a frame draws to the one that the browser says is heard. The patch puts the time in X. */
async function lagOf(page: Page): Promise<number> {
  const lags = await page.evaluate(() => {
    const { played, drawn, frames } = probe;
    return frames.slice(-15).map(({ drawn: count, heard }) => {
      const sounding = played.x[Math.round(heard[1]) - played.firstFrame];
      return 60_000 * (sounding - drawn.x[count - 1]);
    });
  });
  return lags.filter(Number.isFinite).sort((first, second) => first - second)[5];
}

test('an extra delay holds the picture back by that much, for a patch and a sound file, and is remembered', async ({
  page,
  playground,
}) => {
  const expectLag = (milliseconds: number) =>
    expect.poll(async () => Math.abs((await lagOf(page)) - milliseconds)).toBeLessThan(8);
  await playground.open();
  await playground.write('(t / 60, 0)');
  await playground.play();
  await playground.button('Restart').click();
  await expectLag(0);
  await playground.button('Sound').click();
  await page.getByRole('slider', { name: 'Extra delay' }).fill('300');
  await expectLag(300);

  await page.reload();
  await playground.play();
  await expectLag(300);

  const ramp = Float32Array.from({ length: 60 * 8000 }, (_, n) => n / (60 * 8000));
  await playground.button('Sound').click();
  await page
    .getByLabel('Sound file to play')
    .setInputFiles({ name: 'ramp.wav', mimeType: '', buffer: floatWav(8000, [ramp, ramp]) });
  // Only the file has a Y. A second of it fills all the frames that are measured.
  await expect.poll(() => page.evaluate(() => probe.drawn.y.at(-1))).toBeGreaterThan(1 / 60);
  await expectLag(300);
});

test('each flash comes when its click is heard plus the extra delay, and the patch is silent meanwhile', async ({
  page,
  playground,
}) => {
  await playground.open();
  await playground.button('Sound').click();
  await page.getByRole('slider', { name: 'Extra delay' }).fill('400');
  await page.locator('.delay-lamp').evaluate((lamp) => {
    globalThis.flashes = [];
    // The frame of the context that was heard at the last animation frame before the lamp lit, and at that one.
    const note = () => flashes.push(probe.frames.slice(-2).map(({ heard }) => heard[1]));
    new MutationObserver(() => lamp.hasAttribute('data-lit') && note()).observe(lamp, { attributes: true });
  });
  await playground.button('Flash and click').click();
  await expect.poll(() => page.evaluate(() => flashes.length)).toBeGreaterThanOrEqual(3);

  const { flashes, clicks, loud } = await page.evaluate((rate) => {
    const { x, y, firstFrame } = probe.speakers;
    const loud = [...x.keys()].filter((n) => Math.min(Math.abs(x[n]), Math.abs(y[n])) > 0.01);
    const clicks = loud.filter((n, i) => i === 0 || n - loud[i - 1] > rate / 2).map((n) => n + firstFrame);
    return { flashes: globalThis.flashes, clicks, loud: loud.length / clicks.length };
  }, RATE);
  expect(loud).toBeLessThan(0.01 * RATE);
  // If the page stalled for more than a second, a click may have had no flash.
  for (const [before, at] of flashes.slice(0, 3)) {
    const due = clicks.map((click) => click + 0.4 * RATE);
    expect(due.some((frame) => frame > before - 0.01 * RATE && frame < at + 0.01 * RATE)).toBe(true);
  }

  // The sound was off before the test, so it is muted after it.
  await playground.button('Sound').click();
  await playground.button('Unmute').click();
  await expect.poll(async () => peak(await playground.next('speakers', 0.02))).toBeGreaterThan(0.05);
  await expect(page.locator('.delay-lamp')).toHaveCount(0);
});

test('a sound file is silent under the clicks, and plays on after them', async ({ page, playground }) => {
  const tone = Float32Array.from({ length: RATE }, (_, n) => 0.5 * Math.sin((2 * Math.PI * 200 * n) / RATE));
  const loudness = async () => peak(await playground.next('speakers', 0.02));
  await playground.open();
  await playground.play();
  await playground.button('Sound').click();
  await page
    .getByLabel('Sound file to play')
    .setInputFiles({ name: 'tone.wav', mimeType: '', buffer: floatWav(RATE, [tone, tone]) });
  await expect.poll(loudness).toBeCloseTo(0.5 * 10 ** (-18 / 20), 2);
  await playground.button('Flash and click').click();
  await expect.poll(loudness).toBeLessThan(1e-3);
  await playground.button('Flash and click').click();
  await expect.poll(loudness).toBeCloseTo(0.5 * 10 ** (-18 / 20), 2);
});
