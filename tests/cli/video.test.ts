import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { channelOf } from '../browser/export/ffmpeg';
import { hasFfmpeg } from '../data';
import { H264, numberScanned, PADDED, videoOf } from '../formats/video/videos';
import { bowditch } from './bowditch';

describe.skipIf(!hasFfmpeg)('a large video (needs ffmpeg)', { timeout: 60_000 }, () => {
  const cwd = mkdtempSync(join(tmpdir(), 'bowditch-'));
  const patch = 'raster("v.mp4", 20, lines: 24, time: t + 0.02)';
  beforeAll(() => writeFileSync(join(cwd, 'v.mp4'), videoOf(400, `${H264} ${PADDED} -f mp4`)));
  afterAll(() => rmSync(cwd, { recursive: true }));

  test('is rendered at the frame of its time, and the command ends', () => {
    const options = '-o a.wav --start 9 --seconds 0.05 --channels xyz'.split(' ');
    expect(bowditch(['render', '-e', patch, ...options], { cwd }).status).toBe(0);
    const [x, y, brightness] = [0, 1, 2].map((channel) => channelOf(join(cwd, 'a.wav'), channel));
    expect(numberScanned({ x, y, brightness })).toBe(225);
  });

  test('is traced if it is the input', () => {
    const render = (...input: string[]) =>
      bowditch(['render', ...input, '-o', '-', '--seconds', '0.2'], { cwd });
    const { bytes, status } = render('v.mp4');
    expect([status, bytes.equals(render('-e', 'image("v.mp4", time: t)').bytes)]).toEqual([0, true]);
  });

  test('goes into a bundle whole', () => {
    bowditch(['link', '-e', patch, '--bundle', 'a.zip'], { cwd });
    const video = readFileSync(join(cwd, 'v.mp4'));
    expect(video.length).toBeGreaterThan(2.5e6);
    expect(video.equals(unzipSync(readFileSync(join(cwd, 'a.zip')))['v.mp4'])).toBe(true);
  });
});
