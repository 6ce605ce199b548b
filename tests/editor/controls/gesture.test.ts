import { signal } from '@preact/signals';
import { expect, test } from 'vitest';
import { Gesture } from '../../../src/editor/controls/gesture';
import { recordPast } from '../../../src/editor/controls/past';
import { Engine } from '../../../src/engine/engine';
import { load } from './compiled';

const patchAt = (value: number) => `p = slider(${value}, 0, 1)\np`;

/** A real engine, and a compiler that answers only when `land` is called. */
function bench(opening: string) {
  const engine = new Engine({ sampleRate: 48_000 });
  const text = signal(opening);
  const loaded = signal(load(opening));
  const write = (next: string) => void (text.value = next);
  const patch = { text, loaded, dragging: signal(false), openings: signal(0), edit: write, adjust: write };
  engine.load(loaded.value.program);
  const heard = () => engine.render(4800).x.at(-1)!;
  heard();
  const land = (compiled: string) => {
    const next = load(compiled);
    engine.load(next.program);
    loaded.value = next;
  };
  return { patch, heard, land, begin: () => Gesture.begin({ patch, move: engine.move.bind(engine) })! };
}

test('the sound moves at once, and compiles that land late do not pull it back', () => {
  const { begin, heard, land } = bench(patchAt(0.1));
  const gesture = begin();
  for (const value of [0.2, 0.3, 0.8]) gesture.write(patchAt(value));
  expect(heard()).toBeCloseTo(0.8);
  land(patchAt(0.2));
  expect(heard()).toBeCloseTo(0.8);
  gesture.end();
  land(patchAt(0.3));
  expect(heard()).toBeCloseTo(0.8);
});

test('cancelling puts back the text and the sound', () => {
  const { begin, heard, land, patch } = bench('a');
  const gesture = begin();
  gesture.write('a = handle(0.25, 0)\na');
  expect(heard()).toBeCloseTo(0.25);
  gesture.cancel();
  expect([patch.text.value, patch.dragging.value]).toEqual(['a', false]);
  expect(heard()).toBeCloseTo(-0.5);
  land('a');
  expect(heard()).toBeCloseTo(-0.5);
});

test('a drag that was undone while the text had an error is not heard once it is mended', () => {
  const { begin, heard, land, patch } = bench(patchAt(0.1));
  patch.edit(`${patchAt(0.1)} +`);
  const gesture = begin();
  gesture.write(`${patchAt(0.9)} +`);
  gesture.end();
  expect(heard()).toBeCloseTo(0.9);
  patch.edit(patchAt(0.1));
  land(patchAt(0.1));
  expect(heard()).toBeCloseTo(0.1);
});

test('there is one gesture at a time, and typing ends it', () => {
  const { begin, patch } = bench(patchAt(0.1));
  const gesture = begin();
  expect(begin()).toBeUndefined();
  patch.edit('circle()');
  gesture.write(patchAt(0.5));
  expect([patch.text.value, patch.dragging.value]).toEqual(['circle()', false]);
});

test('before there is an editor, each gesture and each other change is one step of the past', () => {
  const { begin, patch } = bench(patchAt(0.1));
  const takePast = recordPast(patch);
  const gesture = begin();
  for (const value of [0.2, 0.3]) gesture.write(patchAt(value));
  gesture.end();
  const cancelled = begin();
  cancelled.write(patchAt(0.4));
  cancelled.cancel();
  patch.edit('circle()');
  expect(takePast()).toEqual([patchAt(0.1), patchAt(0.3)]);
});
