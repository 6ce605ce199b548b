import { ClipReceiver } from '../audio/clip-transfer';
import type { DirectLoadToken } from '../audio/protocol';
import type { Cue } from '../engine/engine';
import { type Files, NO_FILES } from '../formats/files';
import type { OnProgress, Progress } from './file-loader';
import { breakdown, type DecodeRequest, type Outcome, type Reply, type Request } from './protocol';

export type CompileWorker = Pick<Worker, 'postMessage' | 'terminate' | 'onmessage' | 'onerror'>;

export function startCompileWorker(): CompileWorker {
  return new Worker(new URL('./compile.worker.ts', import.meta.url), { type: 'module' });
}

async function decodeFor({ decode, port }: DecodeRequest): Promise<void> {
  try {
    port.postMessage(await (await import('../audio/decode-whole')).decodeWhole(...decode));
  } catch (error) {
    port.postMessage((error as Error).message);
  }
}

/** A text to compile, and when to play it. With no cue it is only checked. */
export interface Job {
  readonly text: string;
  readonly files: Files;
  readonly cue: Cue | undefined;
  /** Counts the texts, from 1. */
  readonly version: number;
}

/**
 * Compiles in a worker, one text at a time. Of the texts that arrive meanwhile only the latest is kept,
 * and the latest that is to be played, so fast typing never builds a queue. Outcomes come in order, and
 * the last is of the last text.
 */
export class CompileQueue {
  private worker: CompileWorker | undefined;
  private inHand: Job | undefined;
  private waiting: Job[] = [];
  private submitted = 0;
  /** The files that the worker has. */
  private sent = NO_FILES;

  constructor(
    private readonly startWorker: () => CompileWorker,
    private readonly onOutcome: (outcome: Outcome, job: Job) => void,
    private readonly tokenFor: (cue: Cue, version: number) => DirectLoadToken | undefined = () => undefined,
    private readonly onProgress?: OnProgress,
  ) {}

  get busy(): boolean {
    return this.inHand !== undefined;
  }

  submit(text: string, cue?: Cue, files = NO_FILES): void {
    this.waiting = [
      ...this.waiting.filter((job) => job.cue && !cue),
      { text, files, cue, version: ++this.submitted },
    ];
    if (!this.inHand) this.takeNext();
  }

  /** Gives the worker a port to the worklet. A worker that takes its place has none, and does without. */
  connect(port: MessagePort): void {
    this.worker?.postMessage(port, [port]);
  }

  private takeNext(): void {
    this.inHand = this.waiting.shift();
    if (!this.inHand) return;
    this.worker ??= this.open();
    const { text, files, cue, version } = this.inHand;
    const token = cue && this.tokenFor(cue, version);
    const news = new Map(
      [...files].map(([name, bytes]) => [name, this.sent.get(name) === bytes ? null : bytes]),
    );
    this.sent = files;
    this.worker.postMessage({ text, token, files: news } satisfies Request);
  }

  private open(): CompileWorker {
    const worker = this.startWorker();
    const clips = new ClipReceiver();
    this.sent = NO_FILES;
    worker.onmessage = ({ data }: MessageEvent<Reply | Progress | DecodeRequest>) => {
      if ('share' in data) this.onProgress?.(data);
      else if ('decode' in data) void decodeFor(data);
      else this.finish({ ...data, program: data.program && clips.unpack(data.program) });
    };
    worker.onerror = () => {
      worker.terminate();
      this.worker = undefined;
      if (this.inHand === undefined) return;
      this.finish(
        breakdown(this.inHand.text, 'The compiler could not be started. The next edit tries again.'),
      );
    };
    return worker;
  }

  private finish(outcome: Outcome): void {
    const job = this.inHand!;
    this.takeNext();
    this.onOutcome(outcome, job);
  }
}
