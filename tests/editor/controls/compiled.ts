import { type Draggable, draggablesIn } from '../../../src/editor/controls/draggables';
import { Engine } from '../../../src/engine/engine';
import { compilePatch } from '../../../src/wasm/compile';

export const load = (text: string) => ({ text, program: compilePatch(text) });

/** The dials of `text`, while the program of `loaded` is playing. */
export const draggables = (text: string, loaded = text): Draggable[] => draggablesIn(text, load(loaded));

/** What a patch with a constant output puts on X. */
export function output(text: string): number {
  const engine = new Engine({ sampleRate: 48_000, fit: false });
  engine.load(compilePatch(text));
  return engine.render(1).x[0]!;
}
