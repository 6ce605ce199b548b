import { expect, type Page } from '@playwright/test';
import { Engine } from '../../../src/engine/engine';
import { compilePatch } from '../../../src/wasm/compile';
import { WHOLE } from '../chromium';
import { mean, peak, type Playground } from '../page/playground';
import { deviceStatus, test } from './fake-devices';

/** X is nearly all DC and never repeats, Y uses every bit, and the third channel differs from both. */
const DEMANDING_PATCH = '(0.25 + t / 256, 0.9 * noise()) |> brightness(ramp(70))';

const rateButton = (page: Page, kilohertz: number) =>
  page.getByRole('button', { name: new RegExp(`^${kilohertz}\\skHz`) });

async function goDirect(playground: Playground): Promise<void> {
  await playground.button('Direct mode').click();
  await playground.button('Turn it on').click();
  await expect(playground.button('Mute')).toBeVisible();
}

/** Fakes a sound card with four channels, which no test machine has. */
function pretendFourChannels(): void {
  Object.defineProperties(AudioDestinationNode.prototype, {
    maxChannelCount: { value: 4 },
    channelCount: { value: 2, writable: true },
  });
}

test('direct mode gives the device the engine’s own samples, bit for bit, and Mute and Stop still silence it', async ({
  page,
  playground,
}) => {
  await page.addInitScript(pretendFourChannels);
  await playground.open();
  await playground.write(DEMANDING_PATCH);
  await playground.button('Sound').click();
  await rateButton(page, 96).click();
  await playground.button('Direct mode').click();
  await expect(page.getByRole('alertdialog')).toContainText('Unplug headphones');
  await page.keyboard.press('Enter');
  await expect(deviceStatus(page)).toBeEmpty();

  await playground.button('Restart').click();
  await goDirect(playground);
  await playground.next('speakers', 0.8);
  const recent = async (): Promise<number[][]> => {
    await playground.next('speakers', 0.5);
    const tail = () =>
      [probe.speakers.x, probe.speakers.y, probe.speakers.z].map((all) => all.slice(-10_000));
    return (await page.evaluate(tail)).map((lane) => [...lane]);
  };
  const made = ([x]: number[][]): number[][] => {
    const engine = new Engine({ sampleRate: 96_000 });
    engine.load(compilePatch(DEMANDING_PATCH));
    const samples = engine.render(Math.ceil((x!.at(-1)! - 0.25) * 256 * 96_000) + 10);
    const last = samples.x.lastIndexOf(x!.at(-1)!) + 1;
    return [samples.x, samples.y, samples.brightness].map((all) => [...all.subarray(last - 10_000, last)]);
  };
  const sent = await recent();
  expect(sent.map((channel) => channel.length)).toEqual([10_000, 10_000, 10_000]);
  expect(sent).toEqual(made(sent));
  const destination = await page.evaluate(() => {
    const { channelCount, channelInterpretation } = probe.contexts.findLast(
      ({ state }) => state === 'running',
    )!.destination;
    return { channelCount, channelInterpretation };
  });
  expect(destination).toEqual({ channelCount: 4, channelInterpretation: 'discrete' });

  const silent = () => expect.poll(async () => peak(await playground.next('speakers'))).toBe(0);
  await playground.button('Mute').click();
  await silent();
  await playground.button('Unmute').click();
  await page.getByLabel('Invert it').check();
  await playground.next('speakers', 0.8);
  const [x, y, z] = await recent();
  expect([x, y, z!.map(Math.abs)]).toEqual(made([x!]));
  expect(Math.max(...z!)).toBeLessThanOrEqual(0);
  await playground.button('Stop').click();
  await silent();
});

// The headless shell gives its devices new ids at each reload, so this needs the full browser.
test(
  'the output device is remembered and direct mode is not, and direct mode ends when the device is unplugged',
  WHOLE,
  async ({ page, playground }) => {
    const sink = () => page.evaluate(() => Reflect.get(probe.worklets.at(-1)!.context, 'sinkId') as string);
    await playground.open();
    await playground.write('(0.5, 0)');
    await playground.button('Sound').click();
    const [chosen] = await page.getByLabel('Output device').selectOption({ label: 'Fake Audio Output 1' });
    await goDirect(playground);
    await playground.settles('speakers', mean, 0.5, 9);
    expect(await sink()).toBe(chosen);

    await page.evaluate(() => fakeDevices.unplug('Output 2'));
    await playground.next('speakers');
    await expect(deviceStatus(page)).toContainText('Full level');
    await page.evaluate(() => fakeDevices.unplug('Output 1'));
    await expect(deviceStatus(page)).toContainText('Direct mode was turned off');
    await expect(deviceStatus(page)).toContainText('goes to the system’s default');
    await playground.settles('speakers', peak, 0, 4);
    await expect.poll(sink).toBe('');
    await page.evaluate(() => fakeDevices.unplug());
    await expect.poll(sink).toBe(chosen);

    await goDirect(playground);
    await page.reload();
    await playground.play();
    await playground.settles('drawn', mean, 0.5);
    await playground.settles('speakers', peak, 0, 4);
    expect(await sink()).toBe(chosen);
  },
);

test('the clock goes on at a new rate, and a rate that hangs or is refused falls back with a notice', async ({
  page,
  playground,
}) => {
  await playground.open();
  await playground.write('(samplerate / 400kHz, t / 1000)');
  await playground.play();
  await playground.button('Sound').click();
  const before = (await playground.next('drawn')).y.at(-1)!;
  await rateButton(page, 192).click();
  await playground.settles('drawn', mean, 0.48, 5);
  await expect(playground.button('Mute')).toBeVisible();
  await playground.settles('played', mean, 0.48, 5);
  expect((await playground.next('played')).y[0]).toBeGreaterThan(before);
  await expect(page.getByRole('region', { name: 'Sound in and out' })).toContainText(
    'the sound is resampled',
  );

  await page.reload();
  await playground.settles('drawn', mean, 0.48, 5);
  await page.evaluate(() => {
    globalThis.AudioContext = class extends AudioContext {
      constructor(options?: AudioContextOptions) {
        if (options?.sampleRate === 96_000) throw new DOMException('Refused.', 'NotSupportedError');
        super(options);
        if (this.sampleRate === 192_000) Object.defineProperty(this, 'currentTime', { value: 0 });
      }
    };
  });
  await playground.play();
  await expect(deviceStatus(page)).toContainText(/would not play at 192\skHz, so the sound is at 48\skHz/);
  await playground.settles('played', mean, 0.12, 5);
});

test('leaving the test pattern brings the patch back', async ({ page, playground }) => {
  await playground.open();
  await playground.write('circle(440) * 0.125');
  await playground.button('Sound').click();
  await playground.button('Test pattern').click();
  await playground.settles('drawn', peak, 0.8);
  await playground.button('Back to my patch').click();
  await playground.settles('drawn', peak, 0.125);
  await expect(playground.lines).toHaveText(['circle(440) * 0.125']);
  await expect(deviceStatus(page)).toBeEmpty();
});
