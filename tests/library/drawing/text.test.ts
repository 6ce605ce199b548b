import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { rimOf } from '../../../src/library/drawing/regions';
import { GLYPHS, STROKE_FONT } from '../../../src/library/drawing/stroke-font';
import { drawn, refusal } from '../../drawn';
import { play } from '../../play';
import { boundsOf, fit, mismatch, round, type Segment, through } from '../../segments';

const segmentsOf = async (shape: string, files = {}) => (await drawn(shape, files)).segments;
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 2));

describe.each(['stroke', 'outline'])('in the %s font', (font) => {
  test('words are centred and fitted, or as high as size says', async () => {
    const { low, high } = boundsOf(await segmentsOf(`text("Hello", font: "${font}")`));
    expect([low[0], high[0], low[1] + high[1]]).toEqual(near([-1, 1, 0]));
    const sized = boundsOf(await segmentsOf(`text("HE", font: "${font}", size: 0.4)`));
    expect([sized.low[1], sized.high[1]]).toEqual(near([-0.2, 0.2]));
  });

  test('lines are aligned, and as far apart as leading says', async () => {
    for (const [align, side] of [
      ['left', 'low'],
      ['right', 'high'],
    ]) {
      const segments = await segmentsOf(
        `text("HHHH\\nH", font: "${font}", size: 0.2, align: "${align}", leading: 2)`,
      );
      const [upper, lower] = [1, -1].map((sign) => boundsOf(segments.filter(([[, y]]) => y * sign > 0)));
      expect([upper[side][0] - lower[side][0], upper.low[1] - lower.low[1]]).toEqual(near([0, 0.4]));
      expect(Math.abs(upper[side][0])).toBeLessThan(0.03);
    }
  });

  test('an accent is drawn whether it is typed with its letter or after it', async () => {
    const [plain, whole, parted] = await Promise.all(
      ['e', 'é', 'e\u0301'].map((letter) => segmentsOf(`text("${letter}", font: "${font}", size: 1)`)),
    );
    expect(boundsOf(whole).high[1] - boundsOf(plain).high[1]).toBeGreaterThan(0.2);
    expect(parted).toEqual(whole);
  });

  test('a missing glyph is named, once', async () => {
    expect((await drawn(`text("a☃b☃ 漢", font: "${font}")`)).warnings).toEqual([
      `The font "${font}" has no "☃" (U+2603), "漢" (U+6F22).`,
    ]);
  });
});

test('the stroke font has ASCII and the letters of most of Europe, and every glyph is near its box', () => {
  const ascii = String.fromCharCode(...Array.from({ length: 95 }, (_, i) => 32 + i));
  expect(STROKE_FONT.set(`${ascii}àéîõüçñßøåæœłđčşőęșİ`).missing).toEqual([]);
  for (const glyph of Object.keys(GLYPHS)) {
    const { strokes, width } = STROKE_FONT.set(glyph);
    expect(
      strokes.flat().every((value, i) => value > -0.35 && value < (i % 2 ? 1.15 : width + 0.1)),
      glyph,
    ).toBe(true);
  }
});

test('depth gives a front, a back and a rib at each corner', async () => {
  const corners = [
    [-7.5 / 14, 1],
    [-7.5 / 14, -1],
    [7.5 / 14, -1],
  ];
  const [front, back] = [0.25, -0.25].map((z) => corners.map((place) => [...place, z]));
  const expected = [
    ...through(...front),
    ...through(...back),
    ...front.map((place, i): Segment => [place, back[i]]),
  ];
  for (const depth of ['0.5', 'slider(0.5, 0, 1)'])
    expect(
      mismatch((await drawn(`text("L", depth: ${depth})`, {}, { solid: true })).segments, expected),
    ).toBeLessThan(0.005);
});

test('the parts of a letter that overlap have one outline', () => {
  const rim = rimOf([
    [0, 0, 2, 0, 2, 2, 0, 2, 0, 0],
    [1, 1, 3, 1, 3, 3, 1, 3, 1, 1],
  ]);
  const segments = rim.flatMap((stroke) =>
    through(...stroke.flatMap((x, i) => (i % 2 ? [] : [[x, stroke[i + 1]]]))),
  );
  expect(
    mismatch(segments, round([0, 0], [2, 0], [2, 1], [3, 1], [3, 3], [1, 3], [1, 2], [0, 2])),
  ).toBeLessThan(0.002);
});

test('empty text is dark', async () => {
  expect(await segmentsOf('text(" ")')).toEqual([]);
});

describe('a number', () => {
  /** Reads the character in each slot, by comparing it with each character drawn as text. */
  async function reading(shape: string, count: number) {
    const { segments } = await drawn(shape, {}, { hertz: 200 / count });
    const pitch = 0.2 * (9 / 14 + 0.15);
    const figures = await Promise.all(
      [...'0123456789-'].map(
        async (figure) =>
          [figure, fit((await drawn(`text("${figure}")`, {}, { hertz: 200 })).segments)] as const,
      ),
    );
    const slots = Array.from({ length: count }, (_, i) =>
      segments.filter(([[x]]) => Math.floor(x / pitch + count / 2) === i),
    );
    expect(slots.flat()).toHaveLength(segments.length);
    return slots
      .map((slot) =>
        boundsOf(slot).size[0] < 0.02
          ? '.'
          : figures.find(([, strokes]) => mismatch(fit(slot), strokes, 0.05) < 0.04)?.[0],
      )
      .join('');
  }

  test.each([
    ['42', '', '42'],
    ['-1234.567', '', '-1234.57'],
    ['slider(9.996, 0, 10)', '', '10.00'],
    ['-0.004', '', '0.00'],
    ['0.05 + floor(t)', ', decimals: 3', '0.050'],
    ['slider(98765432, 0, 1e9)', ', decimals: 0', '98765432'],
    ['1e12', '', '999999999'],
  ])('%s%s reads %s', async (value, options, shown) => {
    expect(await reading(`text(${value}${options}, size: 0.2)`, shown.length)).toBe(shown);
  });

  test('is sampled once a cycle', async () => {
    const [held, moving] = await Promise.all(
      ['slider(7, 0, 9)', '7 + 900 * t'].map((value) => play(`text(${value}, freq: 10)`, 4799)),
    );
    expect(moving.x).toEqual(held.x);
  });
});

test.each([
  [`text("${'a'.repeat(2001)}")`, {}, 'This text has 2,001 characters, and the limit is 2,000.'],
  ['text([1])', {}, 'The text of text must be text in quotes, or a number, but this is a list.'],
  ['text("a", font: "a.ttf")', {}, 'a.ttf: The patch has no file of this name.'],
  ['text("a", font: "f")', { f: 'Helvetica' }, 'f: This is not a TTF, OTF, WOFF or WOFF2 font.'],
  [
    'text("a", font: "f")',
    { f: readFileSync('node_modules/katex/dist/fonts/KaTeX_Main-Regular.woff2').subarray(0, 9000) },
    'f: This font is damaged',
  ],
])('a mistake is explained: %#', async (patch, files, message) => {
  expect(await refusal(patch, files)).toContain(message);
});
