// A user's program for Node or a worker, which tests/package.test.ts checks with no types but the language's own.
import { compile, createEngine, type Diagnostic, PatchError, type Samples } from 'bowditch';

const engine = createEngine({ sampleRate: 48_000, fit: false });
engine.load(await compile('circle(440) + a', { files: { 'a.wav': new Uint8Array() } }));
engine.set('a', { x: 0, y: 1 });
export const samples: Samples = engine.render(480);
export const faults = (error: unknown): readonly Diagnostic[] =>
  error instanceof PatchError ? error.diagnostics : [];

// @ts-expect-error There is no DOM here.
export type Absent = HTMLElement;
