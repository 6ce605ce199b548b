// How long edits, starts and restarts hold the audio thread, from Chromium's own trace of that thread:
//
//     npm run bench:hold
//
// The first patch gets EDITS (1000) edits, and each of the others a fifth as many.
// PICTURE=off takes WebGL away, as for `bench:page`.
import { readFileSync } from 'node:fs';
import { type Browser, expect, type Page, test } from '@playwright/test';
import { Playground, RATE } from '../browser/page/playground';
import { serveSite } from '../browser/page/site';
import { longPatch } from './long-patches';

const EDITS = Number(process.env.EDITS ?? 1000);
const RESTARTS = 10;
/** Milliseconds for which each is also left alone, to show what the machine itself adds. */
const ALONE = 20_000;
/** Microseconds. */
const BLOCK_TIME = (1e6 * 128) / RATE;

const example = (name: string): string => readFileSync(`examples/${name}.xy`, 'utf8').trimEnd();

/** Each is played with one more line, which the edits replace. */
const PATCHES = {
  '50 lines': longPatch(50),
  '500 lines': longPatch(500),
  'The demo': example('demo'),
  '1,000 circles': 'sum(1..1000, i => circle(55 * i / 4) / i / 8)',
  '100 s of delay': 'circle(110) * 0.3 + (delay(sine(55), 50s), delay(sine(82), 50s)) * 0.3',
};

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** Microseconds: when it began, how long it took, and how long the thread ran in it. */
  ts: number;
  dur?: number;
  tdur?: number;
  args?: { src_func?: string };
}

/** A task that V8's garbage collector posted. */
const isCollection = ({ args }: TraceEvent): boolean => /v8::|cppgc::/.test(args?.src_func ?? '');

/**
 * A hold is one block, or one other task, such as a message or a collection: nothing can interrupt it.
 * A total is a block with all the tasks since the one before.
 */
function holdsIn(events: TraceEvent[]): { holds: TraceEvent[]; totals: number[] } {
  const isBlock = ({ name }: TraceEvent) => name === 'RealtimeAudioDestinationHandler::Render';
  const { pid, tid } = events.findLast(isBlock);
  const own = events.filter((event) => event.pid === pid && event.tid === tid && event.tdur !== undefined);
  own.sort((first, second) => first.ts - second.ts || second.dur - first.dur);
  const blocks = own.filter(isBlock);
  const [holds, totals] = [[...blocks], blocks.map(({ tdur }) => tdur)];
  // Before its first block the thread is being made, and no sound waits for it.
  let [next, countedUntil] = [0, blocks[0].ts];
  for (const task of own) {
    while (blocks[next]?.ts < task.ts) next++;
    if (task.ts < countedUntil || !blocks[next]) continue;
    countedUntil = task.ts + task.dur;
    // A task that renders blocks is counted by them.
    if (blocks[next].ts < countedUntil) continue;
    holds.push(task);
    totals[next] += task.tdur;
  }
  return { holds, totals };
}

async function trace(browser: Browser, work: () => Promise<void>) {
  await browser.startTracing(undefined, { categories: ['toplevel', 'webaudio'] });
  await work();
  const { holds, totals } = holdsIn(JSON.parse((await browser.stopTracing()).toString()).traceEvents);
  const share = (time: number) => Number((time / BLOCK_TIME).toFixed(2));
  const longest = (times: number[]) => share(times.reduce((most, time) => Math.max(most, time)));
  return {
    blocks: totals.length,
    'longest hold': longest(holds.map(({ tdur }) => tdur)),
    'holds over 1': holds.filter(({ tdur }) => tdur > BLOCK_TIME).length,
    'longest but for collections': longest(
      holds.filter((hold) => !isCollection(hold)).map(({ tdur }) => tdur),
    ),
    'largest total': longest(totals),
    'longest hold by the clock': longest(holds.map(({ dur }) => dur)),
  };
}

/** Notes which version the worklet is playing, and how far into it. The worklet itself is left as shipped. */
function watchPackets(picture: boolean): void {
  globalThis.AudioWorkletNode = class extends AudioWorkletNode {
    constructor(context: BaseAudioContext, name: string, options?: AudioWorkletNodeOptions) {
      super(context, name, options);
      this.port.addEventListener(
        'message',
        ({ data }) => data.kind === 'packet' && (globalThis.latest = data),
      );
    }
  };
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (this: HTMLCanvasElement, kind: string, options: never) {
    return kind === 'webgl2' && !picture ? null : getContext.call(this, kind, options);
  } as typeof getContext;
}

const until = (page: Page, condition: (value: number) => boolean, value: number) =>
  page.waitForFunction(condition, value, { polling: 20 });

/** An odd count changes only a number. An even one gives a formula, and so a module, that has not been seen before. */
function lastLine(count: number): string {
  const calls = [...(count >> 1).toString(2)].map((bit) => (bit === '1' ? 'sin(' : 'cos('));
  return `0.0${2 + (count % 2)} * ${calls.join('')}t${')'.repeat(calls.length)}`;
}

async function edit(page: Page, count: number): Promise<void> {
  const version = await page.evaluate(() => latest.version);
  await page.keyboard.press('Shift+Home');
  await page.evaluate((line) => navigator.clipboard.writeText(line), lastLine(count));
  await page.keyboard.press('ControlOrMeta+v');
  await until(page, (version) => latest.version > version, version);
}

test('the longest holds of the audio thread', async ({ browser }) => {
  const site = await serveSite();
  const rows: Record<string, object> = {};
  for (const [place, [name, patch]] of Object.entries(PATCHES).entries()) {
    const page = await browser.newPage({ serviceWorkers: 'block' });
    await page.addInitScript(watchPackets, process.env.PICTURE !== 'off');
    const playground = new Playground(page, site.url);
    await playground.open();
    await playground.write(`${patch}\n${lastLine(0)}`);
    await page.waitForTimeout(3000);
    await expect(playground.problems).toBeEmpty();

    rows[`${name}: Play`] = await trace(browser, async () => {
      await playground.play();
      await page.waitForTimeout(500);
    });
    rows[`${name}: left alone`] = await trace(browser, () => page.waitForTimeout(ALONE));
    await page.getByRole('textbox', { name: 'Patch' }).focus();
    const edits = place === 0 ? EDITS : Math.ceil(EDITS / 5);
    rows[`${name}: ${edits} edits`] = await trace(browser, async () => {
      for (let count = 1; count <= edits; count++) await edit(page, count);
    });
    rows[`${name}: ${RESTARTS} restarts`] = await trace(browser, async () => {
      for (let count = 0; count < RESTARTS; count++) {
        await playground.button('Restart').click();
        await until(page, (half) => latest.position < half, RATE / 2);
        await until(page, (half) => latest.position > half, RATE / 2);
      }
    });
    await expect(playground.button('Mute')).toBeVisible();
    await page.close();
  }
  site.close();
  console.log('As shares of a block. All but the last column count only the time that the thread ran:');
  console.table(rows);
});
