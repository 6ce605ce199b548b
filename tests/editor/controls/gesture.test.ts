import { expect, test } from 'vitest';
import { editBetween } from '../../../src/document/edit';
import { draggablesOf } from '../../../src/editor/controls/draggables';
import { Gesture } from '../../../src/editor/controls/gesture';
import { writeHandle } from '../../../src/editor/controls/rewrite';
import { live } from '../../build/live';

const patchAt = (value: number) => `p = slider(${value}, 0, 1)\np`;
const write = (gesture: Gesture, text: string) => gesture.write([editBetween(gesture.before, text)]);

test('the sound moves at once, and compiles that land late do not pull it back', () => {
  const { patch, heard, answer } = live(patchAt(0.1));
  const gesture = Gesture.begin(patch)!;
  for (const value of [0.2, 0.3]) write(gesture, patchAt(value));
  expect(heard()).toBeCloseTo(0.3);
  answer();
  expect(heard()).toBeCloseTo(0.3);
  write(gesture, patchAt(0.8));
  gesture.end();
  answer();
  expect([patch.loaded.value!.text, heard()]).toEqual([patchAt(0.3), expect.closeTo(0.8)]);
});

test('cancelling puts back the text and the sound', () => {
  const { doc, patch, heard, settle } = live('a');
  const gesture = Gesture.begin(patch)!;
  write(gesture, 'a = handle(0.25, 0)\na');
  expect(heard()).toBeCloseTo(0.25);
  gesture.cancel();
  expect([doc.text.value, gesture.signal.aborted]).toEqual(['a', true]);
  expect(heard()).toBeCloseTo(-0.5);
  settle();
  expect(heard()).toBeCloseTo(-0.5);
});

test('a drag that was typed over while the text had an error is not heard once it is mended', () => {
  const { patch, heard, type, settle } = live(patchAt(0.1));
  type(`${patchAt(0.1)} +`);
  const gesture = Gesture.begin(patch)!;
  write(gesture, `${patchAt(0.9)} +`);
  gesture.end();
  expect(heard()).toBeCloseTo(0.9);
  type(patchAt(0.1));
  settle();
  expect(heard()).toBeCloseTo(0.1);
});

test('there is one gesture at a time, and typing ends it', () => {
  const { doc, patch, type } = live(patchAt(0.1));
  const gesture = Gesture.begin(patch)!;
  expect(Gesture.begin(patch)).toBeUndefined();
  type('circle()');
  write(gesture, patchAt(0.5));
  expect([doc.text.value, gesture.signal.aborted]).toEqual(['circle()', true]);
});

test('a gesture is one step to undo, and one that is cancelled is none', () => {
  const { doc, patch, type } = live(patchAt(0.1));
  const gesture = Gesture.begin(patch)!;
  for (const value of [0.2, 0.1, 0.3]) write(gesture, patchAt(value));
  gesture.end();
  const cancelled = Gesture.begin(patch)!;
  write(cancelled, patchAt(0.4));
  cancelled.cancel();
  type('circle()');
  const undone = [1, 2].map(() => (doc.travel('undo'), doc.text.value));
  expect(undone).toEqual([patchAt(0.3), patchAt(0.1)]);
});

test.each([
  ['nothing else is waiting', ''],
  ['typing is waiting to be applied', ' // later'],
])('on a key, drag a, undo and drag b moves b and not a, when %s', (_, typed) => {
  const { doc, patch, type, settle, heard } = live('a.x / 10 + b.x');
  patch.setTiming({ trigger: 'key', cue: 'now' });
  type(doc.text.value + typed);
  const drag = (name: string, x: number) => {
    const gesture = Gesture.begin(patch)!;
    const handle = draggablesOf(patch).find((each) => each.name === name)!;
    gesture.write(writeHandle(gesture.before, handle, [x, 0], 0.01));
    gesture.end();
    settle();
  };
  drag('a', 0.2);
  expect(heard()).toBeCloseTo(0.02 + 0.5);
  doc.travel('undo');
  settle();
  expect(heard()).toBeCloseTo(-0.05 + 0.5);
  drag('b', 0.3);
  expect(heard()).toBeCloseTo(-0.05 + 0.3);
});
