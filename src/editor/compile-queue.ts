import { breakdown, type Outcome } from './outcome';

export type CompileWorker = Pick<Worker, 'postMessage' | 'terminate' | 'onmessage' | 'onerror'>;

export function startCompileWorker(): CompileWorker {
  return new Worker(new URL('./compile.worker.ts', import.meta.url), { type: 'module' });
}

/**
 * Compiles in a worker, one text at a time. Of the texts that arrive meanwhile only the latest is kept,
 * so fast typing never builds a queue. Outcomes come in order, and the last is of the last text.
 */
export class CompileQueue {
  private worker: CompileWorker | undefined;
  private inHand: string | undefined;
  private waiting: string | undefined;

  constructor(
    private readonly startWorker: () => CompileWorker,
    private readonly onOutcome: (outcome: Outcome) => void,
  ) {}

  submit(text: string): void {
    if (this.inHand !== undefined) {
      this.waiting = text;
      return;
    }
    this.inHand = text;
    this.worker ??= this.open();
    this.worker.postMessage(text);
  }

  private open(): CompileWorker {
    const worker = this.startWorker();
    worker.onmessage = ({ data }: MessageEvent<Outcome>) => this.finish(data);
    worker.onerror = () => {
      worker.terminate();
      this.worker = undefined;
      if (this.inHand === undefined) return;
      this.finish(breakdown(this.inHand, 'The compiler could not be started. The next edit tries again.'));
    };
    return worker;
  }

  private finish(outcome: Outcome): void {
    const next = this.waiting;
    this.inHand = this.waiting = undefined;
    if (next !== undefined) this.submit(next);
    this.onOutcome(outcome);
  }
}
