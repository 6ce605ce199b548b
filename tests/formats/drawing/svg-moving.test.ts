// The length of an SVG file that moves, its fit, its warnings and its limits. How it moves is checked against Chromium, in tests/browser/drawing.
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readSvg } from '../../../src/formats/svg';
import { svgMoves } from '../../../src/formats/svg/moves';
import { bytesOf, drawn, refusal } from '../../drawn';
import { boundsOf, mismatch, round, through } from '../../segments';
import { INKSCAPE, svgOf } from './samples';

const draw = (inside: string, more = '', page?: string) =>
  drawn(`svg("a.svg"${more})`, { 'a.svg': svgOf(inside, page) });
const refuse = (inside: string, more = '', page?: string) =>
  refusal(`svg("a.svg"${more})`, { 'a.svg': svgOf(inside, page) });
const motionOf = async (inside: string) =>
  (await readSvg(bytesOf(svgOf(inside)), { progress() {}, beside: null, room: 0 })).contents.motion;

const box = (inside = '') => `<rect width="20" height="20">${inside}</rect>`;
const slide = (timing: string) => `<animate attributeName="x" values="0;80" ${timing}/>`;
const endless = (seconds: number, more = '') => slide(`dur="${seconds}s" repeatCount="indefinite" ${more}`);
const css = (animation: string) =>
  `<style>@keyframes k{to{translate:80px}}rect{animation:${animation}}</style>${box()}`;
const square = (left: number, top: number, side: number) =>
  round([left, top], [left + side, top], [left + side, top - side], [left, top - side]);

test.each([
  [
    'ends with its last animation',
    box(slide('dur="1s"') + slide('begin="2s" dur=".5s" repeatCount="3"')),
    3.5,
    0,
  ],
  ['is the common period of endless ones', box(endless(1.5) + endless(2) + endless(0.3333)), 6, 0],
  ['goes there and back', css('k 1.5s infinite alternate'), 3, 0],
  ['leads in to what begins late', box(endless(1) + endless(1, 'begin=".3s"')), 1.3, 0.3],
  ['has whole periods after what happens once', box(slide('dur="1.5s"') + endless(2)), 4, 0],
  [
    'follows a ring',
    box(slide('id="a-1" begin="0;b.end+1s" dur="1s"') + slide('id="b" begin="a-1.end" dur="2s"')),
    5,
    1,
  ],
  ['shows a switch at its very end', box('<set attributeName="x" to="9" begin="2s"/>'), 3, 0],
  ['takes a large count for endless', box(slide('dur="2s" repeatCount="9999"')) + css('k 1s 9999'), 2, 0],
  ['ignores what is never drawn', `<defs>${box(endless(7))}</defs>${box(endless(2))}`, 2, 0],
  [
    'counts what is displayed later',
    `<g display="none"><set attributeName="display" to="inline" begin="1s"/>${css('k 5s')}</g>`,
    5,
    0,
  ],
])('the length %s', async (_, inside, length, loopStart) => {
  expect(await motionOf(inside)).toMatchObject({ length, loopStart });
});

describe('the fit', () => {
  const GROWS =
    '<rect width="10" height="10"><animate attributeName="width" values="10;40;40" dur="2s"/><animate attributeName="height" values="10;40;40" dur="2s"/></rect>';

  test.each([
    [0, 0.5],
    [0.5, 1.25],
    [1.5, 2],
    [2.5, 1.25],
    [-0.5, 2],
  ])('is shared by all frames, and time wraps: %s s', async (time, side) => {
    const { segments, warnings } = await draw(GROWS, `, time: ${time}`);
    expect(mismatch(segments, square(-1, 1, side))).toBeLessThan(0.02);
    expect(warnings).toEqual([]);
  });

  test('of a still is the page, which crops it', async () => {
    const inside = `${box()}<path d="M100 50H9000" stroke="red"/>`;
    const { segments, warnings } = await draw(inside, ', fit: "page"', 'viewBox="0 0 200 100"');
    expect(mismatch(segments, [...square(-1, 0.5, 0.2), ...through([0, 0], [1, 0])])).toBeLessThan(0.005);
    expect(warnings).toEqual([]);
  });

  test('to the page needs a page, with something on it', async () => {
    expect(await refuse(box(), ', fit: "page"', '')).toMatch(/^a.svg: This file has no page\./);
    expect(await refuse('<circle cx="900" r="9"/>', ', fit: "page"')).toBe(
      'a.svg: There is nothing to draw on its page.',
    );
  });
});

test('fast motion is within 1% of the size at every time', async () => {
  const turning =
    '<animateTransform attributeName="transform" type="rotate" values="0 50 50;360 50 50" dur=".4s"/>';
  const { times, frame } = (await motionOf(`<path d="M100 50H50" stroke="red">${turning}</path>`)).frames(
    true,
  );
  const errors = times.slice(1).flatMap((end, i) => {
    const [x, y] = frame(i).points;
    return [times[i], end].map((time) => {
      const angle = (2 * Math.PI * time) / 0.4;
      return Math.hypot(x - 50 - 50 * Math.cos(angle), y + 50 + 50 * Math.sin(angle));
    });
  });
  expect(Math.max(...errors)).toBeLessThan(1);
});

test('a switch comes on time, and what holds still is one frame', async () => {
  const { times } = (await motionOf(box(slide('dur="6.246s" calcMode="discrete"')))).frames(false);
  expect(times).toEqual([0, expect.closeTo(3.123, 3), 6.246]);
});

test('each copy has its own variables', async () => {
  const style = '<style>@keyframes k{to{translate:80px}}rect{animation:k 2s linear var(--d)}</style>';
  const copies = '<use href="#r" style="--d:0s"/><use href="#r" y="50" style="--d:-1s"/>';
  const { segments } = await draw(
    `${style}<defs><g id="r">${box()}</g></defs>${copies}`,
    ', time: .5, fit: "page"',
  );
  expect(mismatch(segments, [...square(-0.6, 1, 0.4), ...square(0.2, 0, 0.4)])).toBeLessThan(0.02);
});

test.each([
  ['a grey drawing', '', ''],
  ['color: 0', 'fill="red"', ', color: 0'],
])("with %s, opacity dims the beam and leaves it the phosphor's colour", async (_, fill, more) => {
  const { brightness, r } = await draw(`<g opacity=".5" ${fill}>${box(endless(1))}</g>`, `, time: 0${more}`);
  // Half of sRGB's white, in linear light.
  expect(Math.max(...brightness)).toBeCloseTo(0.214, 2);
  expect(r).toBeUndefined();
});

test("a fill's edge shows in the gaps of its stroke", async () => {
  const { segments } = await draw(
    `<g stroke="red" stroke-dasharray="9">${box(endless(1))}</g>`,
    ', time: 0, fit: "page"',
  );
  expect(boundsOf(segments).size[0]).toBeCloseTo(0.4, 2);
  expect(mismatch(segments, square(-1, 1, 0.4))).toBeLessThan(0.005);
});

test('a ring whose colour changes at every dash can be simplified', async () => {
  const { segments } = await draw(
    `<g stroke="red" stroke-dasharray=".5">${box(endless(0.1))}</g>`,
    ', time: 0, fit: "page"',
  );
  expect(mismatch(segments, square(-1, 1, 0.4))).toBeLessThan(0.005);
});

describe('warnings', () => {
  const WAITS = 'Left out: animation that waits for an event or a script (line 2).';

  test('without time, it draws what the file without its animation does, and says how to play it', async () => {
    const { places, warnings } = await draw(box(slide('dur="2.5s"')) + css('k 1s'));
    expect(places).toEqual((await draw(box() + box())).places);
    expect(warnings).toEqual(['a.svg: This file moves, for 2.5 s. To play it, add time: t.']);
  });

  test('a file that begins with nothing to see says the same', async () => {
    expect(await refuse('<circle><animate attributeName="r" to="9" dur="1s"/></circle>')).toBe(
      'a.svg: There is nothing to draw in it while it stands still. This file moves, for 1 s. To play it, add time: t.',
    );
  });

  test.each([
    box(slide('begin="click" dur="1s"')),
    box(slide('begin="indefinite" dur="1s"')),
    '<style>rect:hover{animation:k 1s}</style>' + box(),
  ])('%s never starts', async (inside) => {
    expect((await draw(inside, ', time: t')).warnings).toEqual([
      `a.svg: ${WAITS}`,
      'a.svg: Nothing in this file moves, so time has no effect.',
    ]);
  });

  test.each([
    [box(slide('begin="0;b.click" dur="1s"')), WAITS],
    [box(endless(1) + slide('dur="1s" keyTimes="0;.5;1"')), 'an animation that cannot be read (line 2)'],
    [box(endless(1) + '<set attributeName="class" to="a"/>'), 'animation of class (line 2)'],
    [
      box(endless(1) + '<set href="#no" attributeName="x" to="1"/>'),
      'the target of an animation that is missing',
    ],
    [`<style>@keyframes j{to{--x:1}}</style>${css('k 1s,j 1s')}`, 'animation of style variables'],
    [`<text opacity="0">Later<set attributeName="opacity" to="1" begin="1s"/></text>${box()}`, 'live text'],
    [box(endless(7.1) + endless(9.3)), 'do not all repeat within 30 seconds, so some jump after 9.3 s.'],
    [box('<set attributeName="x" to="9" begin="1h"/>'), 'Only its first 120 seconds are played'],
    [box('<animate attributeName="x" to="900" dur="1s"/>'), 'To crop them, add fit: "page".'],
  ])('%s gets one, each time that it is compiled', async (inside, what) => {
    const files = { 'a.svg': bytesOf(svgOf(inside)) };
    for (const time of ['t', '-t'])
      expect((await drawn(`svg("a.svg", time: ${time})`, files)).warnings).toEqual([
        expect.stringContaining(what),
      ]);
  });
});

test.each([
  [
    'points',
    `<g>${'<circle r="9"/>'.repeat(300)}</g>${box(endless(100))}`,
    /more than 5,000,000 points in all/,
  ],
  ['elements', '<g/>'.repeat(20_001) + box(endless(1)), /more than 20,000 elements in a drawing that moves/],
  ['runs', box(slide('id="a" begin="0;a.end" dur=".001ms"')), /more than 300,000 beginnings and ends/],
])('too many %s are refused, but not as a still', async (_, inside, message) => {
  expect(await refuse(inside, ', time: t')).toMatch(message);
  expect((await draw(inside)).warnings[0]).toMatch(/This file moves/);
});

test.each([
  [true, svgOf(box(slide('dur="1s"')))],
  [true, svgOf(box(slide('begin="click; -1s" dur="1s"')))],
  [true, svgOf(css('k 1s'))],
  [true, gzipSync(svgOf(css('k 1s')))],
  [true, Buffer.from(`\uFEFF${svgOf(box(endless(1)))}`, 'utf16le')],
  [false, svgOf(box(slide('begin="click" dur="1s"')))],
  [false, svgOf(`<!-- ${box(endless(1))} -->`)],
  [false, INKSCAPE],
  [false, Uint8Array.of(0, 1, 2, 255)],
])('a quick look tells whether a file moves: %s, case %#', (moves, file) => {
  expect(svgMoves(bytesOf(file))).toBe(moves);
});
