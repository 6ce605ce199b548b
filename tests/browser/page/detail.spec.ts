import { expect } from '@playwright/test';
import { bowditch } from '../../cli/bowditch';
import { test } from './playground';

/** 40 lines need 40² / 2 = 800 samples a cycle, and a cycle of 58 Hz has the rate / 58. */
const PATCH = 'raster(p => p.x, 58, lines: 40)';

test('the warning about detail follows the sample rate, in the page and in the command', async ({
  page,
  playground,
}) => {
  await playground.open();
  await playground.write(PATCH);
  async function choose(name: string): Promise<void> {
    await playground.button('Sound').click();
    await page.getByLabel('Sample rate').getByRole('button', { name }).click();
    await playground.button('Close').click();
  }
  await choose('44.1');
  await expect(playground.problems).toContainText('needs 800 samples a cycle and gets 760 at 44.1 kHz');
  await choose('48');
  await expect(playground.problems).not.toContainText('samples a cycle');
  await playground.write(PATCH.replace('58', '200'));
  await expect(playground.problems).toContainText('gets 240 at 48 kHz');
  await choose('192');
  await expect(playground.problems).not.toContainText('samples a cycle');

  const said = (patch: string, rate: string) =>
    bowditch(['render', '-e', patch, '-o', '-', '--seconds', '0', '--rate', rate]).stderr;
  expect(said(PATCH, '8000')).toContain('gets 137 at 8 kHz, so its lines are smeared. At 10 Hz or less');
  expect(said(PATCH.replace('58', '200'), '192000')).not.toContain('samples a cycle');
});
