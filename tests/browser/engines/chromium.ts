import { chromium } from '@playwright/test';
import { findChromium } from '../chromium';
import { type Driver, pressAlong, WINDOW } from './tab';

/** Starts the whole of Chromium, with nothing stored. */
export async function openChromium(): Promise<Driver> {
  const browser = await chromium.launch(findChromium());
  const page = await browser.newPage({ viewport: WINDOW, serviceWorkers: 'allow' });
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(String(error)));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  return {
    goto: (url) => page.goto(url),
    reload: () => page.reload(),
    run: (expression) => page.evaluate(expression),
    press: (path) => pressAlong(page.mouse, path),
    type: (text) => page.keyboard.type(text),
    chooseFile: (selector, path) => page.setInputFiles(selector, path),
    screenshot: () => page.screenshot(),
    errors: () => Promise.resolve(errors),
    close: () => browser.close(),
  };
}
