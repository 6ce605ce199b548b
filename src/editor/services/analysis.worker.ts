import { format } from './edits/format';
import { rename, renameTarget } from './edits/rename';
import { read, watch } from './probe/reading';

const JOBS = { format, rename, renameTarget, read, watch };

export type Jobs = typeof JOBS;
export interface Question {
  readonly job: keyof Jobs;
  readonly args: readonly unknown[];
}
export type Answer = { readonly result: unknown } | { readonly failure: string };

function answer({ job, args }: Question): Answer {
  try {
    return { result: (JOBS[job] as (...args: readonly unknown[]) => unknown)(...args) };
  } catch (error) {
    return { failure: `The editor failed on this patch, which is a bug in Bowditch: ${String(error)}` };
  }
}

self.onmessage = ({ data }: MessageEvent<Question>) => self.postMessage(answer(data));
