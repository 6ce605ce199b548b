import { ClipReceiver } from '../audio/clip-transfer';
import type { DirectLoadToken } from '../audio/protocol';
import type { PatchDocument } from '../document/patch';
import { NO_FILES } from '../formats/files';
import type { OnProgress, Progress } from './file-loader';
import {
  changesSince,
  type CompileReply,
  type CompileRequest,
  type DecodeRequest,
  failure,
  type Outcome,
} from './protocol';

export type CompileWorker = Pick<Worker, 'postMessage' | 'terminate' | 'onmessage' | 'onerror'>;

/** A patch to compile. It is answered by callbacks, as the promises of a frame that has gone never settle. */
export interface CompileJob extends PatchDocument {
  readonly token?: DirectLoadToken | undefined;
  readonly onProgress?: OnProgress;
  readonly onOutcome: (outcome: Outcome) => void;
}

function startCompileWorker(): CompileWorker {
  return new Worker(new URL('./compile.worker.ts', import.meta.url), { type: 'module' });
}

async function decodeFor({ decode, port }: DecodeRequest): Promise<void> {
  try {
    port.postMessage(await (await import('../audio/decode-whole')).decodeWhole(...decode));
  } catch (error) {
    port.postMessage((error as Error).message);
  }
}

/** The compile worker, from the page's side. It takes jobs one at a time, in order. */
export class WorkerClient {
  private worker: CompileWorker | undefined;
  /** The first is being compiled. */
  private readonly jobs: CompileJob[] = [];
  /** The files that the worker has. */
  private sent = NO_FILES;

  constructor(private readonly startWorker = startCompileWorker) {}

  compile(job: CompileJob): void {
    if (this.jobs.push(job) === 1) this.post(job);
  }

  /** Gives the worker a port to the worklet. A worker that takes its place has none, and does without. */
  connect(port: MessagePort): void {
    this.worker?.postMessage(port, [port]);
  }

  private post({ text, files, token }: CompileJob): void {
    this.worker ??= this.open();
    const news = changesSince(this.sent, files);
    this.sent = files;
    this.worker.postMessage({ text, token, files: news } satisfies CompileRequest);
  }

  private open(): CompileWorker {
    const worker = this.startWorker();
    const clips = new ClipReceiver();
    this.sent = NO_FILES;
    worker.onmessage = ({ data }: MessageEvent<CompileReply | Progress | DecodeRequest>) => {
      if ('share' in data) this.jobs[0]?.onProgress?.(data);
      else if ('decode' in data) void decodeFor(data);
      else this.finish({ ...data, program: data.program && clips.unpack(data.program) });
    };
    worker.onerror = () => {
      worker.terminate();
      this.worker = undefined;
      const [job] = this.jobs;
      if (job)
        this.finish(failure(job.text, 'The compiler could not be started. The next edit tries again.'));
    };
    return worker;
  }

  private finish(outcome: Outcome): void {
    const done = this.jobs.shift()!;
    if (this.jobs[0]) this.post(this.jobs[0]);
    done.onOutcome(outcome);
  }
}
