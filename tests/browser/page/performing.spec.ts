import { expect, type Page } from '@playwright/test';
import { encodeLink } from '../../../src/link';
import { mean, PAINTED, peak, RATE, test } from './playground';

const timingOf = (page: Page) => page.getByRole('combobox', { name: 'When edits apply' });

test('on a key, typing waits to be applied, then for its bar; the choice outlasts a reload', async ({
  page,
  playground,
}) => {
  await playground.open();
  await playground.write('circle(440) * 0.25');
  await playground.settles('drawn', peak, 0.25);
  await timingOf(page).selectOption({ index: 3 });

  for (const [key, before, after] of [
    ['Control+Enter', 0.25, 0.5],
    ['Meta+Enter', 0.5, 0.6],
    ['Alt+Enter', 0.6, 0.7],
  ] as const) {
    await playground.write(`circle(440) * ${after}`);
    await expect(playground.button('Apply')).toHaveAttribute('title', /not playing yet/);
    expect(peak(await playground.next('drawn', 0.2))).toBeCloseTo(before, 3);
    await page.keyboard.press(key);
    await playground.settles('drawn', peak, after);
    await expect(playground.lines).toHaveText([`circle(440) * ${after}`]);
  }
  expect(await page.locator('.flash').evaluate((flash) => getComputedStyle(flash).animationName)).toBe(
    'flash',
  );

  // At this tempo the next bar is minutes away. A restart has nothing to wait for.
  await playground.write('bpm = 1; circle(440) * 0.3');
  await playground.button('Apply').click();
  await playground.settles('drawn', peak, 0.3);
  await timingOf(page).selectOption({ index: 5 });
  await playground.button('Restart').click();
  await playground.write('circle(440) * 0.4');
  await playground.button('Apply').click();
  const cue = page.getByRole('status', { name: 'Cue' });
  await expect(cue).toHaveText('Waiting for the bar');
  expect(peak(await playground.next('drawn', 0.3))).toBeCloseTo(0.3, 3);
  await playground.button('Restart').click();
  await playground.settles('drawn', peak, 0.4);
  await expect(cue).toBeEmpty();

  await page.reload();
  await expect(timingOf(page).locator(':checked')).toHaveText(/Enter, next bar/);
});

test('an edit that is cued for the bar is first heard on the bar’s own sample', async ({
  page,
  playground,
}) => {
  // X is the clock. At this tempo a bar is no whole number of blocks, or of samples.
  const [SPAN, BPM] = [256, 233];
  const BAR = (4 * 60 * RATE) / BPM;
  const patch = (y: number) => `bpm = ${BPM}; (t / ${SPAN}, ${y})`;
  const height = ({ y }: { y: number[] }) => mean({ x: y, y });
  await playground.open();
  await playground.write(patch(0));
  await playground.play();
  await playground.settles('played', height, 0, 9);
  // Until now the beats were partly counted at the opening patch's tempo.
  await playground.button('Restart').click();
  await timingOf(page).selectOption({ index: 5 });

  for (const y of [0.5, 0, -0.5]) {
    await playground.write(patch(y));
    const from = await page.evaluate(() => probe.played.y.length - 1);
    await playground.button('Apply').click();
    await playground.settles('played', height, y, 9);
    const clock = await page.evaluate((from) => {
      const { x, y } = probe.played;
      return x[y.findIndex((value, i) => i > from && value !== y[from])]!;
    }, from);
    const sample = Math.round(clock * SPAN * RATE);
    expect(sample).toBe(Math.round(Math.round(sample / BAR) * BAR));
  }
});

test('another patch is shown and heard from t = 0, whether the last was running, paused or stopped', async ({
  page,
  playground,
}) => {
  const SPAN = 256;
  const height = ({ y }: { y: number[] }) => mean({ x: y, y });
  await playground.open();
  await playground.play();
  for (const button of [undefined, 'Pause', 'Stop']) {
    // Only the new patch has an X, and it is the clock.
    await playground.write('(0, 0.5)');
    await playground.settles('played', height, 0.5, 9);
    await playground.settles('drawn', height, 0.5, 9);
    const before = await page.evaluate(() => [probe.drawn.x.length, probe.played.x.length]);
    if (button) {
      await playground.button(button).click();
      await playground.settles('played', height, 0, 9);
    }
    const link = await encodeLink({ text: `(t / ${SPAN}, -0.25) // ${button}`, files: new Map() });
    await page.evaluate((link) => (location.hash = link), link);
    await playground.settles('played', height, -0.25, 9);
    await playground.settles('drawn', height, -0.25, 9);

    const [drawn, played] = await page.evaluate(
      (before) =>
        [probe.drawn.x, probe.played.x].map((x, tap) => {
          const zero = x.findIndex((value, i) => i >= before[tap]! && value !== 0) - 1;
          return [...x.subarray(zero, zero + 2000)];
        }),
      before,
    );
    const numbers = (x: number[]) => x.map((value) => Math.round(value * SPAN * RATE));
    const counted = Array.from({ length: 2000 }, (_, n) => n);
    expect(numbers(drawn!), button).toEqual(counted);
    // The sound fades in over its first 1,024 samples.
    expect(numbers(played!).slice(1024), button).toEqual(counted.slice(1024));
  }
});

test(
  'pause holds the clock, stop and restart reset it, and none of them clicks',
  PAINTED,
  async ({ page, playground }) => {
    // X is the clock, and Y is a level that only a fade can change.
    const SPAN = 200;
    const drawnSince = (from: number) => page.evaluate((from) => probe.drawn.x.slice(from), from);
    const drawnCount = () => page.evaluate(() => probe.drawn.x.length);
    const stepsBack = (x: Float32Array) => [...x.filter((value, i) => value < x[i - 1]!)];
    const level = ({ y }: { y: number[] }) => mean({ x: y, y });
    await playground.open();
    await playground.write(`(t / ${SPAN}, 0.5)`);
    await playground.settles('drawn', level, 0.5, 6);
    await playground.play();
    await playground.settles('played', level, 0.5, 6);
    const firstPlayed = await page.evaluate(() => probe.played.y.length);
    const beforePause = await drawnCount();

    await playground.button('Pause').click();
    await playground.settles('played', level, 0, 9);
    await playground.next('played', 0.5);
    await expect(page.getByText(/Paused at t = [\d.]+ s/)).toBeVisible();
    expect(await playground.litShare()).toBeGreaterThan(0);
    await playground.button('Resume').click();
    await playground.settles('played', level, 0.5, 6);
    await playground.next('drawn');
    const held = await drawnSince(beforePause);
    expect((held.at(-1)! - held[0]!) * SPAN).toBeCloseTo((held.length - 1) / RATE, 3);

    const beforeRestart = await drawnCount();
    await playground.button('Restart').click();
    await expect.poll(async () => stepsBack(await drawnSince(beforeRestart))).toEqual([0]);

    // Ctrl+. as an AZERTY keyboard sends it, with the focus in the editor.
    await playground.selectAll();
    const keyboard = await page.context().newCDPSession(page);
    const CONTROL_AND_SHIFT = 10;
    await keyboard.send('Input.dispatchKeyEvent', {
      type: 'rawKeyDown',
      key: '.',
      code: 'Comma',
      modifiers: CONTROL_AND_SHIFT,
    });
    await playground.settles('played', level, 0, 9);
    await expect.poll(() => playground.litShare()).toBe(0);
    await playground.write(`(t / ${SPAN}, 0.25)`);
    expect(peak(await playground.next('played', 0.3))).toBe(0);
    const beforePlay = await drawnCount();
    await playground.play();
    await playground.settles('drawn', level, 0.25, 6);
    expect((await drawnSince(beforePlay)).find((x) => x > 0)! * SPAN * RATE).toBeCloseTo(1, 2);

    const worstStep = await page.evaluate(
      (from) =>
        probe.played.y
          .slice(from)
          .reduce((most, y, i, all) => Math.max(most, Math.abs(y - (all[i - 1] ?? y))), 0),
      firstPlayed,
    );
    // The steepest step of a 20 ms smoothstep from 0.5.
    expect(worstStep).toBeLessThan((0.5 * 1.5) / (0.02 * RATE));
  },
);

test('performance mode fills the screen, with the code over the picture or hidden', async ({
  page,
  playground,
}) => {
  const fullScreen = () => page.evaluate(() => document.fullscreenElement !== null);
  const picture = page.getByRole('img', { name: 'oscilloscope' });
  await playground.open();
  await playground.button('Performance mode').click();
  await expect.poll(fullScreen).toBe(true);
  await expect.poll(() => picture.boundingBox()).toEqual({ x: 0, y: 0, ...page.viewportSize() });
  await playground.write('circle(440) * 0.25');
  await playground.settles('drawn', peak, 0.25);

  await page.keyboard.press('Control+Shift+H');
  await expect(playground.lines.first()).toBeHidden();
  await playground.button('Show code').click();
  await expect(page.getByRole('textbox', { name: 'Patch' })).toBeFocused();

  await playground.button('Hide code').click();
  await page.evaluate(() => document.exitFullscreen());
  await expect(playground.button('Performance mode')).toBeVisible();
  await expect(playground.lines).toHaveText(['circle(440) * 0.25']);
  await expect(playground.lines.first()).toBeVisible();
});

test('a patch that cannot keep up is stopped, and stays so until it is tried again or edited', async ({
  page,
  playground,
}) => {
  const stopped = () => expect(playground.soundStatus).toContainText('cannot keep up');
  await playground.open();
  await playground.next('drawn');
  await page.evaluate(() => (probe.slowPage = true));
  await expect(page.getByRole('meter', { name: 'Load' })).toHaveAttribute('aria-valuenow', '100');
  await expect(playground.soundStatus).toContainText('cannot keep up', { timeout: 90_000 });

  await page.reload();
  await stopped();
  await playground.next('drawn');
  expect(await page.evaluate(() => probe.drawn.x.some((x) => x !== 0))).toBe(false);

  await playground.button('try again').click();
  await expect(playground.soundStatus).toBeEmpty();
  await playground.play();
  await page.evaluate(() => probe.slowWorklet!(true));
  await stopped();
  await playground.settles('played', peak, 0, 9);

  await page.evaluate(() => probe.slowWorklet!(false));
  await playground.write('circle(440) * 0.25');
  await playground.settles('played', peak, 0.25);
  await expect(playground.soundStatus).toBeEmpty();
});

test('with storage blocked, settings last as long as the page', async ({ page, playground }) => {
  await page.addInitScript(() => {
    Object.defineProperty(globalThis, 'localStorage', {
      get() {
        throw new DOMException('Blocked.', 'SecurityError');
      },
    });
  });
  await playground.open();
  await timingOf(page).selectOption({ index: 3 });
  await playground.write('circle(440) * 0.25');
  await playground.button('Apply').click();
  await playground.settles('drawn', peak, 0.25);
});
