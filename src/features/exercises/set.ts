import { decodeLink } from '../../link/decode';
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
