// Compares what the library draws with the browser's own geometry.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, type Page } from '@playwright/test';
import { compile, createEngine } from '../../../dist/lib/index.js';
import { publicData } from '../../data';
import { litSegments, fit, mismatch, type Segment, through } from '../../segments';
import { svgOf } from '../../formats/drawing/samples';
import { test } from '../base';

/** This is 0.5% of a fitted drawing, whose size is 2. */
const TOLERANCE = 0.01;

async function drawnSegments(patch: string, f: Uint8Array) {
  const engine = createEngine({ sampleRate: 48_000, fit: false });
  engine.load(await compile(`freq = 4; ${patch}`, { files: { f } }));
  return litSegments(engine.render(12_002));
}

/** Every shape that is rendered, by `getPointAtLength` through `getScreenCTM`. A step across a move is left out. */
async function browserSegments(page: Page, file: string): Promise<Segment[]> {
  const lines = await page.evaluate((file) => {
    const svg = new DOMParser().parseFromString(file, 'image/svg+xml').documentElement;
    document.body.replaceChildren(document.importNode(svg, true));
    const shapes = [...document.querySelectorAll('svg *')].filter(
      (element) => element instanceof SVGGeometryElement && element.parentElement.matches('svg, g'),
    );
    return JSON.stringify(
      shapes.map((shape: SVGGeometryElement) => {
        const [length, matrix] = [shape.getTotalLength(), shape.getScreenCTM()];
        const boxed =
          /rect|circle|ellipse/.test(shape.localName) && shape.getBBox().width * shape.getBBox().height === 0;
        if (!(length > 0) || boxed) return { places: [] };
        const local = Array.from({ length: 1001 }, (_, i) => shape.getPointAtLength((length * i) / 1000));
        const moves = local.map(
          ({ x, y }, i) => i > 0 && Math.hypot(x - local[i - 1].x, y - local[i - 1].y) > length / 400,
        );
        return {
          moves,
          places: local.map((point) => point.matrixTransform(matrix)).map(({ x, y }) => [x, y]),
        };
      }),
    );
  }, file);
  return JSON.parse(lines).flatMap(({ places, moves }) => through(...places).filter((_, i) => !moves[i + 1]));
}

async function expectAgreement(page: Page, name: string, file: string, forBrowser = file) {
  const [expected, drawing] = [
    await browserSegments(page, forBrowser),
    drawnSegments('svg("f")', Buffer.from(file)),
  ];
  if (expected.length === 0) await expect.soft(drawing, name).rejects.toThrow('There is nothing to draw');
  else expect.soft(mismatch(await drawing, fit(expected, { flips: true })), name).toBeLessThan(TOLERANCE);
}

const stroked = (inside: string, attributes?: string) =>
  svgOf(`<g stroke="red">${inside}<path d="M-5-5h3"/></g>`, attributes);

const OWN = {
  'every command': stroked(
    '<path d="M10 10L20 5H40V20C50 30 60 0 70 20S90 50 70 50Q50 70 40 50T10 50A15 9 30 1 1 5 30Zm5 5l9 3h5v5c5 5 9 0 9 9s-5 5-9 0q-4-4-6 2t-5 0a4 6-20 0 0-3-9zl0 70"/>',
  ),
  'every spelling': stroked('<path d="M.5.5 1e1-2E+0+20.25,09 3e-1 40a9 9 0 0130.5.5\n\tl010-007,5,5"/>'),
  arcs: stroked(
    ['0 0', '0 1', '1 0', '1 1']
      .map(
        (flags) => `<path d="M40 40a30 15 25 ${flags} 20 9M0 90a2 1 60 ${flags} 40 0a0 5 0 ${flags} 9 9"/>`,
      )
      .join(''),
  ),
  shapes: stroked(
    '<rect x="5" y="5" width="40" height="20" rx="30" ry="4"/><circle cx="70%" cy="1in" r="10%"/><ellipse cx="2em" cy="9mm" rx="9pt" ry="1pc"/><line x1="1cm" y2="90"/><polyline points="1,2 30 40,50-6"/><polygon points="60 60 90 60 70 90 5"/>',
    'viewBox="0 0 200 100"',
  ),
  transforms: stroked(
    '<g transform="translate(30)scale(2,-1) , rotate(30 5 5)"><g transform="skewX(20)skewY(-10)"><rect width="20" height="9" transform="matrix(1 .2 .3 1 4 5)"/></g></g><rect width="9" height="9" style="transform:rotate(.1turn) translateX(9px);transform-origin:top right"/>',
  ),
  viewports: stroked(
    ['none', 'xMinYMax', 'xMaxYMid slice', 'xMidYMin meet']
      .map(
        (aspect, i) =>
          `<svg x="${25 * i}" y="10%" width="20" height="50%" viewBox="5 5 10 10" preserveAspectRatio="${aspect}" overflow="visible"><circle cx="9" cy="9" r="40%"/></svg>`,
      )
      .join(''),
  ),
  'a stretched root': stroked(
    '<circle r="9"/>',
    'width="6cm" height="2cm" viewBox="0 0 50 50" preserveAspectRatio="none"',
  ),
};

test("every kind of SVG shape has the browser's geometry", async ({ page }) => {
  for (const [name, file] of Object.entries(OWN)) await expectAgreement(page, name, file);

  // A script cannot reach the elements that `use` makes, so the browser gets the equivalent that the specification gives.
  const [box, shape] = ['viewBox="0 0 8 4" overflow="visible"', '<path d="M0 0h8v4"/>'];
  await expectAgreement(
    page,
    'use and symbol',
    stroked(
      `<defs><symbol id="s" ${box}>${shape}</symbol><g id="g" transform="scale(3)">${shape}</g></defs><use xlink:href="#s" x="9" width="40" height="70" transform="rotate(9)"/><use href="#g" y="60"/>`,
    ),
    stroked(
      `<g transform="rotate(9) translate(9)"><svg ${box} width="40" height="70">${shape}</svg></g><g transform="translate(0 60) scale(3)">${shape}</g>`,
    ),
  );
});

test("resvg's test files have the browser's geometry", async ({ page }) => {
  test.skip(!publicData, 'The public data is not here.');
  const names = readdirSync(`${publicData}/svg`);
  expect(names.length).toBeGreaterThan(100);
  for (const name of names)
    await expectAgreement(page, name, readFileSync(`${publicData}/svg/${name}`, 'utf8'));
});

const FONTS = [
  'node_modules/katex/dist/fonts/KaTeX_SansSerif-Regular.ttf',
  'node_modules/@fontsource/inter/files/inter-latin-400-normal.woff',
  'node_modules/@fontsource/inter/files/inter-latin-900-italic.woff2',
  'node_modules/@fontsource-variable/inter/files/inter-latin-wght-normal.woff2',
  '/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf',
  '/usr/share/fonts/opentype/cantarell/Cantarell-Regular.otf',
];

for (const path of FONTS) {
  test(`text in ${path.split('/').at(-1)} has the outline that the browser fills, kerning and accents included`, async ({
    page,
  }) => {
    test.skip(!existsSync(path), 'This font is not installed.');
    const [font, words] = [readFileSync(path), path.includes('KaTeX') ? 'Wag 8' : 'AVToéç'];
    const rim = await page.evaluate(
      async ([base64, words]) => {
        const face = new FontFace(
          'tried',
          Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)),
        );
        document.fonts.add(await face.load());
        const context = new OffscreenCanvas(2200, 700).getContext('2d');
        context.font = '400px tried';
        context.fillText(words, 50, 500);
        const { data } = context.getImageData(0, 0, 2200, 700);
        const filled = (i: number) => data[4 * i + 3] > 127;
        const places = [];
        for (let i = 0; i < 2200 * 699; i++)
          if (filled(i) !== filled(i + 1) || filled(i) !== filled(i + 2200))
            places.push([i % 2200, Math.floor(i / 2200)]);
        return JSON.stringify(places);
      },
      [font.toString('base64'), words],
    );
    const expected = fit(
      JSON.parse(rim).map((place) => [place, place]),
      { flips: true },
    );
    expect(mismatch(await drawnSegments(`text("${words}", font: "f")`, font), expected)).toBeLessThan(
      TOLERANCE / 2,
    );
  });
}
