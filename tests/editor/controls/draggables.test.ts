import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { changesOf } from '../../../src/document/changes';
import { applyEdits } from '../../../src/document/edit';
import { MOVING } from '../../../src/editor/controls/calls';
import { draggablesIn } from '../../../src/editor/controls/draggables';
import { rangeOf } from '../../../src/editor/controls/range';
import { writeHandle, writeSlider } from '../../../src/editor/controls/rewrite';
import { draggables, load } from './compiled';

/** For each slider or handle, the value that its controls were compiled with. */
const joined = (text: string, loaded: string) =>
  draggables(text, loaded).map(({ controls }) => [...controls.values()][0]?.values[0]);

describe('while the text is ahead of the program, each call keeps its own control', () => {
  const named = 'p = slider(0.1, 0, 1)\nq = slider(0.2, 0, 1)\n(p, q)';
  const nameless = '(slider(0.1, 0, 1), slider(0.2, 0, 1))';
  test.each([
    ['an error above', `cirlce(\n${named}`, named, [0.1, 0.2]],
    ['lines exchanged', 'q = slider(0.2, 0, 1)\np = slider(0.1, 0, 1)\n(p, q', named, [0.2, 0.1]],
    ['a line commented out', `// ${named}`, named, [0.2]],
    ['a new slider', `r = slider(0.1, 0, 1)\n${named}`, named, [undefined, 0.1, 0.2]],
    ['a copied line', `p = slider(0.1, 0, 1)\n${named}`, named, [0.1, undefined, 0.2]],
    ['a new name and value', named.replace('p = slider(0.1', 'r = slider(0.7'), named, [0.1, 0.2]],
    ['a new range', named.replace('0, 1', '0, 10'), named, [0.1, 0.2]],
    ['one dragged to the value of another', '(slider(0.2, 0, 1), slider(0.3, 0, 1))', nameless, [0.1, 0.2]],
    ['one of two taken out', '(0, slider(0.2, 0, 1))', nameless, [0.2]],
  ])('%s', (_, text, loaded, expected) => {
    expect(joined(text, loaded)).toEqual(expected);
  });
});

test('a call that is evaluated many times is one slider, unless its values differ', () => {
  const [same] = draggables('sum(1..3, k => slider(0.5, 0, k))');
  expect([same!.controls.size, same!.lock]).toEqual([3, undefined]);
  expect(draggables('sum(1..3, k => slider(k / 4, 0, 1))')[0]!.lock).toMatch(/different value/);
});

test('a bracket left open does not make the lines below it a value to write over', () => {
  const text = 'p = slider(0.5\ncircle() * p';
  const [slider] = draggables(text, 'p = slider(0.5)\ncircle() * p');
  expect(applyEdits(text, writeSlider(slider!, '0.7'))).toBe('p = slider(0.7\ncircle() * p');
});

test("comments, strings and a patch's own slider are not sliders", () => {
  expect(draggablesIn('// slider(1, 0, 2)\nk = "slider(1, 0, 2)"', undefined)).toEqual([]);
  expect(draggables('slider(p, q, r) = p\nslider(1, 0, 2)')).toEqual([]);
  expect(draggables('f(slider) = slider(1)\nf(sin)')).toEqual([]);
});

test.each([
  'slider(max: 4, 2, 1)',
  '(1 + 1) * 1 |> slider(1, 4)',
  '1 + 1 |> max(0) |> slider',
  'slider(v) = slider(2, 1, 4) * v\nslider(1)',
  'slider(if 1 > 0 then 2 else 3, 1, 4, cc: 7)',
  'handle(y: −2 × 1, /* x: 0, */ 3)',
])('in %j a drag writes where the compiler read the value', (text) => {
  const [{ call, kind }] = draggables(text);
  const written = MOVING[kind].map((parameter) => call!.args.get(parameter));
  expect(written).toMatchObject(load(text).program.controls[0].valueSpans);
});

test('whatever has been typed since the compile, only the value of a slider is written over', () => {
  const loaded = load(
    'p = slider(0.125, 0, 1) // one\nq = slider(max: 2, value: pi/8)\n(p, q) + handle(3, 4)',
  );
  const typing = fc.tuple(
    fc.nat(90),
    fc.nat(3),
    fc.constantFrom(...'( ) , " /* // \n = − x ;'.split(' '), ''),
  );
  const property = fc.property(fc.array(typing, { maxLength: 4 }), (keys) => {
    let [text, since] = [loaded.text, changesOf([], loaded.text.length)];
    for (const [at, cut, key] of keys) {
      const edits = [{ start: Math.min(at, text.length), end: Math.min(at + cut, text.length), text: key }];
      [text, since] = [applyEdits(text, edits), since.compose(changesOf(edits, text.length))];
    }
    for (const draggable of draggablesIn(text, loaded, since)) {
      if (draggable.lock || !rangeOf(draggable, text)) continue;
      const [before, after] = applyEdits(text, writeSlider(draggable, '@')).split('@') as [string, string];
      expect(text.slice(before.length, text.length - after.length)).toMatch(/^(−? *[\d.]+|pi\/8)$/);
      expect(before).toMatch(/slider\s*\(/);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

describe('a handle is written', () => {
  const put = (text: string, name: string, place: number[], loaded = text) =>
    applyEdits(
      text,
      writeHandle(
        text,
        draggables(text, loaded).find((draggable) => draggable.name === name)!,
        place,
        0.01,
      ),
    );
  test.each([
    ['// Hello\nline(a, b)', '// Hello\na = handle(0.25, -0.75)\nline(a, b)'],
    ['b = handle(1, 1)\r\nline(a, b)', 'b = handle(1, 1)\r\na = handle(0.25, -0.75)\r\nline(a, b)'],
    ['- a', 'a = handle(0.25, -0.75);\n- a'],
    ['a = handle(y: 1, x: pi/4); a', 'a = handle(y: -0.75, x: 0.25); a'],
    ['a = handle(1s, -3/4); a', 'a = handle(0.25s, -3/4); a'],
    ['a = handle(0.25, −1); a', 'a = handle(0.25, −0.75); a'],
  ])('into %j', (text, expected) => {
    expect(put(text, 'a', [0.25, -0.75])).toBe(expected);
    expect(load(expected).program.controls.find(({ name }) => name === 'a')!.values).toEqual([0.25, -0.75]);
  });

  test('once, though its definition has not been compiled yet', () => {
    const first = put('line(a, b', 'a', [0.1, 0.2], 'line(a, b)');
    expect(put(first, 'a', [0.3, 0.4], 'line(a, b)')).toBe('a = handle(0.30, 0.40)\nline(a, b');
    expect(joined(first, 'line(a, b)')).toEqual([-0.5, 0.5]);
  });

  test('never as a second definition', () => {
    expect(draggables('a = a * 2; a')[0]!.lock).toBeDefined();
    expect(draggables('a = (0, 1); a', 'a')[0]!.lock).toBeDefined();
  });
});
