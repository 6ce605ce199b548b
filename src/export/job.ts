import type { Assets } from '../graph/value';
import type { Plan } from './plan';
import type { SampleSource } from './sample-source';

/** Writes at a place in the file, or with none at its end. The bytes may change once it has resolved. */
export type Write = (bytes: Uint8Array<ArrayBuffer>, position?: number) => Promise<void>;

/** An export under way. Whoever gives `write` sees to it that a file appears whole or not at all. */
export interface Job {
  readonly plan: Plan;
  readonly play: SampleSource['play'];
  readonly assets?: Assets | undefined;
  readonly write: Write;
  /** The share that is done, from 0 to 1. */
  readonly progress: (share: number) => void;
  readonly warn: (text: string) => void;
}
