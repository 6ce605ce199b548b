import { changesOf } from '../../../src/document/changes';
import { editBetween } from '../../../src/document/edit';
import { type Draggable, draggablesIn } from '../../../src/editor/controls/draggables';
import { Engine } from '../../../src/engine/engine';
import { compilePatch } from '../../../src/wasm/compile';

export const load = (text: string) => ({ text, program: compilePatch(text) });

/** As a person would make them: word for word if only words have changed, and otherwise in one piece. */
function editsBetween(before: string, after: string) {
  const WORD = /[\w.]+/g;
  if (before.replace(WORD, '') !== after.replace(WORD, '')) return [editBetween(before, after)];
  const words = after.match(WORD)!;
  return [...before.matchAll(WORD)].flatMap(({ 0: word, index }, i) =>
    word === words[i] ? [] : { start: index, end: index + word.length, text: words[i]! },
  );
}

/** The sliders and handles of `text`, while the program of `loaded` is playing. */
export const draggables = (text: string, loaded = text): Draggable[] =>
  draggablesIn(text, load(loaded), changesOf(editsBetween(loaded, text), loaded.length));

/** What a patch with a constant output puts on X. */
export function output(text: string): number {
  const engine = new Engine({ sampleRate: 48_000, fit: false });
  engine.load(compilePatch(text));
  return engine.render(1).x[0]!;
}
