import { expect } from '@playwright/test';
import { createHash } from 'node:crypto';
import { encode } from 'uqr';
import { contentsOf } from '../../link/oracle';
import { violationsIn } from '../axe';
import { test, WAV } from '../storage/tab';

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

const textIn = (link: string): string | undefined =>
  link.includes('#') ? contentsOf(link.split('#')[1]).toString() : undefined;
const noise = (outputLength: number): Buffer =>
  createHash('shake128', { outputLength }).update('seed').digest();

test('the address follows the patch, adds no steps, and never beats newer typing', async ({
  newTab,
  site,
}) => {
  const tab = await newTab();
  const steps = await tab.page.evaluate(() => history.length);
  await tab.focus();
  expect(tab.page.url()).toBe(site);
  await tab.type('circle(100)');
  await expect.poll(() => textIn(tab.page.url())).toBe('circle(100)');

  // As Safari does when it has had enough.
  await tab.page.evaluate(() => {
    history.replaceState = () => {
      throw new DOMException('Too many calls.', 'SecurityError');
    };
  });
  await tab.page.keyboard.type('/2');
  expect(textIn(tab.page.url())).toBe('circle(100)');
  await tab.page.reload();
  await tab.shows('circle(100)/2');
  await expect.poll(() => textIn(tab.page.url())).toBe('circle(100)/2');
  expect(await tab.page.evaluate(() => history.length)).toBe(steps);
});

test('the panel gives a link, its QR code and HTML, and a bundle when a link will not do', async ({
  newTab,
  site,
}) => {
  const tab = await newTab();
  const clipboard = (): Promise<string> => tab.page.evaluate(() => navigator.clipboard.readText());
  await tab.drop({ 'a.xy': 'take = "take" // 🎛' });
  await tab.shows('take = "take" // 🎛');
  const panel = await tab.share();
  // The button changes for a moment only, which polling could miss.
  const changed = await tab.button('Copy link').evaluateHandle((button) => ({
    words: new Promise((resolve) =>
      new MutationObserver(() => resolve([button.textContent, button.ariaLabel])).observe(button, {
        attributes: true,
      }),
    ),
  }));
  await tab.button('Copy link').click();
  expect(await changed.evaluate(({ words }) => words)).toEqual(['Copied', 'Copied link']);
  const link = await clipboard();
  expect([link.split('#')[0], textIn(link)]).toEqual([site, 'take = "take" // 🎛']);

  const modules = await panel.getByRole('img', { name: 'QR code' }).evaluate((svg: SVGSVGElement) => {
    const places = Array.from({ length: svg.viewBox.baseVal.width }, (_, place) => place + 0.5);
    return places.map((y) => places.map((x) => svg.querySelector('path')!.isPointInFill(new DOMPoint(x, y))));
  });
  expect(modules).toEqual(encode(link, { border: 4, boostEcc: true }).data);
  await tab.button('Copy HTML').click();
  await expect.poll(clipboard).toContain(`<iframe src="${link.replace('#', 'embed.html#')}"`);
  expect(await violationsIn(tab.page, '.sheet')).toEqual([]);

  await tab.drop({ take: noise(5000) });
  await expect(panel).toContainText('too long for a QR code');
  await expect.poll(() => tab.page.url().length).toBeGreaterThan(5000);
  await tab.drop({ take: noise(30_000) });
  await expect(panel).toContainText('too large for a link, which may be 32,000 characters long');
  await expect.poll(() => tab.page.url()).toBe(site);
  await tab.hasFiles({ take: [...noise(30_000)] });
});

test('the panel warns when the link will not show what is on the screen', async ({ newTab }) => {
  const tab = await newTab();
  await tab.type('circle(100)');
  const warning = (await tab.share()).getByRole('alert');
  await expect(tab.button('Copy link')).toBeVisible();
  await expect(warning).toHaveCount(0);
  await tab.drop({ 'a.xy': '\ncirlce(100)' });
  await expect(warning).toHaveText(/will see an error and no figure. Line 2: .*"cirlce"/);
  await tab.drop({ 'a.xy': 'svg("logo.svg")' });
  await expect(warning).toHaveText(/will see an error and no figure. Line 1: .*logo.svg/);
  await tab.drop({ 'logo.svg': '<svg xmlns="http://www.w3.org/2000/svg"><circle r="5"/></svg>' });
  await expect(warning).toHaveCount(0);
  await tab.drop({ 'take.wav': WAV });
  await expect(warning).toContainText('The screen shows a sound file, which is not shared.');
  await tab.button('Sound').click();
  await tab.button('Open the microphone and watch it').click();
  await tab.share();
  await expect(warning).toContainText('The screen shows the input, which is not shared.');
  await tab.drop({ 'a.xy': 'circle(100)' });
  await expect(warning).toHaveCount(0);
});
