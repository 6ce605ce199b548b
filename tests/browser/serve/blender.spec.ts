import { writeFile } from 'node:fs/promises';
import { expect } from '@playwright/test';
import { serveBlender, standIn } from '../../cli/blender';
import { binaryLine, jsonLine, landingOn, letter, seen } from '../../formats/gpla/samples';
import { test } from '../storage/tab';
import { expectDrawn, litOn, watchBeam } from './beam';

test('the page draws what Blender sends, and keeps the last frame whatever happens', async ({ newTab }) => {
  let server = await serveBlender();
  try {
    const tab = await newTab({ url: server.url, prepare: watchBeam });
    const { page } = tab;
    const status = page.getByRole('status', { name: 'Blender' });
    await tab.shows(/blender\(\)/);
    await expect(status).toHaveText(`Waiting for Blender on port ${server.blenderPort}.`);

    let blender = await standIn(server);
    blender.write(binaryLine(landingOn(letter(0.8))) + 'rubbish\n');
    await expect(status).toContainText('Its last message was dropped. This is not GPLA');
    await tab.button('Play').click();
    await expectDrawn(page, letter(0.8));

    blender.write(jsonLine(seen()));
    await expect(status).toHaveText('Blender is connected, and its camera sees no lines.');
    await expect.poll(() => litOn(page)).toEqual([]);
    blender.write(jsonLine(landingOn(letter(0.6))));
    await expect(status).toHaveText('Blender is connected.');
    await expectDrawn(page, letter(0.6));

    blender.resetAndDestroy();
    await expect(status).toContainText('Blender has gone');
    await tab.type('blender(20) / 2');
    await expectDrawn(page, letter(0.3));

    await server.stop();
    await expect(status).toContainText('The server has gone');
    await tab.type('circle(100)');
    await expect(tab.button('Draw it')).toBeVisible();
    await tab.type('blender(20)');
    await expectDrawn(page, letter(0.6));

    server = await serveBlender([], server);
    blender = await standIn(server);
    blender.write(binaryLine(landingOn(letter(0.9))));
    await expectDrawn(page, letter(0.9));
  } finally {
    await server.stop();
  }
});

test('beside a followed file, each of five tabs has the last frame', async ({ newTab }, info) => {
  const path = info.outputPath('live.xy');
  await writeFile(path, 'circle(100)');
  const server = await serveBlender([path]);
  try {
    (await standIn(server)).end(binaryLine(landingOn(letter(0.8))));
    let tab;
    for (let count = 0; count < 5; count++) {
      tab = await newTab({ url: server.url, prepare: watchBeam });
      await expect(tab.page.getByRole('status', { name: 'Blender' })).toContainText('Blender has gone');
    }
    await tab.button('Draw it').click();
    await tab.shows(/blender\(\)/);
    await tab.button('Play').click();
    await expectDrawn(tab.page, letter(0.8));
  } finally {
    await server.stop();
  }
});

test('a web page that posts a frame to the port has nothing drawn', async ({ newTab, context, site }) => {
  const server = await serveBlender();
  try {
    const other = await context.newPage();
    // Unlike the site's pages, this has no policy that would stop the request.
    await other.goto(`${site}icon.svg`);
    await other.evaluate(
      ([port, body]) =>
        fetch(`http://127.0.0.1:${port}/`, { method: 'POST', mode: 'no-cors', body }).catch(() => undefined),
      [server.blenderPort, `\n${binaryLine(landingOn(letter(0.8)))}`] as const,
    );
    await expect.poll(() => server.output()).toContain('A web browser has been turned away');
    const tab = await newTab({ url: server.url, prepare: watchBeam });
    await tab.button('Play').click();
    expect(await litOn(tab.page)).toEqual([]);
    await expect(tab.page.getByRole('status', { name: 'Blender' })).toContainText('Waiting for Blender');
  } finally {
    await server.stop();
  }
});

test('a page that was not served for Blender says how to get it', async ({ newTab }) => {
  const tab = await newTab();
  const status = tab.page.getByRole('status', { name: 'Blender' });
  await tab.focus();
  await expect(status).toBeHidden();
  await tab.type('blender()');
  await expect(status).toContainText('bowditch serve --blender');
});
