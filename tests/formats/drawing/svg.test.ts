// Geometry and styles are checked against the browser's, in tests/browser/drawing. Here is all the rest.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compile } from '../../../src';
import { drawn, refusal } from '../../drawn';
import { boundsOf, fit, mismatch, round, through } from '../../segments';
import { FIGMA, ILLUSTRATOR, INKSCAPE, svgOf } from './samples';

const draw = (file, call = 'svg("a.svg")') => drawn(call, { 'a.svg': file });
const refuse = (file) => refusal('svg("a.svg")', { 'a.svg': file });
const TRIANGLE = round([-1, 0.5], [1, 0.5], [1, -0.5]);
const SHOWN = '<path d="M0 0h40v20z"/>';

describe.each(Object.entries({ INKSCAPE, ILLUSTRATOR, FIGMA }))('%s', (_, file) => {
  const utf16 = Buffer.from(`\uFEFF${file}`, 'utf16le');
  test.each([
    ['as it is saved', file],
    ['with a mark and CRLF', `\uFEFF${file.replaceAll('\n', '\r\n')}`],
    ['after a blank line, with CR', `\n${file}`.replaceAll('\n', '\r')],
    ['in Windows-1252', Buffer.from(file, 'latin1')],
    ['in UTF-16', utf16],
    ['in big-endian UTF-16', Buffer.from(utf16).swap16()],
  ])('%s, gives what it shows, centred and the right way up', async (_, bytes) => {
    const { segments, warnings } = await draw(bytes);
    expect(mismatch(segments, TRIANGLE)).toBeLessThan(0.005);
    expect(warnings).toEqual([]);
  });
});

test.each([
  ['an attribute', '<circle r="99" display="none"/>'],
  ['visibility that is inherited', '<g visibility="hidden"><circle r="99"/></g>'],
  ['no opacity', '<g opacity="0"><circle r="99"/></g>'],
  [
    'no paint',
    '<circle r="99" fill="none"/><line x2="99"/><circle r="99" fill="transparent" stroke="red" stroke-width="0"/>',
  ],
  [
    'an id over a class',
    '<style>#p{display:none} .k{display:inline}</style><circle id="p" class="j k" r="99"/>',
  ],
  [
    '!important over a style',
    '<style>/* } */ circle{display:none!important}</style><circle style="display:inline" r="99"/>',
  ],
  [
    'ancestors',
    '<style>@import url(x.css); @media print{path{display:none}} .a>g [r="99"]{display:none}</style><g class="a"><g><a><circle r="99"/></a></g></g>',
  ],
  ['a variable', '<g style="--paint:none"><circle r="99" style="fill:var(--paint, red)"/></g>'],
  [
    'being only defined',
    '<defs><circle r="99"/></defs><symbol><circle r="99"/></symbol><x:circle xmlns:x="y" r="99"/>',
  ],
  ['a copy of itself', '<g id="g"><use href="#g"/></g>'],
])('what is hidden by %s is not drawn', async (_, hidden) => {
  expect(mismatch((await draw(svgOf(hidden + SHOWN))).segments, TRIANGLE)).toBeLessThan(0.005);
});

test.each(['M0 0H20V20H0z', 'M0 0H.5V1H0z" data-units="'])(
  'a clip path cuts lines where they leave it: %s',
  async (area) => {
    const units = area.includes('units') ? 'objectBoundingBox' : 'userSpaceOnUse';
    const file = svgOf(
      `<clipPath id="c" clipPathUnits="${units}"><path d="${area}"/></clipPath><g transform="translate(7 9)" clip-path="url(#c)">${SHOWN}</g>`,
    );
    expect(mismatch((await draw(file)).segments, through([1, 0.5], [-1, 0.5], [1, -0.5]))).toBeLessThan(
      0.005,
    );
  },
);

test.each([
  ['stroke="#f80"', [1, 0.246, 0]],
  ['stroke="navy"', [0, 0, 1]],
  ['stroke="hsl(120, 100%, 25%)"', [0, 1, 0]],
  ['stroke="rgb(100% 0% 100%)"', [1, 0, 1]],
  ['color="red" stroke="currentColor" fill="blue"', [1, 0, 0]],
  ['fill="url(#b)"', [1, 1, 0]],
  ['stroke="#231f20"', [1, 1, 1]],
])('%s is drawn at full brightness, in linear light', async (paint, colour) => {
  const gradients =
    '<linearGradient id="a"><stop stop-color="red"/><stop style="stop-color:lime"/></linearGradient><linearGradient id="b" xlink:href="#a"/>';
  const { r, g, b, y, brightness } = await draw(
    svgOf(`${gradients}<path d="M0 0h9v1" ${paint}/><path d="M0 9h9" stroke="cyan"/>`),
  );
  const at = (side: number) => y.findIndex((up, i) => up * side > 0.9 && brightness[i] > 0);
  expect([r, g, b].map((channel) => channel[at(1)])).toEqual(colour.map((value) => expect.closeTo(value, 2)));
  expect([r, g, b].map((channel) => channel[at(-1)])).toEqual([0, 1, 1]);
});

test("a drawing in black, or with color: 0, keeps the phosphor's own colour", async () => {
  expect((await draw(svgOf(SHOWN))).r).toBeUndefined();
  expect((await draw(svgOf(`<g stroke="red">${SHOWN}</g>`), 'svg("a.svg", color: 0)')).r).toBeUndefined();
});

test('a dot with a round cap is lit in every cycle', async () => {
  const file = svgOf('<path d="M0 0h90M45 40z" stroke="red" stroke-linecap="round"/>');
  const { segments } = await drawn('svg("a.svg")', { 'a.svg': file }, { hertz: 55 });
  expect(boundsOf(segments).low[1]).toBeCloseTo(-40 / 90, 2);
});

test('what is left out is named with its line, and nothing is run or fetched', async () => {
  const lines = [
    '<text>Hi</text>',
    '<image href="a.png"/>',
    '<use href="b.svg#c"/><script>throw 1</script>',
    '<path d="M0 0h40v20z L 5 #" mask="url(#m)"/>',
  ];
  const { segments, warnings } = await draw(svgOf(lines.join('\n')));
  expect(mismatch(segments, fit(round([0, 0], [40, 0], [40, 20]), { flips: true }))).toBeLessThan(0.005);
  expect(warnings).toEqual([
    'a.svg: Left out: live text (line 2), embedded pictures (line 3), scripts (line 4), parts of other files (line 4), masks (line 5). ' +
      'To draw text, convert it to outlines before saving. The shape on line 5 stops at "L 5 #", which cannot be read.',
  ]);
});

const tenfold = (write: (level: number) => string, levels: number) =>
  Array.from({ length: levels }, (_, i) => write(i + 1)).join('');

test.each([
  [svgOf('<text>Hi</text>'), /^a.svg: There is nothing to draw in it. Left out: live text \(line 2\)/],
  [
    svgOf('<g>\n<path d="M0 0h1">\n</g>'),
    /^a.svg:4: This is not well-formed SVG: Missing end tag for element path/,
  ],
  ['<plist/>', /^a.svg:1: This is not SVG: its outermost element is "plist"/],
  ['', /This file is empty/],
  [svgOf('<g>'.repeat(300) + '</g>'.repeat(300)), /^a.svg:2: This has more than 256 levels of nesting/],
  [svgOf('<g>'.repeat(100_000)), /more than 256 levels of nesting/],
  [
    svgOf(
      `<defs><g id="0"/>${tenfold((i) => `<g id="${i}">${`<use href="#${i - 1}"/>`.repeat(10)}</g>`, 12)}</defs><use href="#12"/>`,
    ),
    /more than 300,000 elements, counting each copy/,
  ],
  [
    `<!DOCTYPE svg [<!ENTITY e0 "${'ha'.repeat(50)}">${tenfold((i) => `<!ENTITY e${i} "${`&e${i - 1};`.repeat(10)}">`, 7)}]>\n${svgOf('&e7;')}`,
    /^a.svg:3: This has more than 16,000,000 characters from entities/,
  ],
  [`<!DOCTYPE svg [<!ENTITY e "&e;">]>${svgOf('&e;')}`, /more than 8 entities inside each other/],
  [`<!DOCTYPE svg [<!ENTITY e SYSTEM "compass.svg">]>${svgOf('&e;')}`, /nothing to draw/],
])('a bad file is refused, with the place and the cause: %#', async (file, message) => {
  expect(await refuse(file)).toMatch(message);
});

test('every icon of the Lucide package loads, with nothing left out', async () => {
  const folder = 'node_modules/lucide-static/icons';
  const names = readdirSync(folder).filter((name) => name.endsWith('.svg'));
  expect(names.length).toBeGreaterThan(1500);
  for (const name of names) {
    const { warnings } = await compile('svg("icon")', { files: { icon: readFileSync(`${folder}/${name}`) } });
    expect(warnings, name).toEqual([]);
  }
});
