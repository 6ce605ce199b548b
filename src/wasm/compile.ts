import { noFiles, Refused } from '../compiler';
import { advise } from '../compiler/advice';
import { BUILTINS } from '../library';
import { PatchError } from '../syntax/diagnostic';
import type { Program } from './program';
import { compileWith } from './translate';

/** Text to a program at once, with the whole library, and with advice on what is wrong. Throws PatchError. */
export function compilePatch(text: string, openFile = noFiles): Program {
  try {
    const program = compileWith(BUILTINS, text, openFile);
    return { ...program, warnings: advise(text, program.warnings, BUILTINS, openFile) };
  } catch (error) {
    throw error instanceof Refused ? new PatchError(advise(text, error.faults, BUILTINS, openFile)) : error;
  }
}
