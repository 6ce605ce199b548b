import { expect } from '@playwright/test';
import { mean, test } from '../page/playground';
import { drag, middleOf, onTrack, pull, shownText } from './pointer';

test.use({ viewport: { width: 900, height: 320 } });
test.beforeEach(({ playground }) => playground.open());

test('a slider is dragged, keyed, cancelled and undone, and the caret stays', async ({
  page,
  playground,
}) => {
  const patch = (value: string) => `p = slider(${value}, 0, 1s)\n(p, 0)`;
  const shows = (text: string) => expect.poll(() => shownText(page)).toBe(text);
  const slider = page.getByRole('slider', { name: 'p', exact: true });
  await playground.write(patch('250ms'));
  await drag(page, await onTrack(slider, 0.25), await onTrack(slider, 0.8));
  await shows(patch('800ms'));
  await playground.settles('drawn', mean, 0.8);

  await pull(page, await onTrack(slider, 0.8), await onTrack(slider, 2));
  await shows(patch('1000ms'));
  await page.keyboard.press('Escape');
  await page.mouse.up();
  await shows(patch('800ms'));
  await page.keyboard.press('ControlOrMeta+z');
  await shows(patch('250ms'));
  await playground.settles('drawn', mean, 0.25);

  // With an error in the text nothing compiles, so the sound can only have been moved.
  await page.keyboard.type(' +');
  await page.keyboard.press('Tab');
  await expect(slider).toBeFocused();
  for (let repeat = 0; repeat < 3; repeat++) await page.keyboard.down('PageUp');
  await page.keyboard.up('PageUp');
  await shows(`${patch('550ms')} +`);
  await playground.settles('drawn', mean, 0.55);
  await page.keyboard.press('ControlOrMeta+z');
  await shows(`${patch('250ms')} +`);
});

test('taking hold of a slider closes the completions', async ({ page, playground }) => {
  const completions = page.locator('.suggest-widget.visible');
  await playground.write('size = slider(0.5, 0, 1)\ncircle() * ');
  await page.keyboard.type('size');
  await page.keyboard.press('Control+Space');
  await expect(completions).toBeVisible();
  const slider = page.getByRole('slider', { name: 'size' });
  await drag(page, await onTrack(slider, 0.5), await onTrack(slider, 0.8));
  await expect(slider).toHaveAttribute('aria-valuenow', '0.8');
  await expect(completions).toBeHidden();
});

test('a slider with no ends keeps its range for the whole of a drag', async ({ page, playground }) => {
  await playground.write('(slider(40) / 100, 0)');
  const slider = page.getByRole('slider', { name: 'Slider 1' });
  const end = await onTrack(slider, 1);
  await pull(page, await onTrack(slider, 0.5), end);
  await playground.settles('drawn', mean, 0.8);
  await page.mouse.move(end.x + 20, end.y, { steps: 3 });
  await page.mouse.up();
  await expect(slider).toHaveAttribute('aria-valuemax', '160');
  expect(await shownText(page)).toBe('(slider(80.0) / 100, 0)');
});

test('of 200 sliders only those in view exist, and typing leaves them be', async ({ page, playground }) => {
  const lines = Array.from({ length: 200 }, (_, i) => `p${i} = slider(0.5, 0, 1)`);
  await playground.write(`${lines.join('\n')}\np199`);
  const slider = page.getByRole('slider', { name: 'p199' });
  const node = (await slider.elementHandle())!;
  await page.keyboard.type(' * ');
  await expect(playground.problems).not.toBeEmpty();
  expect(await node.evaluate((element) => element.isConnected)).toBe(true);
  expect(await page.locator('.inline-slider').count()).toBeLessThan(25);

  await page.keyboard.press('Escape');
  await drag(page, await onTrack(slider, 0.5), await onTrack(slider, 0.2));
  await page.keyboard.type('1');
  await expect.poll(() => shownText(page)).toContain('p199 = slider(0.20, 0, 1)\np199 * 1');
});

test('a number is changed by its grip, with Ctrl and by keys, and can still be selected', async ({
  page,
  playground,
}) => {
  const shows = (text: string) => expect.poll(() => shownText(page)).toBe(text);
  await playground.write('(0.2^2, 100/900)');
  let base;
  // The grip comes on a move of the mouse, and the line may still be moving into place.
  await expect(async () => {
    base = await middleOf(playground.lines.getByText('0.2', { exact: true }));
    await page.mouse.move(base.x, base.y, { steps: 2 });
    await expect(page.locator('.number-grip > div')).toBeVisible({ timeout: 1000 });
  }).toPass();
  const grip = await middleOf(page.locator('.number-grip > div'));
  await drag(page, grip, { ...grip, x: grip.x - 45 });
  await shows('((-0.5)^2, 100/900)');
  await playground.settles('drawn', mean, 0.25);
  await page.keyboard.press('ControlOrMeta+z');
  await shows('(0.2^2, 100/900)');

  const hundred = await middleOf(playground.lines.getByText('100', { exact: true }));
  await page.keyboard.down('ControlOrMeta');
  await page.keyboard.down('Shift');
  await drag(page, hundred, { ...hundred, x: hundred.x + 20 });
  await page.keyboard.up('Shift');
  await page.keyboard.up('ControlOrMeta');
  await shows('(0.2^2, 130/900)');

  await page.mouse.click(base.x, base.y);
  await playground.lines.getByText('900', { exact: true }).click({ modifiers: ['Alt'] });
  await page.keyboard.press('Alt+PageUp');
  await shows('(0.3^2, 130/901)');

  await page.mouse.click(base.x, base.y);
  await drag(page, hundred, { ...hundred, x: hundred.x + 200 });
  await page.keyboard.press('Backspace');
  await expect.poll(() => shownText(page)).toMatch(/^\(0\.3\^2, 13?$/);
});

test('Tab visits the sliders in the order of their lines, after those have moved', async ({
  page,
  playground,
}) => {
  await playground.write('p = slider(0.1, 0, 1)\nq = slider(0.2, 0, 1)');
  await page.getByRole('slider', { name: 'q', exact: true }).waitFor();
  await page.keyboard.press('Alt+ArrowUp');
  await expect.poll(() => shownText(page)).toMatch(/^q/);
  for (const name of ['q', 'p']) {
    await page.keyboard.press('Tab');
    await expect(page.getByRole('slider', { name, exact: true })).toBeFocused();
  }
});

test('the problem line offers the fix, as one step to undo', async ({ page, playground }) => {
  await playground.write('(radius, 0)');
  await playground.button('Make radius a slider').click();
  await expect(page.getByRole('slider', { name: 'radius' })).toBeVisible();
  await playground.settles('drawn', mean, 0.5);
  await page.keyboard.press('ControlOrMeta+z');
  await expect.poll(() => shownText(page)).toBe('(radius, 0)');
});
