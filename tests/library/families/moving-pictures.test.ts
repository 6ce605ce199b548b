import { GIFEncoder } from 'gifenc';
import { expect, test } from 'vitest';
import { compile } from '../../../src';
import { GALLERY_FILES } from '../example-files';
import { play, swing } from '../../play';

const SIDE = 80;
const GREYS = Array.from({ length: 256 }, (_, grey) => [grey, grey, grey]);
/** Samples of a cycle at 20 Hz. */
const CYCLE = 2400;

/** Each frame is how many tenths of a second it lasts, and its grey at each distance from the middle. */
function gifOf(frames: [tenths: number, greyAt: (radius: number) => number][]): Uint8Array {
  const gif = GIFEncoder();
  for (const [tenths, greyAt] of frames) {
    const radiusOf = (i: number) => Math.hypot((i % SIDE) - 39.5, Math.floor(i / SIDE) - 39.5) / 40;
    const pixels = Uint8Array.from({ length: SIDE * SIDE }, (_, i) => 255 * Math.max(greyAt(radiusOf(i)), 0));
    gif.writeFrame(pixels, SIDE, SIDE, { palette: GREYS, delay: 100 * tenths });
  }
  gif.finish();
  return gif.bytes();
}

const disc = (size: number) => (radius: number) => Number(radius < size);
const files = {
  'a.gif': gifOf([
    [1, disc(0.3)],
    [3, disc(0.6)],
    [2, disc(0.9)],
  ]),
  'a.png': GALLERY_FILES['planet.png'],
};

test.each([
  [0.05, 0.3],
  [0.1, 0.6],
  [0.39, 0.6],
  [0.41, 0.9],
  [0.65, 0.3],
  [-0.05, 0.9],
])('at %f s a disc has grown to %f, traced or scanned', async (time, radius) => {
  const traced = await play(`image("a.gif", 20, time: ${time})`, CYCLE, { files });
  expect(Math.abs(swing(traced.x) / 2 - radius)).toBeLessThan(0.02);
  const { x, brightness } = await play(`raster("a.gif", 10, lines: 25, time: ${time})`, 2 * CYCLE, { files });
  expect(Math.abs(swing(x.filter((_, i) => brightness[i] > 0.5)) / 2 - radius)).toBeLessThan(0.02);
});

test('a new frame waits for a new cycle', async () => {
  const { x, brightness } = await play('raster("a.gif", 2, lines: 25, time: t)', 24_000, { files });
  expect(swing(x.filter((_, i) => brightness[i] > 0.5)) / 2).toBeLessThan(0.32);
});

test('all frames share one threshold, so a glow that fades shrinks', async () => {
  const fading = {
    f: gifOf([
      [1, (radius) => 1 - radius],
      [1, (radius) => 0.6 * (1 - radius)],
    ]),
  };
  const [bright, dim] = await Promise.all(
    [0.05, 0.15].map(
      async (time) => swing((await play(`image("f", 20, time: ${time})`, CYCLE, { files: fading })).x) / 2,
    ),
  );
  expect(1 - bright).toBeCloseTo(0.6 * (1 - dim), 1.7);
});

test.each([
  [
    'image("a.gif", 10)',
    'a.gif: This picture moves, and only its first frame is drawn. To play it, add time: t.',
  ],
  ['raster("a.png", lines: 8, time: t)', 'a.png: This picture does not move, so time does nothing.'],
  ['raster(p => p.x, lines: 8, time: t)', 'time is for a file that moves. A function can use t itself.'],
])('%s warns', async (text, message) => {
  expect((await compile(text, { files })).warnings).toMatchObject([{ message }]);
});

test('too many lines for so many frames are refused', async () => {
  const many = { f: gifOf(Array(600).fill([1, () => 0])) };
  await expect(compile('raster("f", lines: 1024, color: 1, time: t)', { files: many })).rejects.toThrow(
    'its frames take 295 MB, and the limit is 256 MB. Use fewer lines.',
  );
});
