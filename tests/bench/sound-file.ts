import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, type Page, test } from '@playwright/test';
import type { Scope } from '../../src/scope';
import { serveSite } from '../browser/page/site';
import { chunk, formatChunk, riff } from '../formats/sound/files';
import { measureMemory } from './edits-memory';

const RATE = 192_000;
/** Seconds of each file, and of play between two readings of the memory. */
const [SHORT, LONG, PLAYED] = [10, 600, Number(process.env.SECONDS_PLAYED ?? 10)];
const SEEKS = 30;

declare global {
  /** When the file was chosen, when its first samples were drawn, and the radius of the latest. */
  var seen: { chosen: number; drawn: number; radius: number };
}

/** A circle whose radius tells which second it is. */
const radiusAt = (second: number): number => 0.2 + second / 1000;

function writeWav(path: string, seconds: number): void {
  const size = seconds * RATE * 6;
  writeFileSync(
    path,
    riff(formatChunk({ channels: 2, rate: RATE, bits: 24 }), chunk('data', Buffer.alloc(0), size)),
  );
  const turn = Buffer.alloc(960 * 6);
  for (let second = 0; second < seconds; second++) {
    for (let i = 0; i < 2 * 960; i++) {
      const angle = (2 * Math.PI * (i >> 1)) / 960 - ((i & 1) * Math.PI) / 2;
      turn.writeIntLE(Math.round(2 ** 23 * radiusAt(second) * Math.cos(angle)), 3 * i, 3);
    }
    appendFileSync(path, Buffer.alloc(RATE * 6, turn));
  }
}

/** Unlike the tests' probe, it keeps no samples. */
function watch(rate: number): void {
  globalThis.seen = { chosen: 0, drawn: 0, radius: 0 };
  addEventListener(
    'change',
    () => (globalThis.seen = { chosen: performance.now(), drawn: 0, radius: 0 }),
    true,
  );
  const watchScope = (module: object): void => {
    const { prototype } = Object.values(module).find((value) => value?.prototype?.readEnergy) as typeof Scope;
    const { feed } = prototype;
    prototype.feed = function (samples, sampleRate) {
      if (sampleRate === rate) {
        seen.drawn ||= performance.now();
        seen.radius = Math.hypot(samples.x[0]!, samples.y[0]!);
      }
      feed.call(this, samples, sampleRate);
    };
  };
  Object.assign(globalThis, { probe: { watchScope } });
}

/** Milliseconds from choosing a file to drawing it, in a page that has played none. */
async function start(page: Page, url: string, path: string): Promise<number> {
  await page.goto(url);
  await page.getByRole('button', { name: 'Sound', exact: true }).click();
  await page.getByRole('button', { name: 'Play', exact: true }).click();
  await page.getByRole('button', { name: 'Mute', exact: true }).waitFor();
  await page.getByLabel('Sound file to play').setInputFiles(path);
  await page.waitForFunction(() => seen.drawn > 0);
  return Math.round(await page.evaluate(() => seen.drawn - seen.chosen));
}

const reach = (page: Page, second: number): Promise<unknown> =>
  page.waitForFunction(
    ([low, high]) => seen.radius > low! && seen.radius < high!,
    [radiusAt(second - 0.5), radiusAt(second + 2.5)],
  );

test('a ten-minute WAV at 192 kHz starts as soon as a short one, and plays in bounded memory', async ({
  page,
}) => {
  const folder = mkdtempSync(join(tmpdir(), 'bowditch-sound-file-'));
  const site = await serveSite();
  try {
    const [short, long] = [join(folder, 'short.wav'), join(folder, 'long.wav')];
    writeWav(short, SHORT);
    writeWav(long, LONG);
    await page.addInitScript(watch, RATE);
    const milliseconds = {
      short: await start(page, site.url, short),
      long: await start(page, site.url, long),
    };
    console.log('Milliseconds to the first picture:', milliseconds);

    await reach(page, 2);
    const opening = await measureMemory(page);
    const position = page.getByRole('slider', { name: 'Position' });
    await reach(page, Math.ceil(Number(await position.inputValue())) + PLAYED);
    const played = await measureMemory(page);
    for (let i = 1; i <= SEEKS; i++) {
      const second = (i * 227) % (LONG - 5);
      await position.fill(String(second));
      await reach(page, second);
    }
    const sought = await measureMemory(page);
    console.log(`Megabytes, with a file of ${Math.round((LONG * RATE * 6) / 2 ** 20)}:`);
    console.table({ opening, [`${PLAYED} s later`]: played, [`${SEEKS} seeks later`]: sought });

    expect(milliseconds.long).toBeLessThan(2000);
    for (const later of [played, sought]) expect(later.page! / opening.page!).toBeLessThan(1.25);
  } finally {
    site.close();
    rmSync(folder, { recursive: true });
  }
});
