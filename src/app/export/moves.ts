import { dialsOf, type Loaded } from '../../editor/manipulation/dials';
import { writeHandle, writeSlider } from '../../editor/manipulation/rewrite';
import type { Performance } from '../../formats/export/patch-material';

/** Signal units to which a handle's place is written. */
const GRAIN = 1e-6;

/** The text with its controls where they were moved, so that the patch in a picture draws that picture. */
export function writeMoves(loaded: Loaded, moves: Performance['moves']): string {
  return moves.reduce((text, [index, values]) => {
    const dial = dialsOf(text, loaded).find(({ controls }) => controls.has(index));
    if (!dial || dial.lock || values.every((value, i) => value === dial.values[i])) return text;
    return dial.kind === 'slider'
      ? writeSlider(text, dial, String(values[0]))
      : writeHandle(text, dial, values, GRAIN);
  }, loaded.text);
}
