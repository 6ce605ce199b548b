import { draggablesIn, type Loaded } from '../editor/controls/draggables';
import { writeHandle, writeSlider } from '../editor/controls/rewrite';
import type { Performance } from './patch-source';

/** Signal units to which a handle's place is written. */
const GRAIN = 1e-6;

/** The text with its controls where they were moved, so that the patch in a picture draws that picture. */
export function writeMoves(loaded: Loaded, moves: Performance['moves']): string {
  return moves.reduce((text, [index, values]) => {
    const draggable = draggablesIn(text, loaded).find(({ controls }) => controls.has(index));
    if (!draggable || draggable.lock || values.every((value, i) => value === draggable.values[i]))
      return text;
    return draggable.kind === 'slider'
      ? writeSlider(text, draggable, String(values[0]))
      : writeHandle(text, draggable, values, GRAIN);
  }, loaded.text);
}
