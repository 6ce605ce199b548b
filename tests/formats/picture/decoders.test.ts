// Every pixel of each kind of picture, against Chromium and ffmpeg.
import { spawnSync } from 'node:child_process';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { decodePicture } from '../../../src/formats/picture';
import { findChromium, lightChromium } from '../../browser/chromium';
import { hasFfmpeg } from '../../data';
import { drawn, refusal } from '../../drawn';
import { chunk, PICTURES, PNG_KINDS, pngOf, without, words } from './samples';

/** Red, green, blue and opacity, from 0 to 1. */
function valuesOf({ width, height, read }) {
  const values = new Float32Array(4 * width * height);
  for (let i = 0; i < width * height; i++)
    read(i % width, Math.floor(i / width), values.subarray(4 * i, 4 * i + 4));
  return values;
}

async function ours(file: Uint8Array) {
  const { pixels, animation } = await decodePicture(file);
  return {
    width: pixels.width,
    height: pixels.height,
    values: valuesOf(pixels),
    moves: animation !== undefined,
  };
}

/** In 255ths. A pixel that is clear has no colour to compare. */
function furthest(values: Float32Array, bytes: number[]): number {
  const off = (i: number) =>
    i % 4 < 3 && bytes[i | 3] === 0 ? 0 : Math.abs(Math.round(255 * values[i]) - bytes[i]);
  return bytes.reduce((most, _, i) => Math.max(most, off(i)), 0);
}

const PLAIN_JPEG = PICTURES['cjpeg-444.jpg'];

describe.skipIf(!lightChromium)('against Chromium (skipped without it)', () => {
  let browser: Browser, page: Page;
  beforeAll(async () => {
    browser = await chromium.launch(findChromium(lightChromium));
    page = await browser.newPage();
  }, 60_000);
  afterAll(() => browser.close());

  test.each(Object.keys(PICTURES).filter((name) => name.includes('moves')))(
    '%s has the frames and times of ImageDecoder',
    async (name) => {
      const type = `image/${name.split('.').at(-1)}`;
      // The decoder exists only on a secure page.
      await page.route('http://localhost/', (route) => route.fulfill({ contentType: 'text/html', body: '' }));
      if (page.url() !== 'http://localhost/') await page.goto('http://localhost/');
      const theirs = await page.evaluate(
        async ([base64, type]) => {
          const data = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
          const decoder = new ImageDecoder({ data, type, colorSpaceConversion: 'none' });
          await Promise.all([decoder.tracks.ready, decoder.completed]);
          const frames = [];
          for (let frameIndex = 0; frameIndex < decoder.tracks.selectedTrack.frameCount; frameIndex++) {
            const { image } = await decoder.decode({ frameIndex });
            const context = new OffscreenCanvas(image.displayWidth, image.displayHeight).getContext('2d');
            context.drawImage(image, 0, 0);
            const { data: bytes } = context.getImageData(0, 0, image.displayWidth, image.displayHeight);
            frames.push({ seconds: image.duration / 1e6, bytes: [...bytes] });
            image.close();
          }
          return frames;
        },
        [PICTURES[name].toString('base64'), type],
      );
      const { times, frame } = (await decodePicture(PICTURES[name])).animation;
      expect(times).toHaveLength(theirs.length + 1);
      // Backward too, for which it must paint from the start again.
      for (const index of [...theirs.keys(), ...[...theirs.keys()].reverse()]) {
        const { seconds, bytes } = theirs[index];
        // The decoder gives the delay that is written. An img element shows one of 10 ms or less for 100.
        expect(times[index + 1] - times[index]).toBeCloseTo(seconds <= 0.01 ? 0.1 : seconds, 3);
        // A canvas keeps colour times opacity, so that is what is compared.
        const values = valuesOf(frame(index));
        const off = (i) =>
          Math.abs(
            255 * values[i] * (i % 4 < 3 ? values[i | 3] : 1) -
              bytes[i] * (i % 4 < 3 ? bytes[i | 3] / 255 : 1),
          );
        expect(bytes.reduce((most, _, i) => Math.max(most, off(i)), 0)).toBeLessThanOrEqual(3);
      }
    },
  );

  async function expectSame(file: Buffer, tolerance: number, shown = file) {
    const theirs = await page.evaluate(async (base64) => {
      const blob = new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]);
      const bitmap = await createImageBitmap(blob, {
        colorSpaceConversion: 'none',
        premultiplyAlpha: 'none',
      });
      const { width, height } = bitmap;
      // A 2D canvas would round colour times opacity.
      const gl: WebGL2RenderingContext = (globalThis.gl ??= new OffscreenCanvas(1, 1).getContext('webgl2'));
      const [texture, bytes] = [gl.createTexture(), new Uint8Array(4 * width * height)];
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, bitmap);
      gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
      gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
      gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
      return { width, height, bytes: bytes.join() };
    }, shown.toString('base64'));
    const { width, height, values } = await ours(file);
    expect([width, height]).toEqual([theirs.width, theirs.height]);
    expect(furthest(values, theirs.bytes.split(',').map(Number))).toBeLessThanOrEqual(tolerance);
  }

  /** Chromium drops the low byte of 16 bits. */
  const [EXACT, SIXTEEN_BITS] = [0, 1];
  /** JPEG lets decoders round differently, and smooth colour that is stored at a lower resolution, or not. */
  const [JPEG, SUBSAMPLED] = [4, 12];

  test.each(Object.keys(PICTURES).filter((name) => !name.startsWith('refused')))('%s', async (name) => {
    const jpeg = /444|grey|pillow|ycck\./.test(name) ? JPEG : SUBSAMPLED;
    await expectSame(PICTURES[name], name.endsWith('.jpg') ? jpeg : EXACT);
    expect((await ours(PICTURES[name])).moves).toBe(name.includes('moves'));
  });

  test.each(PNG_KINDS)(
    'PNG of colour type $type and $depth bits, interlaced and not, with tRNS and without',
    async (kind) => {
      for (const interlaced of [false, true])
        for (const keyed of kind.type < 4 ? [false, true] : [false])
          await expectSame(pngOf({ ...kind, interlaced, keyed }), kind.depth === 16 ? SIXTEEN_BITS : EXACT);
    },
  );

  test('an interlaced PNG so small that some passes are empty', async () => {
    for (const width of [1, 2, 3, 5])
      for (const height of [1, 2, 5])
        await expectSame(pngOf({ type: 0, depth: 2, interlaced: true, width, height }), EXACT);
  });

  test.each([
    ['RGB that only the names of its channels tell', without(0xee, PICTURES['cjpeg-rgb-444.jpg'])],
    ['YCbCr with no JFIF segment', without(0xe0, PLAIN_JPEG)],
    ['CMYK with no Adobe segment', without(0xee, PICTURES['pillow-cmyk.jpg'])],
    ['no Huffman tables, as a webcam writes it', without(0xc4, PLAIN_JPEG)],
    [
      'another picture after its end, as a phone writes it',
      Buffer.concat([PLAIN_JPEG, PICTURES['pillow-turned.jpg']]),
    ],
  ])('JPEG with %s', (_, file) => expectSame(file, JPEG));

  test('JPEG with no end marker', () => expectSame(PLAIN_JPEG.subarray(0, -2), JPEG, PLAIN_JPEG));

  test('a GIF whose frame is larger than its canvas', () =>
    expectSame(Buffer.from(PICTURES['gifsicle-offset.gif']).fill(0, 6, 10), EXACT));

  test('a GIF that is cut short after its first frame', () =>
    expectSame(
      PICTURES['magick-clear-moves.gif'].subarray(0, -30),
      EXACT,
      PICTURES['magick-clear-moves.gif'],
    ));
});

describe.skipIf(!hasFfmpeg)('against ffmpeg (skipped without it)', () => {
  test.each([2, 6])('PNG of colour type %i keeps all 16 bits', async (type) => {
    const input = pngOf({ type, depth: 16, interlaced: true });
    const [format, channels] = type === 2 ? ['rgb48be', 3] : ['rgba64be', 4];
    const raw = spawnSync('ffmpeg', `-v error -i - -pix_fmt ${format} -f rawvideo -`.split(' '), {
      input,
    }).stdout;
    const { values } = await ours(input);
    expect(
      Array.from(
        values.filter((_, i) => i % 4 < channels),
        (value) => Math.round(65_535 * value),
      ),
    ).toEqual(Array.from({ length: raw.length / 2 }, (_, i) => raw.readUInt16BE(2 * i)));
  });
});

test('JPEG that is coded as RGB is red, not green', async () => {
  const [red, green, blue] = (await ours(PICTURES['red-rgb-444.jpg'])).values;
  expect([red > 0.9, green < 0.1, blue < 0.1]).toEqual([true, true, true]);
});

test.each(['pillow-moves.png', 'img2webp-lossy-moves.webp', 'magick-clear-moves.gif'])(
  '%s is drawn with a warning that it moves',
  async (name) => {
    for (const shape of ['image("p")', 'raster("p", lines: 8)'])
      expect((await drawn(shape, { p: PICTURES[name] })).warnings).toEqual([
        'p: This picture moves, and only its first frame is drawn. To play it, add time: t.',
      ]);
  },
);

const changed = (name: string, at: number, ...bytes: number[]) => {
  const file = Buffer.from(PICTURES[name]);
  file.set(bytes, at);
  return file;
};
const FRAME = PLAIN_JPEG.indexOf(Buffer.of(0xff, 0xc0));
const SMALL_PNG = pngOf({ type: 6, depth: 16 });
const GIF_FRAME = 13 + 6 + 8 * Number(PICTURES['magick-87a.gif'][19] === 0x21);

test.each([
  ['This JPEG is cut short.', PLAIN_JPEG.subarray(0, -200)],
  ['This JPEG is cut short.', PICTURES['cjpeg-progressive.jpg'].subarray(0, -100)],
  ['This JPEG is cut short.', changed('cjpeg-444.jpg', FRAME + 5, 31, 0, 31, 0)],
  ['more than 64,000,000 pixels', changed('cjpeg-444.jpg', FRAME + 5, 255, 0, 255, 0)],
  ['This is a JPEG of 12 bits, which cannot be read. Export it', changed('cjpeg-444.jpg', FRAME + 4, 12)],
  ['This is a lossless JPEG', changed('cjpeg-444.jpg', FRAME + 1, 0xc3)],
  ['This is a JPEG with arithmetic coding', PICTURES['refused-arithmetic.jpg']],
  ['This WebP is cut short.', PICTURES['cwebp-lossy.webp'].subarray(0, -20)],
  ['This WebP is damaged', changed('cwebp-lossy.webp', 23, 0, 0, 0)],
  ['more than 64,000,000 pixels', changed('cwebp-lossless.webp', 21, 255, 255, 255, 15)],
  ['more than 64,000,000 pixels', changed('webpmux-offset-moves.webp', 24, 255, 255, 0, 255, 255)],
  ['This GIF is cut short.', PICTURES['magick-noise.gif'].subarray(0, 3000)],
  ['This GIF is damaged', changed('magick-noise.gif', 90, ...Array(20).fill(255))],
  ['holds less than its size needs', changed('magick-87a.gif', GIF_FRAME + 5, 0, 31, 0, 31)],
  ['more than 64,000,000 pixels', changed('magick-87a.gif', 6, 255, 255, 255, 255)],
  ['its IDAT chunk fails its checksum', Buffer.from(SMALL_PNG).fill(7, 80, 90)],
  [
    'holds less than its size needs',
    Buffer.concat([
      SMALL_PNG.subarray(0, 8),
      chunk('IHDR', words(8000, 8000), Buffer.of(16, 6, 0, 0, 0)),
      SMALL_PNG.subarray(33),
    ]),
  ],
])('a bad picture is refused: %s (%#)', async (message, file) => {
  expect(await refusal('image("p")', { p: file })).toContain(message);
});
