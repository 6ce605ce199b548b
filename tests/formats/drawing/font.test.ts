// What needs no browser. tests/browser/drawing/text.spec.ts compares the outlines with Chromium's.
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runsOf } from '../../../src/formats/font/setting';
import { drawn, refusal } from '../../drawn';
import { fit, mismatch, round, through } from '../../segments';
import { CBDT, colrV1, emptied, PAINT, PLAIN, plainWith, SBIX, svgTable, TWEMOJI } from './font-samples';
import { svgOf } from './samples';

const draw = (words: string, f: Uint8Array) => drawn(`text("${words}", font: "f")`, { f });

test.each([
  ['عام 2025', ['2025', '<عام ']],
  ['abc عام def', ['abc ', '<عام', ' def']],
  ['שלום (abc)!', ['<)!', 'abc', '<שלום (']],
  ['אב 😀 גד', ['<אב 😀 גד']],
  ['𞤀𞤣 12', ['12', '<𞤀𞤣 ']],
  ['\u200Fabc!', ['<!', 'abc']],
  ['AV, ТА', ['AV, ', 'ТА']],
  ['שלום عام', ['<عام', '<שלום ']],
])('the runs of %s, from left to right', (line, expected) => {
  expect(
    runsOf(line).map(({ clusters, rightToLeft }) => (rightToLeft ? '<' : '') + clusters.join('')),
  ).toEqual(expected);
});

test.each(['stroke', 'outline'])('marks with no shape change nothing in the %s font', async (font) => {
  const [plain, marked] = await Promise.all(
    ['AVé', '\u200EA\u00AD\u200BV\uFE0Fé\u2069'].map((words) => drawn(`text("${words}", font: "${font}")`)),
  );
  expect([marked.x, marked.warnings]).toEqual([plain.x, []]);
});

test('missing letters are named in the order in which they are read', async () => {
  expect((await draw('a אב', PLAIN)).warnings).toEqual(['The font "f" has no "א" (U+05D0), "ב" (U+05D1).']);
});

test.each(['🏳️‍🌈', '👩‍⚕️', '👍🏽', '1️⃣', '🏴󠁧󠁢󠁳󠁣󠁴󠁿'])('the sequence %s is one emoji', async (emoji) => {
  const f = readFileSync(TWEMOJI);
  const [whole, first] = await Promise.all([emoji, [...emoji][0]].map((words) => draw(words, f)));
  const [width, height] = [whole.x, whole.y].map((axis) => Math.max(...axis));
  expect(whole.warnings).toEqual([]);
  expect(width / height).toBeLessThan(1.5);
  // A skin tone changes only the colours.
  if (emoji !== '👍🏽') expect(whole.x).not.toEqual(first.x);
});

describe('an SVG glyph', () => {
  const SQUARES = svgOf(
    '<defs><rect id="r" width="400" height="400"/></defs>' +
      '<g id="ID" transform="translate(0 -600)"><use href="#r" fill="red"/><use xlink:href="#r" x="200" y="200" style="fill: blue"/>' +
      '<path d="M0 600h100" fill="none" stroke="red"/><circle r="900" display="none"/></g>',
    '',
  );
  const SHOWING = fit([
    ...through([400, 400], [400, 600], [0, 600], [0, 200], [200, 200]),
    ...round([200, 0], [600, 0], [600, 400], [200, 400]),
    ...through([0, 0], [100, 0]),
  ]);

  test.each([false, true])('has the edges that show (gzip: %s)', async (gzip) => {
    const { segments, warnings } = await draw(
      'A',
      plainWith({ ...emptied(), ...svgTable({ A: SQUARES }, { gzip }) }),
    );
    expect(mismatch(segments, SHOWING)).toBeLessThan(0.005);
    expect(warnings).toEqual([]);
  });

  test('gives way to the outline that the font has for one colour', async () => {
    expect((await draw('A', plainWith(svgTable({ A: SQUARES })))).x).toEqual((await draw('A', PLAIN)).x);
  });
});

describe.each([
  ['a colour font made of pictures (sbix)', SBIX],
  ['a colour font made of pictures (CBDT)', CBDT],
  [
    'a colour font with pictures in its SVG glyphs',
    svgTable({ A: svgOf('<image id="ID" href="data:image/png;base64,"/>') }),
  ],
  ['a bitmap font', { EBDT: CBDT.CBDT }],
])('%s', (kind, tables) => {
  const [some, advice] = [
    plainWith({ ...tables, ...emptied('H') }),
    'Use a font with outlines, such as Noto Emoji, or save',
  ];

  test('draws the outlines that it has, and names the letters that have none', async () => {
    const { segments, warnings } = await draw('H A', some);
    expect(mismatch(segments, (await draw('H', PLAIN)).segments)).toBeLessThan(0.005);
    expect(warnings).toEqual([
      expect.stringContaining(`"f" is ${kind}, and has no outline for "A" (U+0041). ${advice}`),
    ]);
  });

  test('is named, with what to do, if nothing can be drawn', async () => {
    for (const what of ['"A"', 't'])
      expect(await refusal(`text(${what}, font: "f")`, { f: some })).toContain(`"f" is ${kind}`);
    const none = plainWith({ ...tables, glyf: undefined, loca: undefined });
    expect(await refusal('text("A", font: "f")', { f: none })).toContain(
      `f: This is ${kind}, with no outlines to draw. ${advice}`,
    );
  });
});

const NOTO = '/usr/share/fonts/truetype/noto/NotoColorEmoji.ttf';
test.skipIf(!existsSync(NOTO))(
  'Noto Color Emoji is named (skipped without fonts-noto-color-emoji)',
  async () => {
    expect(await refusal('text("😀", font: "f")', { f: readFileSync(NOTO) })).toContain(
      'made of pictures (CBDT)',
    );
  },
);

test.each([
  ['levels of nesting in a glyph', colrV1({ A: PAINT.colourGlyph('A') })],
  [
    'steps in painting a glyph',
    colrV1(
      { A: PAINT.layers(0, 2) },
      Array.from({ length: 80 }, (_, i) => (i < 78 ? PAINT.layers(i + 2 - (i % 2), 2) : PAINT.solid(0, 0))),
    ),
  ],
  [
    'levels of nesting in a glyph',
    plainWith({ ...emptied(), ...svgTable({ A: svgOf('<g id="ID"><g id="a"><use href="#a"/></g></g>') }) }),
  ],
  ['bytes of SVG', plainWith({ ...emptied(), ...svgTable({ A: ' '.repeat(65e6) }, { gzip: true }) })],
])('a small font that asks for too many %s is refused', async (what, f) => {
  expect(await refusal('text("A", font: "f")', { f })).toMatch(
    new RegExp(`^f: This has more than [\\d,]+ ${what}, which is the limit`),
  );
});

test('a WOFF2 font whose widths are transformed is refused, and not set with wrong ones', async () => {
  // A header of 48 bytes that lists one table, and that table's entry: hmtx, in transform 1, with its two lengths.
  const f = Buffer.concat([Buffer.from('wOF2\0\x01\0\0'), Buffer.alloc(40), Buffer.of(0x43, 8, 5)]);
  f.writeUInt16BE(1, 12);
  expect(await refusal('text("A", font: "f")', { f })).toContain('Use its TTF or OTF file.');
});
