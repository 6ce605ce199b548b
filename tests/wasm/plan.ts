import { buildPatch, optimise } from '../../src/compiler';
import { findRanges } from '../../src/graph/ranges';
import { reachable } from '../../src/graph/rewrite';
import { BUILTINS } from '../../src/library';
import { EXTRAS } from '../../src/wasm/extras';
import { plan, type Staging } from '../../src/wasm/plan';

/** How a patch is to be run, for tests that must know that a short cut was taken. */
export function planOf(text: string, staging?: Staging) {
  const patch = optimise(buildPatch(text, BUILTINS, []));
  const nodes = reachable([patch.beat, ...patch.outputs]);
  return { nodes, ...plan(patch, nodes, findRanges(nodes), [], undefined, { ...EXTRAS, staging }) };
}
