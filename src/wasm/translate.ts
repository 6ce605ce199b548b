import { buildPatch, optimise } from '../compiler';
import type { FileOpener, Patch } from '../compiler/build';
import { measureDelays } from '../compiler/delays';
import { identify } from '../compiler/identity';
import { findRanges } from '../graph/ranges';
import { reachable } from '../graph/rewrite';
import type { Builtins } from '../library/builtin';
import { type Fault, locate, PatchError, TooMuch } from '../syntax/diagnostic';
import { checkCode } from './budget';
import { emit, type Emitted } from './emit';
import { plan } from './plan';
import type { Program } from './program';
import { regroupSums } from './sums';

/** Text to a program. Throws PatchError. */
export function compileWith(builtins: Builtins, text: string, openFile?: FileOpener): Program {
  const warnings: Fault[] = [];
  try {
    const patch = optimise(buildPatch(text, builtins, warnings, openFile));
    const { controls, view, coloured, screen, voxels, patterns } = patch;
    const compiled = translate(regroupSums(patch), warnings);
    return {
      ...compiled,
      controls,
      view,
      coloured,
      screen,
      voxels,
      patterns,
      warnings: locate(text, warnings),
    };
  } catch (error) {
    throw error instanceof TooMuch ? new PatchError(locate(text, [error.fault])) : error;
  }
}

function translate(patch: Patch, warnings: Fault[]): Emitted {
  const { outputs, beat, controls } = patch;
  const nodes = reachable([beat, ...outputs]);
  checkCode(patch.span, nodes);
  const ranges = findRanges(nodes);
  const written = controls.flatMap(({ values }) => values);
  return emit({
    nodes,
    outputs,
    beat,
    delays: measureDelays(nodes, ranges, warnings),
    plan: plan(patch, nodes, ranges, warnings),
    controlCount: written.length,
    identityOf: identify(nodes, written),
  });
}
