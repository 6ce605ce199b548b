import type { PatternWords } from '../compiler/assemble';
import type { Clip, FrameClip } from '../graph/signal';
import type { Assets } from '../graph/value';
import type { Control, SampleNeed } from '../library/builtin';
import type { Timeline } from '../graph/timeline';
import type { Diagnostic } from '../syntax/diagnostic';
import type { Layout } from './layout';

/** A compiled patch. It is plain data, so it can be posted to a worker or a worklet, and suits any sample rate. */
export interface Program {
  readonly warnings: readonly Diagnostic[];
  /** The text of each other file that its spans are in, by its path. */
  readonly texts?: ReadonlyMap<string, string> | undefined;
  /** `warnings` has those that 48 kHz does not meet. */
  readonly needs: readonly SampleNeed[];
  readonly controls: readonly Control[];
  /** A patch whose output is a number is shown against time. */
  readonly view: 'xy' | 'time';
  /** Whether the patch uses `color`. */
  readonly coloured: boolean;
  /** Whether it uses `hear`. */
  readonly heard: boolean;
  /** How many times the engine's rate its module runs at. */
  readonly oversample: number;
  /** Missing unless it uses `arrange` or `keys`. */
  readonly timeline: Timeline | undefined;
  /** The names of its outputs beside the samples: each setting that `screen(...)` gives, and each of `patterns`. */
  readonly lanes: readonly string[];
  readonly assets: Assets;
  readonly patterns: readonly PatternWords[];
  /** Whether the patch uses `mic`. */
  readonly listens: boolean;
  /** The sound files and animations that it plays. */
  readonly clips: readonly (Clip | FrameClip)[];
  readonly wasm: Uint8Array<ArrayBuffer>;
  readonly layout: Layout;
}
