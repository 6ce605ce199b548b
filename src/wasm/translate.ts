import { buildPatch, optimise } from '../compiler';
import type { FileOpener, Patch } from '../compiler/builder';
import { measureDelays } from '../compiler/delays';
import { identify } from '../compiler/identity';
import type { Unrolling } from '../compiler/limits';
import { findRanges } from '../graph/ranges';
import { reachable } from '../graph/rewrite';
import type { Builtins } from '../library/builtin';
import { type Fault, LimitError, locate, PatchError } from '../syntax/diagnostic';
import { checkCode } from './budget';
import { emit, type Emitted } from './emit';
import { plan } from './plan';
import type { Program } from './program';
import { regroupSums } from './sums';

/** Nodes. Copies that take fewer are not what puts a patch past a limit. */
const LEAST_ROOM = 25;

/** Text to a program. Throws PatchError. */
export function compileWith(builtins: Builtins, text: string, openFile?: FileOpener): Program {
  for (let room = Infinity; ;) {
    const unrolling = { room, taken: 0 };
    try {
      return compileWithin(unrolling, builtins, text, openFile);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      if (unrolling.taken < LEAST_ROOM) throw new PatchError(locate(text, [error.fault]));
      // It may fit if `repeat` writes out fewer copies.
      room = unrolling.taken / 4;
    }
  }
}

function compileWithin(
  unrolling: Unrolling,
  builtins: Builtins,
  text: string,
  openFile?: FileOpener,
): Program {
  const warnings: Fault[] = [];
  const patch = optimise(buildPatch(text, builtins, warnings, openFile, unrolling));
  const { controls, view, coloured, lanes, assets, patterns } = patch;
  const compiled = translate(regroupSums(patch), text, warnings);
  return {
    ...compiled,
    controls,
    view,
    coloured,
    lanes,
    assets,
    patterns,
    warnings: locate(text, warnings),
  };
}

function translate(patch: Patch, text: string, warnings: Fault[]): Emitted {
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
    identityOf: identify(nodes, written, text, patch.built),
  });
}
