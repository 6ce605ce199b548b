import type { Command } from '../audio/protocol';
import { PatchError } from '../syntax/diagnostic';
import { compilePatch } from '../wasm/compile';
import { breakdown, type Outcome, type Request } from './outcome';

function attempt(text: string): Outcome {
  try {
    const program = compilePatch(text);
    return { text, program, problems: program.warnings };
  } catch (error) {
    if (error instanceof PatchError) return { text, problems: error.diagnostics };
    return breakdown(text, `The compiler failed on this patch, which is a bug in Bowditch: ${String(error)}`);
  }
}

let worklet: MessagePort | undefined;

self.onmessage = ({ data }: MessageEvent<Request | MessagePort>) => {
  if (data instanceof MessagePort) {
    worklet?.close();
    worklet = data;
    return;
  }
  const outcome = attempt(data.text);
  const { program } = outcome;
  const used = worklet && program && data.ticket;
  if (used) worklet!.postMessage({ kind: 'direct', program, ...used } satisfies Command);
  self.postMessage({ ...outcome, used } satisfies Outcome);
};
