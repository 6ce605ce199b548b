import type { SoundFile, Wiring } from '../../formats/sound';
import type { NoDecoder } from '../../formats/sound/codec';

export type Facts = Pick<SoundFile, 'sampleRate' | 'channels' | 'frames'>;

/** A stretch of the spool: the file's own channels, or with a device, what that is to play. */
export interface ReadRange {
  readonly start: number;
  readonly count: number;
  readonly device?: { readonly sampleRate: number; readonly wiring: Wiring };
}

/** To the worker. It serves one file, and answers in order. */
export type Request =
  | { readonly kind: 'open'; readonly file: Blob }
  | ({ readonly kind: 'read'; readonly id: number } & ReadRange)
  | { readonly kind: 'cancel'; readonly id: number };

export type Reply =
  | { readonly kind: 'opened'; readonly facts: Facts }
  | {
      readonly kind: 'read';
      readonly id: number;
      readonly lanes: Float32Array[];
      readonly warnings: readonly string[];
    }
  | { readonly kind: 'failed'; readonly message: string }
  | { readonly kind: 'no-decoder'; readonly codec: NoDecoder['codec'] }
  /** A hidden page's own timers are slowed to one a second, or one a minute. A worker's are not. */
  | { readonly kind: 'tick' };
