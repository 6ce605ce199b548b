import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { openSound } from '../../../src/formats/sound';
import { hasFfmpeg } from '../../data';
import { blobOf, chirps, distance, encode, floatWav, oracle, specimens } from '../../formats/sound/files';
import { asHighEfficiency } from '../../formats/sound/mp4-boxes';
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
    ['-f ipod -aac_pns 0 -aac_coder fast', 48_000, 1, 23],
    ['-f ipod', 44_100, 2, 1],
    ['-f mov -c aac', 48_000, 6, 0.5],
    ['-f ipod -c alac', 96_000, 2, 0.5],
  ])) {
    const name = `${options} × ${channels}`;
    await listener.play(name, bytes);
    const frames = Math.round(Number(await listener.position.getAttribute('max')) * rate);
    expect.soft(frames, name).toBe(rate * seconds);
    expect.soft(distance(await listener.samples(frames), wanted), name).toBeLessThan(5e-4);
  }
});

test('ADTS, HE-AAC, ADPCM and a damaged M4A play as they do in the command', async ({ listener }) => {
  test.skip(!hasFfmpeg, 'It needs ffmpeg.');
  const made = (options: string, rate = 48_000, channels = 2): Buffer =>
    encode(rate, chirps(rate, channels, rate / 2), options);
  const damaged = made('-f ipod -aac_pns 0');
  const files = {
    'a.aac': made('-f adts'),
    'quad.aac': made('-f adts -aac_pce 1', 48_000, 4),
    'changing.aac': Buffer.concat([made('-f adts', 32_000, 1), made('-f adts')]),
    'he.m4a': asHighEfficiency(made('-f ipod', 24_000, 1), 5),
    'he2.m4a': asHighEfficiency(made('-f ipod', 24_000, 1), 29),
    'ima.wav': made('-f wav -c adpcm_ima_wav'),
    'damaged.m4a': damaged.fill(0xff, damaged.length >> 1, (damaged.length >> 1) + 400),
  };
  for (const [name, bytes] of Object.entries(files)) {
    const sound = await openSound(blobOf(bytes));
    await listener.play(name, bytes);
    expect
      .soft(Number(await listener.position.getAttribute('max')), name)
      .toBe(sound.frames / sound.sampleRate);
    const found = await listener.samples(sound.frames);
    expect.soft(found, name).toHaveLength(sound.channels);
    expect.soft(distance(found, await sound.read(0, sound.frames)), name).toBeLessThan(5e-4);
  }
  await expect(listener.bar).toContainText('Part of the file is damaged');
});

test('Vorbis of more than two channels is refused, and not drawn wrong', async ({ listener }) => {
  test.skip(!hasFfmpeg, 'It needs ffmpeg.');
  await listener.choose('five.ogg', encode(48_000, chirps(48_000, 5, 4800), '-f ogg -c libvorbis'));
  await expect(listener.refusal).toContainText('past two channels, and this file has 5. Convert it');
});

test('without WebCodecs, an MP3 and an M4A are decoded whole', async ({ context, listener }) => {
  test.skip(!hasFfmpeg, 'It needs ffmpeg.');
  let hidden = false;
  await context.route('**/codec-web-*.js', async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `delete globalThis.AudioDecoder;${await response.text()}` });
    hidden = true;
  });
  for (const format of ['mp3', 'ipod']) {
    const file = encode(32_000, chirps(32_000, 2, 32_000), `-f ${format}`);
    await listener.play(`old.${format}`, file);
    expect(hidden).toBe(true);
    await expect(listener.bar).toContainText('32 kHz');
    const wanted = oracle(file, 2);
    expect(distance(await listener.samples(32_000), wanted)).toBeLessThan(5e-4);
  }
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
