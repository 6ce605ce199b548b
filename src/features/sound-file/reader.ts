import { signal } from '@preact/signals';
import type { SoundFile, Wiring } from '../../formats/sound';
import { NoDecoder } from '../../formats/sound/codec';
import { FormatError } from '../../formats/text';

const NOT_LOADED =
  'The reader of sound files could not be loaded. Check the connection, then reload the page.';

/** Delivers the samples later, unless the signal has been aborted by then. */
export type ReadChunk = (
  range: ReadRange,
  signal: AbortSignal,
  deliver: (samples: Float32Array[]) => void,
) => void;

/** A worker that decodes and resamples one file. */
export class FileDecoder {
  /** Rejects with FormatError. */
  readonly opened: Promise<FileInfo>;
  readonly warnings = signal<readonly string[]>([]);
  /** Why reading has stopped. */
  readonly failure = signal<string | undefined>(undefined);
  private readonly worker = new Worker(new URL('./reader.worker.ts', import.meta.url), { type: 'module' });
  private readonly waiting = new Map<number, (samples: Float32Array[]) => void>();
  private count = 0;

  constructor(file: Blob) {
    this.opened = new Promise((resolve, reject) => {
      const fail = (error: FormatError): void => {
        this.close();
        this.failure.value = error.message;
        reject(error);
      };
      this.worker.onerror = () => fail(new FormatError(NOT_LOADED));
      this.worker.onmessage = ({ data }: MessageEvent<DecoderReply>) => {
        if (data.kind === 'opened') resolve(data.info);
        else if (data.kind === 'failed') fail(new FormatError(data.message));
        else if (data.kind === 'no-decoder') fail(new NoDecoder(data.codec));
        else this.receive(data);
      };
    });
    this.send({ kind: 'open', file });
  }

  readonly read: ReadChunk = (range, signal, deliver) => {
    const id = ++this.count;
    const cancel = (): void => {
      this.waiting.delete(id);
      this.send({ kind: 'cancel', id });
    };
    signal.addEventListener('abort', cancel);
    this.waiting.set(id, (samples) => {
      this.waiting.delete(id);
      signal.removeEventListener('abort', cancel);
      deliver(samples);
    });
    this.send({ kind: 'read', id, ...range });
  };

  close(): void {
    this.waiting.clear();
    this.worker.terminate();
  }

  private receive({ id, samples, warnings }: Extract<DecoderReply, { kind: 'read' }>): void {
    if (warnings.length > this.warnings.peek().length) this.warnings.value = warnings;
    this.waiting.get(id)?.(samples);
  }

  private send(request: DecoderRequest): void {
    this.worker.postMessage(request);
  }
}

export type FileInfo = Pick<SoundFile, 'sampleRate' | 'channels' | 'frames'>;

/** Part of the endlessly repeated file: the file's own channels, or with a device, what that is to play. */
export interface ReadRange {
  readonly start: number;
  readonly count: number;
  readonly device?: { readonly sampleRate: number; readonly wiring: Wiring };
}

/** To the worker. It serves one file, and answers in order. */
export type DecoderRequest =
  | { readonly kind: 'open'; readonly file: Blob }
  | ({ readonly kind: 'read'; readonly id: number } & ReadRange)
  | { readonly kind: 'cancel'; readonly id: number };

export type DecoderReply =
  | { readonly kind: 'opened'; readonly info: FileInfo }
  | {
      readonly kind: 'read';
      readonly id: number;
      readonly samples: Float32Array[];
      readonly warnings: readonly string[];
    }
  | { readonly kind: 'failed'; readonly message: string }
  | { readonly kind: 'no-decoder'; readonly codec: NoDecoder['codec'] };
