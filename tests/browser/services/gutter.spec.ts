import { expect } from '@playwright/test';
import { violationsIn } from '../axe';
import { peak, test } from '../page/playground';

test.use({ viewport: { width: 760, height: 480 } });
test.beforeEach(({ playground }) => playground.open());

const PATCH = ['size = 0.5', 'circle() * size // ring', 'star()', '  |> scale(0.25)'];

test('the gutter mutes and solos a line by writing the text, in one step to undo', async ({
  page,
  playground,
}) => {
  await playground.write(PATCH.join('\n'));
  await playground.settles('drawn', peak, 0.5, 2);
  await expect(page.getByRole('button', { name: /^Mute line/ })).toHaveCount(2);
  const [mute, solo] = [playground.button('Mute line 2'), playground.button('Solo line 3')];
  const row = mute.locator('..');
  await expect(row).toHaveCSS('opacity', '0');

  await mute.click();
  await expect(playground.lines).toHaveText(PATCH.with(1, 'circle() * size |> mute // ring'));
  await expect(mute).toHaveAttribute('aria-pressed', 'true');
  await playground.settles('drawn', peak, 0.25, 1);
  await solo.click();
  await expect(playground.lines.last()).toHaveText('  |> scale(0.25) |> solo');
  await expect(row).toHaveCSS('opacity', '1');
  expect(await violationsIn(page)).toEqual([]);

  await page.keyboard.press('ControlOrMeta+z');
  await expect(solo).toHaveAttribute('aria-pressed', 'false');
  await mute.click();
  await expect(playground.lines).toHaveText(PATCH);
  await playground.settles('drawn', peak, 0.5, 2);
});

test('keys switch the line that the caret is in, or say why not', async ({ page, playground }) => {
  await playground.write(PATCH.join('\n'));
  await expect(playground.button('Solo line 3')).toBeAttached();
  await page.keyboard.press('Shift+Alt+S');
  await expect(playground.lines).toHaveText(PATCH.with(3, '  |> scale(0.25) |> solo'));
  await page.keyboard.press('ControlOrMeta+Home');
  await page.keyboard.press('Shift+Alt+M');
  await expect(page.locator('.monaco-editor-overlaymessage')).toContainText('a line that is drawn or heard');
  await page.keyboard.press('Enter');
  await expect(playground.button('Solo line 4')).toHaveAttribute('aria-pressed', 'true');
});
