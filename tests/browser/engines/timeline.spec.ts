import { expect } from '@playwright/test';
import { encodeLink } from '../../../src/link';
import { test } from './fixtures';

test('a click on the timeline seeks, by way of the worker', async ({ tab, host }) => {
  const text = 'first = circle()\nlast = star()\narrange([first, last], [40, 2])';
  await tab.driver.goto(`${host.url}#${await encodeLink({ text, files: new Map() })}`);
  await tab.box('.timeline');
  await tab.click('button', 'Pause');
  await tab.click('.timeline-section', 'last');
  await expect.poll(() => tab.text('.readout.halt')).toMatch(/Paused at t = 8[0-4]\./);
  await expect.poll(() => tab.text('.timeline[aria-busy=false] [aria-current=true]')).toBe('last');
});
