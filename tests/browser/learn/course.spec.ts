import { expect } from '@playwright/test';
import { expectAccessible } from '../axe';
import { test } from '../page/playground';
import { PHONE, reading } from './bench-readings';

test.use({ viewport: PHONE });

test('every page fits a phone and passes axe, and each figure runs and is described', async ({
  page,
  playground,
  site,
}) => {
  test.slow();
  // With the figures still, axe has the processor to itself.
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await playground.open();
  await page.getByRole('link', { name: 'Learn' }).click();
  const nav = page.getByRole('navigation', { name: 'Course' });
  await expect(nav.locator('ol a').nth(9)).toBeAttached();
  const pages = await nav
    .getByRole('link')
    .evaluateAll((links: HTMLAnchorElement[]) => links.map(({ href }) => href));
  for (const address of [`${site}learn/`, ...pages]) {
    await page.goto(address);
    await expect(page.locator('main').getByRole('img').first()).toBeAttached();
    for (const figure of await page.locator('bowditch-scope').all()) {
      await expect(figure.getByRole('img')).toHaveAccessibleName(/.{40}/);
      await expect(figure.getByRole('button', { name: 'Play' })).toBeEnabled();
      await expect(figure.getByRole('link', { name: 'Open in Bowditch' })).toHaveAttribute('href', /#1\w+z$/);
    }
    await expect(page.locator('.notice')).toHaveCount(0);
    const overflowing = await page
      .locator('html, .formula')
      .evaluateAll((all) =>
        all.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.textContent),
      );
    expect.soft(overflowing, address).toEqual([]);
    await expectAccessible(page);
  }
});

test('a number in a lesson sets its figure, which opens in the playground with its bench', async ({
  page,
  playground,
  site,
}) => {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await page.goto(`${site}learn/intervals.html`);
  await playground.button('300 Hz').click();
  await expect(reading(page, 'Ratio')).toHaveText('5:4, major third');
  await page.emulateMedia({ reducedMotion: 'no-preference' });
  await page.goto(await page.getByRole('link', { name: 'Open in Bowditch' }).getAttribute('href'));
  await expect(reading(page.getByRole('region', { name: 'Bench' }), 'Ratio')).toHaveText('5:4, major third');
});
