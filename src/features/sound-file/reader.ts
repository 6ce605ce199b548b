import { signal } from '@preact/signals';
import { NoDecoder } from '../../formats/sound/codec';
import { FormatError } from '../../formats/text';
import type { Facts, ReadRange, Reply, Request } from './protocol';

const NOT_LOADED =
  'The reader of sound files could not be loaded. Check the connection, then reload the page.';

/** Hands over a stretch later, unless the signal has been aborted by then. */
export type Fetch = (range: ReadRange, signal: AbortSignal, deliver: (lanes: Float32Array[]) => void) => void;

/** A worker that decodes and resamples one file. */
export class Reader {
  /** Rejects with FormatError. */
  readonly opened: Promise<Facts>;
  readonly warnings = signal<readonly string[]>([]);
  /** Why reading has stopped. */
  readonly failure = signal<string | undefined>(undefined);
  /** Called a few times a second, in a hidden tab too, and after each delivery. */
  onTick: (() => void) | undefined;
  private readonly worker = new Worker(new URL('./reader.worker.ts', import.meta.url), { type: 'module' });
  private readonly waiting = new Map<number, (lanes: Float32Array[]) => void>();
  private count = 0;

  constructor(file: Blob) {
    this.opened = new Promise((resolve, reject) => {
      const fail = (error: FormatError): void => {
        this.close();
        this.failure.value = error.message;
        reject(error);
      };
      this.worker.onerror = () => fail(new FormatError(NOT_LOADED));
      this.worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if (data.kind === 'opened') resolve(data.facts);
        else if (data.kind === 'failed') fail(new FormatError(data.message));
        else if (data.kind === 'no-decoder') fail(new NoDecoder(data.codec));
        else this.receive(data);
      };
    });
    this.send({ kind: 'open', file });
  }

  readonly fetch: Fetch = (range, signal, deliver) => {
    const id = ++this.count;
    const cancel = (): void => {
      this.waiting.delete(id);
      this.send({ kind: 'cancel', id });
    };
    signal.addEventListener('abort', cancel);
    this.waiting.set(id, (lanes) => {
      this.waiting.delete(id);
      signal.removeEventListener('abort', cancel);
      deliver(lanes);
    });
    this.send({ kind: 'read', id, ...range });
  };

  close(): void {
    this.worker.terminate();
  }

  private receive(reply: Extract<Reply, { kind: 'read' | 'tick' }>): void {
    if (reply.kind === 'read') {
      if (reply.warnings.length > this.warnings.peek().length) this.warnings.value = reply.warnings;
      this.waiting.get(reply.id)?.(reply.lanes);
    }
    this.onTick?.();
  }

  private send(request: Request): void {
    this.worker.postMessage(request);
  }
}
