import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { hasFfmpeg } from '../../data';
import { chirps, distance, encode, floatWav, oracle, specimens } from '../../formats/sound/files';
import { publicSounds, rmsOf } from '../../formats/sound/public';
import { test } from './listener';

test('other people’s files give their rate, length and levels, or the cause', async ({ listener }) => {
  test.skip(publicSounds.length === 0, 'It needs the public data.');
  test.slow();
  for (const { name, path, expected } of publicSounds) {
    await listener.choose(name, readFileSync(path));
    if (!expected) {
      await expect(listener.refusal).toContainText(`${name}This WAV file is cut short: it ends before its`);
      continue;
    }
    const { rate, channels, frames, rms } = expected;
    await expect(listener.bar).toContainText(`${name}${rate / 1000} kHz`);
    expect(Number(await listener.position.getAttribute('max')), name).toBe(frames / rate);
    const levels = (await listener.samples(frames)).map(rmsOf);
    expect(levels, name).toHaveLength(channels);
    rms.forEach((level, i) => expect(Math.abs(levels[i]! - level), name).toBeLessThanOrEqual(level * 1e-5));
  }
});

test('the browser’s decoders give what ffmpeg does, with no seams', async ({ listener }) => {
  test.skip(!hasFfmpeg, 'It needs ffmpeg.');
  for (const [[options, rate, channels, seconds], { bytes, wanted }] of specimens([
    ['-f mp3', 44_100, 2, 4],
    ['-f mp3 -b:a 8k', 24_000, 1, 4],
    ['-f ogg -c libvorbis', 48_000, 2, 4],
    ['-f ogg -c libopus', 48_000, 2, 4],
    ['-f ogg -c libopus', 48_000, 5, 0.5],
  ])) {
    const name = `${options} × ${channels}`;
    await listener.play(name, bytes);
    const frames = Math.round(Number(await listener.position.getAttribute('max')) * rate);
    expect.soft(frames, name).toBe(rate * seconds);
    expect.soft(distance(wanted, await listener.samples(frames)), name).toBeLessThan(5e-4);
  }
});

test('Vorbis of more than two channels is refused, and not drawn wrong', async ({ listener }) => {
  test.skip(!hasFfmpeg, 'It needs ffmpeg.');
  await listener.choose('five.ogg', encode(48_000, chirps(48_000, 5, 4800), '-f ogg -c libvorbis'));
  await expect(listener.refusal).toContainText('past two channels, and this file has 5. Convert it');
});

test('without WebCodecs, an MP3 is decoded whole', async ({ context, listener }) => {
  test.skip(!hasFfmpeg, 'It needs ffmpeg.');
  let hidden = false;
  await context.route('**/codec-web-*.js', async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `delete globalThis.AudioDecoder;${await response.text()}` });
    hidden = true;
  });
  const file = encode(32_000, chirps(32_000, 2, 32_000), '-f mp3');
  await listener.play('old.mp3', file);
  expect(hidden).toBe(true);
  await expect(listener.bar).toContainText('32 kHz');
  expect(distance(oracle(file, 2), await listener.samples(32_000))).toBeLessThan(5e-4);
});

test('a bad file is explained, and what was playing plays on', async ({ listener }) => {
  const good = floatWav(8000, chirps(8000, 2, 800));
  await listener.play('cut.wav', good.subarray(0, 3000));
  await expect(listener.bar).toContainText('The file is cut short, so it plays as far as it goes.');
  for (const [content, cause] of [
    [Buffer.alloc(0), 'This file is empty.'],
    [Buffer.from('8BPS\0\x01'), 'This is a Photoshop document, which cannot be read.'],
    [Buffer.from('Dear diary'), 'This is text, not sound.'],
    [good.subarray(0, 30), 'This WAV file is cut short: it ends before its format.'],
  ] as const) {
    await listener.choose('<b>bad.wav', content);
    await expect(listener.refusal).toContainText(`<b>bad.wav${cause}`);
  }
  await expect(listener.bar).toContainText('cut.wav');
});
