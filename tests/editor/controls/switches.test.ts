import { expect, test } from 'vitest';
import { applyEdits } from '../../../src/document/edit';
import { canSwitch, stateOf, type Switch, toggle } from '../../../src/editor/controls/switches';
import { Outline } from '../../../src/syntax/outline';
import { gap, peak, play } from '../../play';

function toggled(text: string, ...switches: Switch[]): string {
  return switches.reduce((last, which) => {
    const outline = new Outline(last);
    const lines = outline.statements.filter((statement) => canSwitch(outline, statement));
    return applyEdits(last, toggle(outline, lines, which));
  }, text);
}

const LINES = [
  'circle()',
  'circle() * 0.5 + star() * 0.2 // and a comment',
  'circle() & star() |> scale(0.5) * 2 & square()',
  '-circle() ^ 2; star() /* two */ ;',
  'circle()\n  // why\n  |> spin(1) // how fast\n  |> scale(0.5)\n',
  'mix(\n  circle(), // first\n  star(),\n  0.5,\n)',
  'if u < 0.5 then circle() else star()',
  'if u < 0.5\n  then circle() // round\n  else star() |> scale(0.5)',
  'circle() * if u < 0.5 then 1 else 0.5',
  '(if u < 0.5 then 1 else 0.5, 0.25)',
  'repeat(3, i => circle() * i / 3)',
  'not u > 0.5',
  'size = 0.5\nscreen(glow: 1)\ncircle() × size',
  'hear(sine(440) * 0.5)',
  'circle() |> mute(on: u > 0.5)',
];

test.each(LINES)('the mute of %j silences all of it', async (text) => {
  const { x, y, brightness, left = x } = await play(toggled(text, 'mute'), 960);
  expect([x, y, brightness, left].map(peak)).toEqual([0, 0, 0, 0]);
});

test.each(LINES)('%j comes back to the letter, in either order', (text) => {
  expect(toggled(text, 'mute', 'mute')).toBe(text);
  expect(toggled(text, 'mute', 'solo', 'mute', 'solo')).toBe(text);
  expect(toggled(text, 'mute', 'solo', 'solo', 'mute')).toBe(text);
});

test.each(LINES)('the solo of %j leaves it as it is', async (text) => {
  const [plain, alone] = [await play(text, 960), await play(toggled(text, 'mute', 'solo', 'mute'), 960)];
  expect(gap(alone.x, (i) => plain.x[i])).toBe(0);
});

test.each([
  ['mute(a + b)', 'a + b'],
  ['mute(a, on: 1) |> spin(1)', 'a |> spin(1)'],
  ['a |> mute() |> spin(1) |> mute(1)', 'a |> spin(1)'],
  ['a\n  |> mute\n  |> spin(1)', 'a\n  |> spin(1)'],
  ['a // one\n|> /* two */ mute // three', 'a // one\n /* two */  // three'],
  ['hear(a |> mute)', 'hear(a)'],
  ['solo(mute(a))', 'solo(a)'],
  ['mute(if p then a else b) |> solo', '(if p then a else b) |> solo'],
  ['mute(a\n  -b)', '(a\n  -b)'],
  ['(if p then a else b\n  -c) |> mute', '(if p then a else b\n  -c)'],
])('takes the mute out of %j', (text, expected) => {
  expect(toggled(text, 'mute')).toBe(expected);
});

test.each([
  ['a |> mute(on: beat > 4)', 'mixed'],
  ['a |> mute; b', 'mixed'],
  ['if p then a else b |> mute', 'off'],
  ['mute(a) & b', 'off'],
  ['(a |> mute, b)', 'off'],
  ['a // |> mute', 'off'],
  ['a |> mute\nmute = p => p', undefined],
])('the mute of %j is %s', (text, state) => {
  const outline = new Outline(text);
  expect(stateOf(outline, outline.statements, 'mute')).toBe(state);
});

test.each(['a = circle()', 'screen(glow: 1)', 'beam()', 'use("kit.xy")', 'circle() +', 'star(5'])(
  '%s has no switch',
  (text) => expect(toggled(text, 'mute')).toBe(text),
);

test('any run of words can be switched, and keeps its comments', () => {
  const words = 'a mute solo hear if then else => |> |> ( ) ( ) [ ] , on: 1 - ; \n /*kept*/'.split(' ');
  let seed = 1;
  const next = () => words[(seed = (seed * 48_271) % 2_147_483_647) % words.length];
  const comments = (text: string) => text.split('/*kept*/').length;
  for (let run = 0; run < 3000; run++) {
    const text = Array.from({ length: 1 + (run % 12) }, next).join(' ');
    expect(comments(toggled(text, 'mute', 'solo', 'mute')), text).toBe(comments(text));
  }
});
