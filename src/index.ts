import { checkEngineOptions, checkMove, checkProgram, checkRender, checkType, filesOf } from './arguments';
import { compileDocument } from './build/compile';
import { Engine as FullEngine } from './engine/engine';
import type { EngineOptions, Samples } from './engine/types';
import type { Diagnostic } from './syntax/diagnostic';

export { PatchError } from './syntax/diagnostic';
export type { Diagnostic, Samples };

/** A compiled patch, for `Engine.load`. It can be posted to a worker, but not kept from one release to the next. */
export interface Program {
  readonly warnings: readonly Diagnostic[];
}

export interface CompileOptions {
  /** The files that the patch names, as in `audio("song.wav")`. Bytes that have been compiled once must not change. */
  readonly files?: ReadonlyMap<string, Uint8Array> | Readonly<Record<string, Uint8Array>>;
}

export interface Engine {
  /** The output stage's gain: 1 while the figure fits into ±1. */
  readonly gain: number;
  /** Whether the program that is playing has met a NaN or an infinity. */
  readonly nonFinite: boolean;
  /** If a program is playing, this one takes over from it with its state. */
  load(program: Program): void;
  /** The next samples. With `into` it fills the arrays given, and allocates nothing. */
  render(count: number, into?: Samples): Samples;
  /** Moves the slider or handle that is defined under a name. A value out of its range stops at the end of it. */
  set(name: string, value: number | readonly number[] | { readonly x: number; readonly y: number }): void;
  /** Goes to a time at once. Steady oscillators are exact there, and other state starts afresh. */
  seek(seconds: number): void;
}

/** Rejects with a PatchError. */
export async function compile(text: string, options?: CompileOptions): Promise<Program> {
  checkType('The patch', text, 'string');
  return compileDocument(text, filesOf(options));
}

export function createEngine(options: EngineOptions): Engine {
  checkEngineOptions(options);
  const engine = new FullEngine(options);
  /** The arrays last given to `render`. Checking them at every block would take a tenth of its time. */
  let checked: Samples | undefined;
  return {
    get gain() {
      return engine.gain;
    },
    get nonFinite() {
      return engine.nonFinite;
    },
    load(program) {
      checkProgram(program);
      engine.load(program);
    },
    render(count, into) {
      if (!into || into !== checked || typeof count !== 'number') checkRender(count, into);
      checked = into;
      return engine.render(count, into);
    },
    set(name, value) {
      checkMove(name, value);
      if (engine.programs.length === 0)
        throw new RangeError(`There is no "${name}" to set yet. Load a program first.`);
      engine.set(name, value);
    },
    seek(seconds) {
      checkType('The time in seconds', seconds, 'number');
      engine.seek(seconds);
    },
  };
}
