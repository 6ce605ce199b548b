import { CHROME_ARGUMENTS, findChrome, isProgram } from '../../src/cli/chrome';

const SHELL = '/usr/bin/chromium-headless-shell';

/** Debian's Chromium without its windows, where there is one. It opens a page for less work. */
export const lightChromium = isProgram(SHELL) && !process.env.BOWDITCH_CHROME ? SHELL : findChrome();

/** Marks a test that needs what only the whole browser has, such as installing an app. */
export const WHOLE = { tag: '@whole' };

/** Marks a test that follows a real-time clock. `npm test` runs it after the others, which would starve it. */
export const ALONE = { tag: '@alone' };

/** Launch options, by default for the browser that the command would use. */
export function findChromium(executablePath = findChrome()) {
  if (executablePath === undefined)
    throw new Error('The browser tests need Chrome or Chromium. Install one, or set BOWDITCH_CHROME to it.');
  return { executablePath, args: CHROME_ARGUMENTS };
}

/** Launch options for Mesa's llvmpipe in place of SwiftShader, to which Chromium falls back. */
export function onMesa({ executablePath, args }: ReturnType<typeof findChromium>) {
  if (process.platform !== 'linux') return { executablePath, args };
  return {
    executablePath,
    args: [...args, '--use-angle=gl-egl', '--ignore-gpu-blocklist', '--enable-gpu'],
    // Its passes are too small to be worth sharing between threads.
    env: { ...process.env, LIBGL_ALWAYS_SOFTWARE: '1', LP_NUM_THREADS: '0' },
  };
}
