import { noFiles, Refused } from '../compiler';
import { advise } from '../compiler/advice';
import type { FileOpener } from '../compiler/builder';
import { Linker } from '../compiler/linking/linker';
import { withOwnCounters } from '../graph/counters';
import { BUILTINS } from '../library';
import { type Diagnostic, type Fault, PatchError } from '../syntax/diagnostic';
import type { Parser } from '../syntax/parse';
import { EXTRAS } from './extras';
import { withFilters } from './oversampling';
import type { Program } from './program';
import { translate } from './translate';

/** For one version of a patch, with the whole library. */
export const createLinker = (openFile: FileOpener, parser?: Parser): Linker =>
  new Linker(BUILTINS, openFile, parser);

/** Puts the faults of a patch into words that show the way out. */
export const withAdvice = (text: string, faults: readonly Fault[], linker: Linker): Diagnostic[] =>
  withOwnCounters(() => advise(text, faults, linker));

/** Text to a program at once, with the whole library, and with advice on what is wrong. Throws PatchError. */
export function compilePatch(text: string, openFile = noFiles, parser?: Parser): Program {
  const linker = createLinker(openFile, parser);
  try {
    const program = withFilters(translate(linker.resolveText(text), openFile, undefined, EXTRAS));
    return { ...program, warnings: withAdvice(text, program.warnings, linker) };
  } catch (error) {
    throw error instanceof Refused ? new PatchError(withAdvice(text, error.faults, linker)) : error;
  }
}
