import { test as base } from '@playwright/test';
import { serveSite } from './page/site';
import { serveSources } from './scope/sources';

type Serve = () => Promise<{ url: string; close: () => unknown }>;

/** A server that starts when a worker's first test asks for it. */
const served = (serve: Serve) => [
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async ({}, use) => {
    const { url, close } = await serve();
    await use(url);
    await close();
  },
  { scope: 'worker' },
];

/** All tests build on this one, since Playwright starts a new worker and browser for each set of worker fixtures. */
export const test = base.extend<object, { site: string; sources: string }>({
  site: served(serveSite),
  sources: served(serveSources),
  page: async ({ page }, use) => {
    await use(page);
    // It would play on beside a test that has no use for it.
    if (!page.isClosed()) await page.goto('about:blank');
  },
});

/** A context for tests that need more than cleared storage: no history, no service worker, no quota that another has set. */
export async function newVisitor({ browser }, use): Promise<void> {
  const context = await browser.newContext();
  await use(context);
  await context.close();
}
