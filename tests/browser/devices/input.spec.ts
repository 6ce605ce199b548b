import { expect, type Page } from '@playwright/test';
import { encodeLink } from '../../../src/link';
import { LEFT, RIGHT, toneFile } from '../../features/devices/tones';
import { peak, type Playground } from '../page/playground';
import { deviceStatus, test, tones } from './fake-devices';

const WATCH = 'Open the microphone and watch it';
const CONFIRM_HEADPHONES = 'I am on headphones or a line input';
const STEREO_LEVELS = [LEFT.level, 0, 0, RIGHT.level];

const openInputs = (page: Page) =>
  page.evaluate(() =>
    fakeDevices.tracks.filter(({ readyState }) => readyState === 'live').map(({ label }) => label),
  );

/** A busy machine drops pieces of the input, so this waits for a short stretch that is whole. */
async function expectTones(
  playground: Playground,
  tap: 'drawn' | 'speakers',
  levels: number[],
): Promise<void> {
  await expect.poll(async () => tones(await playground.next(tap, 0.02)), { intervals: [0] }).toEqual(levels);
}

test('the input is shown in stereo, stays silent until the user confirms headphones, and then gives way to the patch', async ({
  page,
  playground,
}) => {
  await playground.open();
  await playground.write('circle(440) * 0.125');
  await page.getByRole('slider', { name: 'Volume' }).fill('0');
  await playground.button('Sound').click();
  await playground.button(WATCH).click();
  await expectTones(playground, 'drawn', STEREO_LEVELS);
  await expect(deviceStatus(page)).toContainText('Input open');
  expect(await page.evaluate(() => fakeDevices.tracks[0]!.getSettings())).toMatchObject({
    echoCancellation: false,
    noiseSuppression: false,
    autoGainControl: false,
  });

  await playground.button('Unmute').click();
  await playground.next('speakers', 0.3);
  expect(await page.evaluate(() => probe.speakers.x.some((x) => x !== 0))).toBe(false);
  await playground.button(CONFIRM_HEADPHONES).click();
  await expectTones(playground, 'speakers', STEREO_LEVELS);

  await page.getByLabel('Input device').selectOption({ label: 'Fake Audio Input 2' });
  await expect.poll(() => openInputs(page)).toEqual(['Fake Audio Input 2']);
  await expect(playground.button(CONFIRM_HEADPHONES)).toBeVisible();
  await playground.settles('speakers', peak, 0, 6);

  await playground.button('Back to the patch').click();
  await playground.settles('drawn', peak, 0.125);
  expect(await openInputs(page)).toEqual([]);
  await expect(deviceStatus(page)).toBeEmpty();
  await expect(playground.lines).toHaveText(['circle(440) * 0.125']);
});

test('mic() in a link opens the microphone only on a click, closes it when unused, and asks again for the next link', async ({
  page,
  playground,
  site,
}) => {
  const swapped = '(mic().y, mic().x)';
  const visit = async (text: string) => page.goto(`${site}#${await encodeLink({ text, files: new Map() })}`);
  await visit(swapped);
  await playground.play();
  await expect(deviceStatus(page)).toContainText('This patch listens');
  expect(await page.evaluate(() => fakeDevices.tracks.length)).toBe(0);

  await playground.button('Open the microphone').click();
  await expectTones(playground, 'drawn', [0, LEFT.level, RIGHT.level, 0]);
  await playground.settles('speakers', peak, 0, 6);

  await playground.write('circle(440)');
  await expect.poll(() => openInputs(page)).toEqual([]);
  await playground.settles('speakers', peak, 10 ** (-18 / 20), 2);
  await playground.write(swapped);
  await expect.poll(() => openInputs(page)).toHaveLength(1);

  await visit('mic() * 2');
  await expect(deviceStatus(page)).toContainText('This patch listens');
  expect(await openInputs(page)).toEqual([]);
});

test('each failure of an input is explained, and an input that is plugged back in is reopened', async ({
  page,
  playground,
}) => {
  await playground.open();
  await playground.button('Sound').click();
  await page.evaluate(() => (fakeDevices.fault = 'NotAllowedError'));
  await playground.button(WATCH).click();
  await expect(deviceStatus(page)).toContainText('The microphone was refused');
  for (const [fault, words] of [
    ['NotReadableError', 'Another program may be using it'],
    ['NotFoundError', 'No microphone or line input was found'],
  ]) {
    await page.evaluate((fault) => (fakeDevices.fault = fault), fault);
    await playground.button('Try again').click();
    await expect(deviceStatus(page)).toContainText(words!);
  }

  await page.evaluate(() => (delete fakeDevices.fault, fakeDevices.unplug()));
  await playground.button(CONFIRM_HEADPHONES).click();
  await page.evaluate(() => fakeDevices.unplug('Default Audio Input'));
  await playground.next('drawn', 0.3);
  await expect(deviceStatus(page)).toContainText('The input is unplugged');
  expect(await openInputs(page)).toEqual([]);
  await page.evaluate(() => fakeDevices.unplug());
  await expectTones(playground, 'drawn', STEREO_LEVELS);
  await expect(playground.button(CONFIRM_HEADPHONES)).toBeVisible();

  await playground.button('Stop watching').click();
  await page.evaluate(() => Reflect.deleteProperty(Navigator.prototype, 'mediaDevices'));
  await playground.button(WATCH).click();
  await expect(deviceStatus(page)).toContainText('served over HTTPS');
});

test('a sound file reaches the worklet in a patch, and stays there through an edit', async ({
  page,
  playground,
}) => {
  await playground.open();
  await playground.write('');
  await playground.play();
  await playground.button('Sound').click();
  const file = { name: 'tones.wav', mimeType: 'audio/wav', buffer: Buffer.from(toneFile()) };
  await page.getByLabel('Sound file to play').setInputFiles(file);
  await playground.button('Use in the patch').click();
  await expect(playground.lines.first()).toHaveText('audio("tones.wav")');
  await page.getByRole('slider', { name: 'Volume' }).fill('0');
  await playground.write('audio("tones.wav") * 0.4');
  await expectTones(playground, 'speakers', [0.2, 0, 0, 0.1]);
  await expect(playground.soundStatus).toBeEmpty();
});
