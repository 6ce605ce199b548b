import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { unpackDocument } from '../../../src/link';
import { hasFfmpeg } from '../../data';
import {
  atTimes,
  gapFrom,
  H264,
  KINDS,
  numberScanned,
  PADDED,
  shownIn,
  videoOf,
} from '../../formats/video/videos';
import { channelOf, NO_FFMPEG } from '../export/ffmpeg';
import { save } from '../export/panel';
import { peak, type Playground, test } from '../page/playground';
import { Tab } from '../storage/tab';

test.skip(!hasFfmpeg, NO_FFMPEG);

const FRAMES = 400;
/** Samples of a cycle at 20 Hz. */
const CYCLE = 2400;

/** The probe has no brightness, so the number is read from what is lifted. */
const scanAt = (time: string) => `raster("v.mp4", 20, lines: 24, lift: 0.4, time: ${time})`;

/** The number in each whole cycle of the next half second. */
async function numbersOn(playground: Playground, tap: 'drawn' | 'played'): Promise<number[]> {
  const { x, y } = await playground.next(tap, 0.5);
  const numbers = [];
  const first = y.findIndex((value, i) => value > 0.5 && y[i - 1] < -0.1);
  for (let at = Math.max(first, 0); at + CYCLE <= x.length; at += CYCLE) {
    const heights = y.slice(at, at + CYCLE);
    const brightness = heights.map((height) => Number(height > 0.8));
    numbers.push(
      numberScanned({ x: x.slice(at, at + CYCLE), y: heights.map((height) => height - 0.4), brightness }),
    );
  }
  return numbers;
}

const stepsIn = (numbers: number[]) => [
  ...new Set(numbers.slice(1).map((number, i) => (number - numbers[i] + FRAMES) % FRAMES)),
];

test('a long video plays before Play and after it, both ways, and follows an edit', async ({
  page,
  playground,
}) => {
  await playground.open();
  await playground.write(scanAt('12.02'));
  await new Tab(page).drop({ 'v.mp4': videoOf(FRAMES, `${H264} -f mp4`) });
  const shows = (tap: 'drawn' | 'played', number: number) =>
    expect.poll(async () => [...new Set(await numbersOn(playground, tap))]).toEqual([number]);
  const moves = (tap: 'drawn' | 'played', step: number) =>
    expect.poll(async () => stepsIn(await numbersOn(playground, tap))).toEqual([step]);
  await shows('drawn', 300);
  await playground.write(scanAt('0.8 * t + 0.02'));
  await moves('drawn', 1);

  await playground.play();
  await moves('played', 1);
  await playground.write(scanAt('0.02 - 0.8 * t'));
  await moves('played', FRAMES - 1);
  await playground.write(scanAt('-0.02'));
  await shows('played', FRAMES - 1);
  // This one is a new stream, which the worklet has had no frame of.
  await playground.write(scanAt('21.02').replace('lines: 24', 'lines: 25'));
  await shows('played', 125);
  await expect(playground.problems).toHaveText('');
});

test('an export draws the frames that ffmpeg does, to 1% of the size', async ({ page, playground }) => {
  const videos = Object.entries(KINDS).map(([kind, options], i) => {
    const bytes = videoOf(FRAMES, ...options);
    const shown = shownIn(bytes);
    return { kind, name: `v${i}.mp4`, bytes, chosen: [shown[0], shown[200], shown[39], shown.at(-1)] };
  });
  const calls = videos.map(
    ({ name, chosen }, i) =>
      `image("${name}", time: ${atTimes(
        chosen.map(({ time }) => time + 0.01),
        4 * i,
      )})`,
  );
  await playground.open();
  await playground.write(
    `freq = 20\n${calls.map((call, i) => `if t < ${(i + 1) / 5} then ${call} else `).join('')}circle() / 2`,
  );
  await new Tab(page).drop(Object.fromEntries(videos.map(({ name, bytes }) => [name, bytes])));
  await expect(page.getByText(/^Gave the patch/)).toBeVisible();
  await expect(playground.problems).toHaveText('', { timeout: 60_000 });
  await playground.settles('drawn', peak, 0.5);
  await playground.button('Export').click();
  const path = await save(page, 'WAV', { Length: '2', Channels: 'X, Y, brightness' });
  const channels = [0, 1, 2].map((channel) => channelOf(path, channel));
  videos.forEach(({ kind, chosen }, i) =>
    chosen.forEach(({ edge, number }, j) => {
      const [x, y, brightness] = channels.map((all) =>
        all.subarray((4 * i + j) * CYCLE + 2, (4 * i + j + 1) * CYCLE),
      );
      expect(gapFrom(edge(), { x, y, brightness }), `${kind}, frame ${number}`).toBeLessThan(0.01);
    }),
  );
});

test('a large video stays on the disk, and is whole after a reload, in a bundle, a PNG and a backup', async ({
  page,
  playground,
}) => {
  const video = videoOf(FRAMES, `${H264} ${PADDED} -f matroska`);
  expect(video.length).toBeGreaterThan(2.5e6);
  const tab = new Tab(page);
  await playground.open();
  await playground.write(scanAt('15.02'));
  await tab.drop({ 'v.mp4': video });
  const plays = () => expect.poll(async () => (await numbersOn(playground, 'drawn')).at(-1)).toBe(375);
  await plays();
  await tab.saveAs('Film');
  await page.reload();
  await plays();
  expect(video.equals((await tab.download())['v.mp4'])).toBe(true);

  await playground.button('Export').click();
  const { files } = await unpackDocument(readFileSync(await save(page, 'PNG', { Size: '512 × 512' })));
  expect(video.equals(files.get('v.mp4'))).toBe(true);

  await tab.browse();
  const [backup] = await Promise.all([page.waitForEvent('download'), playground.button('Back up').click()]);
  const zip = readFileSync(await backup.path());
  expect(zip.includes(video)).toBe(true);
  await page
    .locator('.library-backup input')
    .setInputFiles({ name: 'backup.zip', mimeType: 'application/zip', buffer: zip });
  await expect(page.getByText('All that is in this backup is here already.')).toBeVisible();
  expect([(await tab.records('patches')).length, (await tab.records('files')).length]).toEqual([1, 1]);
});

test('the sound of a WebM plays, and a codec that the browser lacks is named', async ({
  page,
  playground,
}) => {
  const tab = new Tab(page);
  await playground.open();
  await playground.write('audio("v.webm")');
  await tab.drop({
    'v.webm': videoOf(
      25,
      '-f lavfi -i aevalsrc=0.5*sin(2*PI*200*t):d=1 -c:v libvpx -pix_fmt yuv420p -f webm',
    ),
  });
  await playground.settles('drawn', peak, 0.5, 1);
  await playground.write('image("v.mov", time: t)');
  await tab.drop({ 'v.mov': videoOf(2, '-c:v prores -f mov') });
  await expect(playground.problems).toContainText(
    "v.mov: This browser has no decoder for this video's ProRes.",
  );
});

test('a large video that leaves the disk as it plays is called lost, and not damaged', async ({
  page,
  playground,
}, info) => {
  const path = info.outputPath('v.mp4');
  writeFileSync(path, videoOf(FRAMES, `${H264} ${PADDED} -f matroska`));
  await playground.open();
  await playground.write(scanAt('1.02'));
  await new Tab(page).dropFromDisk(path);
  await expect.poll(async () => (await numbersOn(playground, 'drawn')).at(-1)).toBe(25);

  rmSync(path);
  await playground.write(scanAt('15.02'));
  await expect(playground.problems).toContainText(/can no longer be read.*reload the page/);
  await playground.write('circle()');
  await expect(playground.problems).toHaveText('');
});
