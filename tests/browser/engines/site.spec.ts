// Nothing here is blanked, throttled, blocked or watched from inside.
import { readdirSync } from 'node:fs';
import { expect } from '@playwright/test';
import { encodeLink } from '../../../src/link';
import { test } from './fixtures';
import { mainJourney } from './journey';

const linkTo = async (text: string) => `#${await encodeLink({ text, files: new Map() })}`;
const RING = 'polygon(48, freq: 220) * 0.5';

/** How many pixels of a canvas that the page draws on in 2D are bright. */
const brightPixels = (canvas: HTMLCanvasElement): number =>
  canvas
    .getContext('2d')
    .getImageData(0, 0, canvas.width, canvas.height)
    .data.filter((level, i) => i % 4 < 3 && level > 100).length;

test('open a link, Play, edit, move a slider, share and reload', ({ tab, host }) =>
  mainJourney(tab, host.url));

test('every example has its picture in the gallery, and compiles and draws', async ({ tab, host }) => {
  test.setTimeout(900_000);
  await tab.driver.goto(host.url + (await linkTo(RING)));
  await tab.click('button', 'Gallery');
  await tab.box('.gallery-section button');
  const titles = await tab.evaluate(() =>
    [...document.querySelectorAll('.gallery-section button')].map((card) => card.textContent),
  );
  expect(titles.map((title) => `${title.toLowerCase().replaceAll(' ', '-')}.xy`).sort()).toEqual(
    readdirSync('examples')
      .filter((name) => name.endsWith('.xy'))
      .sort(),
  );

  // Handles are grey, and the words on the screen are near its edges.
  const isTrace = (...rgb: number[]) =>
    Math.max(...rgb) > 220 || (Math.max(...rgb) > 100 && Math.max(...rgb) - Math.min(...rgb) > 40);
  const lit = async () => (await tab.pointsOf(isTrace)).filter(([, y]) => Math.abs(y) < 0.75).length;
  for (const title of titles) {
    await test.step(title, async () => {
      await tab.click('button', 'Stop');
      await expect.poll(lit, { intervals: [100] }).toBe(0);
      await tab.click('.gallery-section button', title);
      // Only a program that has compiled ends the stop.
      await expect.poll(lit, { intervals: [100], timeout: 60_000 }).toBeGreaterThan(20);
      expect(await tab.text('[aria-label=Problems]')).toBe('');
      const picture = `(${brightPixels})(document.querySelector('.gallery-section [aria-current=true] canvas'))`;
      await expect.poll(() => tab.driver.run(picture), { timeout: 60_000 }).toBeGreaterThan(20);
    });
  }
});

test('the picture keeps time with the sound', async ({ tab, host }) => {
  await tab.driver.goto(host.url + (await linkTo('circle(220) * min(0.2 + t / 8, 0.8)')));
  await tab.play();
  await tab.click('button', 'Restart');
  await tab.showsCircle(0.8);
  await tab.click('button', 'Pause');
  const seconds = async () => Number(/Paused at t = ([\d.]+)/.exec(await tab.text('.readout.halt'))?.[1]);
  await expect.poll(seconds).toBeGreaterThan(4.4);
});

test('embeds draw and sound, in a frame and as an element, on another site', async ({ tab, host }) => {
  const link = await linkTo(RING);
  // This page cannot see into the frames, so it marks where each one's glass is.
  const glass = (index: number) =>
    `<div id="glass-${index}" style="position: absolute; margin: 7px; width: 286px; height: 286px; pointer-events: none"></div>`;
  host.files.set(
    'blog.html',
    Buffer.from(`<!doctype html><link rel="icon" href="data:,"><script src="${host.url}bowditch-scope.js"></script>
      <body style="display: flex; gap: 20px; background: black">
      <div>${glass(0)}<iframe src="${host.url}embed.html${link}" width="300" height="350" style="border: 0"></iframe></div>
      <div>${glass(1)}<bowditch-scope style="width: 300px">${RING}</bowditch-scope></div>`),
  );
  await tab.driver.goto(`${host.url.replace('127.0.0.1', 'localhost')}blog.html`);
  for (const index of [0, 1]) await tab.showsCircle(0.5, `#glass-${index}`);

  await tab.driver.goto(`${host.url}embed.html${link}`);
  await tab.showsCircle(0.5, 'canvas[role=img]');
  await tab.click('button', 'Play');
  await tab.box('button', 'Mute');
});

test('every lesson’s figures draw', async ({ tab, host }) => {
  test.setTimeout(600_000);
  const lessons = [...host.files.keys()].filter(
    (name) => host.files.get(name).includes('<bowditch-scope') && name.startsWith('learn/'),
  );
  expect(lessons.length).toBeGreaterThanOrEqual(12);
  for (const lesson of lessons) {
    await tab.driver.goto(host.url + lesson);
    const count = await tab.evaluate(() => document.querySelectorAll('bowditch-scope').length);
    for (let index = 0; index < count; index++) {
      const look = `(async () => {
        const figure = document.querySelectorAll('bowditch-scope')[${index}];
        figure.scrollIntoView({ behavior: 'instant' });
        const canvas = (figure.shadowRoot ?? figure).querySelector('canvas[role=img]');
        return canvas ? (${brightPixels})(canvas) : 0;
      })()`;
      await expect
        .poll(() => tab.driver.run(look), { message: `${lesson}, figure ${index + 1}` })
        .toBeGreaterThan(5);
    }
    expect(await tab.text('.notice'), lesson).toBeNull();
  }
});

test('once visited, the site works with its host gone', async ({ tab, host }) => {
  await tab.driver.goto(host.url);
  await expect
    .poll(() => tab.evaluate(() => navigator.serviceWorker.controller !== null), { timeout: 120_000 })
    .toBe(true);
  host.stop();
  await tab.driver.goto(`${host.url}learn/`);
  expect(await tab.text('h1')).toBeTruthy();
  await tab.driver.goto(host.url + (await linkTo(RING)));
  await tab.showsCircle(0.5);
  await tab.play();
  await tab.box('.monaco-editor .view-line');
});

test('"Check this device" finds nothing wrong', async ({ tab, host }, { project }) => {
  await tab.driver.goto(`${host.url}check.html`);
  await tab.click('button', 'Run the checks');
  await expect.poll(() => tab.text('header [role=status]'), { timeout: 240_000 }).toMatch(/^Done/);
  const report = await tab.evaluate(() => document.querySelector('textarea').value);
  expect(report).not.toContain('[failed]');
  expect(report).toContain('Sound: The worklet played a circle and an edit exactly.');
  // WebKitGTK has no WebGL in workers.
  const exports = project.name === 'webkit' ? ['WAV'] : ['WAV', 'PNG', 'GIF', 'WebM'];
  for (const name of [
    'Compiler and engine',
    'Picture',
    'Effects',
    ...exports.map((kind) => `${kind} export`),
  ])
    expect(report).toContain(`[passed] ${name}:`);
  expect(report).toMatch(/Frame time: The opening patch takes [\d.]+ ms/);
});
