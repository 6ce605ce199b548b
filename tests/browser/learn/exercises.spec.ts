// These tests solve the exercises as a blind learner would: from the figures' descriptions, using only the keyboard.
import { expect, type Locator, type Page } from '@playwright/test';
import { encodeLink } from '../../../src/link';
import { expectAccessible } from '../axe';
import { test } from '../page/playground';
import { PHONE } from './bench-readings';

test.use({ viewport: PHONE });

const COUNTS = { once: 1, twice: 2 };
const verdict = (page: Page) => page.getByRole('status', { name: 'Verdict' });
const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name });

async function tabTo(page: Page, target: Locator, key = 'Tab'): Promise<void> {
  await expect(target).toBeVisible();
  for (let presses = 0; presses < 40; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press(key);
  }
  throw new Error(`${key} does not reach ${target}.`);
}

/** What the description of a figure says, in divisions. */
async function listenTo(page: Page, name: string) {
  const figure = page.getByRole('img', { name: `${name}. The figure stands still` });
  const words = (await figure.getAttribute('aria-label')).replaceAll('−', '-');
  const number = (pattern: RegExp) => Number(pattern.exec(words)?.[1]);
  const count = (edge: string) => {
    const [, said] = new RegExp(`${edge} edge (\\w+)`).exec(words);
    return COUNTS[said] ?? Number(said);
  };
  const [width, height] = [number(/X runs from \S+ to ([\d.]+)/), number(/Y from \S+ to (\d+(\.\d)?)/)];
  const opening = (Math.asin(number(/Y axis twice, at Y = -([\d.]+)/) / height) * 180) / Math.PI;
  const size = number(/top edge once, at X = (-?\d+(\.\d)?)/) > 0 ? opening : 180 - opening;
  return {
    width,
    height,
    top: count('top'),
    side: count('right'),
    phase: words.includes('anticlockwise') ? size : -size,
  };
}

async function slide(page: Page, name: string, steps: number): Promise<void> {
  await tabTo(page, page.getByRole('slider', { name }));
  for (let i = 0; i < Math.abs(steps); i++) await page.keyboard.press(steps > 0 ? 'ArrowRight' : 'ArrowLeft');
}

async function press(page: Page, name: string | RegExp, key?: string): Promise<void> {
  await tabTo(page, button(page, name), key);
  await page.keyboard.press('Enter');
}

async function answer(page: Page, value: number): Promise<void> {
  await tabTo(page, page.locator('.answer input'));
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.type(`${value.toFixed(0)}\n`);
}

test('one of each kind is solved by keyboard, and a wrong answer is refused', async ({
  page,
  playground,
  site,
}) => {
  await page.goto(`${site}learn/exercises.html#v=1&seed=class9b`);
  const target = await listenTo(page, 'Target');
  await press(page, 'Check');
  await expect(verdict(page)).toContainText('Not yet.');
  await tabTo(page, page.getByRole('slider', { name: 'phase' }), 'Shift+Tab');
  await slide(page, 'phase', Math.round((((target.phase + 360) % 360) - 90) / 15));
  await slide(page, 'sizeX', 2 * (target.width - 4));
  await slide(page, 'sizeY', 2 * (target.height - 4));
  await press(page, 'Check');
  await expect(verdict(page)).toContainText('Right.');

  await press(page, /^4:/, 'Shift+Tab');
  const { top, side } = await listenTo(page, 'Figure');
  const reference = Number(/tone of (\d+) Hz/.exec(await page.locator('.task').innerText())[1]);
  await answer(page, (reference * side) / top);
  await expect(verdict(page)).toContainText('Not yet. The ratio is upside down.');
  await answer(page, (reference * top) / side);
  await expect(verdict(page)).toContainText('Right.');

  await press(page, /^9:/, 'Shift+Tab');
  await expect(page.getByRole('heading', { name: '9. Read the phase' })).toBeFocused();
  const { phase } = await listenTo(page, 'Figure');
  await answer(page, 180 - phase);
  await expect(verdict(page)).toContainText('Not yet. That is the other answer of the arcsine');
  await answer(page, phase);
  await expect(verdict(page)).toContainText('Right.');
  await expect(page.getByText('3 of 9 solved.')).toBeVisible();
  await expectAccessible(page);

  await page.getByRole('link', { name: 'a worksheet to print' }).click();
  await expect(page.locator('.plot')).toHaveCount(9);
  await page.getByLabel('With the key').check();
  await expect(playground.button('Print')).toBeVisible();
  const key = page.getByRole('region', { name: 'Key' }).getByRole('listitem');
  await expect(key.nth(3)).toContainText(`${(reference * top) / side} Hz.`);
  for (const format of ['A4', 'Letter'])
    expect((await page.pdf({ format })).toString('latin1').match(/\/Type \/Page\b/g)).toHaveLength(2);
});

test('a teacher makes an exercise of a patch', async ({ page, playground, site }) => {
  const text = 'sides = slider(5, 3, 8, step: 1)\npolygon(sides) * 0.7';
  await page.goto(`${site}?bench#${await encodeLink({ text, files: new Map() })}`);
  const address = await page.getByRole('link', { name: 'make an exercise' }).getAttribute('href');
  await page.goto(site + address);
  const sides = Number(await page.getByRole('slider', { name: 'sides' }).getAttribute('aria-valuetext'));
  await expect(page.getByRole('link', { name: 'Open in Bowditch' })).toHaveCount(0);
  await playground.button('Check').click();
  await expect(verdict(page)).toContainText(/Not yet\..*Look again at sides/);
  await slide(page, 'sides', 5 - sides);
  await playground.button('Check').click();
  await expect(verdict(page)).toContainText('Right.');

  await page.goto(site + address.slice(0, -9));
  await expect(page.getByRole('alert')).toContainText('cut short');
});
