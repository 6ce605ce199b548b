import assemble from 'watr/compile';
import { buildPatch, optimise } from '../compiler';
import type { Patch } from '../compiler/build';
import { measureDelays } from '../compiler/delays';
import { identify } from '../compiler/identity';
import { findRanges } from '../graph/ranges';
import { reachable } from '../graph/rewrite';
import { type Fault, locate, PatchError, TooMuch } from '../syntax/diagnostic';
import { checkCode } from './budget';
import { emit } from './emit';
import { plan } from './plan';
import type { Program } from './program';

/** Text to a program. Throws PatchError. */
export function compilePatch(text: string): Program {
  const warnings: Fault[] = [];
  try {
    const patch = optimise(buildPatch(text, warnings));
    const { controls, view, coloured, screen } = patch;
    const compiled = translate(patch, warnings);
    return { ...compiled, controls, view, coloured, screen, warnings: locate(text, warnings) };
  } catch (error) {
    throw error instanceof TooMuch ? new PatchError(locate(text, [error.fault])) : error;
  }
}

/** The last module assembled. Numbers live in its memory, so an edit to one leaves the module as it was. */
let last = { text: '', wasm: new Uint8Array() };

function translate(patch: Patch, warnings: Fault[]): Pick<Program, 'wasm' | 'layout'> {
  const { outputs, beat, controls } = patch;
  const nodes = reachable([beat, ...outputs]);
  checkCode(patch.span, nodes);
  const ranges = findRanges(nodes);
  const written = controls.flatMap(({ values }) => values);
  const { text, layout } = emit({
    nodes,
    outputs,
    beat,
    delays: measureDelays(nodes, ranges, warnings),
    plan: plan(patch, nodes, ranges),
    controlCount: written.length,
    identityOf: identify(nodes, written),
  });
  if (text !== last.text) last = { text, wasm: Uint8Array.from(assemble(text) as Uint8Array) };
  return { wasm: last.wasm.slice(), layout };
}
