import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { bowditch } from '../../cli/bowditch';
import { VOX } from '../../formats/drawing/samples';
import { test } from '../page/playground';
import { Tab } from '../storage/tab';

const EFFECTS = /assets\/(chain|fire|water|edges|tear|backdrop)-/;
const RED = VOX.file(VOX.model([1, 1, 1], [[0, 0, 0, 1]]), VOX.palette([255, 0, 0]));

const pixelsOf = (file: string) =>
  execFileSync('ffmpeg', ['-v', 'error', '-i', file, '-f', 'rawvideo', '-pix_fmt', 'rgb24', '-'], {
    maxBuffer: 1e8,
  });
const isRed = ([r, g, b]: Iterable<number>) => r > 60 && r > 2 * g && r > 2 * b;

test('an effect is fetched only when a patch uses it, and a dropped model becomes the backdrop', async ({
  page,
  playground,
}, info) => {
  const fetched: string[] = [];
  page.on('request', (request) => fetched.push(...(EFFECTS.exec(request.url())?.slice(1) ?? [])));
  await playground.open();
  await playground.write('circle(); screen(fire: 0, tear: 0)');
  await playground.next('drawn', 0.3);
  expect(fetched).toEqual([]);
  await playground.write('circle(); screen(fire: 0, tear: lfo(1, 0.1, 1))');
  await expect.poll(() => fetched).toEqual(['chain', 'tear']);

  await playground.write('');
  await playground.startPainting();
  await new Tab(page).drop({ 'red.vox': RED });
  await expect(async () => {
    const { x, y, width, height } = await page.locator('.screen canvas').boundingBox();
    await page.screenshot({
      path: info.outputPath('screen.png'),
      clip: { x: x + width / 2 + 9, y: y + height / 2 - 40, width: 1, height: 1 },
    });
    expect(isRed(pixelsOf(info.outputPath('screen.png')))).toBe(true);
  }).toPass({ timeout: 20_000 });
  expect(fetched).toEqual(['chain', 'tear', 'backdrop']);
});

// oxlint-disable-next-line no-empty-pattern -- Playwright reads a test's needs from this pattern.
test('an export with effects repeats exactly, and has its model', ({}, info) => {
  writeFileSync(info.outputPath('red.vox'), RED);
  writeFileSync(
    info.outputPath('a.xy'),
    'circle(100) * 0.4\nscreen(intensity: 0, fire: (t > 0.1) * (1 + sine(17) / 2), backdrop: "red.vox", camera: (0, 0, 9), gaze: (0, 0, -1))',
  );
  const render = (name: string) => {
    const { status, stderr } = bowditch([
      'render',
      info.outputPath('a.xy'),
      '-o',
      info.outputPath(name),
      ...'--size 64 --seconds 0.5 --fps 30'.split(' '),
    ]);
    expect([status, stderr]).toEqual([0, '']);
    return info.outputPath(name);
  };
  const [first, again] = [render('a.webm'), render('b.webm')].map(pixelsOf);
  expect(first.equals(again)).toBe(true);
  expect(first).toHaveLength(15 * 3 * 64 * 64);
  expect(isRed(first.subarray(3 * (64 * 32 + 32)).map((level) => 3 * Math.min(level, 85)))).toBe(true);
});
