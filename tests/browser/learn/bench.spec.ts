import { expect } from '@playwright/test';
import { encodeLink } from '../../../src/link';
import { floatWav } from '../../formats/sound/files';
import { expectAccessible } from '../axe';
import { peak, test } from '../page/playground';
import { dotIn, reading } from './bench-readings';

test.use({ viewport: { width: 400, height: 860 } });

const linkTo = (text: string) => encodeLink({ text, files: new Map() });

test('the dot steps round the figure, which is the same at every speed', async ({
  page,
  playground,
  site,
}) => {
  await page.goto(`${site}?bench=dot+readings#${await linkTo('circle(220) * 0.6')}`);
  await expect(reading(page, 'Phase')).toHaveText('+90.0°, X ahead');
  await playground.button('Hold the dot').click();
  const before = await dotIn(page);
  for (let step = 0; step < 6; step++) await playground.button('Step on').click();
  const after = await dotIn(page);
  expect(Math.hypot(...before)).toBeCloseTo(0.6, 1);
  // A quarter turn, anticlockwise.
  expect(Math.hypot(after[0] + before[1], after[1] - before[0])).toBeLessThan(0.03);

  for (const key of ['Home', 'End']) {
    await page.getByRole('slider', { name: 'Speed' }).press(key);
    const { x, y } = await playground.next('drawn');
    expect(x.every((value, i) => Math.abs(Math.hypot(value, y[i]) - 0.6) < 1e-4)).toBe(true);
    expect([21, 22]).toContain(x.filter((value, i) => value >= 0 && x[i - 1] < 0).length);
  }

  await playground.button('Radians').click();
  await expect(reading(page, 'Phase')).toHaveText('+1.571 rad, X ahead');
  await playground.button('Cursors').click();
  await page.getByRole('slider', { name: 'Cursor A' }).press('Shift+ArrowRight');
  await expect(reading(page, 'B − A')).toHaveText('x 1.100 y −1.200');
  await expect(page.getByRole('textbox', { name: 'link with the bench' })).toHaveValue(
    /\?bench=dot\+cursors\+readings\+radians\+1\/1#1/,
  );
  await expectAccessible(page);

  await playground.write('(noise(), noise()) * 0.5');
  await expect(reading(page, 'Figure')).toHaveText('no steady figure');
  await playground.button('Put the bench away').click();
  await expect(page.locator('.bench')).toHaveCount(0);
  await playground.settles('drawn', peak, 0.5, 1);
});

test('the bench measures a sound file as it does a patch', async ({ page, playground, site }) => {
  await page.goto(`${site}?bench=tangents+readings`);
  await expect(reading(page, 'Figure')).not.toHaveText('–');
  await playground.button('Sound').click();
  const tone = (hertz: number, size: number) =>
    new Float32Array(20 * 44_100).map((_, i) => size * Math.sin((2 * Math.PI * hertz * i) / 44_100 + 0.1));
  const buffer = floatWav(44_100, [tone(1500, 0.7), tone(1000, 0.4)]);
  await page.getByLabel('Sound file to play').setInputFiles({ name: 'lab.wav', buffer, mimeType: '' });
  await playground.button('Bench').click();
  await expect(reading(page, 'X')).toHaveText('1500.0 Hz, amplitude 0.70');
  await expect(reading(page, 'Ratio')).toHaveText('3:2, perfect fifth');
  await expect(reading(page, 'Crosses')).toHaveText('horizontal 4, vertical 6');
});
