import type { Assets } from '../graph/value';
import type { ScreenHistory } from '../playback/display';
import type { Overrides } from '../playback/screen-options';
import type { Levels } from './levels';
import type { ExportPlan } from './plan';
import type { SampleSource } from './sample-source';

/** Writes at a place in the file, or with none at its end. The bytes may change once it has resolved. */
export type Write = (bytes: Uint8Array<ArrayBuffer>, position?: number) => Promise<void>;

/** An export under way. Whoever gives `write` sees to it that a file appears whole or not at all. */
export interface Job {
  readonly plan: ExportPlan;
  readonly play: SampleSource['play'];
  readonly assets?: Assets | undefined;
  /** With one, a still picture is of what was on the screen, and nothing is played. */
  readonly history?: ScreenHistory | undefined;
  /** Settings that take the place of the patch's. */
  readonly overrides?: Overrides | undefined;
  readonly write: Write;
  /** The share that is done, from 0 to 1. */
  readonly progress: (share: number) => void;
  readonly warn: (text: string) => void;
  /** Is given the levels of the sound once it is written, if there is any. */
  readonly measured: (levels: Levels) => void;
}
