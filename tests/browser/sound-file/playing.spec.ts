import { expect } from '@playwright/test';
import { floatWav } from '../../formats/sound/files';
import { peak, RATE } from '../page/playground';
import type { Stereo } from '../page/probe';
import { test } from './listener';

/** X counts the frames, from 0 up to ½, so that a sample tells its own place. */
function ramp(rate: number, frames: number): Buffer {
  const x = Float32Array.from({ length: frames }, (_, i) => i / frames / 2);
  return floatWav(rate, [x, x.map((value) => -value)]);
}

/** How many samples are not exactly the next of a ramp that loops. */
const slips =
  (frames: number) =>
  ({ x, y }: Stereo): number =>
    x.filter((value, i) => value !== ((x[0]! * 2 * frames + i) % frames) / frames / 2 || y[i] !== -value)
      .length;

test('a file is drawn at its own rate, in step with the speakers, seen or not', async ({
  page,
  playground,
  listener,
}) => {
  const [rate, frames] = [96_000, 2 ** 18];
  await listener.play('ramp.wav', ramp(rate, frames));
  await playground.settles('drawn', slips(frames), 0);
  await playground.play();
  await playground.settles(
    'played',
    ({ x }) => ((x.at(-1)! - x[0]!) * 2 * frames) / (x.length - 1),
    rate / RATE,
    2,
  );

  // Samples of the file by which the picture is outside what the browser said was at the speakers.
  const lag = (): Promise<number> =>
    page.evaluate((frames) => {
      const { played, drawn } = probe;
      const frame = probe.frames.findLast(({ heard }) => heard[1] < played.firstFrame + played.x.length - 1)!;
      const [early, late] = frame.heard.map((heard) => played.x[Math.round(heard) - played.firstFrame]!);
      const shown = drawn.x[frame.drawn - 1]!;
      return Math.max(early! - shown, shown - late!, 0) * 2 * frames;
    }, frames);
  await expect.poll(lag).toBeLessThan(8);

  await page.evaluate(() => (globalThis.unseen = true));
  const { x } = await playground.next('played', 3.5);
  expect(new Set(x.slice(-1000)).size).toBeGreaterThan(900);
  await page.evaluate(() => (globalThis.unseen = false));
  await playground.settles('drawn', slips(frames), 0);
});

test('at equal rates it is exact round its loop, and it obeys the transport', async ({
  page,
  playground,
  listener,
}) => {
  await playground.play();
  await listener.play('short.wav', ramp(RATE, 1024));
  await playground.settles('played', slips(1024), 0);
  expect(await page.evaluate(() => probe.worklets.length)).toBe(1);
  await expect.poll(async () => peak(await playground.next('speakers'))).toBeGreaterThan(0.02);
  await playground.button('Mute').click();
  await playground.settles('speakers', peak, 0);
  await playground.button('Unmute').click();

  await listener.play('long.wav', ramp(8000, 8000 * 100));
  await playground.button('Pause').click();
  await playground.settles('speakers', peak, 0);
  await listener.position.fill('50');
  await listener.position.press('ArrowRight');
  await expect(listener.position).toHaveAttribute('aria-valuetext', '0:55 of 1:40');
  await expect.poll(() => page.evaluate(() => probe.drawn.x.at(-1))).toBeCloseTo(0.275, 5);
  await playground.button('Play the file').click();
  await playground.settles('played', peak, 0.29, 1);
  await playground.button('Stop').click();
  await expect.poll(() => listener.seconds()).toBe(0);
  await playground.settles('played', peak, 0);

  await playground.button('Loop').click();
  await listener.position.fill('99.5');
  await playground.button('Play the file').click();
  await expect.poll(() => listener.seconds()).toBe(0);
  await expect(playground.button('Play the file')).toBeVisible();

  await playground.button('Back to the patch').click();
  await expect(listener.bar).toBeHidden();
  await expect.poll(async () => peak(await playground.next('speakers'))).toBeGreaterThan(0.02);
});

test('in direct mode at the file’s rate, the device gets the file bit for bit', async ({
  page,
  playground,
  listener,
}) => {
  await listener.play('short.wav', ramp(96_000, 1024));
  await playground.play();
  await page.getByRole('button', { name: /^96/ }).click();
  await playground.button('Direct mode').click();
  await playground.button('Turn it on').click();
  await playground.settles('speakers', slips(1024), 0);
});

test('mono opens against time, the patch’s screen(...) holds, and the patch can take the file', async ({
  page,
  playground,
  listener,
}) => {
  const settings = (): Promise<object> => page.evaluate(() => probe.settings);
  await listener.play('level.wav', floatWav(8000, [new Float32Array(800).fill(0.25)]));
  await expect.poll(settings).toMatchObject({ view: 'time' });
  await playground.write('screen(view: "radial", glow: 1.5)');
  await expect.poll(settings).toMatchObject({ view: 'radial', glow: 1.5 });
  await playground.settles('drawn', peak, 0.25);

  await playground.button('Sound').click();
  await playground.button('Use in the patch').click();
  await expect(listener.bar).toBeHidden();
  await expect(playground.lines.nth(1)).toHaveText('audio("level.wav")');
  await playground.settles('drawn', peak, 0.25);
});
