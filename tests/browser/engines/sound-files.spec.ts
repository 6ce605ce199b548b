import { existsSync, writeFileSync } from 'node:fs';
import { encodeLink } from '../../../src/link';
import { hasFfmpeg } from '../../data';
import { encode } from '../../formats/sound/files';
import { test } from './fixtures';

const RATE = 48_000;
const KINDS = {
  WAV: '-f wav',
  FLAC: '-f flac',
  MP3: '-f mp3 -q:a 2',
  Vorbis: '-f ogg -c libvorbis',
  Opus: '-f ogg -c libopus',
};

const webKitHasAac = ['x86_64', 'aarch64'].some((machine) =>
  existsSync(`/usr/lib/${machine}-linux-gnu/gstreamer-1.0/libgstlibav.so`),
);

const circleAs = (options: string, radius: number): Buffer =>
  encode(
    RATE,
    [Math.cos, Math.sin].map((wave) =>
      Float32Array.from({ length: 4 * RATE }, (_, n) => radius * wave((2 * Math.PI * 220 * n) / RATE)),
    ),
    options,
  );

/** Each has a circle of its own size, so that none can pass for another. */
const files = () =>
  Object.entries(KINDS).map(([kind, options], i) => ({
    kind,
    radius: 0.3 + i / 8,
    bytes: circleAs(options, 0.3 + i / 8),
  }));

function testSoundFiles(): void {
  test.skip(!hasFfmpeg, 'It needs ffmpeg.');

  test('sound files play', async ({ tab, host }, info) => {
    await tab.driver.goto(host.url);
    await tab.play();
    await tab.click('button', 'Sound');
    await tab.box('button', 'Open a sound file…');
    for (const { kind, radius, bytes } of files()) {
      writeFileSync(info.outputPath(kind), bytes);
      await tab.driver.chooseFile('[aria-label="Sound file to play"]', info.outputPath(kind));
      await test.step(kind, () => tab.showsCircle(radius));
    }
  });

  test('sound files in links play', async ({ tab, host }) => {
    for (const { kind, radius, bytes } of files().slice(2)) {
      const link = await encodeLink({ text: 'audio("a")', files: new Map([['a', bytes]]) });
      await tab.driver.goto(`${host.url}#${link}`);
      await test.step(kind, () => tab.showsCircle(radius));
    }
  });

  test('AAC plays, in a patch and alone', async ({ tab, host }, info) => {
    test.skip(info.project.name === 'webkit' && !webKitHasAac, 'WebKitGTK needs gstreamer1.0-libav for AAC.');
    // The usual coder puts clicks in a pure tone.
    const bytes = circleAs('-f ipod -aac_coder fast', 0.4);
    await tab.driver.goto(
      `${host.url}#${await encodeLink({ text: 'audio("a") * 1.5', files: new Map([['a', bytes]]) })}`,
    );
    await tab.showsCircle(0.6);
    await tab.click('button', 'Sound');
    await tab.box('button', 'Open a sound file…');
    writeFileSync(info.outputPath('AAC'), bytes);
    await tab.driver.chooseFile('[aria-label="Sound file to play"]', info.outputPath('AAC'));
    await tab.showsCircle(0.4);
  });
}

testSoundFiles();

test.describe('with no AudioDecoder, as in Safari before 26', () => {
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a hook's needs from this pattern.
  test.beforeEach(({}, { project }) => test.skip(project.name !== 'webkit', 'Only WebKit can turn it off.'));
  test.use({ webkitFlags: ['--features=-WebCodecsAudio'] });
  testSoundFiles();
});
