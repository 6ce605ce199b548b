// Compares text as the library draws it with the edges of what Chromium paints.
import { existsSync, readFileSync } from 'node:fs';
import { expect, type Page } from '@playwright/test';
import { decode } from 'fast-png';
import { compile, createEngine } from '../../../dist/lib/index.js';
import {
  collectionOf,
  colrV0,
  colrV1,
  DEJAVU,
  emptied,
  fraction,
  PAINT,
  PLAIN,
  plainWith,
  svgTable,
  TWEMOJI,
} from '../../formats/drawing/font-samples';
import { svgOf } from '../../formats/drawing/samples';
import { boundsOf, litSegments, type Segment, strays } from '../../segments';
import { test } from '../base';

/** In pixels, of which an em has 160. */
const [EM, TOLERANCE] = [160, 3];
/** Differences in colour between neighbouring pixels, out of 255. An edge above PLAIN_STEP must be drawn, and one above FAINT_STEP may be. */
const [PLAIN_STEP, FAINT_STEP] = [60, 2];
const LEADING = 2;

async function show(page: Page, font: Buffer, words: string, align: string) {
  await page.evaluate(
    async ([base64, words, align, em, leading]) => {
      const face = new FontFace(
        'tried',
        Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)),
      );
      document.fonts.clear();
      document.fonts.add(await face.load());
      // measureText rounds a height too coarsely.
      const context = new OffscreenCanvas(1000, 1000).getContext('2d');
      context.font = '1000px tried';
      context.fillText('H', 0, 1000);
      const top = context.getImageData(0, 0, 1000, 1000).data.findIndex((value) => value > 127) / 4000;
      const capital = em * (1 - Math.floor(top) / 1000);
      document.body.textContent = words;
      document.body.style.cssText = `width: max-content; margin: 0; padding: ${em / 2}px; background: #fff; white-space: pre;
        unicode-bidi: plaintext; text-align: ${align}; text-rendering: geometricPrecision; font: ${em}px/${leading * capital}px tried`;
    },
    [font.toString('base64'), words, align, EM, LEADING] as const,
  );
}

/** The places where the colour changes by more than each step. */
async function painted(page: Page) {
  const { data, width, height, channels } = decode(await page.locator('body').screenshot());
  const step = (p: number, q: number) =>
    Math.max(...[0, 1, 2].map((part) => Math.abs(data[channels * p + part] - data[channels * q + part])));
  const [plain, faint] = [[] as Segment[], [] as Segment[]];
  for (let i = 0; i < width * (height - 1) - 1; i++) {
    const most = Math.max(step(i, i + 1), step(i, i + width));
    if (most <= FAINT_STEP) continue;
    const place = [i % width, -Math.floor(i / width)];
    for (const list of most > PLAIN_STEP ? [plain, faint] : [faint]) list.push([place, place]);
  }
  return { plain, faint };
}

/** Compares the drawn text with what the page is showing. */
async function expectEdges(page: Page, f: Buffer, words: string, align = 'center') {
  const engine = createEngine({ sampleRate: 48_000, fit: false });
  const patch = `freq = 2; text(${JSON.stringify(words)}, font: "f", align: "${align}", leading: ${LEADING})`;
  const program = await compile(patch, { files: { f } });
  expect.soft(program.warnings, words).toEqual([]);
  engine.load(program);
  const { plain, faint } = await painted(page);
  // The drawn text is centred and fitted, so it is moved and scaled to where Chromium's is.
  const { low, high, size } = boundsOf(faint);
  const inPixels = (place: number[]) =>
    low.map((least, axis) => (least + high[axis] + place[axis] * Math.max(...size)) / 2);
  const ours = litSegments(engine.render(24_002)).map(([from, to]): Segment => [
    inPixels(from),
    inPixels(to),
  ]);
  expect.soft(strays(plain, ours, 2 * TOLERANCE), `what is left out of ${words}`).toBeLessThan(TOLERANCE);
  expect.soft(strays(ours, faint, 2 * TOLERANCE), `what is added to ${words}`).toBeLessThan(TOLERANCE);
}

async function expectAgreement(page: Page, font: Buffer, words: string, align = 'center') {
  await show(page, font, words, align);
  await expectEdges(page, font, words, align);
}

test.describe('in DejaVu Sans', () => {
  test.skip(!existsSync(DEJAVU), 'It needs fonts-dejavu-core.');

  test('lines that mix directions and scripts match the browser', async ({ page }) => {
    for (const words of [
      'عام 2025',
      'Hi مرحبا بك 12.5% ok',
      '(لا) [ab] ١٢٣!',
      'שָׁלוֹם «1<2» 😀 3-4.',
      'a (אב {ג}) TA ТА',
      'a \u202Eb(c\u202C \u2067d שם!\u2069 می\u200Cرود',
    ])
      await expectAgreement(page, readFileSync(DEJAVU), words);
  });

  test('each line has its own direction, and left and right mean the same in all', async ({ page }) => {
    for (const align of ['left', 'center', 'right'])
      await expectAgreement(page, readFileSync(DEJAVU), 'عام 25!\nHi שם!\n7 אב', align);
  });
});

test('a font collection is read as its first font', async ({ page }) => {
  const italic = readFileSync('node_modules/katex/dist/fonts/KaTeX_Main-Italic.ttf');
  await expectAgreement(page, collectionOf(italic, PLAIN), 'Wag 8');
});

const CAIRO = 'node_modules/@fontsource/cairo-play/files/cairo-play-arabic-400-normal';
const RUQAA = 'node_modules/@fontsource/aref-ruqaa-ink/files/aref-ruqaa-ink-arabic-400-normal';

test('real colour fonts match the browser', async ({ page }) => {
  // COLR version 0, and then version 1.
  await expectAgreement(page, readFileSync(TWEMOJI), '😀🇬🇧👍🏽🚀');
  await expectAgreement(page, readFileSync(`${CAIRO}.woff`), 'مرحبا بك');
  await expectAgreement(
    page,
    readFileSync('node_modules/@infolektuell/noto-color-emoji/files/9.woff2'),
    '😎🤖👻',
  );
  // This font has SVG glyphs, and plain outlines for programs such as Chromium that do not draw those.
  await expectAgreement(page, readFileSync(`${RUQAA}.woff2`), 'مرحبا بالعالم');
});

test("a colour glyph's layers hide what is under them, beside letters that have no layers", async ({
  page,
}) => {
  await expectAgreement(page, colrV0({ A: 'OX', B: 'HZSo' }), 'AeB');
});

test('every kind of paint in COLR version 1 matches the browser', async ({ page }) => {
  const { solid, gradient, glyph, colourGlyph, layers, transform, moved, composite } = PAINT;
  const [red, blue] = [glyph('F', solid(0)), glyph('x', solid(2))];
  const [p, q, centre] = [fraction(0.7), fraction(0.5), [300, 200]];
  const angles = [fraction(0.1), fraction(-0.05)];
  const values = [
    [90, -150],
    [p, q],
    [p, q, ...centre],
    [p],
    [p, ...centre],
    [angles[0]],
    [angles[0], ...centre],
    angles,
    [...angles, ...centre],
  ];
  const paints = [
    ...Array.from({ length: 18 }, (_, i) => moved(14 + i, values[i >> 1], red)),
    transform([0.8, 0.2, -0.1, 0.6, 40, 90], moved(14, [50, 0], red)),
    layers(0, 2),
    colourGlyph('T'),
    glyph('E', gradient(0, 2)),
    glyph('B', layers(0, 2)),
    ...[1, 2, 3, 4, 5, 6, 23].map((mode) => composite(mode, blue, red)),
    composite(5, layers(0, 2), solid(0, 0.5)),
    composite(3, glyph('x', solid(3)), red),
  ];
  const letters = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefg'.slice(0, paints.length);
  const font = colrV1(Object.fromEntries(paints.map((paint, i) => [letters[i], paint])), [red, blue]);
  for (const some of letters.match(/.{1,8}/g)) await expectAgreement(page, font, [...some].join(' '));
});

test("an SVG glyph's shapes match the browser", async ({ page }) => {
  const shapes =
    '<rect width="300" height="160" rx="40" ry="20" fill="red"/><g fill="blue" transform="rotate(9)"><circle cx="90" cy="90" r="50"/>' +
    '<ellipse cx="280" cy="60" rx="70" ry="25"/></g><g opacity=".5"><polygon points="9,190 200,120 150,260" fill="green"/>' +
    '<path d="M120 180h140v70h-140zm20 20h50v30h-50z" fill="none" stroke="#000"/></g>';
  const f = plainWith({ ...emptied(), ...svgTable({ A: svgOf(`<g id="ID">${shapes}</g>`, '') }) });
  // Chromium does not draw SVG glyphs, so it gets the same shapes as a picture.
  await page.setContent(
    `<body style="width: max-content">${svgOf(shapes, 'width="440" height="340" viewBox="-40 -40 440 340"')}`,
  );
  await expectEdges(page, f, 'A');
});
