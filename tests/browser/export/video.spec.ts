// The colours of a video, and what becomes of it in a browser that lacks something.
import { readFileSync } from 'node:fs';
import { expect, type Page } from '@playwright/test';
import { bowditch } from '../../cli/bowditch';
import { hasFfmpeg } from '../../data';
import { violationsIn } from '../axe';
import { type Playground, test } from '../page/playground';
import { channelOf, colourTagsOf, framesOf, NO_FFMPEG, probe } from './ffmpeg';
import { openWith, save } from './panel';

/** Wide rings of red, green, blue and white, each in a quarter of its own, so that a mirrored picture fails. */
const PATCH = `screen(focus: 0.04, intensity: 3, graticule: 0)
ring(place, r, g, b) = circle(100) * 0.2 + place |> color(r, g, b)
ring((-0.5, 0.5), 1, 0, 0) & ring((0.5, 0.5), 0, 1, 0) & ring((-0.5, -0.5), 0, 0, 1) & ring((0.5, -0.5), 1, 1, 1)`;
const SIDE = 480;
const FIELDS = { Start: '1', Length: '0.2', Size: `${SIDE} × ${SIDE}`, Frames: '25 a second' };
const BT709 = { color_range: 'tv', color_space: 'bt709', color_primaries: 'bt709', color_transfer: 'bt709' };

test.skip(!hasFfmpeg, NO_FFMPEG);

function render(name: string, options: string): string {
  const path = test.info().outputPath(name);
  const { status, stderr } = bowditch(['render', '-e', PATCH, '-o', path, ...options.split(' ')]);
  expect(status, stderr).toBe(0);
  return path;
}

/** The mean red, green and blue of each block of 16 × 16 pixels, which leaves out an encoder's noise. */
function blocksOf(frame: Buffer): Float64Array {
  const blocks = new Float64Array(frame.length / 256);
  frame.forEach((level, i) => {
    const [row, column] = [Math.floor(i / 3 / SIDE), Math.floor(i / 3) % SIDE];
    blocks[3 * ((row >> 4) * (SIDE / 16) + (column >> 4)) + (i % 3)] += level / 256;
  });
  return blocks;
}

let reference: Float64Array | undefined;

/** Takes a video of `FIELDS`, whose last frame shows 1.18 s. */
function expectTrueColours(video: string): void {
  // A VP9 stream has no place for the primaries or the transfer.
  const { color_range, color_space } = BT709;
  const stream = probe(video)[0].codec_name === 'vp9' ? { color_range, color_space } : BT709;
  // Nor has a MOV for the range, which is always limited.
  const { color_range: _, ...inMov } = BT709;
  expect(colourTagsOf(video)).toMatchObject({ container: video.endsWith('.mov') ? inMov : BT709, stream });

  const png = (reference ??= blocksOf(framesOf(render('still.png', `--start 1.18 --size ${SIDE}`))[0]));
  const errors = blocksOf(framesOf(video).at(-1)!).map((level, i) => Math.abs(level - png[i]));
  const mean = errors.reduce((sum, error) => sum + error) / errors.length;
  const percentile99 = errors.sort()[Math.floor(0.99 * errors.length)];
  if (process.env.SCOPE_REPORT)
    console.log(`Levels from the PNG: ${mean.toFixed(2)}, 99% within ${percentile99.toFixed(2)}`);
  expect(Math.max(...png)).toBeGreaterThan(200);
  // Decoded with the wrong range these two are 12 and 17, and with the matrix of BT.601, 2.4 and 22.
  expect(mean).toBeLessThan(1);
  expect(percentile99).toBeLessThan(5);
}

/** Has some workers run `scripts` before their own code. A later call overrules an earlier. */
async function prefixWorkers(page: Page, workers: RegExp, scripts: (() => void)[]): Promise<void> {
  await page.route(workers, async (route) => {
    const response = await route.fetch();
    const body = scripts.map((script) => `(${script})();\n`).join('') + (await response.text());
    await route.fulfill({ response, body });
  });
}

/** Opens the export panel in a browser that `scripts` have changed. */
async function openLike(page: Page, playground: Playground, ...scripts: (() => void)[]): Promise<void> {
  await prefixWorkers(page, /(export|abilities)\.worker/, scripts);
  await openWith(playground, PATCH, 0.7);
  await playground.button('Pause').click();
}

function lackSoundCodecs(): void {
  for (const name of ['AudioEncoder', 'AudioDecoder', 'AudioData', 'EncodedAudioChunk'])
    delete globalThis[name];
}

/** As in Safari, the encoder keeps the values of a frame, and calls them something else. */
function mislabelFrames(): void {
  const colorSpace = {
    primaries: 'smpte170m',
    transfer: 'iec61966-2-1',
    matrix: 'smpte170m',
    fullRange: true,
  };
  globalThis.VideoFrame = new Proxy(VideoFrame, {
    construct: (Frame, [data, init]) => new Frame(data, { ...init, colorSpace }),
  });
}

function lackH264(): void {
  const { isConfigSupported } = VideoEncoder;
  VideoEncoder.isConfigSupported = async (config) =>
    config.codec.startsWith('avc') ? { supported: false } : isConfigSupported(config);
}

const panelOf = (page: Page) => page.getByRole('region', { name: 'Export' });
const outcomeOf = (page: Page) => page.getByRole('status', { name: 'Export status' });

for (const format of ['MP4', 'WebM']) {
  test(`${format} from the command is limited-range BT.709, in the colours of the PNG`, () => {
    expectTrueColours(render(`a.${format.toLowerCase()}`, `--start 1 --seconds 0.2 --size ${SIDE} --fps 25`));
  });
}

test('MP4 and WebM from the page are limited-range BT.709, in the colours of the PNG', async ({
  page,
  playground,
}) => {
  await openLike(page, playground);
  for (const format of ['MP4', 'WebM']) expectTrueColours(await save(page, format, FIELDS));
});

test('VP9 in an MP4 is tagged rightly, though the encoder mislabels it', async ({ page, playground }) => {
  await openLike(page, playground, lackH264, mislabelFrames);
  const video = await save(page, 'MP4', FIELDS);
  expect(probe(video)[0].codec_name).toBe('vp9');
  expectTrueColours(video);
  // After the box's name, version, flags, profile and level: 8 bits, 4:2:0 and limited, and BT.709 three times.
  const file = readFileSync(video);
  expect([...file.subarray(file.indexOf('vpcC') + 10).subarray(0, 4)]).toEqual([0x82, 1, 1, 1]);
});

test('with no sound encoder, MP4 gives a MOV with all its sound, and WebM says that it is silent', async ({
  page,
  playground,
}) => {
  await openLike(page, playground, lackSoundCodecs, mislabelFrames);
  await expect(panelOf(page)).toContainText('a QuickTime movie (.mov) with uncompressed sound');
  expect(await violationsIn(page, '.sheet')).toEqual([]);
  const movie = await save(page, 'MP4', FIELDS);
  await expect(outcomeOf(page)).toContainText('a QuickTime movie (.mov) with uncompressed sound');
  expect(movie).toMatch(/\.mov$/);
  expect(probe(movie)[1]).toMatchObject({ codec_name: 'pcm_s16le', codec_tag_string: 'sowt', channels: 2 });
  expectTrueColours(movie);
  const wav = render('a.wav', '--start 1 --seconds 0.2');
  for (const channel of [0, 1]) {
    const [heard, signal] = [channelOf(movie, channel), channelOf(wav, channel)];
    expect(heard).toHaveLength(signal.length);
    expect(Math.max(...signal.map((value, i) => Math.abs(value - heard[i])))).toBeLessThan(2 / 2 ** 15);
  }

  await playground.button('WebM').click();
  await expect(panelOf(page)).toContainText('the video is silent. Choose MP4');
  const silent = await save(page, 'WebM', FIELDS);
  await expect(outcomeOf(page)).toContainText('the video is silent. Choose MP4');
  expect(probe(silent).map((stream) => stream.codec_type)).toEqual(['video']);
  expectTrueColours(silent);
});

test('with no video encoder, the panel says so, and GIF works as it advises', async ({
  page,
  playground,
}) => {
  await openLike(page, playground, lackSoundCodecs, () => void delete globalThis.VideoEncoder);
  await expect(panelOf(page)).toContainText('This browser has no video encoder. GIF and WAV work here.');
  await expect(playground.button('Export MP4')).toBeDisabled();
  expect(framesOf(await save(page, 'GIF', { Length: '0.08', Size: '240 × 240' }))).toHaveLength(2);
});

test('with no WebGL in workers, the panel says so, and WAV works as it advises', async ({
  page,
  playground,
}) => {
  await openLike(page, playground, () => void (OffscreenCanvas.prototype.getContext = () => null));
  for (const format of ['MP4', 'WebM', 'GIF', 'PNG']) {
    await playground.button(format).click();
    await expect(panelOf(page)).toContainText('WebGL2 in a worker, and this browser does not offer it there');
    await expect(playground.button(`Export ${format}`)).toBeDisabled();
  }
  expect(channelOf(await save(page, 'WAV', { Length: '0.1' }), 0)).toHaveLength(4800);
});

/** What the panel cannot know beforehand: its own check sees a whole browser, and only the export's worker lacks something. */
const FAILURES: Record<string, [script: () => void, format: string, message: string]> = {
  'no OffscreenCanvas': [() => void delete globalThis.OffscreenCanvas, 'PNG', 'WebGL2 in a worker'],
  'no floating-point targets': [
    () => void (WebGL2RenderingContext.prototype.getExtension = () => null),
    'PNG',
    'floating-point targets, which this device lacks',
  ],
  'no video encoder over plain http': [
    () => {
      delete globalThis.VideoEncoder;
      Object.defineProperty(globalThis, 'isSecureContext', { value: false });
    },
    'MP4',
    'this page came over plain http',
  ],
  'only H.264': [
    () =>
      void (VideoEncoder.isConfigSupported = async ({ codec }) => ({ supported: codec.startsWith('avc') })),
    'WebM',
    'video that WebM needs. Choose MP4.',
  ],
  'only small video': [
    () => void (VideoEncoder.isConfigSupported = async ({ width }) => ({ supported: width <= 720 })),
    'MP4',
    'cannot encode video of 1080 × 1080. Choose another size',
  ],
};

test('an export that the browser cannot make names what is missing', async ({ page, playground }) => {
  await openLike(page, playground);
  for (const [lack, [script, format, message]] of Object.entries(FAILURES)) {
    await prefixWorkers(page, /export\.worker/, [script]);
    await playground.button(format).click();
    await playground.button(`Export ${format}`).click();
    await expect(outcomeOf(page), lack).toContainText(message);
  }
});
