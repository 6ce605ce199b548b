// Live edits in a real browser, with real keys:
//
//     npm run bench:page
//
// KEYS (200) is the keystrokes timed in each case, and EDITS (1000) the length of the long run. PICTURE=off
// takes WebGL away, for a machine on which drawing in software would take the cores that a GPU leaves free.
import { expect, type Page, test } from '@playwright/test';
import { Playground } from '../browser/page/playground';
import { serveSite } from '../browser/page/site';
import { timeFaust } from './compiling.js';
import { measureMemory } from './edits-memory';
import { installWatch, type Timed } from './edits-watch';
import { longPatch, middlePitch, middleVoice, voicesIn } from './long-patches';

const KEYS = Number(process.env.KEYS ?? 200);
const EDITS = Number(process.env.EDITS ?? 1000);
const WARM_UP = Math.min(20, KEYS);
/** Milliseconds between a caret's move and the key, and after the edit: about a fast typist's pace. */
const REST = 40;
/** Voices whose signs are flipped. In Gray code they make 1,024 different graphs, one key apart. */
const SIGNS = 10;

/** A digit of the last line, a number in the middle that grows and shrinks, or a sign. */
type Kind = 'number' | 'middle number' | 'structure';

/** Edits a long patch that is playing, one key at a time. */
class Typist {
  private readonly minus = new Set<number>();
  private readonly counts = { number: 0, 'middle number': 0, structure: 0 };

  constructor(
    private readonly page: Page,
    private readonly lines: number,
  ) {}

  /** Unless `played`, the page is set to compile each edit and not to play it. */
  async edit(kind: Kind, played = true): Promise<Timed> {
    const { page } = this;
    const count = ++this.counts[kind];
    const key = kind === 'middle number' ? await this.reachPitch(count) : await this.selectLate(kind, count);
    if (played) await page.evaluate(() => watch.arm());
    await page.waitForTimeout(REST);
    await page.keyboard.press(key);
    const timed = await page.evaluate(() => watch.next!);
    await page.waitForTimeout(REST);
    return timed;
  }

  /** Selects a digit or a sign near the end, and returns the key to type over it. */
  private async selectLate(kind: Kind, count: number): Promise<string> {
    const { keyboard } = this.page;
    await keyboard.press(process.platform === 'darwin' ? 'Meta+ArrowDown' : 'Control+End');
    const key = kind === 'number' ? String(1 + (count % 8)) : await this.reachSign(count);
    await keyboard.press('Shift+ArrowLeft');
    return key;
  }

  /** Returns the key that makes the middle voice's pitch its next value. The caret stays there from one edit to the next. */
  private async reachPitch(count: number): Promise<string> {
    const [before, after] = [middlePitch(count - 1), middlePitch(count)];
    if (count === 1) {
      const voice = middleVoice(this.lines);
      const keys = [
        process.platform === 'darwin' ? 'Meta+ArrowUp' : 'Control+Home',
        ...Array(1 + 4 * voice).fill('ArrowDown'),
        ...Array(`pitch${voice} = `.length).fill('ArrowRight'),
        ...Array(String(voicesIn(this.lines)[voice]!.hertz).length).fill('Shift+ArrowRight'),
      ];
      for (const key of keys) await this.page.keyboard.press(key);
      for (const digit of before) {
        await this.page.evaluate(() => watch.arm());
        await this.page.keyboard.press(digit);
        await this.page.evaluate(() => watch.next);
      }
    }
    return after.length > before.length ? after.at(-1)! : 'Backspace';
  }

  /** Puts the caret after the sign in "mix9 = mix8 + ring9", and returns the other sign. */
  private async reachSign(count: number): Promise<string> {
    const back = Math.log2(count & -count) % SIGNS;
    const voice = voicesIn(this.lines).length - 1 - back;
    const keys = [
      ...Array(1 + 4 * back).fill('ArrowUp'),
      'End',
      ...Array(` ring${voice}`.length).fill('ArrowLeft'),
    ];
    for (const key of keys) await this.page.keyboard.press(key);
    if (this.minus.delete(voice)) return '+';
    this.minus.add(voice);
    return '-';
  }
}

let site: Awaited<ReturnType<typeof serveSite>>;
test.beforeAll(async () => {
  site = await serveSite(new URL('edits-stopwatch.js', import.meta.url));
});
test.afterAll(() => site.close());

async function playing(page: Page, lines: number): Promise<Typist> {
  await page.addInitScript(installWatch, { picture: process.env.PICTURE !== 'off' });
  const playground = new Playground(page, site.url);
  await playground.open();
  await playground.play();
  await page.evaluate(() => watch.arm());
  await playground.write(longPatch(lines));
  await page.evaluate(() => watch.next);
  const typist = new Typist(page, lines);
  for (let i = 0; i < WARM_UP; i++) await typist.edit(i % 2 ? 'number' : 'structure');
  return typist;
}

const tenths = (value: number): number => Number(value.toFixed(1));

function percentile(values: number[], share: number): number {
  return tenths(values.toSorted((first, second) => first - second)[Math.ceil(share * values.length) - 1]!);
}

for (const lines of [50, 500]) {
  test(`keystroke to program in the worklet, ${lines} lines`, async ({ page }) => {
    const faust = percentile(await timeFaust(lines), 0.5);
    const typist = await playing(page, lines);
    const rows: Record<string, object> = {};
    for (const kind of ['number', 'middle number', 'structure'] as const) {
      await page.evaluate(() => (watch.longestTask = 0));
      const times: Timed[] = [];
      for (let i = 0; i < KEYS; i++) times.push(await typist.edit(kind));
      const newModules = times.filter(({ newModule }) => newModule).length;
      if (kind === 'structure') expect(newModules).toBe(KEYS);
      const at = (share: number, of: (timed: Timed) => number): number => percentile(times.map(of), share);
      rows[kind] = {
        p50: at(0.5, ({ loaded }) => loaded),
        p95: at(0.95, ({ loaded }) => loaded),
        'editor p50': at(0.5, ({ sent }) => sent),
        "p95 over Faust's median": Number((at(0.95, ({ loaded }) => loaded) / faust).toFixed(2)),
        'longest task': tenths(await page.evaluate(() => watch.longestTask)),
        'new modules': newModules,
      };
    }
    console.log(`${lines} lines, ${KEYS} keys of each kind, in milliseconds. Faust compiles it in ${faust}.`);
    console.table(rows);
  });
}

test(`${EDITS} edits while playing`, async ({ page }) => {
  const typist = await playing(page, 50);
  /** Chromium brings its counts up to date once a second. */
  const stats = async () => {
    await page.waitForTimeout(1500);
    return page.evaluate(() => {
      const stats = watch.context!.playbackStats;
      if (!stats) throw new Error('This browser has no AudioContext.playbackStats.');
      return { events: stats.underrunEvents, seconds: stats.underrunDuration };
    });
  };
  const underrunsIn = async (run: () => Promise<void>) => {
    const before = await stats();
    await page.evaluate(() => (watch.slowCalls = []));
    const began = performance.now();
    await run();
    const seconds = (performance.now() - began) / 1000;
    const after = await stats();
    const slow = await page.evaluate(() => watch.slowCalls);
    const longest = (call: string) =>
      Math.max(0, ...slow.filter(({ what }) => what === call).map(({ took }) => took));
    return {
      seconds: tenths(seconds),
      underruns: after.events - before.events,
      'ms lost': tenths(1000 * (after.seconds - before.seconds)),
      'calls over 2 ms': slow.length,
      'longest load': longest('load'),
      'longest block': longest('block'),
    };
  };

  // Measuring memory stops every thread, so it is kept out of both runs.
  const before = await measureMemory(page);
  const edits = await underrunsIn(async () => {
    for (let i = 0; i < EDITS; i++) await typist.edit(i % 2 ? 'number' : 'structure');
  });
  const after = await measureMemory(page);
  await page.getByRole('combobox', { name: 'When edits apply' }).selectOption({ index: 3 });
  await page.getByRole('textbox', { name: 'Patch' }).focus();
  const control = await underrunsIn(async () => {
    for (let i = 0; i < EDITS; i++) await typist.edit(i % 2 ? 'number' : 'structure', false);
  });
  await expect(page.getByRole('button', { name: 'Mute', exact: true })).toBeVisible();

  console.log(`${EDITS} edits of 50 lines, half to a number and half to the structure:`);
  console.table({ edits, 'the same keys, not played': control });
  console.log('Memory, in megabytes:');
  console.table({ before, after });
});
