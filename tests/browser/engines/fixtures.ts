import { writeFileSync } from 'node:fs';
import { test as base, expect } from '@playwright/test';
import { Host } from '../offline/host';
import { openChromium } from './chromium';
import { Tab } from './tab';
import { NO_WEBKIT, openWebKit, webkit } from './webkit';

/** A new browser, of the kind that the project is named after, and a host with the built site as it is. */
export const test = base.extend<{ host: Host; tab: Tab; webkitFlags: string[] }>({
  webkitFlags: [[], { option: true }],
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  host: async ({}, use) => {
    const host = new Host();
    await host.start();
    await use(host);
    host.stop();
  },
  tab: async ({ webkitFlags }, use, info) => {
    const inWebKit = info.project.name === 'webkit';
    info.skip(inWebKit && !webkit && !process.env.BOWDITCH_NEEDS_WEBKIT, NO_WEBKIT);
    info.slow();
    const driver = await (inWebKit ? openWebKit(webkitFlags) : openChromium());
    try {
      await use(new Tab(driver));
      if (info.status !== info.expectedStatus)
        writeFileSync(info.outputPath('page.png'), await driver.screenshot());
      expect(await driver.errors()).toEqual([]);
    } finally {
      await driver.close();
    }
  },
});
