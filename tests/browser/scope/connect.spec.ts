import { expect, type Page } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { lightIn, sum } from '../../scope/oracle';
import { ScopeDriver, test } from './driver';
import { ROOT } from './sources';

const LIBRARY = process.env.BOWDITCH_LIB ?? join(ROOT, 'dist/lib');

/** Connects a cosine of 0.8 on the left and a sine of 0.4 on the right, and waits for their ellipse. */
async function expectEllipse(page: Page, driver: ScopeDriver) {
  await page.mouse.click(1, 1);
  const disconnect = await driver.handle.evaluateHandle(({ scope }) => {
    const context = new AudioContext({ sampleRate: 48000 });
    const merger = new ChannelMergerNode(context, { numberOfInputs: 2 });
    const start = context.currentTime + 0.1;
    [
      { real: [0, 0.8], imag: [0, 0] },
      { real: [0, 0], imag: [0, 0.4] },
    ].forEach((terms, channel) => {
      const periodicWave = new PeriodicWave(context, { ...terms, disableNormalization: true });
      const oscillator = new OscillatorNode(context, { frequency: 220, periodicWave });
      oscillator.connect(merger, 0, channel);
      oscillator.start(start);
    });
    return scope.connect(merger);
  });
  const onEllipse = (x: number, y: number): boolean => Math.abs(Math.hypot(x / 0.8, y / 0.4) - 1) < 0.06;
  await expect.poll(async () => lightIn(await driver.energy(), onEllipse)).toBeCloseTo(1, 2);
  const energy = await driver.energy();
  // A quarter of the light, give or take the decay in one turn.
  expect(lightIn(energy, (x, y) => x < 0 && y < 0)).toBeCloseTo(0.25, 1);
  return disconnect;
}

test('connect draws a pair of oscillators, until it is told to stop', async ({ page }) => {
  const driver = await ScopeDriver.open(page, { width: 240 });
  const disconnect = await expectEllipse(page, driver);
  await disconnect.evaluate((stop) => stop());
  const last = await driver.energy();
  await page.evaluate(async () => {
    for (let frame = 0; frame < 10; frame++) await new Promise(requestAnimationFrame);
  });
  expect((await driver.energy()).data.every((value, index) => value === last.data[index])).toBe(true);
});

test('the built scope works by itself on a static host, and is at most 25 kB gzipped', async ({ page }) => {
  const served = new Map<string, Buffer>();
  const server = createServer(({ url = '' }, response) => {
    response.setHeader('content-security-policy', "script-src 'self'");
    if (!url.startsWith('/lib/')) return response.setHeader('content-type', 'text/html').end('<p>Scope');
    served.set(url, readFileSync(join(LIBRARY, url.slice('/lib/'.length))));
    response.setHeader('content-type', 'text/javascript').end(served.get(url));
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  try {
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    await expectEllipse(page, await ScopeDriver.open(page, { width: 240, module: '/lib/scope.js' }));
    const names = await page.evaluate(async (url) => Object.keys(await import(url)), '/lib/scope.js');
    const size = sum([...served.values()].map((file) => gzipSync(file).length));
    if (process.env.SCOPE_REPORT) console.log(`${[...served.keys()].join(' + ')}: ${size} bytes gzipped`);
    expect(names).toEqual(['Scope']);
    expect(size).toBeLessThanOrEqual(25_000);
  } finally {
    server.close();
    server.closeAllConnections();
  }
});
