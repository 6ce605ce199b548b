import { expect } from '@playwright/test';
import { strToU8, zipSync } from 'fflate';
import samples from '../../link/version-1.json' with { type: 'json' };
import { CUBE, svgOf } from '../../formats/drawing/samples';
import { violationsIn } from '../axe';
import { test, WAV } from './tab';

test('files are stored once, come back with their patch, and go when nothing names them', async ({
  newTab,
}) => {
  const tab = await newTab();
  await tab.drop({ 'kick.wav': Uint8Array.of(0, 1), 'song.xy': 'drum = "sounds/kick.wav"' });
  await expect(tab.toast).toHaveText('Opened song.xy, with kick.wav.');
  await tab.focus();
  await tab.page.keyboard.press('End');
  await tab.page.keyboard.type(';1');
  await tab.save('Song');
  await expect(tab.outcome).toHaveText('Saved “Song”.');
  expect(await tab.records('files')).toHaveLength(1);
  await tab.page.reload();
  await tab.hasFiles({ 'sounds/kick.wav': [0, 1] });

  // A sound that the text names is the patch's, and is not played in its place.
  await tab.drop({ 'kick.wav': WAV });
  await expect(tab.toast).toHaveText('Gave the patch kick.wav.');
  await expect.poll(() => tab.records('files')).toHaveLength(2);
  const other = await newTab();
  await other.hasFiles({ 'sounds/kick.wav': [...WAV] });
  await other.page.close();

  await tab.browse();
  await tab.saved.click();
  await tab.hasFiles({ 'sounds/kick.wav': [0, 1] });
  await tab.history();
  await tab.button('Clear the history').click();
  await tab.button('Clear').click();
  await expect.poll(() => tab.records('files')).toHaveLength(1);
});

test('a style sheet or a licence that is dropped with a drawing is not taken for a patch', async ({
  newTab,
}) => {
  const tab = await newTab();
  await tab.drop({ 'a.xy': 'circle()' });
  await tab.shows('circle()');
  const logo = '<svg xmlns="http://www.w3.org/2000/svg"><circle r="5"/></svg>';
  await tab.drop({ 'logo.svg': logo, 's.css': '.a { fill: red }', 'licence.txt': 'Free to use.' });
  await expect(tab.toast).toHaveText('Added a line for logo.svg. Left out s.css and licence.txt.');
  await tab.shows('circle()svg("logo.svg")');
});

test('a drawing and a sound that are dropped together each get a line, in one step to undo', async ({
  newTab,
}) => {
  const tab = await newTab();
  await tab.drop({ 'a.xy': 'circle()' });
  await tab.shows('circle()');
  const logo = svgOf('<circle r="5"/>');
  await tab.drop({ 'logo.svg': logo, 'kick.wav': WAV });
  await expect(tab.toast).toHaveText('Added lines for logo.svg and kick.wav.');
  await tab.shows('circle()svg("logo.svg")audio("kick.wav")');
  await tab.hasFiles({ 'logo.svg': [...Buffer.from(logo)], 'kick.wav': [...WAV] });
  await tab.focus();
  await tab.page.keyboard.press('ControlOrMeta+z');
  await tab.shows('circle()');
});

test('a model is drawn whatever comes with it, and a licence alone does not replace the patch', async ({
  newTab,
}) => {
  const tab = await newTab();
  await tab.drop({ 'a.xy': 'circle()' });
  await tab.shows('circle()');
  const LICENSE = 'Copyright (c) 2020 The author(s)';
  await tab.drop({ LICENSE });
  await expect(tab.toast).toContainText('LICENSE: This is not a patch, a sound or a drawing.');
  await tab.drop({
    LICENSE,
    'cube.mtl': 'newmtl wood',
    'cube.obj': `mtllib cube.mtl\n${CUBE}`,
    'terms.pdf': '%PDF-1.7\n',
  });
  await expect(tab.toast).toContainText(
    'Added a line for cube.obj. Left out cube.mtl: Materials, textures and linked files are not drawn. Left out LICENSE. Left out terms.pdf: This is a PDF',
  );
  await tab.shows(/^circle\(\)model\("cube.obj"\)/);
});

test('a bundle, a picture and a sound are known by their content', async ({ newTab }) => {
  const tab = await newTab();
  await tab.drop({ download: zipSync({ 'Song/a.xy': strToU8('drum = "k"'), 'Song/k': Uint8Array.of(7) }) });
  await tab.shows('drum = "k"');
  await tab.hasFiles({ k: [7] });

  const { base64, text } = samples.packed[1];
  const picture = Buffer.from(base64, 'base64');
  const stripped = Buffer.concat([picture.subarray(0, picture.indexOf('boWd') - 4), picture.subarray(-12)]);
  await tab.drop({ 'a.xy': 'circle(1)', 'b.xy': 'circle(2)' });
  await expect(tab.toast).toContainText(
    'Only one patch can be opened at a time, and here are a.xy and b.xy.',
  );
  await tab.shows('drum = "k"');
  await tab.drop({ 'shot.png': stripped });
  await expect(tab.toast).toHaveText('shot.png has no patch inside, so its outlines are traced.');
  await tab.shows('drum = "k"image("shot.png")');
  await tab.drop({ 'shot.jpg': picture });
  await tab.shows(text);

  await tab.drop({ 'take.xy': WAV });
  await expect(tab.toast).toHaveText('Opened take.xy.');
  await tab.shows(text);
});

test('a file whose line is commented out is kept and downloaded, is not shared, and can be removed', async ({
  newTab,
}) => {
  const tab = await newTab();
  const { page } = tab;
  const logo = '<svg xmlns="http://www.w3.org/2000/svg"><circle r="5"/></svg>';
  const unused = tab.panel.getByRole('list', { name: 'Files that this patch keeps' }).getByRole('listitem');
  await tab.drop({ 'a.xy': 'svg("logo.svg")', 'logo.svg': logo });
  await tab.shows('svg("logo.svg")');
  await tab.focus();
  await page.keyboard.press('ControlOrMeta+/');
  await tab.shows('// svg("logo.svg")');
  // The text is stored at once, but a file takes a transaction, which a reload would end.
  await expect.poll(() => tab.records('files')).toHaveLength(1);
  await page.reload();
  await tab.saveAs('Logo');
  await tab.drop({ 'b.xy': 'circle()' });
  await tab.shows('circle()');
  await page.reload();
  await tab.open('Logo');
  await tab.hasFiles({});
  await tab.browse();
  await expect(unused).toHaveText(['logo.svg']);
  expect((await tab.download())['logo.svg'].toString()).toBe(logo);

  await tab.browse();
  await tab.button('Remove logo.svg').click();
  await expect(unused).toHaveText([]);
  await expect(tab.name).toHaveText('Logo changed');
  await tab.button('Undo').click();
  await expect(unused).toHaveText(['logo.svg']);
  expect(await violationsIn(page, '.library')).toEqual([]);
  await tab.button('Remove logo.svg').click();
  await expect(tab.button('Download .xy')).toBeVisible();
  await tab.button('Close').click();
  await tab.focus();
  await page.keyboard.press('ControlOrMeta+z');
  await page.keyboard.press('ControlOrMeta+/');
  await tab.hasFiles({ 'logo.svg': [...Buffer.from(logo)] });
});
