import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { bowditch } from '../../cli/bowditch';
import { hasFfmpeg } from '../../data';
import { violationsIn } from '../axe';
import { test } from '../page/playground';
import { channelOf, framesOf, NO_FFMPEG, probe } from './ffmpeg';
import { openWith, save } from './panel';

test.skip(!hasFfmpeg, NO_FFMPEG);

const mean = (samples: Float32Array) => samples.reduce((sum, each) => sum + each) / samples.length;
const rms = (samples: Float32Array) => Math.sqrt(mean(samples.map((each) => each * each)));

test('the page exports a whole piece with its levels, as the command does', async ({ page, playground }) => {
  const patch = 'circle(100) * 0.5\nhear(arrange([sine(1000) * -20dB], bars: 1))';
  await openWith(playground, patch, 0.5);
  const path = await save(page, 'WAV', { Depth: '16-bit', Dither: 'Triangular' });
  const { bytes } = bowditch(['render', '-e', patch, '-o', '-', '--bits', '16', '--dither']);
  expect(readFileSync(path).equals(bytes)).toBe(true);
  expect(Number(probe(path)[0].duration)).toBe(2);
  const status = page.getByRole('status', { name: 'Export status' });
  await expect(status).toContainText('the beam and hear() together');

  await save(page, 'WAV', { Depth: '24-bit', Channels: 'Only hear()' });
  await expect(status.getByRole('definition')).toHaveText([
    '-20.0 LUFS',
    /^-20\.0 dBTP at \d\.\d{3} s$/,
    '0.0000 left, 0.0000 right',
  ]);
  expect(await violationsIn(page)).toEqual([]);
});

test('a take holds what was heard, and the beam alone', async ({ page, playground }) => {
  await openWith(playground, '(0.25, 0); hear(0.5)', 0.25);
  await playground.next('drawn', 0.1);
  await playground.button('Record').click();
  await expect(playground.button('Stop recording')).toBeVisible();
  await playground.next('drawn', 0.3);
  await playground.button('Stop recording').click();
  for (const [Channels, level] of Object.entries({
    'All that is heard': 0.75,
    'X, Y': 0.25,
    'Only hear()': 0.5,
  })) {
    await page.getByRole('button', { name: /^Take 1/ }).click();
    expect(mean(channelOf(await save(page, 'WAV', { Channels }), 0))).toBeCloseTo(level, 5);
    await expect(page.getByRole('button', { name: /^Take 1/ })).toHaveAttribute('aria-pressed', 'false');
  }
});

test('an upright video shows the beam alone, and sounds all that is heard', () => {
  const path = test.info().outputPath('upright.mp4');
  const patch = 'screen(graticule: 0)\ncircle(100) * 0.5\nhear(sine(1000) * 0.4)';
  const options = '--size 180x320 --fps 4 --seconds 0.5'.split(' ');
  const { stdout } = bowditch(['render', '-e', patch, '-o', path, ...options]);
  expect(stdout).toMatch(/Loudness -\d\.\d LUFS/);
  expect(probe(path)[0]).toMatchObject({ width: 180, height: 320 });
  expect(rms(channelOf(path, 0).subarray(4800, 19_200))).toBeCloseTo(Math.hypot(0.5, 0.4) / Math.SQRT2, 1.5);

  const green = framesOf(path)[1].filter((_, i) => i % 3 === 1);
  const brightest = Math.max(...green);
  const radii = [...green.keys()]
    .filter((i) => green[i] > 0.7 * brightest)
    .map((i) => Math.hypot((i % 180) - 89.5, Math.floor(i / 180) - 159.5) / (0.94 * 90));
  expect(Math.max(...radii.map((radius) => Math.abs(radius - 0.5)))).toBeLessThan(0.03);
});
