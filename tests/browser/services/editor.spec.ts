import { expect, type Locator, type Page } from '@playwright/test';
import { floatWav } from '../../formats/sound/files';
import { test } from '../page/playground';
import { Tab } from '../storage/tab';

// Room for the widgets, and a small screen beside them.
test.use({ viewport: { width: 760, height: 380 } });
test.beforeEach(({ playground }) => playground.open());

async function choose(page: Page, word: Locator, command: string): Promise<void> {
  await word.click({ button: 'right' });
  const item = page.getByRole('menuitem', { name: command });
  // A menu ignores the pointer for a moment after it opens.
  await expect(async () => {
    await item.click();
    await expect(item).toBeHidden({ timeout: 1000 });
  }).toPass();
}

test('Tab takes a suggestion and Enter never does; the parameter in hand is shown', async ({
  page,
  playground,
}) => {
  const { keyboard } = page;
  const first = page.locator('.suggest-widget.visible .monaco-list-row.focused');
  await playground.write('');
  await keyboard.type('p = t');
  await expect(first).toBeVisible();
  await keyboard.type('a');
  await expect(first).toContainText('ta');
  await keyboard.press('Enter');

  await keyboard.type('a |> rot');
  await expect(first).toContainText('rotate');
  await keyboard.press('Tab');
  await expect(page.locator('.parameter-hints-widget .parameter.active')).toHaveText('angle');
  await keyboard.type('1, ax');
  await expect(first).toContainText('axis:');
  await keyboard.press('Tab');
  await expect(first).toContainText('"x"');
  await keyboard.press('Tab');
  await expect(playground.lines).toHaveText(['p = ta', 'a |> rotate(1, axis: "x")']);
});

test('after a pipe, what takes a shape is suggested first', async ({ page, playground }) => {
  await playground.write('');
  await page.keyboard.type('circle() |> spi');
  await expect(page.locator('.suggest-widget.visible .monaco-list-row.focused')).toContainText('spin');
});

test('a warning has its fix, in a patch that reads a file too', async ({ page, playground }) => {
  await playground.write('BPM = 90\ntext("A", font: "outline")');
  await expect(playground.problems).toContainText('does not set the tempo');
  await page.locator('.fix-bulb').click();
  await expect(page.getByRole('option', { name: 'Write bpm' })).toBeVisible();
  await page.keyboard.press('Enter');
  await expect(playground.lines.first()).toHaveText('bpm = 90');
  await expect(page.locator('.fix-bulb')).toHaveCount(0);
});

test('fixes, renames, formats and goes to a definition, by key and by mouse', async ({
  page,
  playground,
}) => {
  const { keyboard } = page;
  const { lines } = playground;
  await playground.write('size=0.5\ncirlce()*size\nsqaure()');
  await page.locator('.fix-bulb').first().click();
  await expect(page.getByRole('option', { name: 'Write circle' })).toBeVisible();
  await keyboard.press('Enter');
  await expect(lines.nth(1)).toHaveText('circle()*size');
  await expect(playground.problems).toContainText('sqaure');
  await keyboard.press('ArrowDown');
  await keyboard.press('F4');
  await expect(page.getByRole('option', { name: 'Write square' })).toBeVisible();
  await keyboard.press('Enter');
  await expect(lines.nth(2)).toHaveText('square()');

  await keyboard.press('Shift+Alt+F');
  await expect(lines).toHaveText(['size = 0.5', 'circle() * size', 'square()']);

  const field = page.getByRole('textbox', { name: /Rename/ });
  await choose(page, lines.nth(1).getByText('size'), 'Go to Definition');
  await keyboard.press('F2');
  await field.fill('square');
  await keyboard.press('Enter');
  await expect(page.locator('.monaco-editor-overlaymessage')).toContainText('"square" means on line 3');
  await keyboard.press('F2');
  await field.fill('größe');
  await keyboard.press('Enter');
  await expect(lines).toHaveText(['größe = 0.5', 'circle() * größe', 'square()']);
  await keyboard.press('End');
  await keyboard.type('5');
  await expect(lines.first()).toHaveText('größe = 0.55');
});

test('a hover explains, and runs one scope for as long as it is seen', async ({ page, playground }) => {
  await playground.write('slow = lfo(1, 2, 3)\nring = circle() / 2\nring * slow * (1 + 2)');
  await page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      if (message?.job === 'watch')
        document.body.dataset.frames = `${Number(document.body.dataset.frames ?? 0) + 1}`;
      post.call(this, message);
    };
  });
  const hover = page.locator('.monaco-resizable-hover .monaco-hover');
  const scope = hover.getByRole('img', { name: 'This signal alone' });
  const point = async (word: string) => {
    await page.keyboard.press('Escape');
    await playground.lines.getByText(word).first().hover();
  };

  await point('lfo');
  await expect(hover).toContainText(/lfo\(rate.*A slow sine.*Example.*2 to 3 · /s);
  const canvas = await scope.elementHandle();

  await point('ring');
  await expect(hover).toContainText('X and Y within ±1');
  expect(await scope.evaluate((shown, before) => shown === before, canvas)).toBe(true);
  await playground.startPainting();
  // The brightest pixel of the middle row is on the circle. ±1 is 94% of the width.
  const radius = async () =>
    page.evaluate(
      async (bytes) => {
        const image = await createImageBitmap(new Blob([Uint8Array.from(bytes)]));
        const context = new OffscreenCanvas(image.width, image.height).getContext('2d')!;
        context.drawImage(image, 0, 0);
        const row = context
          .getImageData(0, image.height / 2, image.width, 1)
          .data.filter((_, i) => i % 4 === 1);
        return Math.abs((2 * row.indexOf(Math.max(...row))) / image.width - 1) / 0.94;
      },
      [...(await scope.screenshot())],
    );
  await expect.poll(radius).toBeCloseTo(0.5, 1);

  await page.keyboard.press('ControlOrMeta+End');
  await expect(scope).toBeHidden();
  const framesWhileHidden = await page.evaluate(async () => {
    const before = Number(document.body.dataset.frames);
    for (let i = 0; i < 8; i++) await new Promise(requestAnimationFrame);
    return Number(document.body.dataset.frames) - before;
  });
  expect(framesWhileHidden).toBe(0);

  for (let i = 0; i < '(1 + 2)'.length; i++) await page.keyboard.press('Shift+ArrowLeft');
  await page.keyboard.press('F1');
  await expect(hover).toHaveText('= 3');
});

test('a hover shows an expression that uses files, and follows a new copy of one', async ({
  page,
  playground,
}) => {
  const tab = new Tab(page);
  const hover = page.locator('.monaco-resizable-hover .monaco-hover');
  const tone = (height) =>
    floatWav(8000, [Array.from({ length: 8000 }, (_, i) => height * Math.sin((Math.PI * i) / 40))]);
  const point = async (word: string) => {
    await page.keyboard.press('Escape');
    await page.mouse.move(0, 0);
    await playground.lines.getByText(word).first().hover();
  };
  await playground.write('tone = audio("tone.wav")\nlogo = svg("logo.svg") * 3\nlogo * tone');
  await expect(playground.problems).toContainText('no file');
  await tab.drop({
    'tone.wav': tone(0.25),
    'logo.svg': '<svg xmlns="http://www.w3.org/2000/svg"><circle r="5"/></svg>',
  });
  await expect(playground.problems).not.toContainText('no file');

  await point('logo');
  await expect(hover).toContainText('X and Y within ±5');
  await point('tone');
  await expect(hover).toContainText('-0.25 to 0.25');
  await tab.drop({ 'tone.wav': tone(0.5) });
  await expect(async () => {
    await point('tone');
    await expect(hover).toContainText('-0.5 to 0.5', { timeout: 3000 });
  }).toPass();
});
