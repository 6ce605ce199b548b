import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { bytesOf, GROWING_BALL } from '../../formats/lottie-files';
import { type Playground, test } from '../page/playground';
import { Tab } from '../storage/tab';

test.use({ viewport: { width: 760, height: 420 } });

/** Waits until the beam has been on a circle of each radius. */
async function expectRadii(playground: Playground, tap: 'drawn' | 'played', radii: number[]) {
  await expect(async () => {
    const { x, y } = await playground.next(tap, 0.5);
    const seen = new Set(x.map((_, i) => Math.hypot(x[i], y[i]).toFixed(2)));
    expect([...seen].map(Number).sort()).toEqual(radii);
  }).toPass();
}

test('a dropped folder of frames gets a line, plays with one fit, survives a reload, and is one step to undo', async ({
  page,
  playground,
}, info) => {
  const [tab, folder] = [new Tab(page), info.outputPath('ball')];
  mkdirSync(folder, { recursive: true });
  // A browser lists 100 files at a time.
  for (let frame = 0; frame < 120; frame++)
    writeFileSync(
      join(folder, `${frame}.svg`),
      `<svg xmlns="http://www.w3.org/2000/svg"><circle r="${frame % 4 < 2 ? 1 : 4}"/></svg>`,
    );
  writeFileSync(join(folder, '.DS_Store'), '\0\0\0\x01Bud1');
  await playground.open();
  await playground.write('freq = 100\n');

  await tab.dropFromDisk(folder);
  await expect(page.getByText('Added a line for 120 frames of ball/*.svg.', { exact: true })).toBeVisible();
  await tab.shows(/frames\("ball\/\*\.svg"\)/);
  await expectRadii(playground, 'drawn', [0.25, 1]);
  await playground.play();
  await expectRadii(playground, 'played', [0.25, 1]);

  await playground.lines.first().click();
  await page.keyboard.press('ControlOrMeta+z');
  await expect(playground.lines.first()).toHaveText('freq = 100');
  await expect(page.locator('.monaco-editor')).not.toContainText('frames(');
  await page.keyboard.press('ControlOrMeta+Shift+z');
  await expectRadii(playground, 'played', [0.25, 1]);
  await page.reload();
  await expectRadii(playground, 'drawn', [0.25, 1]);

  // The library lists the folder as one, and removes it as one.
  await tab.saveAs('Ball');
  await playground.write('circle()');
  await tab.browse();
  await expect(page.getByText('With 120 files in ball/')).toBeVisible();
  await tab.button('Remove 120 files in ball/').click();
  await expect(tab.button('Download .xy')).toBeVisible();
  await tab.button('Undo').click();
  await expect(tab.button('Remove 120 files in ball/')).toBeVisible();
  await page.reload();
  await tab.open('Ball');
  await expectRadii(playground, 'drawn', [0.25, 1]);
});

test("a dropped Lottie file plays under the page's policy, and time scratches it", async ({
  page,
  playground,
}) => {
  const tab = new Tab(page);
  await playground.open();
  await playground.write('');
  await tab.drop({ 'ball.json': bytesOf(GROWING_BALL) });
  await tab.shows(/frames\("ball.json"\)/);
  // It grows from 100 to 300.
  await playground.write('frames("ball.json", time: 1.99 * (t % 0.2 < 0.1))');
  await expectRadii(playground, 'drawn', [0.33, 1]);
});
