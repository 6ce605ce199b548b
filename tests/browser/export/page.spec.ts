import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, type Page } from '@playwright/test';
import { unpackDocument } from '../../../src/link';
import { bowditch } from '../../cli/bowditch';
import { hasFfmpeg } from '../../data';
import { violationsIn } from '../axe';
import { peak, RATE, test } from '../page/playground';
import { channelOf, framesOf, NO_FFMPEG, probe, radiusIn } from './ffmpeg';
import { openWith, save } from './panel';

const tempFiles = (page: Page): Promise<number> =>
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
  await expect.poll(() => tempFiles(page)).toBe(1);
  await playground.button('Cancel').click();
  await expect.poll(() => tempFiles(page)).toBe(0);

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

  await page.getByRole('button', { name: /^Take 1/ }).click();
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
  expect(await tempFiles(page)).toBe(1);
  await page.reload();
  await playground.button('Export').click();
  await expect.poll(() => tempFiles(page)).toBe(0);
});

test('a double click does what one click does', async ({ page, playground }) => {
  await openWith(playground, 'circle(100) * 0.5', 0.5);
  const downloads: unknown[] = [];
  page.on('download', (download) => downloads.push(download));
  /** At the right-hand end, where Cancel appears, and slowly enough for that to happen. */
  async function doubleClick(name: string): Promise<void> {
    await playground.button(name).hover();
    const { x, y, width, height } = (await playground.button(name).boundingBox())!;
    for (const clickCount of [1, 2]) {
      await page.mouse.move(x + width - 12, y + height / 2);
      await page.mouse.down({ clickCount });
      await page.mouse.up({ clickCount });
      await playground.next('drawn', 0.1);
    }
  }
  await playground.button('WAV').click();
  await page.getByLabel('Length').fill('600:00');
  await doubleClick('Export WAV');
  await expect(playground.button('Cancel')).toBeVisible();
  await doubleClick('Cancel');
  await expect(page.getByRole('progressbar')).toHaveCount(0);

  await page.getByLabel('Length').fill('0.01');
  await doubleClick('Export WAV');
  await expect(page.getByRole('link', { name: /\.wav$/ })).toBeVisible();

  await doubleClick('Record');
  await doubleClick('Stop recording');
  await expect(page.getByRole('button', { name: /^Take \d/ })).toHaveCount(1);
  await expect(playground.button('Record')).toBeVisible();
  expect(downloads).toHaveLength(1);
});

test('a take appears in view, keeps its patch’s name, and gives way to what is playing', async ({
  page,
  playground,
}) => {
  await playground.open();
  await playground.button('Export').click();
  await playground.button('Record').click();
  await playground.next('drawn', 0.1);
  await playground.button('Export MP4').scrollIntoViewIfNeeded();
  await page.getByRole('button', { name: /^Recording, .* Stop$/ }).click();
  const take = page.getByRole('button', { name: /^Take 1/ });
  await expect(take).toBeInViewport({ ratio: 1 });
  await expect(take).toHaveAttribute('aria-pressed', 'true');

  await playground.choose('Knot');
  await playground.button('Export').click();
  await expect(playground.button('Patch')).toHaveAttribute('aria-pressed', 'true');
  await take.click();
  expect(basename(await save(page, 'WAV'))).toBe('Bloom take 1.wav');
  await expect(playground.button('Patch')).toHaveAttribute('aria-pressed', 'true');
  expect(basename(await save(page, 'WAV', { Length: '0.01' }))).toBe('Knot.wav');
});

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;

/** The mean place of the brightest pixels of a square picture, in signal units. */
function spotIn(frame: Buffer): [x: number, y: number] {
  const side = Math.sqrt(frame.length / 3);
  const lit = [...Array(side * side).keys()].filter((i) => frame[3 * i + 1] > 200);
  const [x, y] = [lit.map((i) => i % side), lit.map((i) => Math.floor(i / side))].map(
    (places) => (mean(places) + 0.5 - side / 2) / (0.47 * side),
  );
  return [x, -y];
}

const near = ([x, y]: number[], within = 0.01) =>
  [x, y].map((each) => expect.closeTo(each, -Math.log10(2 * within)));

test('a PNG and an SVG of now show the paused picture, after a spin has been edited', async ({
  page,
  playground,
}) => {
  test.skip(!hasFfmpeg, NO_FFMPEG);
  const patch = (speed: number) => `screen(look: "clean")\n(0.6, 0) + circle(100) * 0.05 |> spin(${speed})`;
  await playground.open();
  await playground.write(patch(0.1));
  await expect.poll(async () => mean((await playground.next('drawn')).y)).toBeGreaterThan(0.35);
  // Played from its start, this would stand at (0.6, 0).
  await playground.write(patch(0));
  await playground.settles('drawn', ({ x }) => x[0] - x[RATE / 100], 0, 5);
  const { x, y } = await playground.next('drawn', 0.4);
  const place = [mean(x), mean(y)];
  expect(Math.hypot(place[0] - 0.6, place[1])).toBeGreaterThan(0.1);
  await playground.button('Pause').click();
  await playground.button('Export').click();

  expect(spotIn(framesOf(await save(page, 'PNG', { Size: '512 × 512' }))[0])).toEqual(near(place));
  const svg = readFileSync(await save(page, 'SVG'), 'utf8');
  const points = [...svg.matchAll(/([\d.]+),([\d.]+)/g)].map(([, x, y]) => [+x / 100 - 1, 1 - +y / 100]);
  expect(points.length).toBeGreaterThan(8);
  for (const [x, y] of points) expect(Math.hypot(x - place[0], y - place[1])).toBeCloseTo(0.05, 3);
  expect(spotIn(framesOf(await save(page, 'PNG', { Moment: '1' }))[0])).toEqual(near([0.6, 0]));
});

test('a PNG of a paused picture holds the text that drew it, and not an edit made since', async ({
  page,
  playground,
}) => {
  await openWith(playground, 'circle(100) * 0.5', 0.5);
  await playground.button('Close').click();
  await playground.button('Pause').click();
  await expect(page.getByText('Paused at')).toBeVisible();
  await page.waitForTimeout(300);
  await playground.write('circle(100) * 0.25');
  await expect(page.getByText('Compiling…')).toHaveCount(0);
  await playground.button('Export').click();
  const { text } = await unpackDocument(readFileSync(await save(page, 'PNG', { Size: '512 × 512' })));
  expect(text).toBe('circle(100) * 0.5');
});

test('a PNG of a frozen screen shows what is frozen there, long after', async ({ page, playground }) => {
  test.skip(!hasFfmpeg, NO_FFMPEG);
  const screen = 'screen(look: "clean", persistence: 10ms';
  await openWith(playground, `${screen}); circle(100) * 0.5`, 0.5);
  await playground.next('drawn', 0.6);
  await playground.button('Close').click();
  await playground.write(`${screen}, freeze: 1); circle(100) * 0.25`);
  await playground.next('drawn', 2.2);
  await playground.button('Export').click();
  expect(radiusIn(framesOf(await save(page, 'PNG', { Size: '512 × 512' }))[0])).toBeCloseTo(0.5, 2);
});

test('pictures and sound are made at the rate that is chosen', async ({ page, playground }) => {
  test.skip(!hasFfmpeg, NO_FFMPEG);
  await playground.open();
  // At 48 kHz this circle would be sampled at one place.
  await playground.write('screen(look: "clean"); circle(48000) * 0.5');
  await playground.button('Sound').click();
  await page.getByLabel('Sample rate').getByRole('button', { name: '192' }).click();
  await playground.button('Export').click();
  await playground.button('Pause').click();
  expect(probe(await save(page, 'WAV', { Length: '0.01' }))[0].sample_rate).toBe('192000');
  const [picture] = framesOf(await save(page, 'PNG', { Moment: '0.05', Size: '512 × 512' }));
  expect(spotIn(picture)).toEqual(near([0, 0], 0.05));
  expect(radiusIn(picture)).toBeCloseTo(0.5, 1);
});
