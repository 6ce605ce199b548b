import type { Locator, Page } from '@playwright/test';
import { expect } from '@playwright/test';
import { bowditch } from '../../cli/bowditch';
import { violationsIn } from '../axe';
import { peak, test } from '../page/playground';

test.use({ viewport: { width: 720, height: 640 } });

/** The editor wraps long lines and pads with no-break spaces. */
const textOf = async (lines: Locator): Promise<string> =>
  (
    await lines.evaluateAll((all) =>
      all.sort((p, q) => p.offsetTop - q.offsetTop).map((line) => line.textContent),
    )
  )
    .join(' ')
    .replace(/\s+/g, ' ');

const settingsOf = (page: Page) => page.evaluate(() => probe.settings);

test('the panel writes the patch, follows it, and spares its expressions', async ({ page, playground }) => {
  await playground.open();
  await playground.write('screen(glow: lfo(1) + 1); sine(440)');
  await playground.button('Screen').click();
  const panel = page.getByRole('region', { name: 'Screen' }).filter({ hasText: 'Look' });
  const says = (call: string) => expect.poll(() => textOf(playground.lines)).toBe(`${call}; sine(440)`);
  await expect(page.getByRole('group', { name: 'Scales' })).toContainText('500 µs/div');

  await expect(panel.getByRole('slider', { name: 'Glow' })).toHaveCount(0);
  await panel.getByRole('button', { name: 'P7', exact: true }).click();
  await says('screen(glow: lfo(1) + 1, phosphor: "P7")');
  await expect.poll(() => settingsOf(page)).toMatchObject({ phosphor: 'P7', view: 'time' });
  await panel.getByRole('button', { name: 'Replace Glow' }).click();
  await says('screen(phosphor: "P7")');

  const slider = panel.getByRole('slider', { name: 'Persistence' });
  await slider.hover();
  const { x, y, width, height } = (await slider.boundingBox())!;
  await page.mouse.down();
  await page.mouse.move(x + width + 10, y + height / 2, { steps: 3 });
  await page.mouse.up();
  await says('screen(phosphor: "P7", persistence: 5s)');
  await expect.poll(() => settingsOf(page)).toMatchObject({ persistence: 5 });

  await playground.lines.first().click();
  await page.keyboard.press('ControlOrMeta+z');
  await says('screen(phosphor: "P7")');
  await expect(slider).toHaveAttribute('aria-valuetext', '30 ms');

  await playground.button('Pause').click();
  await panel.getByRole('button', { name: 'P3', exact: true }).click();
  await expect.poll(() => settingsOf(page)).toMatchObject({ phosphor: 'P3' });

  await playground.write('screen(glow: ');
  await expect(slider).toBeDisabled();
  await expect(panel).toContainText('Mend that first');
});

test('a handle follows the axes, and leaves in other views', async ({ page, playground }) => {
  const patch = 'a = handle(0.25, 0); line(a, (0, 0))';
  await playground.open();
  await playground.write(`screen(swap: 1, invert: "y", gain: 2, offset: (0.5, 0))\n${patch}`);
  const handle = page.getByRole('slider', { name: 'Handle a' });
  const canvas = (await page.getByRole('img', { name: 'oscilloscope' }).boundingBox())!;
  const place = async (): Promise<number[]> => {
    const box = (await handle.boundingBox())!;
    const across = box.x + box.width / 2 - canvas.x - canvas.width / 2;
    const down = box.y + box.height / 2 - canvas.y - canvas.height / 2;
    return [across, -down].map((pixels) => pixels / (0.47 * canvas.width));
  };
  await expect.poll(place).toEqual([expect.closeTo(0.5, 1), expect.closeTo(-0.5, 1)]);

  await handle.press('Shift+ArrowUp');
  await expect(handle).toHaveAttribute('aria-valuetext', 'x 0.15, y 0');
  await handle.hover();
  await page.mouse.down();
  await page.mouse.move(canvas.x + canvas.width / 2, canvas.y + canvas.height / 2, { steps: 2 });
  await page.mouse.up();
  const values = async () => (await handle.getAttribute('aria-valuetext'))!.match(/-?[\d.]+/g)!.map(Number);
  await expect.poll(values).toEqual([expect.closeTo(0, 1), expect.closeTo(-0.25, 1)]);

  await playground.write(`screen(view: "spectrum")\n${patch}`);
  await expect(page.getByRole('group', { name: 'Scales' })).toContainText('1 kHz');
  await expect(handle).toHaveCount(0);
});

test('a view tried on a sound file goes with the file, and writes nothing', async ({ page, playground }) => {
  const { bytes } = bowditch('render -e circle(100)*0.3 -o - --seconds 0.5'.split(' '));
  await playground.open();
  await playground.write('circle()');
  await playground.button('Sound').click();
  await page.getByLabel('Sound file to play').setInputFiles({ name: 'a.wav', mimeType: '', buffer: bytes });
  await playground.settles('drawn', peak, 0.3);
  await playground.button('Screen').click();
  await playground.button('Time').click();
  await page.getByRole('switch', { name: 'Automatic gain' }).click();
  await page.getByRole('slider', { name: 'Time/div' }).press('End');
  await playground.button('P3').click();
  await expect
    .poll(() => settingsOf(page))
    .toMatchObject({ view: 'time', autogain: true, timebase: 2, phosphor: 'P3' });
  await expect(playground.button('Time')).toHaveAttribute('aria-pressed', 'true');
  expect(await textOf(playground.lines)).toBe('screen(phosphor: "P3") circle()');

  await page.getByRole('button', { name: /back to the patch/i }).click();
  await expect
    .poll(() => settingsOf(page))
    .toMatchObject({ view: 'xy', autogain: false, timebase: 0, phosphor: 'P3' });
  await expect(playground.button('Time')).toHaveAttribute('aria-pressed', 'false');
});

test('the panel says why a view or a look would not show', async ({ page, playground }) => {
  await playground.open();
  await playground.write('screen(phosphor: "P11", glow: lfo(1) + 1, hue: 1); circle()');
  await playground.button('Screen').click();
  await expect(playground.button('Spectrum')).toBeEnabled();
  await playground.button('Bench').click();
  await expect(playground.button('Put the bench away')).toBeVisible();
  await playground.button('Screen').click();
  await expect(playground.button('Spectrum')).toBeDisabled();
  await expect(page.getByText('The bench always shows Y against X.')).toBeVisible();

  await playground.button('Vintage').click();
  await expect(page.getByText('The patch overrides the look with its own phosphor and glow.')).toBeVisible();
  expect(await violationsIn(page, '.sheet')).toEqual([]);
  await playground.button('Leave it to the look').click();
  await expect.poll(() => settingsOf(page)).toMatchObject({ phosphor: 'P3', hue: 1 });
  await expect(page.getByText('The patch overrides the look with its own glow.')).toBeVisible();
});
