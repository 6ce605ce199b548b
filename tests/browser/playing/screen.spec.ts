import { expect, type Page } from '@playwright/test';
import { decode } from 'fast-png';
import { expectAccessible } from '../axe';
import { boxOf } from '../controls/pointer';
import { mean, peak, test } from '../page/playground';

test.use({ viewport: { width: 400, height: 860 } });
test.beforeEach(({ playground }) => playground.open());

/** Moves the pointer to a point of the graticule. */
async function pointAt(page: Page, x: number, y: number, steps = 1): Promise<void> {
  const box = await page.locator('.screen').boundingBox();
  await page.mouse.move(box.x + box.width * (0.5 + 0.47 * x), box.y + box.height * (0.5 - 0.47 * y), {
    steps,
  });
}

async function sketch(page: Page, size: number): Promise<void> {
  await pointAt(page, size, -size);
  await page.mouse.down();
  for (const [x, y] of [
    [-size, -size],
    [0, size],
    [size, -size],
  ])
    await pointAt(page, x, y, 6);
  await page.mouse.up();
}

test('mouse follows the pointer', async ({ page, playground }) => {
  await playground.write('(mouse.x + mouse.y / 10, 0)');
  await expect(page.locator('.handles.pointed')).toBeVisible();
  await pointAt(page, 0.5, -0.8);
  await playground.settles('drawn', mean, 0.42, 2);
});

test('a sketch becomes a path, and a second makes them morph', async ({ page, playground }) => {
  await playground.button('Sketch').click();
  await playground.button('Blank').click();
  await playground.settles('drawn', peak, 0);
  await sketch(page, 0.5);
  await expect(page.locator('.view-lines')).toContainText(
    /path\(\[\s*\(0,\s0\.5\),\s\(-0\.5,\s-0\.5\),\s*\(0\.5,\s-0\.5\)\s*\],\sclosed:\s1\)/,
  );
  await playground.settles('drawn', peak, 0.5, 2);
  await sketch(page, 0.2);
  await expect(page.locator('.view-lines')).toContainText('morph([sketch1, sketch2])');
  await playground.settles('drawn', peak, 0.2, 1);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(page.locator('.view-lines')).not.toContainText('sketch2');
});

test('the step that is sounding is lit in the editor', async ({ page, playground }) => {
  await playground.write('seq("0.25 0.75")');
  const light = page.locator('.sounding-step');
  await expect(light).toHaveCount(1);
  const places = new Map<number, number>();
  await expect(async () => {
    await playground.button('Pause').click();
    await page.waitForTimeout(300);
    places.set(await page.evaluate(() => probe.drawn.x.at(-1)), (await boxOf(light)).x);
    await playground.button('Resume').click();
    expect([...places.keys()].sort()).toEqual([0.25, 0.75]);
  }).toPass({ intervals: [200] });
  const { width } = await boxOf(light);
  expect((places.get(0.75) - places.get(0.25)) / width).toBeCloseTo(5 / 4, 1);
  await playground.button('Stop').click();
  await expect(light).toHaveCount(0);
});

test('the steps of a pattern that functions have changed are lit too', async ({ page, playground }) => {
  await playground.write('play("c,e" |> rev |> add("7"), (f, g) => circle(f) * g * 0.4)');
  await expect(page.locator('.sounding-step')).toHaveCount(3);
  await playground.write('play(if t < 0 then "c,e" else "g", (f, g) => circle(f) * g * 0.4)');
  await expect(page.locator('.sounding-step')).toHaveCount(1);
});

test('a lit step is as bright on stage as off it', async ({ page, playground }) => {
  await playground.write('seq("0.25")');
  const green = async () => {
    const picture = decode(await page.screenshot({ clip: await boxOf(page.locator('.sounding-step')) }));
    const levels = [...picture.data].filter((_, i) => i % picture.channels === 1);
    return levels.sort((p, q) => p - q)[levels.length >> 1];
  };
  let offStage;
  await expect.poll(async () => (offStage = await green())).toBeGreaterThan(40);
  await playground.button('Performance mode').click();
  await expect(playground.button('Hide code')).toBeAttached();
  await expect.poll(green).toBeGreaterThan(0.8 * offStage);
});

test('a first visit is offered the tour, once, and the gallery has pictures', async ({
  page,
  playground,
}) => {
  await playground.button('Take the tour').click();
  const tour = page.getByRole('region', { name: 'Tour' });
  await playground.settles('drawn', peak, 0.7);
  for (const step of [2, 3, 4, 5]) {
    await page.keyboard.press('Enter');
    await expect(tour).toContainText(`${step} of 5`);
  }
  await expect(page.locator('.view-lines')).toContainText('gate(');
  await expectAccessible(page);
  await playground.button('Finish').click();

  await playground.startPainting();
  await playground.button('Gallery').click();
  const card = playground.button('First beat');
  const lit = () =>
    card.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((level, i) => i % 4 === 1 && level > 100).length / (data.length / 4);
    });
  await expect.poll(lit).toBeGreaterThan(0.02);
  expect(await lit()).toBeLessThan(0.3);
  await expectAccessible(page);
  await playground.button('Bloom').click();
  await expect(playground.lines.first()).toContainText('left speaker');
  await page.reload();
  await expect(playground.button('Sketch')).toBeVisible();
  await expect(playground.button('Take the tour')).toHaveCount(0);
});
