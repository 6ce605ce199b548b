import type { Loaded } from '../build/live-patch';
import { applyEdits } from '../document/edit';
import type { PatchDocument } from '../document/patch';
import { draggablesIn } from '../editor/controls/draggables';
import { writeHandle, writeSlider } from '../editor/controls/rewrite';
import { acrossFiles, textIn } from '../editor/file-text';
import type { PatchSetup } from './patch-source';

/** Signal units to which a handle's place is written. */
const GRAIN = 1e-6;

/** The text with its controls where they were moved, so that the patch in a picture draws that picture. */
export function writeMoves(loaded: Loaded, moves: PatchSetup['moves']): string {
  const edits = draggablesIn(loaded.text, loaded).flatMap((draggable) => {
    const [, values] = moves.findLast(([index]) => draggable.controls.has(index)) ?? [];
    if (!values || draggable.lock || values.every((value, i) => value === draggable.values[i])) return [];
    return draggable.kind === 'slider'
      ? writeSlider(draggable, String(values[0]))
      : writeHandle(loaded.text, draggable, values, GRAIN);
  });
  return applyEdits(loaded.text, edits);
}

/** As `writeMoves`, in the patch and in each of its files. Those get the text that the program was made from. */
export function withMoves(
  patch: PatchDocument,
  program: Loaded['program'],
  moves: PatchSetup['moves'],
): PatchDocument {
  const edits = [...(program.texts ?? [])].flatMap(([file, text]) => {
    const moved = writeMoves({ program, text, file }, moves);
    const held = textIn(patch, file);
    return moved === held ? [] : { file, start: 0, end: held.length, text: moved };
  });
  const files = new Map([...patch.files, ...acrossFiles(patch, edits).files]);
  return { text: writeMoves({ program, text: patch.text }, moves), files };
}
