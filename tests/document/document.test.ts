import { expect, test } from 'vitest';
import { OpenDocument } from '../../src/document/document';
import { OpenPatch, type Provenance } from '../../src/document/patch';

const patch = (text: string, provenance?: Provenance, name?: string) =>
  new OpenPatch({ text, files: new Map() }, provenance, { name });

function type(doc: OpenDocument, keys: string, from = doc.text.value.length): void {
  let at = from;
  for (const key of keys) {
    const edit = key === '⌫' ? { start: --at, end: at + 1, text: '' } : { start: at, end: at++, text: key };
    doc.change({ origin: 'typing', edits: [edit] });
  }
}

const undone = (doc: OpenDocument, steps: number) =>
  Array.from({ length: steps }, () => (doc.travel('undo'), doc.text.value));

test('typing is undone a word at a time, and erasing apart from writing', () => {
  const doc = new OpenDocument(patch(''));
  type(doc, 'one two⌫⌫en');
  type(doc, 'x', 0);
  expect(undone(doc, 6)).toEqual(['one ten', 'one t', 'one two', 'one', '', '']);
});

test('another patch gets none of the files or the name of the last, and undo and redo bring each back whole', () => {
  const doc = new OpenDocument(patch('audio("a.wav")', 'own', 'One'));
  const state = () => [doc.text.value, [...doc.contents.value.files.keys()], doc.label.value.name];
  doc.change({ origin: 'tool', files: new Map([['a.wav', Uint8Array.of(1)]]) });
  doc.open(patch('audio("a.wav") * 2', 'own', 'Two'));
  expect(state()).toEqual(['audio("a.wav") * 2', [], 'Two']);
  doc.travel('undo');
  expect(state()).toEqual(['audio("a.wav")', ['a.wav'], 'One']);
  doc.travel('redo');
  expect(state()).toEqual(['audio("a.wav") * 2', [], 'Two']);
});

test('a file whose name is commented out stays with the patch, but is not shared', () => {
  const doc = new OpenDocument(
    new OpenPatch({ text: 'svg("a")', files: new Map([['a', Uint8Array.of(1)]]) }),
  );
  type(doc, '//', 0);
  expect([doc.contents.value.files.size, doc.shared.value.files.size]).toEqual([1, 0]);
});

test('the way back passes over trials, even changed ones, and over examples that are unchanged', () => {
  const doc = new OpenDocument(patch('mine', 'own', 'Mine'));
  doc.open(patch('gallery', 'example'));
  doc.open(patch('first', 'trial'));
  type(doc, '!');
  doc.open(patch('second', 'trial'));
  doc.goBack();
  expect([doc.text.value, doc.label.value.name]).toEqual(['mine', 'Mine']);

  doc.open(patch('gallery', 'example'));
  type(doc, '!');
  doc.open(patch('third', 'trial'));
  doc.goBack();
  expect(doc.text.value).toBe('gallery!');
});

test('an example that is opened twice running is one step to undo', () => {
  const doc = new OpenDocument(patch('mine'));
  doc.open(patch('example', 'example', 'Example'));
  doc.open(patch('example', 'example', 'Example'));
  expect(undone(doc, 1)).toEqual(['mine']);
});

test('with no patch of the user’s own, the way back leads to the last example that was chosen', () => {
  const doc = new OpenDocument(patch('first', 'example'));
  doc.open(patch('gallery', 'example'));
  doc.open(patch('one', 'trial'));
  doc.open(patch('two', 'trial'));
  doc.goBack();
  expect(doc.text.value).toBe('gallery');
});

test('a file that arrives late does not make a patch changed', () => {
  const doc = new OpenDocument(patch('svg("a")', 'served'));
  doc.supply(doc.patch.value, new Map([['a', Uint8Array.of(1)]]));
  expect([doc.contents.value.files.size, doc.patch.value.changed.value]).toEqual([1, false]);
});
