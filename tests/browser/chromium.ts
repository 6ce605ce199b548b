import { CHROME_ARGUMENTS, findChrome } from '../../src/cli/chrome';

/** Launch options for the browser that the command would use. */
export function findChromium() {
  const executablePath = findChrome();
  if (executablePath === undefined)
    throw new Error('The browser tests need Chrome or Chromium. Install one, or set BOWDITCH_CHROME to it.');
  return { executablePath, args: CHROME_ARGUMENTS };
}
