import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compile } from '../../src';
import { changesOf } from '../../src/document/changes';
import { applyEdits } from '../../src/document/edit';
import { findAgain, isPlaying, layoutOf, placeOf } from '../../src/features/timeline/layout';
import { boundaryOf, keyOf, type Movable } from '../../src/features/timeline/rewrite';
import { compilePatch } from '../../src/wasm/compile';

const SHAPES = 'a = circle()\nb = star()\nc = heart()\n';
const laidOut = (text: string) => layoutOf({ text, program: compilePatch(text) })!;
const rowsOf = (text: string) =>
  laidOut(SHAPES + text).sectionRows.map((row) =>
    row.flatMap(({ sections }) => sections.map(({ name, from, to }) => `${name} ${from}-${to}`)).join(', '),
  );

describe('the layout', () => {
  test.each([
    ['arrange([a, b * 0.5], [1, 2])', ['a 0-1, b * 0.5 1-3']],
    ['song = [a, b]\nsame = (song)\narrange(bars: 2, sections: same)', ['a 0-2, b 2-4']],
    ['[a, b] |> arrange(3)', ['a 0-3, b 3-6']],
    ['arrange(map(0..1, k => a * k), 1)', ['Section 1 0-1, Section 2 1-2']],
    ['a * arrange([0.8, bar < 0.2], 1)', ['Section 1 0-1, Section 2 1-2']],
    ['arrange([star(5) |> spin(1), circle() |> spin(2)], 1)', ['star 0-1, circle 1-2']],
    ['f(p, q) = p + q\narrange([f(a, b), f(a, c)], 1)', ['b 0-1, c 1-2']],
    ['ns = [1, 2]\nhear(arrange([b, c], ns))\narrange([a, b], ns) * arrange([1, 0], ns)', ['a 0-1, b 1-3']],
    ['ns = [1, 2]\nhear(arrange([0, c], ns))\narrange([a, 0], ns)', ['a 0-1, c 1-3']],
    ['arrange([a, b], [1, 2])\narrange([b, c], [1, 2])', ['a 0-1, b 1-3', 'b 0-1, c 1-3']],
    ['v = arrange([a, b], 2)\narrange([v, c], 2)', ['v 0-2, c 2-4']],
    ['arrange([a, b, c], [1, 0, 1])', ['a 0-1, c 1-2']],
    [
      'v = arrange([a, b], 1)\narrange([v, c, v], [2, 1, 1.5])',
      ['v 0-2, c 2-3, v 3-4.5', 'a 0-1, b 1-2, a 3-4, b 4-4.5'],
    ],
    ['arrange([a], 2)\narrange([b], 3)', ['a 0-2', 'b 0-3']],
  ])('of %j', (text, rows) => expect(rowsOf(text)).toEqual(rows));

  test.each([
    ['spores', 'sprout one three drift ring wilt', 'harmony ring sprout twins'],
    ['coin-op', 'title rank tunnel boss over', 'over sigh'],
  ])('of %s is one row, named as its pictures are', (name, sections, keys) => {
    const { sectionRows, keyRows } = laidOut(readFileSync(`examples/${name}.xy`, 'utf8'));
    expect(sectionRows.flat().map((track) => track.sections.map((each) => each.name).join(' '))).toEqual([
      sections,
    ]);
    expect(
      keyRows
        .flat()
        .map((track) => track.name)
        .sort()
        .join(' '),
    ).toBe(keys);
  });

  test.each([
    ['[a, b, c], 2', 4],
    ['[b, a, c], 2', 2],
    ['[a, b, a], [2, 2, 0]', undefined],
  ])('does not take a namesake for the last of [a, b, a], given %s', (args, from) => {
    const before = laidOut(`${SHAPES}arrange([a, b, a], 2)`);
    const after = laidOut(`${SHAPES}arrange(${args})`);
    expect(findAgain(before.tracks[0].sections[2], before, after)?.from).toBe(from);
  });

  test('wraps for a loop, and rests at the end otherwise', () => {
    const [round, once] = ['loop: 1', 'loop: 0'].map((loop) =>
      laidOut(`${SHAPES}arrange([a, b], 2, ${loop})`),
    );
    expect([placeOf(round, 11), round.end, placeOf(once, 11), once.end]).toEqual([3, undefined, 4, 4]);
    expect(round.tracks[0].sections.map((section) => isPlaying(round, section, 11))).toEqual([false, true]);
    expect(once.tracks[0].sections.map((section) => isPlaying(once, section, 11))).toEqual([false, false]);
  });

  test.each([
    ['a section before it', 'arrange([c, a, b], 2)', 4],
    ['a new name', 'arrange([a, c], 3)', 3],
    ['another arrangement above', 'other = arrange([c, c], 9)\nother\narrange([a, b], 2)', 2],
    ['its removal', 'arrange([a], 2)', 0],
  ])('finds a section again after %s', (_, text, from) => {
    const before = laidOut(`${SHAPES}arrange([a, b], 2)`);
    expect(findAgain(before.tracks[0].sections[1], before, laidOut(SHAPES + text))?.from).toBe(from);
  });
});

function written(text: string, found: Movable | string, bars: number, fine: boolean): string {
  return typeof found === 'string'
    ? found
    : applyEdits(text, found.by(bars, fine).edits).slice(SHAPES.length);
}

describe('dragging the end of the second section', () => {
  const dragged = (given: string, bars = 1.3, fine = false) => {
    const text = SHAPES + given;
    return written(
      text,
      boundaryOf({ text, since: undefined }, laidOut(text).tracks[0].sections[1]),
      bars,
      fine,
    );
  };

  test.each([
    ['arrange([a, b, c], [1, 2, 3])', 'arrange([a, b, c], [1, 3, 3])'],
    ['arrange([a, b, c], bars: 2)', 'arrange([a, b, c], bars: [2, 3, 2])'],
    ['arrange([a, b], fade: 1)', 'arrange([a, b], fade: 1, bars: [4, 5])'],
    ['[a, b] |> arrange', '[a, b] |> arrange(bars: [4, 5])'],
    ['n = 2\narrange([a, b], n)', 'n = 2\narrange([a, b], [n, 3])'],
    ['ns = [1, 2]\narrange([a, b], ns)', 'ns = [1, 3]\narrange([a, b], ns)'],
    [
      'ns = [1, 2]\narrange([a, b], ns) * arrange([1, 2], ns)',
      'ns = [1, 3]\narrange([a, b], ns) * arrange([1, 2], ns)',
    ],
    [
      'n = 2\narrange([a, b], n) * arrange([1, 2], n)',
      'n = 2\narrange([a, b], [n, 3]) * arrange([1, 2], [n, 3])',
    ],
    ['n = 2\narrange([a, b], [1, n])', 'n = 3\narrange([a, b], [1, n])'],
  ])('rewrites %j', (text, expected) => expect(dragged(text)).toBe(expected));

  test.each([
    ['n = 2\narrange([a, b], [n, n])', '"n" is used elsewhere too'],
    ['arrange([a, b], [1, 2 * 2])', '"2 * 2" is worked out'],
    ['f(n) = arrange([a, b], n)\nf(2)', '"n" is worked out'],
  ])('refuses %j', (text, reason) => expect(dragged(text)).toContain(reason));

  test('snaps to beats when fine, and leaves the section a length', () => {
    expect(dragged('arrange([a, b], [1, 2])', 1.3, true)).toBe('arrange([a, b], [1, 3.25])');
    expect(dragged('arrange([a, b], [1, 2])', -9)).toBe('arrange([a, b], [1, 1])');
    expect(dragged('arrange([a, b], [1, 0.5])', -9)).toBe('arrange([a, b], [1, 0.5])');
    expect(dragged('arrange([a, b], 2)', 0.2)).toBe('arrange([a, b], 2)');
  });

  test('follows typing that has not compiled', () => {
    const compiled = `${SHAPES}arrange([a, b], [1, 2])`;
    const edits = [
      { start: SHAPES.length, end: SHAPES.length, text: 'oops = 1 + + ]\n' },
      { start: compiled.length - 3, end: compiled.length - 2, text: '16' },
    ];
    const present = { text: applyEdits(compiled, edits), since: changesOf(edits, compiled.length).desc };
    const [, section] = laidOut(compiled).tracks[0].sections;
    expect(written(present.text, boundaryOf(present, section), 1, false)).toBe(
      'oops = 1 + + ]\narrange([a, b], [1, 17])',
    );
  });
});

describe('with another file', () => {
  /** The names in each row, and what lengthening the second section gives: a file and its text, or a refusal. */
  async function tried(text: string, kit: string): Promise<[string[], string]> {
    const whole = SHAPES + kit;
    const program = await compile(text, { files: { 'kit.xy': Buffer.from(whole) } });
    const { tracks } = layoutOf({ text, program })!;
    const { file, sections } = tracks[0];
    const home = file ? whole : text;
    const found = boundaryOf({ text: home, since: undefined }, sections[1]);
    return [
      tracks.map((track) => track.sections.map(({ name }) => name).join(' ')),
      typeof found === 'string'
        ? found
        : `${file}: ${applyEdits(home, found.by(1, false).edits).replace(SHAPES, '')}`,
    ];
  }

  test.each([
    ['patch("kit.xy")', 'arrange([a, b], [1, 2])', 'a b', 'kit.xy: arrange([a, b], [1, 3])'],
    ['use("kit.xy")\nsong', 'song = arrange([a, b], 2)', 'a b', 'kit.xy: song = arrange([a, b], [2, 3])'],
    [
      'use("kit.xy")\nsong * arrange([1, 2], ns)',
      'ns = [1, 2]\nsong = arrange([a, b], ns)',
      'a b',
      'kit.xy: ns = [1, 3]\n',
    ],
    ['use("kit.xy")\narrange(parts, [1, 2])', 'parts = [b, c]', 'b c', 'arrange(parts, [1, 3])'],
    ['arrange([patch("kit.xy"), circle()], 2)', 'a', 'kit circle', '[2, 3]'],
    ['use("kit.xy")\narrange([a, b], ns)', 'ns = [1, 2]', 'a b', 'are written in kit.xy'],
    ['use("kit.xy")\narrange([a, b], [1, n])', 'n = 2', 'a b', '"n" is written in kit.xy'],
    ['use("kit.xy")\nsong * n', 'n = 2\nsong = arrange([a, b], [1, n])', 'a b', '"n" is used elsewhere too'],
    [
      'use("kit.xy")\nsong * arrange([1, 2], n)',
      'n = 2\nsong = arrange([a, b], n)',
      'a b',
      'used in another file',
    ],
    ['use("kit.xy")\nsong([1, 2])', 'song(ns) = arrange([a, b], ns)', 'a b', '"ns" is worked out'],
  ])('%j and %j', async (text, kit, names, result) =>
    expect(await tried(text, kit)).toEqual([[names], expect.stringContaining(result)]),
  );
});

test.each([
  ['bar, [0, 2, 8]', 1.2, false, 'bar, [0, 3, 8]'],
  ['bar, [0, 2, 8]', 1.2, true, 'bar, [0, 3.25, 8]'],
  ['bar, [0, 2, 8]', 20, false, 'bar, [0, 7, 8]'],
  ['bar, [0, 2, 8]', -20, false, 'bar, [0, 1, 8]'],
  ['beat, [0, 8, 32]', 1, false, 'beat, [0, 12, 32]'],
  ['t, [0, 4000ms, 16]', 1, false, 't, [0, 6000ms, 16]'],
  ['bar, [0, 0.5, 1]', 0.3, false, 'bar, [0, 0.75, 1]'],
])('dragging the second key of keys(%s) by %d bars', (given, bars, fine, expected) => {
  const call = (args: string) => `a * keys(${args}, [0, 1, 0])`;
  const text = SHAPES + call(given);
  const [[track]] = laidOut(text).keyRows;
  expect(written(text, keyOf({ text, since: undefined }, track, 1), bars, fine)).toBe(call(expected));
});
