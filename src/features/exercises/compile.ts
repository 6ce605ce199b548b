import { FormatError } from '../../formats/text';
import { compileShared } from '../../playback/shared-resources';
import type { Compile } from './exercise';

/** With the compiler that the page's figures share. */
export const compileInPage: Compile = async (work) => {
  const { program, problems } = await compileShared(work);
  if (program) return program;
  const { line, message } = problems.find(({ severity }) => severity === 'error')!;
  throw new FormatError(`Line ${line}: ${message}`);
};

export const messageOf = (error: unknown): string =>
  error instanceof FormatError ? error.message : `The exercise could not be run: ${String(error)}`;
