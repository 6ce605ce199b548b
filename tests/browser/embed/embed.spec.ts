import { expect, type Page } from '@playwright/test';
import { decodeLink, encodeLink } from '../../../src/link';
import { violationsIn } from '../axe';
import { expectCircle, test } from './blog';

const linkTo = (text: string): Promise<string> => encodeLink({ text, files: new Map() });
const embed = (page: Page, index = 0) => page.locator('iframe').nth(index).contentFrame();
const scope = (text: string, attributes = '') =>
  `<bowditch-scope style="width: 200px" ${attributes}>${text}</bowditch-scope>`;
const SIZED = 'size = slider(0.5, 0, 1, step: 0.25)\ncircle(440) * size';

test('an element draws its text, has its sliders and handles, and links to the patch as they stand', async ({
  page,
  blog,
  site,
}) => {
  const requests: string[] = [];
  page.on('request', (request) => requests.push(request.url()));
  await blog.publish(scope(`\n  // A ring.\n  ${SIZED.replace('\n', '\n  ')} + line(a, b) * 0\n`, 'code'));
  const figure = embed(page);
  await expectCircle(figure, 0.5);
  await expect(figure.getByRole('img')).toHaveAccessibleName('An oscilloscope figure. A ring.');

  await figure.getByRole('slider', { name: 'size' }).press('ArrowRight');
  await expectCircle(figure, 0.75);
  await page.evaluate(`document.querySelector('bowditch-scope').set('size', 0.25)`);
  await expectCircle(figure, 0.25);
  await figure.getByRole('slider', { name: 'Handle a' }).press('ArrowUp');
  const opened = async () => {
    const address = (await figure.getByRole('link', { name: 'Open in Bowditch' }).getAttribute('href'))!;
    return address.startsWith(`${site}#`) && (await decodeLink(address)).text;
  };
  await expect.poll(opened).toMatch(/^\/\/ A ring\.\na = handle\(.*\)\nsize = slider\(0\.25, /);
  await expect(figure.getByRole('group', { name: 'Code' })).toContainText('slider(0.25,');

  expect((await violationsIn(page, 'bowditch-scope')).filter(({ impact }) => impact !== 'moderate')).toEqual(
    [],
  );
  expect(requests.filter((url) => /editor|speakers|service-worker/.test(url))).toEqual([]);
  expect(await blog.total('made.prying.length + made.audio.length')).toBe(0);

  await page.evaluate(`document.querySelector('bowditch-scope').textContent = 'circle(300) * 0.9'`);
  await expectCircle(figure, 0.9);
});

test('twenty in sight at once share one context and one compiler, and outlive the frame that had them', async ({
  page,
  blog,
  site,
}) => {
  const radii = Array.from({ length: 20 }, (_, i) => 0.3 + (i % 7) / 10);
  const embeds = radii.map(async (radius, i) => {
    const text = `circle(200) * ${radius}`;
    return i % 2 ? scope(text) : `<iframe src="${site}embed.html#${await linkTo(text)}"></iframe>`;
  });
  await page.setViewportSize({ width: 800, height: 800 });
  await blog.publish(
    `<style>main > * { width: 140px !important; height: 184px; border: 0; float: left }</style>${(await Promise.all(embeds)).join('')}`,
  );
  await Promise.all(radii.map((radius, i) => expectCircle(embed(page, i), radius)));
  expect([await blog.total('made.contexts.size'), await blog.total('made.workers')]).toEqual([1, 1]);

  for (const frame of page.frames().slice(1)) {
    if (await frame.evaluate('made.workers'))
      await (await frame.frameElement()).evaluate((owner: Element) => owner.closest('main > *')!.remove());
  }
  const last = page.locator('bowditch-scope').last();
  await last.evaluate(
    (element, link) => element.setAttribute('link', link),
    await linkTo('circle(200) * 0.15'),
  );
  await expectCircle(last.locator('iframe').contentFrame(), 0.15);
  expect([await blog.total('made.contexts.size'), await blog.total('made.workers')]).toEqual([1, 1]);
});

test('one sounds at a time, and one out of sight neither sounds nor draws', async ({ page, blog }) => {
  await blog.publish(
    `${scope('circle(220) * 0.5')}${scope('circle(330) * 0.5 + mic()')}<p style="margin-top: 600px">${scope('circle(440) * 0.5')}`,
  );
  const running = () => blog.total(`made.audio.filter(({ state }) => state === 'running').length`);
  for (const index of [0, 1]) {
    await embed(page, index).getByRole('button', { name: 'Play' }).click();
    await expect(embed(page, index).getByRole('button', { name: 'Mute' })).toBeVisible();
    await expect(embed(page, 1 - index).getByRole('button', { name: 'Play' })).toBeVisible();
    await expect.poll(running).toBe(1);
  }
  await expect(embed(page, 1).getByRole('status')).toContainText('microphone');
  expect(await blog.total('made.prying.length')).toBe(0);

  const copies = (index: number) =>
    embed(page, index)
      .locator('body')
      .evaluate(() => Reflect.get(globalThis, 'made').copies as number);
  expect(await copies(2)).toBe(0);
  await page.locator('bowditch-scope').last().scrollIntoViewIfNeeded();
  await expectCircle(embed(page, 2), 0.5);
  await expect.poll(running).toBe(0);
  const [hidden, shown] = [await copies(1), await copies(2)];
  await expect.poll(() => copies(2)).toBeGreaterThan(shown + 10);
  expect(await copies(1)).toBe(hidden);
});

test('with reduced motion it holds still, yet follows its sliders', async ({ page, blog }) => {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await blog.publish(scope(SIZED));
  const figure = embed(page);
  const draws = () =>
    figure.locator('body').evaluate(async () => {
      const made = Reflect.get(globalThis, 'made');
      const before = made.copies;
      for (let i = 0; i < 10; i++) await new Promise(requestAnimationFrame);
      return made.copies > before;
    });
  await expectCircle(figure, 0.5);
  await expect.poll(draws).toBe(false);
  await figure.getByRole('slider').press('ArrowRight');
  await expect.poll(draws).toBe(false);
  await expectCircle(figure, 0.75);
  await figure.getByRole('button', { name: 'Animate' }).click();
  await expect.poll(draws).toBe(true);
});

test('a mistake, a cut link and an empty element are named, as text', async ({ page, blog }) => {
  const hostile = await linkTo('// <img src=x onerror=alert(1)>\ncirlce(440)');
  await blog.publish(
    scope('', `code link="${hostile}"`) + scope('', `link="${hostile.slice(0, -9)}"`) + scope(''),
  );
  await expect(embed(page, 0).getByRole('alert')).toHaveText(
    'Line 2: There is no "cirlce". Did you mean "circle"?',
  );
  await expect(embed(page, 0).getByRole('group', { name: 'Code' })).toContainText(
    '<img src=x onerror=alert(1)>',
  );
  await expect(embed(page, 0).locator('img')).toHaveCount(0);
  await expect(embed(page, 1).getByRole('alert')).toContainText('cut short');
  await expect(embed(page, 2).getByRole('alert')).toContainText('There is no patch');
});

test('asked for an editor, it plays what is typed and stores none of it', async ({ page, blog, site }) => {
  await blog.publish(
    `<iframe width="300" height="480" src="${site}embed.html?edit#${await linkTo('circle(440) * 0.8')}"></iframe>`,
  );
  const figure = embed(page);
  await figure.locator('.monaco-editor .view-line').click();
  await page.keyboard.press('End');
  await page.keyboard.type('/2');
  await expectCircle(figure, 0.4);
  expect(await blog.total('made.prying.length')).toBe(0);
});

test("an embed has a kit's sliders, and names the kit that has a mistake", async ({ page, blog }) => {
  const withKit = async (kit: string) =>
    scope(
      '',
      `link="${await encodeLink({ text: 'use("kit.xy")\nring', files: new Map([['kit.xy', Buffer.from(kit)]]) })}"`,
    );
  await blog.publish(
    (await withKit(SIZED.replace('\n', '\nring = '))) + (await withKit('\nring = cirlce()')),
  );
  await embed(page).getByRole('slider', { name: 'size' }).press('ArrowRight');
  await expectCircle(embed(page), 0.75);
  await embed(page, 1).locator('.embed').scrollIntoViewIfNeeded();
  await expect(embed(page, 1).getByText('kit.xy, line 2: There is no "cirlce"')).toBeVisible();
});
