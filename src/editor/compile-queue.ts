import type { Cue } from '../engine/engine';
import { breakdown, type Outcome } from './outcome';

export type CompileWorker = Pick<Worker, 'postMessage' | 'terminate' | 'onmessage' | 'onerror'>;

export function startCompileWorker(): CompileWorker {
  return new Worker(new URL('./compile.worker.ts', import.meta.url), { type: 'module' });
}

/** A text to compile, and when to play it. With no cue it is only checked. */
interface Job {
  readonly text: string;
  readonly cue: Cue | undefined;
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

  constructor(
    private readonly startWorker: () => CompileWorker,
    private readonly onOutcome: (outcome: Outcome, cue: Cue | undefined) => void,
  ) {}

  get busy(): boolean {
    return this.inHand !== undefined;
  }

  submit(text: string, cue?: Cue): void {
    this.waiting = [...this.waiting.filter((job) => job.cue && !cue), { text, cue }];
    if (!this.inHand) this.takeNext();
  }

  private takeNext(): void {
    this.inHand = this.waiting.shift();
    if (!this.inHand) return;
    this.worker ??= this.open();
    this.worker.postMessage(this.inHand.text);
  }

  private open(): CompileWorker {
    const worker = this.startWorker();
    worker.onmessage = ({ data }: MessageEvent<Outcome>) => this.finish(data);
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
    const cue = this.inHand?.cue;
    this.takeNext();
    this.onOutcome(outcome, cue);
  }
}
