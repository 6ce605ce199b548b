import { spawnSync } from 'node:child_process';
import { encode } from 'fast-png';
import { zlibSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { hasFfmpeg } from '../../data';
import { drawn, refusal } from '../../drawn';
import { mismatch, through } from '../../segments';
import { chunk, words } from '../picture/samples';
import { gap, play, TAU } from '../../play';

const [WIDTH, HEIGHT] = [203, 140];

/** From a formula of the place, which gives red, green, blue and opacity. */
function pngOf(colour: (x: number, y: number) => number[]) {
  const data = new Uint8Array(4 * WIDTH * HEIGHT);
  for (let i = 0; i < WIDTH * HEIGHT; i++)
    data.set(
      colour((2 * (i % WIDTH) + 1 - WIDTH) / WIDTH, (HEIGHT - 2 * Math.floor(i / WIDTH) - 1) / WIDTH),
      4 * i,
    );
  return encode({ width: WIDTH, height: HEIGHT, data, channels: 4 });
}

const ring = (x: number, y: number, radius: number) =>
  through(
    ...Array.from({ length: 201 }, (_, i) => [
      x + radius * Math.cos((TAU * i) / 200),
      y + radius * Math.sin((TAU * i) / 200),
    ]),
  );
const disc = (inside: number[], outside: number[]) =>
  pngOf((x, y) => (Math.hypot(x - 0.4, y - 0.2) < 0.35 ? inside : outside));
const DISC = disc([255, 255, 255, 255], [0, 0, 0, 255]);

/** A pixel is 0.01 wide. */
async function expectDisc(file, x = 0.4, y = 0.2) {
  expect(mismatch((await drawn('image("p")', { p: file })).segments, ring(x, y, 0.35))).toBeLessThan(0.01);
}

test.each([
  ['white on black', DISC],
  ['black on nothing', disc([0, 0, 0, 255], [0, 0, 0, 0])],
  ['white on nothing', disc([255, 255, 255, 255], [255, 255, 255, 0])],
  ['one pale grey on another', disc([200, 200, 200, 255], [225, 225, 225, 255])],
])('a disc that is %s is traced as a circle, with no frame', (_, file) => expectDisc(file));

describe.skipIf(!hasFfmpeg)('as ffmpeg writes it (skipped without ffmpeg)', () => {
  const converted = (options: string) =>
    spawnSync('ffmpeg', `-v error -i - ${options} -f image2pipe -`.split(' '), {
      input: DISC,
      maxBuffer: 1e8,
    }).stdout;

  test.each(['monob', 'gray', 'gray16be', 'ya8', 'pal8', 'rgb24', 'rgba64be', 'rgb24 -flags +ildct'])(
    'PNG of %s',
    (format) => expectDisc(converted(`-c:v png -pix_fmt ${format}`)),
  );
  test.each(['yuvj420p', 'yuvj444p', 'yuvj420p -vf scale=2436:1680'])('JPEG of %s', (format) =>
    expectDisc(converted(`-c:v mjpeg -q:v 3 -pix_fmt ${format}`)),
  );

  test.each([
    [2, 'hflip'],
    [3, 'hflip,vflip'],
    [4, 'vflip'],
    [5, 'transpose=cclock_flip'],
    [6, 'transpose=cclock'],
    [7, 'transpose=clock_flip'],
    [8, 'transpose=clock'],
  ])('a photograph with Exif orientation %i is put upright', (orientation, stored) => {
    const exif = Buffer.from(
      `ffe10022457869660000 4d4d002a00000008 0001 0112000300000001000${orientation}0000 00000000`.replaceAll(
        ' ',
        '',
      ),
      'hex',
    );
    const jpeg = converted(`-vf ${stored} -c:v mjpeg -q:v 3 -pix_fmt yuvj444p`);
    return expectDisc(Buffer.concat([jpeg.subarray(0, 2), exif, jpeg.subarray(2)]));
  });
});

test('levels traces that many greys, about the threshold', async () => {
  const cone = pngOf((x, y) => [...Array(3).fill(Math.max(0, 255 * (1 - Math.hypot(x, y) / 0.6))), 255]);
  const { segments } = await drawn('image("p", threshold: 0.5, levels: 3)', { p: cone });
  expect(
    mismatch(
      segments,
      [0.15, 0.3, 0.45].flatMap((radius) => ring(0, 0, radius)),
    ),
  ).toBeLessThan(0.01);
});

const sized = (width: number, height: number) => {
  const png = Buffer.from(DISC);
  png.writeUInt32BE(width, 16);
  png.writeUInt32BE(height, 20);
  return png;
};
const swollen = Buffer.from(zlibSync(new Uint8Array(1e6)));

test.each([
  [pngOf(() => [9, 9, 9, 255]), 'p: There is nothing to draw. It is all of one grey.'],
  [DISC.subarray(0, 200), 'p: This PNG is cut short.'],
  [sized(90_000, 90_000), 'more than 64,000,000 pixels'],
  [
    Buffer.concat([
      DISC.subarray(0, 8),
      chunk('IHDR', words(2, 2), DISC.subarray(24, 29)),
      chunk('IDAT', swollen),
      chunk('IEND'),
    ]),
    'holds more than its size allows',
  ],
  [Uint8Array.of(0xff, 0xd8, 0xff, 0xe0, 0, 2), 'This JPEG is cut short.'],
  ['A picture', 'This is not a PNG, JPEG, WebP or GIF picture.'],
])('a bad picture is refused: %#', async (file, message) => {
  expect(await refusal('image("p")', { p: file })).toContain(message);
});

describe('raster', () => {
  // 10 lines of 480 samples.
  const line = (i: number) => Math.floor(i / 480);
  const [across, up] = [(i: number) => (i % 480) / 240 - 1, (i: number) => 0.9 - line(i) / 5];
  /** The first sample of a line may round to either side of the flyback. */
  const within = (samples, formula) => gap(samples, (i) => (i % 480 < 2 ? samples[i] : formula(i)));

  test('scans from the top left, lit by a function of the place, and blanks the flyback', async () => {
    const { x, y, brightness } = await play('raster(p => 0.5 + p.x * p.y / 2, 10, lines: 10, lift: 0.1)');
    const level = (i: number) => 0.5 + (across(i) * up(i)) / 2;
    expect(within(x, across)).toBeLessThan(1e-5);
    expect(within(y, (i) => up(i) + 0.1 * level(i))).toBeLessThan(1e-5);
    expect(within(brightness, level)).toBeLessThan(1e-5);
    expect(brightness.filter((_, i) => Math.abs(x[i] - x[i - 1]) > 1)).toEqual(new Float32Array(9));
  });

  test('takes (r, g, b) from a function', async () => {
    const { r, g, b } = await play('raster(p => (p.x, 0.25, p.y), 10, lines: 10)');
    expect(
      [
        within(r, (i) => Math.max(across(i), 0)),
        within(g, () => 0.25),
        within(b, (i) => Math.max(up(i), 0)),
      ].every((off) => off < 1e-5),
    ).toBe(true);
  });

  test('shows a picture the right way up, in linear light, grey or in colour', async () => {
    const files = { p: pngOf((x, y) => [x < 0 ? 255 : 0, y > 0 ? 188 : 0, 0, 255]) };
    const [grey, colour] = await Promise.all(
      [0, 1].map((color) => play(`raster("p", 10, lines: 10, color: ${color})`, 4800, { files })),
    );
    const corners = [100, 400, 4420, 4720];
    const near = (values: number[]) => values.map((value) => expect.closeTo(value, 2));
    expect(corners.map((i) => grey.brightness[i])).toEqual(
      near([0.2126 + 0.7152 * 0.503, 0.7152 * 0.503, 0.2126, 0]),
    );
    expect(corners.map((i) => colour.r[i])).toEqual(near([1, 0, 1, 0]));
    expect(corners.map((i) => colour.g[i])).toEqual(near([0.503, 0.503, 0, 0]));
    expect(colour.y[100]).toBeCloseTo((0.9 * HEIGHT) / WIDTH, 5);
  });

  test('says which frequency its lines need', async () => {
    expect((await drawn('raster(p => 1, lines: 100)', {}, { hertz: 55 })).warnings).toEqual([
      'This raster needs 5,000 samples a cycle and gets 872 at 48 kHz, so its lines are smeared. At 9.6 Hz or less, or with fewer lines, it is sharp.',
    ]);
  });
});
