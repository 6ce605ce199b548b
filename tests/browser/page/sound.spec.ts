import { expect } from '@playwright/test';
import { mean, peak, RATE, test } from './playground';

const gainOf = (decibels: number): number => 10 ** (decibels / 20);

test('Play fades in to −18 dB; volume and mute change the sound and never the picture', async ({
  page,
  playground,
}) => {
  await playground.open();
  await playground.write('circle(1000) * 0.5');
  await playground.settles('drawn', peak, 0.5);
  await playground.play();
  await playground.settles('speakers', peak, 0.5 * gainOf(-18));

  const onset = await page.evaluate(() => {
    const first = probe.speakers.x.findIndex((x) => x !== 0);
    return [...probe.speakers.x.subarray(first, first + 48)];
  });
  expect(peak({ x: onset, y: [] }), 'the first millisecond').toBeLessThan(0.1 * 0.5 * gainOf(-18));

  // A sine of amplitude 0.5 is at −9 dB.
  const meter = page.getByRole('meter', { name: 'X' });
  await page.getByRole('slider', { name: 'Volume' }).fill('-7');
  await playground.settles('speakers', peak, 0.5 * gainOf(-7), 2);
  await expect(meter).toHaveAttribute('aria-valuenow', '-16');

  await playground.button('Mute').click();
  await playground.settles('speakers', peak, 0, 6);
  await expect(meter).toHaveAttribute('aria-valuetext', 'silent');
  await playground.startPainting();
  expect(peak(await playground.next('drawn', 0.3))).toBeCloseTo(0.5, 2);
  expect(await playground.litShare()).toBeGreaterThan(0.005);

  await playground.button('Unmute').click();
  await playground.settles('speakers', peak, 0.5 * gainOf(-7), 2);
  expect(await page.evaluate(() => [probe.contexts.length, probe.worklets.length])).toEqual([1, 1]);
});

test('DC reaches the picture but not the speakers, and a low note reaches both', async ({ playground }) => {
  await playground.open();
  await playground.write('circle(50) * 0.25 + (0.5, 0)');
  await playground.play();
  await playground.settles('drawn', mean, 0.5);
  await playground.settles('speakers', peak, 0.25 * gainOf(-18));
  await playground.settles('speakers', mean, 0, 4);
});

test('it resumes from suspension by itself, and when it may not, it says so and draws on', async ({
  page,
  playground,
}) => {
  await playground.open();
  await playground.write('circle(440) * 0.5');
  await playground.play();

  await page.evaluate(() => probe.contexts[0]!.suspend());
  await playground.next('speakers', 0.5);
  await playground.settles('speakers', peak, 0.5 * gainOf(-18));

  await page.evaluate(() => {
    probe.contexts[0]!.resume = () => Promise.reject(new DOMException('Refused.', 'NotAllowedError'));
    return probe.contexts[0]!.suspend();
  });
  await expect(playground.soundStatus).toContainText('has stopped the sound');
  await expect(playground.button('Play')).toBeVisible();
  expect(peak(await playground.next('drawn'))).toBeCloseTo(0.5, 3);

  await page.evaluate(() => Reflect.deleteProperty(probe.contexts[0]!, 'resume'));
  await expect(playground.button('Mute')).toBeVisible();
  await expect(playground.soundStatus).toBeEmpty();
  await playground.settles('speakers', peak, 0.5 * gainOf(-18));
  expect(await page.evaluate(() => probe.worklets.length)).toBe(1);

  // Through all of it the beam has kept to one circle, at one speed.
  const worstStep = await page.evaluate(
    (expected) => {
      const { x, y } = probe.drawn;
      const steps = x
        .slice(1)
        .map((_, i) => Math.abs(Math.hypot(x[i + 1]! - x[i]!, y[i + 1]! - y[i]!) - expected));
      const from = steps.findIndex((_, i) => steps.slice(i, i + 100).every((error) => error < 1e-5));
      return steps.slice(from).reduce((worst, error) => Math.max(worst, error));
    },
    Math.sin((Math.PI * 440) / RATE),
  );
  expect(worstStep).toBeLessThan(1e-4);
});

test('when the worklet fails it says so, draws on, and plays again on request', async ({
  page,
  playground,
}) => {
  await playground.open();
  await playground.write('circle(440) * 0.5');
  await playground.play();
  await page.evaluate(() => probe.breakWorklet!());
  await expect(playground.soundStatus).toContainText('The sound has failed');
  await playground.next('drawn', 0.5);
  await playground.play();
  await playground.settles('speakers', peak, 0.5 * gainOf(-18));
  expect(await page.evaluate(() => probe.contexts.map(({ state }) => state))).toEqual(['closed', 'running']);
});

test('when the worklet cannot be fetched it says so, and nothing is thrown', async ({ page, playground }) => {
  await playground.open();
  await page.evaluate(() => {
    AudioWorklet.prototype.addModule = () => Promise.reject(new DOMException('Not fetched.', 'AbortError'));
  });
  await playground.button('Play').click();
  await expect(playground.soundStatus).toContainText('could not be loaded');
  await playground.next('drawn');
});

/** How browsers show that there is nothing to play on. */
const NO_DEVICE: Record<string, () => void> = {
  'a context that cannot be made': () => {
    globalThis.AudioContext = new Proxy(AudioContext, {
      construct() {
        throw new DOMException('No device.', 'NotSupportedError');
      },
    });
  },
  'a context that never starts': () => {
    Object.defineProperties(AudioContext.prototype, {
      state: { value: 'suspended' },
      currentTime: { value: 0 },
      resume: { value: () => new Promise(() => undefined) },
    });
  },
  'an empty list of devices': () => {
    navigator.mediaDevices.enumerateDevices = () => Promise.resolve([]);
  },
};

for (const [sign, removeDevice] of Object.entries(NO_DEVICE)) {
  test(`with no sound device (${sign}) it says so, and the picture follows the code`, async ({
    page,
    playground,
  }) => {
    await playground.open();
    await page.evaluate(removeDevice);
    await playground.button('Play').click();
    await expect(playground.soundStatus).toContainText('No sound device');
    await playground.write('circle(440) * 0.25');
    await playground.settles('drawn', peak, 0.25);
  });
}
