// What the SVG reader draws, against the picture that Chromium paints of the same file.
import { expect, type Page } from '@playwright/test';
import { compile, createEngine } from '../../../dist/lib/index.js';
import { boundsOf, litSegments, type Place, type Segment, strays } from '../../segments';
import { test } from '../base';
import * as CASES from './svg-cases';
import { PROGRAMS } from './svg-programs';

/** Pixels on the picture's longer side. */
const SIDE = 400;
/** This is 1% of a fitted drawing, whose size is 2. The edge of a painted line is half its width, plus a pixel, from its middle. */
const TOLERANCE = 0.02;
const COLOUR_TOLERANCE = 0.03;

/** The x, y, red, green and blue of each pixel at the edge of what is painted. */
async function painted(page: Page, file: string): Promise<number[][]> {
  const pixels = await page.evaluate(
    async ([file, side]) => {
      const image = new Image();
      image.src = `data:image/svg+xml,${encodeURIComponent(file)}`;
      await image.decode();
      const scale = side / Math.max(image.width, image.height);
      const row = side + 2;
      const context = new OffscreenCanvas(row, row).getContext('2d', { willReadFrequently: true });
      context.drawImage(image, 1, 1, image.width * scale, image.height * scale);
      const { data } = context.getImageData(0, 0, row, row);
      const inked = (i: number) => data[4 * i + 3] > 90;
      const found = [];
      for (let i = 0; i < row * row; i++)
        if (inked(i) && ![1, -1, row, -row].every((step) => inked(i + step)))
          found.push([i % row, Math.floor(i / row), ...data.subarray(4 * i, 4 * i + 3)]);
      return JSON.stringify(found);
    },
    [file, SIDE] as const,
  );
  return JSON.parse(pixels);
}

/** Converts a colour as the manual says the reader does: to full brightness, with grey as white. */
function brightened(channels: number[]) {
  const most = Math.max(...channels);
  return channels.map((value) => (most - Math.min(...channels) < 25.5 ? 1 : value / most));
}

const encoded = (light: number) => (light < 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);

async function faultsIn(page: Page, name: string, file: string, warns: boolean) {
  const program = await compile('freq = 8; svg("f")', { files: { f: Buffer.from(file) } });
  const engine = createEngine({ sampleRate: 48_000, fit: false });
  engine.load(program);
  const samples = engine.render(6002);
  const pixels = await painted(page, file);
  const { low, high, size } = boundsOf(
    pixels.map(([x, y]): Segment => [
      [x, y],
      [x, y],
    ]),
  );
  const longest = Math.max(...size);
  const places = pixels.map(([x, y]): Place => [
    (2 * x - low[0] - high[0]) / longest,
    (low[1] + high[1] - 2 * y) / longest,
  ]);
  const [theirs, ours] = [places.map((place): Segment => [place, place]), litSegments(samples)];
  const apart = Math.max(strays(ours, theirs, 2 * TOLERANCE), strays(theirs, ours, 2 * TOLERANCE));

  const wrongColours = [];
  for (let i = 1; i < samples.x.length - 1; i += 23) {
    if (!samples.brightness.subarray(i - 1, i + 2).every((level) => level > 0)) continue;
    const colour = [samples.r, samples.g, samples.b].map((channel) => encoded(channel?.[i] ?? 1));
    const near = pixels.filter(
      (_, k) =>
        Math.abs(places[k][0] - samples.x[i]) < 2 * TOLERANCE &&
        Math.abs(places[k][1] - samples.y[i]) < 2 * TOLERANCE,
    );
    const alike = (pixel: number[]) =>
      brightened(pixel.slice(2)).every(
        (value, channel) => Math.abs(value - colour[channel]) < COLOUR_TOLERANCE,
      );
    if (!near.some(alike))
      wrongColours.push(`${colour.map((value) => Math.round(255 * value))} at ${near[0]}`);
  }
  const faults = [
    ...(apart < TOLERANCE ? [] : [`The lines are ${apart} apart.`]),
    ...wrongColours.slice(0, 1),
    ...(warns === program.warnings.length > 0
      ? []
      : [program.warnings[0]?.message ?? 'There is no warning.']),
  ];
  return faults.map((fault) => `${name}: ${fault}`);
}

for (const [kind, files] of Object.entries({ ...CASES, PROGRAMS })) {
  test(`SVG is drawn as Chromium paints it: ${kind.toLowerCase()}`, async ({ page }) => {
    const faults = [];
    for (const [name, file] of files) faults.push(...(await faultsIn(page, name, file, kind === 'MISTAKES')));
    expect(faults).toEqual([]);
  });
}
