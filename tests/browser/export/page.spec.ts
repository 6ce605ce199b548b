import { readFileSync } from 'node:fs';
import { expect, type Page } from '@playwright/test';
import { bowditch } from '../../cli/bowditch';
import { hasFfmpeg } from '../../data';
import { violationsIn } from '../axe';
import { peak, RATE, test } from '../page/playground';
import { channelOf, framesOf, NO_FFMPEG, probe, radiusIn } from './ffmpeg';
import { openWith, save } from './panel';

const drafts = (page: Page): Promise<number> =>
  page.evaluate(async () => {
    const folder = await (
      await navigator.storage.getDirectory()
    ).getDirectoryHandle('exports', { create: true });
    return (await Array.fromAsync(folder.keys())).length;
  });

test('the page writes what the command does, and a cancelled export leaves nothing', async ({
  page,
  playground,
}) => {
  const patch = 'circle(100) * 0.5 |> color(1, u, 0)';
  await openWith(playground, patch, 0.5);
  await playground.button('Pause').click();
  await playground.button('WAV').click();
  await page.getByLabel('Length').fill('soon');
  await expect(page.getByText('The length must be in seconds')).toBeVisible();
  await page.getByLabel('Length').fill('600:00');
  await playground.button('Export WAV').click();
  await expect.poll(() => drafts(page)).toBe(1);
  await playground.button('Cancel').click();
  await expect.poll(() => drafts(page)).toBe(0);

  const fields = {
    Start: '2',
    Length: '0,5',
    Rate: '192 kHz',
    Depth: '24-bit',
    Channels: 'X, Y, red, green, blue',
  };
  const options = '-o - --start 2 --seconds 0.5 --rate 192000 --bits 24 --channels xyrgb';
  const { bytes } = bowditch(['render', '-e', patch, ...options.split(' ')]);
  expect(readFileSync(await save(page, 'WAV', fields)).equals(bytes)).toBe(true);
  const png = await save(page, 'PNG', { Size: '512 × 512' });
  expect(bowditch(['render', png, ...options.split(' ')]).bytes.equals(bytes)).toBe(true);
});

test('a performance is recorded as played, with the panel closed', async ({ page, playground }) => {
  test.skip(!hasFfmpeg, NO_FFMPEG);
  await openWith(playground, 'circle(100) * 0.25', 0.25);
  await playground.button('Record').click();
  await playground.button('Close').click();
  await playground.next('drawn', 0.3);
  await playground.write('circle(100) * 0.75');
  await playground.settles('drawn', peak, 0.75);
  await playground.next('drawn', 0.3);
  await page.getByRole('button', { name: /^Recording, .* Stop$/ }).click();
  await playground.button('Pause').click();
  await playground.button('Export').click();
  await expect(page.getByRole('button', { name: /^Take 1/ })).toHaveAttribute('aria-pressed', 'true');

  const wav = await save(page, 'WAV');
  const [x, y] = [channelOf(wav, 0), channelOf(wav, 1)];
  expect([Math.hypot(x[0], y[0]), Math.hypot(x.at(-1)!, y.at(-1)!)]).toEqual([
    expect.closeTo(0.25, 5),
    expect.closeTo(0.75, 5),
  ]);
  // A sample that was lost or doubled would put every later one 0.013 radians out.
  const lead = (i: number) => Math.atan2(y[i], x[i]) - (2 * Math.PI * 100 * i) / RATE;
  expect(x.reduce((worst, _, i) => Math.max(worst, Math.abs(Math.sin(lead(i) - lead(0)))), 0)).toBeLessThan(
    1e-3,
  );

  const start = (x.length / RATE - 0.2).toFixed(3);
  const video = await save(page, 'WebM', { Start: start, Size: '480 × 480', Frames: '24 a second' });
  expect(probe(video).map((stream) => stream.codec_type)).toEqual(['video', 'audio']);
  expect(radiusIn(framesOf(video)[2])).toBeCloseTo(0.75, 1);
});

test('a sound file that is playing is exported at its own rate and length', async ({ page, playground }) => {
  const { bytes } = bowditch('render -e circle(100)*0.3 -o - --rate 22050 --seconds 0.5'.split(' '));
  await playground.open();
  await playground.button('Sound').click();
  await page
    .getByLabel('Sound file to play')
    .setInputFiles({ name: 'ring.wav', mimeType: '', buffer: bytes });
  await playground.settles('drawn', peak, 0.3);
  await playground.button('Export').click();
  await expect(playground.button('Record')).toBeDisabled();
  await playground.button('Pause').click();
  expect(readFileSync(await save(page, 'WAV')).equals(bytes)).toBe(true);
  expect(await violationsIn(page, '.sheet')).toEqual([]);

  // What a page leaves in the private file system is swept away by the next.
  expect(await drafts(page)).toBe(1);
  await page.reload();
  await playground.button('Export').click();
  await expect.poll(() => drafts(page)).toBe(0);
});
