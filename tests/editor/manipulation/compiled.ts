import { Engine } from '../../../src/engine/engine';
import { type Dial, dialsOf } from '../../../src/editor/manipulation/dials';
import { compilePatch } from '../../../src/wasm/compile';

export const load = (text: string) => ({ text, program: compilePatch(text) });

/** The dials of `text`, while the program of `loaded` is playing. */
export const dials = (text: string, loaded = text): Dial[] => dialsOf(text, load(loaded));

/** What a patch with a constant output puts on X. */
export function output(text: string): number {
  const engine = new Engine({ sampleRate: 48_000, fit: false });
  engine.load(compilePatch(text));
  return engine.render(1).x[0]!;
}
