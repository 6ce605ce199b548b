import type { Builtins } from '../library/builtin';
import { CompileError, type Fault, LimitError, locate, PatchError } from '../syntax/diagnostic';
import { Parser } from '../syntax/parse';
import { build, type BuildOptions, type FileOpener, type Patch } from './builder';
import { resolve, type ResolvedText } from './names';
import { findOscillators } from './oscillators';
import { share } from './share';

/** The patch has mistakes, which `advice/` can put better. */
export class Refused extends PatchError {
  constructor(
    text: string,
    readonly faults: readonly Fault[],
    texts?: ResolvedText['texts'],
  ) {
    super(locate(text, faults, texts));
  }
}

export const noFiles: FileOpener = (_, name, span) => {
  throw new CompileError(span, `${name}: No file can be read here.`);
};

/** Throws PatchError. Each pass runs only on what the last found sound. */
export function resolveText(text: string, builtins: Builtins, parser = new Parser()): ResolvedText {
  try {
    const parsed = parser.parse(text);
    if (parsed.faults.length > 0) throw new Refused(text, parsed.faults);
    const resolved = resolve(parsed.statements, builtins);
    if (resolved.faults.length > 0) throw new Refused(text, resolved.faults);
    return { ...resolved, text };
  } catch (error) {
    throw error instanceof LimitError ? new PatchError(locate(text, [error.fault])) : error;
  }
}

/** Tree to graph, as written. Warnings are added to `faults`. */
export function buildResolved(resolved: ResolvedText, faults: Fault[], options: BuildOptions): Patch {
  const patch = build(resolved, faults, options);
  if (patch) return patch;
  throw new Refused(
    resolved.text,
    faults.filter(({ severity }) => severity === 'error'),
    resolved.texts,
  );
}

/** Text to graph, as written. */
export const buildPatch = (text: string, builtins: Builtins, faults: Fault[], openFile = noFiles): Patch =>
  buildResolved(resolveText(text, builtins), faults, { openFile });

export function optimise(patch: Patch): Patch {
  const [beat, ...outputs] = findOscillators(share([patch.beat, ...patch.outputs]));
  return { ...patch, beat: beat!, outputs };
}
