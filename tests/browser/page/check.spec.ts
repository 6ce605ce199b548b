// `engines/site.spec.ts` runs this page where nothing is wrong. Here the device is made faulty.
import { expect } from '@playwright/test';
import { expectAccessible } from '../axe';
import { test } from '../base';

/** One pass in two puts no light on the phosphor, and every WebAssembly module leaves out a block now and then. */
function spoilDevice(): void {
  let draws = 0;
  for (const name of ['drawElements', 'drawArrays']) {
    const draw = WebGL2RenderingContext.prototype[name];
    WebGL2RenderingContext.prototype[name] = function (...call) {
      if (!this.isEnabled(this.BLEND) || ++draws % 2) draw.apply(this, call);
    };
  }
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct(Instance, [module, imports]) {
      const { exports } = new Instance(module, imports);
      let blocks = 0;
      return { exports: { ...exports, render: () => ++blocks % 100 && exports.render() } };
    },
  });
}

test.use({ viewport: { width: 320, height: 600 }, permissions: ['clipboard-read', 'clipboard-write'] });

test('a device’s faults are named, the checks after them still run, and the report can be copied', async ({
  page,
  site,
}) => {
  await page.addInitScript(spoilDevice);
  await page.route(/assets\/export\.worker-/, (route) => route.abort());
  await page.addInitScript(() => (AudioWorklet.prototype.addModule = () => Promise.reject(new Error('No.'))));
  await page.goto(`${site}check.html`);
  await page.getByRole('button', { name: 'Run the checks' }).dblclick();
  await expect(page.getByRole('status').first()).toContainText('Done', { timeout: 100_000 });
  await page.getByRole('button', { name: 'No', exact: true }).click();
  await page.getByRole('button', { name: 'Copy report' }).click();
  const report = await page.evaluate(() => navigator.clipboard.readText());

  expect(report.match(/^\[/gm)).toHaveLength(10);
  expect(report).toContain('[failed] Sound: The worklet could not be loaded.');
  expect(report).toMatch(/\[failed\] Compiler and engine: lissajous.* from its formula/);
  expect(report).toMatch(/\[failed\] Picture: .*\d\d\.\d\d% of a circle’s light is misplaced/);
  expect(report).toContain('[failed] WAV export: The export could not be started.');
  expect(report).toContain(`Browser: ${await page.evaluate(() => navigator.userAgent)}`);
  expect(report).toContain('Tone heard: No');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  await expectAccessible(page);
});
