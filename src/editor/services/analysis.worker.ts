import type { FileChanges } from '../../build/protocol';
import type { Span } from '../../syntax/diagnostic';
import { format } from './edits/format';
import { rename, renameTarget } from './edits/rename';
import { ProbeFiles } from './probe/files';
import { read, watch } from './probe/reading';
import type { Sources } from './sources';

const files = new ProbeFiles();

const JOBS = {
  format,
  rename,
  renameTarget,
  read: (text: string, span: Span, sources: Sources) =>
    files.without((open) => read(text, span, sources, open)),
  readWithFiles(text: string, span: Span, sources: Sources, changes: FileChanges) {
    files.update(changes);
    return files.with((open) => read(text, span, sources, open));
  },
  watch: (patch: string, seconds: number) => files.with((open) => watch(patch, seconds, open)),
};

export type Jobs = typeof JOBS;
export interface Question {
  readonly job: keyof Jobs;
  readonly args: readonly unknown[];
}
export type Answer = { readonly result: unknown } | { readonly failure: string };

async function answer({ job, args }: Question): Promise<Answer> {
  try {
    return { result: await (JOBS[job] as (...args: readonly unknown[]) => unknown)(...args) };
  } catch (error) {
    return { failure: `The editor failed on this patch, which is a bug in Bowditch: ${String(error)}` };
  }
}

/** Answers must go in the order of the questions, although one may wait for a file. */
let answered = Promise.resolve();

self.onmessage = ({ data }: MessageEvent<Question>) => {
  answered = answered.then(async () => self.postMessage(await answer(data)));
};
