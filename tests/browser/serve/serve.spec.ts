import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { expect } from '@playwright/test';
import { wavSamples, wavWrapping } from '../../../src/formats/wav';
import { startServer } from '../../cli/server';
import { ball } from '../../formats/frames/numbered-files';
import { test } from '../storage/tab';

test('the page follows the file, keeps what is typed, and outlives the server', async ({ newTab }, info) => {
  const path = info.outputPath('live.xy');
  await writeFile(path, 'circle(100)');
  let server = await startServer([path]);
  try {
    const tab = await newTab({ url: server.url });
    const status = tab.page.getByRole('status', { name: 'Followed file' });
    await tab.shows('circle(100)');
    await expect(status).toHaveText('Following live.xy');

    await tab.type('circle(200)');
    await tab.page.reload();
    await tab.shows('circle(200)');
    await server.stop();
    await expect(status).toContainText('The server has gone');
    server = await startServer([path], { port: server.port });
    await expect(status).toHaveText('Following live.xy. Changes here are not written to it.');
    await tab.shows('circle(200)');
    expect(await readFile(path, 'utf8')).toBe('circle(100)');

    await rm(path);
    await expect(status).toContainText('live.xy: Cannot read this file');
    await writeFile(path, 'circle(201)');
    await tab.shows('circle(201)');
    await tab.remembers('circle(200)');
  } finally {
    await server.stop();
  }
});

/** Gives the page `peak()`: of the samples that left its worklet last. */
function listen(): void {
  let analyser: AnalyserNode | undefined;
  globalThis.AudioWorkletNode = class extends AudioWorkletNode {
    constructor(context: BaseAudioContext, name: string, options?: AudioWorkletNodeOptions) {
      super(context, name, options);
      const splitter = this.connect(new ChannelSplitterNode(context));
      splitter.connect((analyser = new AnalyserNode(context, { fftSize: 2048 })));
    }
  };
  const peak = (): number => {
    const samples = new Float32Array(2048);
    analyser?.getFloatTimeDomainData(samples);
    return Math.max(...samples);
  };
  Object.assign(globalThis, { peak });
  // The machine that runs the tests may have no sound card.
  navigator.mediaDevices.enumerateDevices = () =>
    Promise.resolve([{ kind: 'audiooutput' } as MediaDeviceInfo]);
}

test('a saved file takes over the sound, and a mistake in it does not', async ({ newTab }, info) => {
  const path = info.outputPath('live.xy');
  await writeFile(path, 'circle(100) * 0.5');
  const server = await startServer([path]);
  try {
    const tab = await newTab({ url: server.url, prepare: listen });
    const peak = (): Promise<number> => tab.page.evaluate('peak()');
    await tab.button('Play').click();
    await expect.poll(peak).toBeCloseTo(0.5, 3);
    await writeFile(path, 'circle(100) * 0.25');
    await expect.poll(peak).toBeCloseTo(0.25, 3);
    await writeFile(path, 'cirlce(100)');
    await expect(tab.page.getByRole('status', { name: 'Problems' })).toContainText('There is no "cirlce"');
    await expect.poll(peak).toBeCloseTo(0.25, 3);
  } finally {
    await server.stop();
  }
});

test('the page follows kits as they come and change, and keeps what is typed in one', async ({
  newTab,
}, info) => {
  const save = (name: string, text: string): Promise<void> => writeFile(info.outputPath(name), text);
  await save('live.xy', 'use("kit.xy")\ncircle(100) * size');
  await save('kit.xy', 'size = 0.5');
  const server = await startServer([info.outputPath('live.xy')]);
  try {
    const tab = await newTab({ url: server.url, prepare: listen });
    const { page } = tab;
    const peak = (): Promise<number> => page.evaluate('peak()');
    await tab.button('Play').click();
    await expect.poll(peak).toBeCloseTo(0.5, 3);
    await save('kit.xy', 'use("later.xy")\nsize = small');
    await expect(page.getByRole('status', { name: 'Problems' })).toContainText('kit.xy, line 1');
    await expect.poll(() => server.output()).toContain('kit.xy:1:5: later.xy');
    await save('later.xy', 'small = 0.25');
    await expect.poll(peak).toBeCloseTo(0.25, 3);

    await page.getByRole('tab', { name: 'later.xy' }).click();
    await tab.append('/2');
    await expect.poll(peak).toBeCloseTo(0.125, 3);
    await page.reload();
    await page.getByRole('tab', { name: 'later.xy' }).click();
    await tab.shows('small = 0.25/2');
    await tab.button('Show the file').click();
    await tab.shows('small = 0.25');
    await expect(page.getByRole('status', { name: 'Followed file' })).toHaveText('Following live.xy');
  } finally {
    await server.stop();
  }
});

test('a kit that is saved over typing takes over with the whole patch, says so, and can be undone', async ({
  newTab,
}, info) => {
  const save = (name: string, text: string): Promise<void> => writeFile(info.outputPath(name), text);
  await save('live.xy', 'use("kit.xy")\nsize');
  await save('kit.xy', 'size = 0.5');
  const server = await startServer([info.outputPath('live.xy')]);
  try {
    const tab = await newTab({ url: server.url });
    const { page } = tab;
    const { keyboard } = page;
    const [main, kit] = [page.getByRole('tab').first(), page.getByRole('tab', { name: 'kit.xy' })];
    const lines = page.locator('.code-editor .view-line');
    const status = page.getByRole('status', { name: 'Followed file' });
    const replaced = 'The saved files have replaced the changes here.';

    await kit.click();
    await keyboard.type('x = 1 // note\n');
    await save('kit.xy', 'size = 0.25');
    await expect(lines).toHaveText(['size = 0.25']);
    await expect(status).toContainText(replaced);
    await keyboard.press('ControlOrMeta+z');
    await expect(lines).toHaveText(['x = 1 // note', 'size = 0.5']);
    await expect(status).not.toContainText(replaced);

    // To save what has been typed replaces nothing.
    await save('kit.xy', 'x = 1 // note\nsize = 0.5');
    await expect(status).toHaveText('Following live.xy');

    await main.click();
    await keyboard.press('ControlOrMeta+End');
    await keyboard.press('F2');
    await page.getByRole('textbox', { name: /Rename/ }).fill('level');
    await keyboard.press('Enter');
    await tab.shows('use("kit.xy")level');
    await page.reload();
    await kit.click();
    await expect(lines).toHaveText(['x = 1 // note', 'level = 0.5']);
    await save('kit.xy', 'size = 0.5 // more');
    await expect(lines).toHaveText(['size = 0.5 // more']);
    await main.click();
    await tab.shows('use("kit.xy")size');
    await keyboard.press('ControlOrMeta+z');
    await tab.shows('use("kit.xy")level');

    // The same holds for a save while the page is away, and after further saves.
    await page.goto('about:blank');
    await save('kit.xy', 'size = 0.75');
    await expect.poll(() => server.output().match(/No problems/g)).toHaveLength(5);
    await page.goto(server.url);
    await tab.shows('use("kit.xy")size');
    await save('live.xy', 'use("kit.xy")\nsize / 2');
    await tab.shows('use("kit.xy")size / 2');
    await tab.button('Bring them back').click();
    await tab.shows('use("kit.xy")level');
    await kit.click();
    await expect(lines).toHaveText(['x = 1 // note', 'level = 0.5']);
  } finally {
    await server.stop();
  }
});

test('the page plays the files that the patch names, as they are saved', async ({ newTab }, info) => {
  const saveLevel = (level: number): Promise<void> => {
    const format = { sampleRate: 48_000, channels: 2, bits: 32 } as const;
    const channel = new Float32Array(4800).fill(level);
    const { head } = wavWrapping(format, channel.length);
    return writeFile(info.outputPath('level.wav'), [
      head,
      wavSamples(format, [channel, channel], channel.length),
    ]);
  };
  const path = info.outputPath('live.xy');
  await saveLevel(0.5);
  await writeFile(path, 'audio("level.wav")');
  const server = await startServer([path]);
  try {
    const tab = await newTab({ url: server.url, prepare: listen });
    const peak = (): Promise<number> => tab.page.evaluate('peak()');
    await tab.button('Play').click();
    await expect.poll(peak).toBeCloseTo(0.5, 3);
    await saveLevel(0.25);
    await expect.poll(peak).toBeCloseTo(0.25, 3);
    await writeFile(path, 'audio("level.wav") / 2');
    await expect.poll(peak).toBeCloseTo(0.125, 3);
  } finally {
    await server.stop();
  }
});

test('the page follows numbered files as they come and go', async ({ newTab }, info) => {
  const save = (number: number): Promise<void> =>
    writeFile(info.outputPath(`walk/${number}.svg`), ball(number));
  await mkdir(info.outputPath('walk'));
  await Promise.all([1, 2].map(save));
  await writeFile(info.outputPath('live.xy'), 'frames("walk/*.svg", 100, time: 0)');
  const server = await startServer([info.outputPath('live.xy')]);
  try {
    const tab = await newTab({ url: server.url, prepare: listen });
    // The first ball is drawn, at the scale that fits the largest.
    const peak = (): Promise<number> => tab.page.evaluate('peak()');
    await tab.button('Play').click();
    await expect.poll(peak).toBeCloseTo(1 / 2, 2);
    await save(10);
    await expect.poll(peak).toBeCloseTo(1 / 10, 2);
    await save(4);
    await rm(info.outputPath('walk/10.svg'));
    await expect.poll(peak).toBeCloseTo(1 / 4, 2);
    await rm(info.outputPath('walk/4.svg'));
    await tab.page.reload();
    await tab.button('Play').click();
    await expect.poll(peak).toBeCloseTo(1 / 2, 2);
  } finally {
    await server.stop();
  }
});
