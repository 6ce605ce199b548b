import { expect, test } from 'vitest';
import { applyEdits } from '../../../src/document/edit';
import { draggablesIn } from '../../../src/editor/controls/draggables';
import { tie } from '../../../src/features/midi/knobs';
import { compilePatch } from '../../../src/wasm/compile';

test.each([
  ['k = slider(0.5, 0, 1) // mine', 'k = slider(0.5, 0, 1, cc: 21) // mine'],
  ['k = slider(0.5, max: 2,)', 'k = slider(0.5, max: 2, cc: 21,)'],
  ['k = 0.5 |> slider()', 'k = 0.5 |> slider(cc: 21)'],
  ['k = slider(\n  0.5,\n  0\n)', 'k = slider(\n  0.5,\n  0,\n  cc: 21\n)'],
])('%s learns a controller and forgets it', (free, tied) => {
  const write = (text: string, controller?: number) =>
    applyEdits(text, tie(text, draggablesIn(text, undefined)[0], controller));
  expect(write(write(free, 3), 21)).toBe(tied);
  expect(write(tied)).toBe(free);
  expect(compilePatch(`${tied}\nk`).controls).toHaveLength(1);
});

test.each([
  ['k = 0.5 |> slider\nf(1)', 21, 'k = 0.5 |> slider(cc: 21)\nf(1)'],
  ['k = slider(0.5, cc:)', 21, 'k = slider(0.5, cc: 21)'],
  ['k = slider(cc: 3, 0.5)', undefined, 'k = slider(0.5)'],
  ['k = slider(0.5, cc: /* left */ 3)', undefined, 'k = slider(0.5 /* left */)'],
])('%j with the controller %s is %j', (text, controller, expected) => {
  expect(applyEdits(text, tie(text, draggablesIn(text, undefined)[0], controller))).toBe(expected);
});
