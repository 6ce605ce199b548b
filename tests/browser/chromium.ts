import { CHROME_ARGUMENTS, findChrome } from '../../src/cli/chrome';

/** Launch options for the browser that the command would use, else for the one that npm brought. */
export async function findChromium() {
  return { executablePath: findChrome() ?? (await packaged()), args: CHROME_ARGUMENTS };
}

async function packaged() {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error('The browser tests need Chrome or Chromium. Install one, or set BOWDITCH_CHROME to it.');
  }
  const { default: chromium } = await import('@sparticuz/chromium');
  return chromium.executablePath();
}
