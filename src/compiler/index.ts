import type { Builtins } from '../library/builtin';
import { CompileError, type Fault, locate, PatchError } from '../syntax/diagnostic';
import { parse } from '../syntax/parse';
import { build, type FileOpener, type Patch } from './builder';
import type { Unrolling } from './limits';
import { resolve } from './names';
import { findOscillators } from './oscillators';
import { share } from './share';

/** The patch has mistakes, which `advice/` can put better. */
export class Refused extends PatchError {
  constructor(
    text: string,
    readonly faults: readonly Fault[],
  ) {
    super(locate(text, faults));
  }
}

export const noFiles: FileOpener = (_, name, span) => {
  throw new CompileError(span, `${name}: No file can be read here.`);
};

/** Text to graph, as written. Warnings are added to `faults`. Each pass runs only on what the last found sound. */
export function buildPatch(
  text: string,
  builtins: Builtins,
  faults: Fault[],
  openFile = noFiles,
  unrolling?: Unrolling,
): Patch {
  const parsed = parse(text);
  if (parsed.faults.length > 0) throw new Refused(text, parsed.faults);
  const resolved = resolve(parsed.statements, builtins);
  if (resolved.faults.length > 0) throw new Refused(text, resolved.faults);
  const patch = build(parsed.statements, resolved, faults, openFile, unrolling);
  if (!patch)
    throw new Refused(
      text,
      faults.filter(({ severity }) => severity === 'error'),
    );
  return patch;
}

export function optimise(patch: Patch): Patch {
  const [beat, ...outputs] = findOscillators(share([patch.beat, ...patch.outputs]));
  return { ...patch, beat: beat!, outputs };
}
