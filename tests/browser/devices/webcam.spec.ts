import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, type Page } from '@playwright/test';
import { encodeLink } from '../../../src/link';
import { peak, test as base } from '../page/playground';
import { installFakeDevices } from './fake-devices';

/** Chromium's stand-in camera shows a white disc of radius 0.25 at (0.5, 0.125), where its width is 2. */
function cameraFile(): Buffer {
  const [width, height] = [640, 480];
  const light = Uint8Array.from({ length: width * height }, (_, i) =>
    Math.hypot((i % width) - 479.5, Math.floor(i / width) - 199.5) < 80 ? 235 : 16,
  );
  const head = `YUV4MPEG2 W${width} H${height} F30:1 Ip A1:1 C420jpeg\nFRAME\n`;
  return Buffer.concat([Buffer.from(head), light, Buffer.alloc((width * height) / 2, 128)]);
}

const test = base.extend({
  launchOptions: async ({ launchOptions: { executablePath, args } }, use) => {
    const path = join(mkdtempSync(join(tmpdir(), 'bowditch-')), 'disc.y4m');
    writeFileSync(path, cameraFile());
    const fakes = [
      '--use-fake-ui-for-media-stream',
      '--use-fake-device-for-media-stream',
      `--use-file-for-fake-video-capture=${path}`,
    ];
    await use({ executablePath, args: [...args, ...fakes] });
    rmSync(dirname(path), { recursive: true });
  },
  viewport: { width: 720, height: 600 },
});
test.beforeEach(({ page }) => page.addInitScript(installFakeDevices));

const status = (page: Page) => page.getByRole('status', { name: 'Camera', exact: true });
const camerasOn = (page: Page) =>
  page.evaluate(() => fakeDevices.tracks.filter(({ readyState }) => readyState === 'live').length);

/** Whether every sample is within 1% of the size of the disc's edge. */
const isOnDisc =
  (centre: number) =>
  ({ x, y }) =>
    Number(x.every((_, i) => Math.abs(Math.hypot(x[i] - centre, y[i] - 0.125) - 0.25) < 0.02));

test('webcam() in a link turns the camera on only at a click, and each new link asks again', async ({
  page,
  playground,
  site,
}) => {
  const visit = async (text: string) => page.goto(`${site}#${await encodeLink({ text, files: new Map() })}`);
  await visit('image(webcam())');
  await expect(status(page)).toContainText('This patch uses a camera');
  await playground.settles('drawn', peak, 0, 6);
  expect(await page.evaluate(() => fakeDevices.tracks.length)).toBe(0);

  await playground.button('Turn on the camera').click();
  await playground.settles('drawn', isOnDisc(-0.5), 1);
  await playground.play();
  await playground.settles('played', isOnDisc(-0.5), 1);
  await playground.write('image(webcam(mirror: 0), threshold: 0.5)');
  await playground.settles('played', isOnDisc(0.5), 1);

  await playground.write('circle(440)');
  await expect.poll(() => camerasOn(page)).toBe(0);
  await expect(status(page)).toBeEmpty();
  // Only the disc is lifted, and its highest line is at 0.375.
  await playground.write('raster(webcam(), lines: 24, lift: 1) * 0.5');
  await playground.settles('played', ({ y }) => Math.max(...y), 0.5 * (1 + 0.345), 1);

  await visit('image(webcam()) * 0.9');
  await expect(status(page)).toContainText('This patch uses a camera');
  expect(await camerasOn(page)).toBe(0);
  await playground.settles('drawn', peak, 0, 6);
});

test('a camera that is refused, unplugged or turned off says so, and leaves no picture', async ({
  page,
  playground,
}) => {
  await playground.open();
  await playground.write('image(webcam())');
  await page.evaluate(() => (fakeDevices.fault = 'NotAllowedError'));
  await playground.button('Turn on the camera').click();
  await expect(status(page)).toContainText('The camera was refused');

  await page.evaluate(() => (fakeDevices.fault = undefined));
  await playground.button('Try the camera again').click();
  await playground.settles('drawn', isOnDisc(-0.5), 1);
  await page.evaluate(() => fakeDevices.tracks.at(-1)!.dispatchEvent(new Event('ended')));
  await expect(status(page)).toContainText('The camera was unplugged');

  await playground.button('Try the camera again').click();
  await playground.settles('drawn', isOnDisc(-0.5), 1);
  await playground.button('Turn off the camera').click();
  await playground.settles('drawn', peak, 0, 6);
  expect(await camerasOn(page)).toBe(0);
});
