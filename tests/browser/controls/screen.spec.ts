import { expect, type Page } from '@playwright/test';
import { mean, test } from '../page/playground';
import { drag, middleOf, onScreen, onTrack, type Point, pull, shownText, swipe } from './pointer';

test.use({ viewport: { width: 900, height: 300 } });

const handle = (page: Page, name: string) => page.getByRole('slider', { name: `Handle ${name}` });

async function expectAt(page: Page, name: string, point: Point): Promise<void> {
  const distance = ({ x, y }: Point) => Math.hypot(x - point.x, y - point.y);
  await expect.poll(async () => distance(await middleOf(handle(page, name)))).toBeLessThan(1.5);
}

test('a default handle writes its definition, by mouse and by keys', async ({ page, playground }) => {
  const shows = (text: string) => expect.poll(() => shownText(page)).toBe(text);
  await playground.open();
  await playground.write('a');
  await expectAt(page, 'a', await onScreen(page, -0.5, -0.5));
  await drag(page, await onScreen(page, -0.5, -0.5), await onScreen(page, 0.3, 0.6));
  await shows('a = handle(0.30, 0.60)\na');
  await playground.settles('drawn', mean, 0.3);
  await page.keyboard.press('ControlOrMeta+z');
  await shows('a');

  await handle(page, 'a').focus();
  await page.keyboard.press('Shift+ArrowRight');
  await playground.settles('drawn', mean, -0.4);
  await page.keyboard.press('ArrowUp');
  await shows('a = handle(-0.40, -0.49)\na');

  await playground.write('a.x');
  await expect(handle(page, 'a')).toHaveCount(0);
});

test('a handle stays under the pointer while the fit gain falls, and nothing runs away', async ({
  page,
  playground,
}) => {
  await playground.open();
  await playground.write('p = handle(0.5, 0)\np * 4');
  await expect(page.getByText('×0.50')).toBeVisible();
  const [from, to] = [await onScreen(page, 0.25, 0), await onScreen(page, 0.75, 0)];
  await expectAt(page, 'p', from);
  await pull(page, from, to);
  await expect(page.getByText('×0.17')).toBeVisible();
  for (const dy of [1, -1, 0]) await page.mouse.move(to.x, to.y + dy);
  await expectAt(page, 'p', to);
  await page.mouse.up();
  await expect.poll(() => shownText(page)).toMatch(/^p = handle\(1\.50, 0(\.00)?\)/);
  await expectAt(page, 'p', from);
});

test('a handle that is off the screen waits at its edge, and drags keep the selection and the scroll', async ({
  page,
  playground,
}) => {
  await playground.open();
  const comments = Array.from({ length: 40 }, (_, i) => `// ${i}`).join('\n');
  await playground.write(`k = 1\n${comments}\na + handle(9, 9) / 20`);
  await page.keyboard.press('Shift+ArrowLeft');
  await drag(page, await middleOf(handle(page, '1')), await onScreen(page, 0.2, -0.4));
  await expect.poll(() => shownText(page)).toContain('handle(0.20, -0.40) / 20');

  const line = playground.lines.getByText('// 39');
  const place = await middleOf(line);
  await drag(page, await middleOf(handle(page, 'a')), await onScreen(page, 0, 0));
  await expect(page.locator('.code-editor .line-numbers').getByText('43')).toBeAttached();
  expect(await middleOf(line)).toEqual(place);
  await page.keyboard.type('5');
  await expect.poll(() => shownText(page)).toMatch(/ \/ 25$/);
});

test('an example that is opened and dragged before Monaco has loaded can be undone', async ({
  page,
  playground,
}) => {
  let release = (): void => undefined;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route('**/assets/editor-*.js', (route) => released.then(() => route.continue()));
  await playground.open();
  const plain = page.locator('.plain-code');
  const opening = (await plain.locator('code').first().textContent())!;
  await playground.choose('Ring on a line');
  await drag(page, await middleOf(handle(page, 'b')), await onScreen(page, 0.1, 0.2));
  await expect(plain).toContainText('b = handle(0.10, 0.20)');

  release();
  await expect.poll(() => shownText(page)).toContain('b = handle(0.10, 0.20)');
  await page.keyboard.press('ControlOrMeta+z');
  await expect.poll(() => shownText(page)).toMatch(/^\/\/.*\n\/\/.*\ncircle.*line\(a, b\)/);
  await page.keyboard.press('ControlOrMeta+z');
  await expect.poll(() => shownText(page)).toContain(opening);
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 340, height: 640 }, hasTouch: true, isMobile: true });

  test('a finger drags a slider, a number and a handle', async ({ page, playground }) => {
    await playground.open();
    await playground.write('p = slider(0.2, 0, 1)\nb * p * 0.70');
    const slider = page.getByRole('slider', { name: 'p', exact: true });
    await swipe(page, await onTrack(slider, 0.2), await onTrack(slider, 0.9));
    await swipe(page, await middleOf(handle(page, 'b')), await onScreen(page, -0.4, 0.1));

    await playground.lines.getByText('0.70', { exact: true }).tap();
    const grip = await middleOf(page.locator('.number-grip > div'));
    await swipe(page, grip, { ...grip, x: grip.x + 63 });
    await expect
      .poll(() => shownText(page))
      .toBe('b = handle(-0.40, 0.10)\np = slider(0.90, 0, 1)\nb * p * 0.80');
    await playground.settles('drawn', mean, -0.4 * 0.9 * 0.8);
  });
});
