import { expect, type Page } from '@playwright/test';
import { expectAccessible } from '../axe';
import { type Playground, test } from '../page/playground';
import { boxOf, drag, middleOf, onScreen, type Point, pull, shownText, swipe } from './pointer';

const DOT = '(0, 0, 1) |> camera';
const surface = (page: Page) => page.getByRole('application', { name: /^Camera/ });
const shifted = ({ x, y }: Point, dx: number, dy = 0): Point => ({ x: x + dx, y: y + dy });

async function open(playground: Playground, page: Page, text: string, size = { width: 1000, height: 360 }) {
  await page.setViewportSize(size);
  await playground.open();
  await expect(playground.lines.first()).toBeVisible();
  await expect(surface(page)).toHaveCount(0);
  await playground.write(text);
  return { middle: await middleOf(surface(page)), side: (await boxOf(surface(page))).width };
}

const expectText = (page: Page, text: string) =>
  expect.poll(async () => (await shownText(page)).replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));

const undo = (page: Page) => page.keyboard.press('ControlOrMeta+z');

test('a drag orbits while it lasts, is one step to undo, and Escape takes it back', async ({
  page,
  playground,
}) => {
  const { middle, side } = await open(playground, page, DOT);
  await page.mouse.move(middle.x, middle.y);
  await expect(page.getByText('Drag to orbit · Shift')).toHaveCSS('opacity', '1');

  // Across the screen is half a turn.
  await pull(page, middle, shifted(middle, side / 2));
  await expectText(page, `${DOT}(from: (-3, 0, 0))`);
  await playground.settles('drawn', ({ x }) => x.at(-1)!, 1 / (3 * Math.tan(Math.PI / 6)));
  await page.mouse.up();
  await undo(page);
  await expectText(page, DOT);

  await pull(page, middle, shifted(middle, 0, side / 4));
  await expectText(page, `${DOT}(from: (0, 2.12, 2.12))`);
  await page.keyboard.press('Escape');
  await page.mouse.up();
  await expectText(page, DOT);
});

test('Shift pans, and the wheel goes nearer', async ({ page, playground }) => {
  const { middle } = await open(playground, page, '(0, 0, 0) |> camera');
  await page.keyboard.down('Shift');
  await drag(page, middle, await onScreen(page, 0.5, 0));
  await page.keyboard.up('Shift');
  const panned = '(0, 0, 0) |> camera(from: (-0.87, 0, 3), to: (-0.87, 0, 0))';
  await expectText(page, panned);

  // In one task, so that no pause can come between them.
  await surface(page).evaluate((element) => {
    for (let i = 0; i < 7; i++) element.dispatchEvent(new WheelEvent('wheel', { deltaY: -100 }));
  });
  await expectText(page, panned.replace('3)', '1.5)'));
  await undo(page);
  await expectText(page, panned);
  await page.mouse.wheel(0, 100);
  await expectText(page, panned.replace('3)', '3.31)'));
});

test('the keys move whichever camera is chosen', async ({ page, playground }) => {
  const moving = 'cube() |> camera(from: (t, 0, 3))';
  await open(playground, page, `${DOT}\n${moving}\n${DOT}`);
  await playground.button('Camera 1 of 2, line 1').press('Enter');
  await page.keyboard.press('Shift+Tab');
  await expect(page.getByRole('application', { name: 'Camera on line 3' })).toBeFocused();
  await expect(page.getByText('Arrows orbit')).toBeVisible();
  await expectAccessible(page);

  for (let i = 0; i < 18; i++) await page.keyboard.down('ArrowLeft');
  await page.keyboard.up('ArrowLeft');
  await page.keyboard.press('-');
  await expectText(page, `${DOT}\n${moving}\n${DOT}(from: (3.3, 0, 0))`);
  await undo(page);
  await undo(page);
  await expectText(page, `${DOT}\n${moving}\n${DOT}`);
});

test('handles, the sketch pad and mouse keep the pointer', async ({ page, playground }) => {
  const { middle } = await open(playground, page, `p = handle(0, 0)\n${DOT} |> move(p)`);
  await drag(page, await middleOf(page.getByRole('slider', { name: 'Handle p' })), shifted(middle, 60));
  await expect.poll(() => shownText(page)).toMatch(/^p = handle\(0\.\d+, 0\)\n.*camera \|> move/);

  await playground.write(`${DOT} |> move(mouse)`);
  await expect(page.locator('.handles.pointed')).toBeVisible();
  await drag(page, middle, await onScreen(page, 0.5, 0));
  await playground.settles('drawn', ({ x }) => x.at(-1)!, 0.5, 1);
  await expectText(page, `${DOT} |> move(mouse)`);

  await playground.write(DOT);
  await playground.button('Sketch').click();
  await drag(page, middle, shifted(middle, 60, 40));
  await expect.poll(() => shownText(page)).not.toBe(DOT);
  expect(await shownText(page)).not.toContain('from');
});

test('a page that scrolls keeps the wheel until the screen is clicked', async ({ page, playground }) => {
  await open(playground, page, DOT, { width: 320, height: 300 });
  await surface(page).hover({ position: { x: 80, y: 60 } });
  const before = await page.evaluate(() => scrollY);
  await page.mouse.wheel(0, before > 0 ? -20 : 20);
  await expect.poll(() => page.evaluate(() => scrollY)).not.toBe(before);
  await expectText(page, DOT);
  await surface(page).click({ position: { x: 80, y: 60 } });
  await page.mouse.wheel(0, 100);
  await expectText(page, `${DOT}(from: (0, 0, 3.31))`);
});

test.describe('on a phone', () => {
  test.use({ hasTouch: true });

  test('one finger orbits, and two pinch', async ({ page, playground }) => {
    const { middle, side } = await open(playground, page, DOT, { width: 390, height: 760 });
    await swipe(page, shifted(middle, -side / 4), shifted(middle, side / 4));
    await expectText(page, `${DOT}(from: (-3, 0, 0))`);
    await undo(page);

    const session = await page.context().newCDPSession(page);
    for (const [type, reach] of [
      ['touchStart', 40],
      ['touchMove', 60],
      ['touchMove', 80],
    ] as const) {
      const touchPoints = [-1, 1].map((way, id) => ({ ...shifted(middle, way * reach), id }));
      await session.send('Input.dispatchTouchEvent', { type, touchPoints });
    }
    await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    await expectText(page, `${DOT}(from: (0, 0, 1.5))`);
    await undo(page);
    await expectText(page, DOT);
  });
});
