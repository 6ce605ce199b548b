import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { outlineOf } from '../../src/syntax/outline';
import { parse } from '../../src/syntax/parse';
import { untidyPatches } from '../editor/services/patches';
import { damagedPatches } from './damage';

const treesOf = (text: string) =>
  outlineOf(text).statements.map((statement) => statement.treeAt(statement.start));

/** Trees without their spans, and with each hole written as `_`. */
const shapeOf = (trees: unknown): unknown =>
  JSON.parse(
    JSON.stringify(trees, (key, value) =>
      /^(start|end)$/.test(key) ? undefined : key === 'name' && value === '' ? '_' : value,
    ),
  );

function expectCompilersTrees(text: string): void {
  const trees = treesOf(text);
  expect(trees.map((tree) => tree?.root)).toEqual(parse(text).statements);
  expect(trees.filter((tree) => tree!.repaired)).toEqual([]);
}

test('a text that parses has the trees that the compiler sees', () => {
  const property = fc.property(fc.oneof(untidyPatches, damagedPatches), (text) => {
    fc.pre(parse(text).faults.length === 0);
    expectCompilersTrees(text);
  });
  fc.assert(property, { seed: 1815, numRuns: 300 });
  for (const text of [
    '1...5',
    '1….5',
    '- /* c */ 6dB',
    `text("${'é\\n'.repeat(99)}")`,
    `${'('.repeat(64)}1${')'.repeat(64)}`,
  ])
    expectCompilersTrees(text);
});

test('so has every example', () => {
  const folder = new URL('../../examples/', import.meta.url);
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.xy'),
  );
  expect(names.length).toBeGreaterThan(10);
  for (const name of names) expectCompilersTrees(readFileSync(new URL(name, folder), 'utf8'));
});

test.each([
  ['lfo(1, [2, ', 'lfo(1, [2])'],
  ['lfo(, high: )', 'lfo(_, high: _)'],
  ['f([1, 2)', 'f([1, 2])'],
  ['text("ab', 'text("ab")'],
  ['size =', 'size = _'],
  ['f(p q,) = p *', 'f(p, q) = p * _'],
  ['a |>', 'a |> _'],
  ['a.', 'a._'],
  ['() + a[]', '(_) + a[_]'],
  ['map(1.., k =>', 'map(1.._, k => _)'],
  ['f(if t, 2)', 'f(if t then _ else _, 2)'],
  ['if t else 2', 'if t then _ else 2'],
  ['screen(glow: 1 z: 0)', 'screen(glow: 1, z: 0)'],
  ['lfo(2p, 1)', 'lfo(_, 1)'],
  ['f((1, 2, 3, 4), 5)', 'f(_, 5)'],
  ['circle(1\nsize = 2\nsquare()', 'circle(1)\nsize = 2\nsquare()'],
  ['circle(\nf(k) = k', 'circle()\nf(k) = k'],
  ['p = f(1,\n  2\n  |> g\n(p, p); q', 'p = f(1, 2 |> g)\n(p, p)\nq'],
])('%j is read as %j', (text, whole) => {
  expect(shapeOf(treesOf(text).map((tree) => tree?.root))).toEqual(shapeOf(parse(whole).statements));
});

test('any run of words gets a tree, whose leaves are where they were written', () => {
  const word = fc.constantFrom(
    ...'( ( ) ) [ ] , , . : ; = => |> + - ^ & < if then else not a f 1 "s" " { /* \n'.split(' '),
  );
  const property = fc.property(fc.array(word, { maxLength: 14 }), (words) => {
    const text = words.join(' ');
    for (const tree of treesOf(text)) {
      expect(tree).toBeDefined();
      for (const leaf of tree!.leaves.values())
        if (leaf.kind === 'name' && leaf.name) expect(text.slice(leaf.start, leaf.end)).toBe(leaf.name);
    }
  });
  fc.assert(property, { seed: 1815, numRuns: 1500 });
});
