import { changesSince } from '../../build/protocol';
import { type Files, NO_FILES } from '../../formats/files';
import type { Span } from '../../syntax/diagnostic';
import type { Answer, Jobs, Question } from './analysis.worker';
import type { ProbeResult } from './probe/reading';
import type { Sources } from './sources';

export type AnalysisWorker = Pick<Worker, 'postMessage' | 'terminate' | 'onmessage' | 'onerror'>;

export function startAnalysisWorker(): AnalysisWorker {
  return new Worker(new URL('./analysis.worker.ts', import.meta.url), { type: 'module' });
}

/**
 * Does all that needs the parser, the compiler or an engine, in a worker that starts with the first question.
 * It is not the page's compile worker, so that no hover can hold up an edit on its way to the speakers.
 */
export class AnalysisClient {
  private worker: AnalysisWorker | undefined;
  /** Answers come in the order of the questions. */
  private readonly waiting: ((answer: Answer) => void)[] = [];
  /** The files that the worker has. */
  private sent = NO_FILES;

  constructor(private readonly startWorker: () => AnalysisWorker) {}

  async ask<Job extends keyof Jobs>(
    job: Job,
    ...args: Parameters<Jobs[Job]>
  ): Promise<Awaited<ReturnType<Jobs[Job]>>> {
    this.worker ??= this.open();
    this.worker.postMessage({ job, args } satisfies Question);
    const answer = await new Promise<Answer>((resolve) => this.waiting.push(resolve));
    if ('failure' in answer) throw new Error(answer.failure);
    return answer.result as Awaited<ReturnType<Jobs[Job]>>;
  }

  /** What a hover shows of a span. */
  async read(text: string, span: Span, sources: Sources, files: Files): Promise<ProbeResult | undefined> {
    const first = await this.ask('read', text, span, sources);
    if (typeof first !== 'string') return first;
    const changes = changesSince(this.sent, files);
    this.sent = files;
    return this.ask('readWithFiles', text, span, sources, changes);
  }

  dispose(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.sent = NO_FILES;
  }

  private open(): AnalysisWorker {
    const worker = this.startWorker();
    worker.onmessage = ({ data }: MessageEvent<Answer>) => this.waiting.shift()?.(data);
    worker.onerror = () => {
      this.dispose();
      const failure = 'This part of the editor could not be loaded. Check the connection, and try again.';
      for (const resolve of this.waiting.splice(0)) resolve({ failure });
    };
    return worker;
  }
}
