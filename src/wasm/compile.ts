import { BUILTINS } from '../library';
import type { Program } from './program';
import { compileWith } from './translate';

/** Text to a program at once, with the whole library and no files. Throws PatchError. */
export const compilePatch = (text: string): Program => compileWith(BUILTINS, text);
