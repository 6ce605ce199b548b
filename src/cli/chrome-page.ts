import { fileURLToPath } from 'node:url';
import { type Browser, chromium, type Page } from 'playwright-core';
import { CHROME_ARGUMENTS, findChrome, isProgram } from './chrome';
import { EXIT, Failure } from './failure';
import { withCleanup } from './render-cleanup';
import { loadSite } from './serve-site';

/** Nothing is served there: each request is answered from the site's files. Encoders need an origin that is https. */
const ORIGIN = 'https://bowditch.invalid';
/** From dist/lib, where this runs. */
const SITE = '../site/';
const ADVICE =
  'Install Chrome or Chromium, or set BOWDITCH_CHROME to its path. WAV, SVG and ILDA need no browser.';

async function launch(): Promise<Browser> {
  const executablePath = findChrome();
  if (executablePath === undefined)
    throw new Failure(
      EXIT.badInput,
      `Pictures and video are drawn in a browser, and none was found. ${ADVICE}`,
    );
  if (!isProgram(executablePath))
    throw new Failure(
      EXIT.badInput,
      `BOWDITCH_CHROME is ${executablePath}, which is not a program. ${ADVICE}`,
    );
  try {
    return await chromium.launch({
      executablePath,
      args: [...CHROME_ARGUMENTS, '--host-resolver-rules=MAP * ~NOTFOUND', '--enable-gpu'],
      // Chrome refuses to run its sandbox as root.
      chromiumSandbox: process.getuid?.() !== 0,
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    });
  } catch (error) {
    const log = String(error);
    const said = /\[err\] (.+)/.exec(log)?.[1] ?? log.split('\n')[0]!;
    const reason = /sandboxing failed|No usable sandbox/.test(log)
      ? 'Its sandbox does not work on this system.'
      : said;
    throw new Failure(EXIT.badInput, `${executablePath} could not be started: ${reason}\n${ADVICE}`);
  }
}

/** Lends a headless page that can reach the site's own files and nothing else. The browser ends with the work. */
export async function withPage(name: string, work: (page: Page) => Promise<void>): Promise<void> {
  const site = await loadSite(fileURLToPath(new URL(SITE, import.meta.url)));
  const launching = launch();
  await withCleanup(
    () => launching.then((browser) => browser.close()),
    async () => {
      const context = await (await launching).newContext({ serviceWorkers: 'block', acceptDownloads: false });
      await context.route('**', (route) => {
        const { origin, pathname } = new URL(route.request().url());
        const asset = origin === ORIGIN ? site.get(pathname) : undefined;
        return asset ? route.fulfill({ contentType: asset.type, body: asset.body }) : route.abort();
      });
      const page = await context.newPage();
      await page.goto(`${ORIGIN}/${name}`, { timeout: 0 });
      await work(page);
    },
  );
}
