import { expect, test } from 'vitest';
import { applyEdits } from '../../../src/document/edit';
import { addDrawing } from '../../../src/editor/controls/add-drawing';
import { rename } from '../../../src/editor/services/edits/rename';
import { read } from '../../../src/editor/services/probe/reading';
import { complete } from '../../../src/editor/services/reading/completion';
import { explainAt, signatureAt } from '../../../src/editor/services/reading/explanation';
import { findDefinition } from '../../../src/editor/services/reading/meaning';
import { LinkedOutline } from '../../../src/editor/services/sources';

const TEXTS = new Map([
  [undefined, 'use("d/kit.xy")\nuse("other.xy")\nring(size: half) * e + patch("alone.xy")'],
  ['d/kit.xy', 'use("base.xy")\nring(size) = circle() * size\nhalf = unit / 2\ne = 3\nring(half)'],
  ['d/base.xy', 'unit = 1'],
  ['other.xy', 'taken = 1'],
  ['alone.xy', 'half = 2\nhalf'],
]);

/** The place of a word in a file. */
function at(word: string, file?: string) {
  const [text, sources] = [TEXTS.get(file)!, { file, texts: TEXTS }];
  return { text, sources, outline: new LinkedOutline(sources), offset: text.indexOf(word) };
}

function renamed(word: string, file: string | undefined, name: string) {
  const { text, offset, sources } = at(word, file);
  const edits = rename(text, offset, name, sources);
  if ('refusal' in edits) return edits.refusal;
  const after = [...TEXTS].map(([path, each]) =>
    applyEdits(
      each,
      edits.filter((edit) => edit.file === path),
    ),
  );
  return after.filter((each) => ![...TEXTS.values()].includes(each));
}

test("a kit's names are suggested and explained, and those of its own kits are not", () => {
  const { outline, offset } = at('half');
  const { suggestions } = complete(outline, offset + 1);
  expect(suggestions).toContainEqual(expect.objectContaining({ text: 'ring', detail: '(size)' }));
  expect(suggestions.map(({ text }) => text)).not.toContain('unit');
  expect(explainAt(outline, offset)!.markdown).toMatch(/half = unit \/ 2[^]*From d\/kit\.xy/);
  expect(signatureAt(outline, offset)!.label).toBe('ring(size)');
});

test.each([
  ['ring', undefined, { file: 'd/kit.xy', start: 15 }],
  ['size', undefined, { file: 'd/kit.xy', start: 20 }],
  ['alone', undefined, { file: 'alone.xy', start: 0 }],
  ['unit', 'd/kit.xy', { file: 'd/base.xy', start: 0 }],
  ['half)', 'd/kit.xy', { file: 'd/kit.xy', start: 44 }],
])('the definition of %s is found', (word, file, place) => {
  const { outline, offset } = at(word, file);
  expect(findDefinition(outline, offset)).toMatchObject(place);
});

test("a hover gives the value of a kit's name, and not that of the built-in that it hides", () => {
  for (const [word, file, value] of [
    ['e +', undefined, '3'],
    ['half', 'd/kit.xy', '0.5'],
  ] as const) {
    const { text, offset, sources } = at(word, file);
    expect(read(text, { start: offset, end: offset + word.split(' ')[0].length }, sources)).toEqual({
      value,
    });
  }
});

test('a rename reaches every file that means the same name, and no other', () => {
  const [patch, kit] = [TEXTS.get(undefined)!, TEXTS.get('d/kit.xy')!];
  for (const word of ['half', 'size'])
    for (const file of [undefined, 'd/kit.xy'])
      expect(renamed(word, file, 'part')).toEqual([patch, kit].map((text) => text.replaceAll(word, 'part')));
});

test('a rename is refused if another file would lose a name by it', () => {
  expect(renamed('half', 'd/kit.xy', 'taken')).toBe('That would change what "half" means on line 3.');
  expect(renamed('unit', 'd/base.xy', 'circle')).toMatch(/"circle" means on line 2 of d\/kit\.xy/);
});

test('a line that says use draws nothing, so x and y are kept when a drawing is added', () => {
  const text = 'use("kit.xy")\nx = t\ny = 1\n';
  expect(applyEdits(text, addDrawing(text, ['circle()']))).toBe(`${text}circle()\n(x, y)\n`);
});
