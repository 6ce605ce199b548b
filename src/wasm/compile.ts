import { noFiles, Refused, resolveText } from '../compiler';
import { advise } from '../compiler/advice';
import type { FileOpener } from '../compiler/builder';
import { withOwnCounters } from '../graph/counters';
import { BUILTINS } from '../library';
import { type Diagnostic, type Fault, PatchError } from '../syntax/diagnostic';
import { Parser } from '../syntax/parse';
import type { Program } from './program';
import { stageFinely } from './staging';
import { translate } from './translate';

export { BUILTINS };

/** Puts the faults of a text into words that show the way out. */
export const withAdvice = (
  text: string,
  faults: readonly Fault[],
  openFile: FileOpener,
  parser: Parser,
): Diagnostic[] => withOwnCounters(() => advise(text, faults, BUILTINS, openFile, parser));

/** Text to a program at once, with the whole library, and with advice on what is wrong. Throws PatchError. */
export function compilePatch(text: string, openFile = noFiles, parser = new Parser()): Program {
  try {
    const program = translate(resolveText(text, BUILTINS, parser), openFile, undefined, stageFinely);
    return { ...program, warnings: withAdvice(text, program.warnings, openFile, parser) };
  } catch (error) {
    throw error instanceof Refused ? new PatchError(withAdvice(text, error.faults, openFile, parser)) : error;
  }
}
