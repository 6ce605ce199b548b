// What the SVG reader warns of and refuses, and SVGZ. What it draws is checked against Chromium, in tests/browser/drawing.
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { drawn, refusal } from '../../drawn';
import { fit, mismatch, round, through } from '../../segments';
import { INKSCAPE, svgOf } from './samples';

const draw = (file) => drawn('svg("a.svg")', { 'a.svg': file });
const refuse = (file) => refusal('svg("a.svg")', { 'a.svg': file });
const SHOWN = '<path id="p" d="M0 0h40v20z"/>';
const FRAME = '<rect width="100" height="100" fill="none" stroke="red"/>';
const SQUARE = round([-1, -1], [1, -1], [1, 1], [-1, 1]);

const arc = (x: number, y: number, radius: number, from: number, to: number) =>
  through(
    ...Array.from({ length: 201 }, (_, i) => from + ((to - from) * i) / 200).map((angle) => [
      x + radius * Math.cos(angle),
      y + radius * Math.sin(angle),
    ]),
  );

test.each([
  [
    'a symbol clips to its viewport',
    '<symbol id="s" viewBox="0 0 10 10"><circle cx="10" cy="5" r="4"/></symbol><use href="#s" width="100" height="100"/>',
    fit(arc(0, 0, 1, Math.PI / 2, 1.5 * Math.PI)),
  ],
  [
    'a symbol keeps a line that rounding puts just outside it',
    '<symbol id="s" viewBox="0 0 10 10"><path d="M-.001 0H10.002V10H0z"/></symbol><use href="#s"/>',
    SQUARE,
  ],
  [
    'inset() clips a level line',
    `<path d="M0 50h100" stroke="red" style="clip-path:inset(0 50% 0 0)"/>${FRAME}`,
    [...SQUARE, ...through([-1, 0], [0, 0])],
  ],
  [
    'rules for a screen apply, and those for print do not',
    `<style>@media print{.a{display:none}}@media screen{.b{display:none}}</style>
    <circle class="a" cx="50" cy="50" r="20"/><path class="b" d="M0 0l30 9v9z"/>${FRAME}`,
    [...SQUARE, ...arc(0, 0, 0.4, 0, 2 * Math.PI)],
  ],
])('%s', async (_, inside, expected) => {
  const { segments, warnings } = await draw(svgOf(inside));
  expect(mismatch(segments, expected)).toBeLessThan(0.005);
  expect(warnings).toEqual([]);
});

test.each([
  ['<style>\n\n@import url(a.css);</style>', 'style sheets in other files (line 4)'],
  [
    '<link xmlns="http://www.w3.org/1999/xhtml" rel="stylesheet" href="a.css"/>',
    'style sheets in other files (line 2)',
  ],
  [
    '<style>g{fill:red}\npath:unheard-of{fill:red}</style>',
    'a style rule whose selector cannot be read (line 3)',
  ],
  ['<style>@scope (svg){path{fill:red}}</style>', '@scope rules (line 2)'],
  ['<style>@container (width>0){path{fill:red}}</style>', '@container rules (line 2)'],
  ['<style>@supports (gap:0){path{fill:red}}</style>', 'the test in an @supports rule (line 2)'],
  ['<style>path{fill:reed}</style>', 'a value of fill that cannot be read (line 2)'],
  ['<style>path{fill:var(--brand)}</style>', 'a style variable that has no value (line 2)'],
  ['<style>path{transform:perspective(9px)}</style>', 'a value of transform that cannot be read (line 2)'],
  [
    '<style>path{clip-path:shape(from 0 0, line to 9px 9px)}</style>',
    'a value of clip-path that cannot be read (line 2)',
  ],
  ['<style>path{clip-path:url(b.svg#c)}</style>', 'parts of other files (line 2)'],
  ['<style>path{marker:url(#none)}</style>', 'a marker that is missing (line 2)'],
  ['<style>path{-webkit-mask-image:linear-gradient(red,#0000)}</style>', 'masks (line 2)'],
  ['<style>path{filter:blur(2px)}</style>', 'filters (line 2)'],
  ['<style>path{offset-path:circle()}</style>', 'motion paths (line 2)'],
  ['<g stroke-dasharray="2"><path d="M0 0h9" stroke="red"/></g>', 'the gaps in dashed lines (line 2)'],
  ['<pattern id="q"/><path d="M0 0h9" stroke="url(#q)"/>', 'patterns and pictures that fill shapes (line 2)'],
  ['<circle r="9" fill="url(#none)"/>', 'a gradient or pattern that is missing (line 2)'],
])('%s gets a warning', async (inside, what) => {
  expect((await draw(svgOf(inside + SHOWN))).warnings).toEqual([`a.svg: Left out: ${what}.`]);
});

test('a style sheet that is linked before the drawing gets a warning', async () => {
  const { warnings } = await draw(`<?xml version="1.0"?>\n<?xml-stylesheet href="a.css"?>\n${svgOf(SHOWN)}`);
  expect(warnings).toEqual(['a.svg: Left out: style sheets in other files (line 2).']);
});

test('what has no bearing on the lines gets no warning', async () => {
  const css =
    'p::-moz-selection{background:red} .unused{fill:reed} path{fill:reed;fill:red;font:inherit;mask:none;stroke-dasharray:2}';
  expect((await draw(svgOf(`<style>${css}</style>${SHOWN}`))).warnings).toEqual([]);
});

describe('what lies off the page', () => {
  const DISC = '<circle cx="50" cy="50" r="40"/>\n';

  test('is drawn and fitted with the rest, with a warning', async () => {
    const { segments, warnings } = await draw(svgOf(`${DISC}<path d="M2000 0h9v9z"/>`));
    const all = [...arc(50, 50, 40, 0, 2 * Math.PI), ...round([2000, 0], [2009, 0], [2009, 9])];
    expect(mismatch(segments, fit(all, { flips: true }))).toBeLessThan(0.005);
    expect(warnings).toEqual([expect.stringMatching(/^a.svg: The shape on line 3 lies far off the page\. /)]);
  });

  test.each([
    ['<path d="M50 50V-900"/>', undefined, /The shape on line 3/],
    [
      '<circle cx="-30" r="9"/><circle cy="140" r="9"/>',
      undefined,
      /2 shapes lie far off the page, the first on line 3/,
    ],
    ['<circle cx="900" r="9"/>', 'width="1in" height="1in"', /The shape on line 3/],
    ['<circle cx="900" r="9"/>', 'width="100%" height="100%" viewBox="0 0 100 100"', /The shape on line 3/],
    ['<circle cx="100" r="20"/>', undefined, /^$/],
    ['<circle cx="900" r="9" clip-path="view-box"/>', undefined, /^$/],
    ['<circle cx="900" r="9"/>', '', /^$/],
  ])('%s on a page of %s', async (inside, page, warning) => {
    expect((await draw(svgOf(DISC + inside, page))).warnings.join('')).toMatch(warning);
  });
});

describe('SVGZ', () => {
  const packed = gzipSync(INKSCAPE);
  const withName = Buffer.concat([
    packed.subarray(0, 10).map((byte, i) => (i === 3 ? 8 : byte)),
    Buffer.from('a.svg\0'),
    packed.subarray(10),
  ]);

  test.each([
    ['as zlib writes it', packed],
    ['with its name, as gzip writes it', withName],
    ['stored, in many blocks', gzipSync(INKSCAPE + ' '.repeat(200_000), { level: 0 })],
    ['in two members', Buffer.concat([gzipSync(INKSCAPE.slice(0, 99)), gzipSync(INKSCAPE.slice(99))])],
    ['of UTF-16', gzipSync(Buffer.from(`\uFEFF${INKSCAPE}`, 'utf16le'))],
  ])('%s is read as the plain file is', async (_, bytes) => {
    expect((await draw(bytes)).places).toEqual((await draw(INKSCAPE)).places);
  });

  test.each([
    ['with only its first bytes', packed.subarray(0, 4)],
    ['cut in half', packed.subarray(0, packed.length / 2)],
    ['with a wrong sum', packed.map((byte, i) => (i === packed.length - 8 ? ~byte : byte))],
  ])('%s is called damaged', async (_, bytes) => {
    expect(await refuse(bytes)).toMatch(/^a.svg: This compressed SVG file is damaged or cut short/);
  });

  test('is not unpacked beyond the limit', async () => {
    const bomb = Buffer.concat(Array(500).fill(gzipSync(Buffer.alloc(8e6, ' '))));
    expect(await refuse(bomb)).toMatch(/unpacks to more than 64 MB/);
  });
});

const many = (count: number, write: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => write(i)).join('');

test.each([
  [
    'elements that are never drawn',
    `<defs>${'<g/>'.repeat(1_000_001)}</defs>`,
    /more than 1,000,000 elements/,
  ],
  ['a shorthand', `<g style="${'all:unset;'.repeat(30_000)}"/>`, /steps in applying its styles/],
  [
    'brackets',
    `<style>${'a{'.repeat(9999)}</style>`,
    /^a.svg:2: This has more than 64 brackets inside each other/,
  ],
  ['layers', `<style>@layer ${'a.'.repeat(9999)}a;</style>`, /more than 64 style layers/],
  [
    'variables that double',
    `<g style="--v0:a;${many(60, (i) => `--v${i + 1}:var(--v${i}) var(--v${i});`)}"/>`,
    /steps in applying its styles/,
  ],
  [
    'a chain of variables',
    `<g style="${many(9999, (i) => `--v${i}:var(--v${i + 1});`)}"/>`,
    /more than 256 style variables/,
  ],
  [
    'rules that double',
    `<style>*{${'&amp;&amp;{'.repeat(50)}fill:red</style>`,
    /steps in applying its styles/,
  ],
])('%s cannot hang the reader or fill its memory', async (_, inside, message) => {
  expect(await refuse(svgOf(inside + SHOWN))).toMatch(message);
});

test('selectors that look along a long row of siblings stay within the limit on steps', async () => {
  const css = '#none ~ g, g:has(~ #none), g:nth-last-of-type(2), g:nth-child(3 of g) { fill: red }';
  expect((await draw(svgOf(`<style>${css}</style>${'<g/>'.repeat(20_000)}${SHOWN}`))).warnings).toEqual([]);
});
