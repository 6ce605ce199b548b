import { expect, test } from 'vitest';
import { applyEdits } from '../../../src/document/edit';
import { draggablesIn } from '../../../src/editor/controls/draggables';
import { tie } from '../../../src/features/midi/knobs';
import { compilePatch } from '../../../src/wasm/compile';

test.each([
  ['k = slider(0.5, 0, 1) // mine', 'k = slider(0.5, 0, 1, cc: 21) // mine'],
  ['k = slider(0.5, max: 2,)', 'k = slider(0.5, max: 2, cc: 21,)'],
  ['k = 0.5 |> slider()', 'k = 0.5 |> slider(cc: 21)'],
])('%s learns a controller and forgets it', (free, tied) => {
  const write = (text: string, controller?: number) =>
    applyEdits(text, tie(text, draggablesIn(text, undefined)[0], controller));
  expect(write(write(free, 3), 21)).toBe(tied);
  expect(write(tied)).toBe(free);
  expect(compilePatch(`${tied}\nk`).controls).toHaveLength(1);
});
