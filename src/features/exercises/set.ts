import { FormatError } from '../../formats/text';
import { decodeLink } from '../../link/decode';
import { compileShared } from '../../playback/shared-resources';
import { placeOf } from '../../syntax/diagnostic';
import type { Address } from './address';
import type { Compile, Exercise } from './exercise';
import { frequencyExercise } from './frequency';
import { exerciseFrom } from './from-patch';
import { matchExercise } from './match';
import { phaseExercise } from './phase';
import { problemsFor } from './version-1';

/** The exercises that an address stands for. Rejects with FormatError. */
export async function exercisesAt({ seed, link }: Address, compile: Compile): Promise<Exercise[]> {
  if (link !== undefined) return [await exerciseFrom(await decodeLink(link), compile)];
  return problemsFor(seed).map((problem) => {
    if (problem.kind === 'match') return matchExercise(problem, compile);
    return problem.kind === 'frequency' ? frequencyExercise(problem) : phaseExercise(problem);
  });
}

/** Compiles in the worker that the page's figures share. */
export const compileInPage: Compile = async (patch) => {
  const { program, problems } = await compileShared(patch);
  if (program) return program;
  const error = problems.find(({ severity }) => severity === 'error')!;
  throw new FormatError(`${placeOf(error)}: ${error.message}`);
};

export const messageOf = (error: unknown): string =>
  error instanceof FormatError ? error.message : `The exercise could not be run: ${String(error)}`;
