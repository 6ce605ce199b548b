import { readFileSync } from 'node:fs';
import { expect, type Page } from '@playwright/test';
import type Axe from 'axe-core';

declare const axe: typeof Axe;

const SOURCE = readFileSync('node_modules/axe-core/axe.min.js', 'utf8');

/** What axe finds in a part of the page, and in the frames that it holds. */
export async function violationsIn(page: Page, selector?: string) {
  for (const frame of page.frames())
    await frame.evaluate(`${SOURCE};axe.configure({ allowedOrigins: ['<unsafe_all_origins>'] })`);
  return page.evaluate(async (selector) => {
    const { violations } = await axe.run(selector ?? document, {
      // Axe would otherwise describe every element that passes, which takes it longer than the checks.
      resultTypes: ['violations'],
      // It would pass over a frame that is half a second late.
      pingWaitTime: 60_000,
    });
    return violations.map(({ id, impact, nodes }) => ({ id, impact, html: nodes[0].html }));
  }, selector);
}

export async function expectAccessible(page: Page): Promise<void> {
  const grave = (await violationsIn(page)).filter(
    ({ impact }) => impact === 'serious' || impact === 'critical',
  );
  expect.soft(grave, page.url()).toEqual([]);
}
