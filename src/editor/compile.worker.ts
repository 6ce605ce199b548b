import { PatchError } from '../syntax/diagnostic';
import { compilePatch } from '../wasm/compile';
import { breakdown, type Outcome } from './outcome';

function attempt(text: string): Outcome {
  try {
    const program = compilePatch(text);
    return { text, program, problems: program.warnings };
  } catch (error) {
    if (error instanceof PatchError) return { text, problems: error.diagnostics };
    return breakdown(text, `The compiler failed on this patch, which is a bug in Bowditch: ${String(error)}`);
  }
}

self.onmessage = ({ data }: MessageEvent<string>) => self.postMessage(attempt(data));
