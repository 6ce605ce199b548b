import { buildResolved, optimise } from '../compiler';
import type { BuildOptions, FileOpener } from '../compiler/builder';
import { identify } from '../compiler/identity';
import { type ResolvedText, textAt } from '../compiler/names';
import type { ValueCache } from '../compiler/value-cache';
import { withOwnCounters } from '../graph/counters';
import { findRanges } from '../graph/ranges';
import { reachable } from '../graph/rewrite';
import { type Fault, LimitError, locate, PatchError } from '../syntax/diagnostic';
import { checkCode, measureDelays } from './budget';
import type { CodeCache } from './code-cache';
import { emit } from './emit';
import { choose, plan, type Extras } from './plan';
import type { Program } from './program';
import { regroupSums } from './sums';

/** Nodes. Copies that take fewer are not what puts a patch past a limit. */
const LEAST_ROOM = 25;

/** What is kept from one version of a patch to the next. */
export interface Caches {
  readonly values: ValueCache;
  readonly code: CodeCache;
}

/** Tree to a program. Throws PatchError. */
export function translate(
  resolved: ResolvedText,
  openFile: FileOpener,
  caches?: Caches,
  extras?: Extras,
): Program {
  const reuse: BuildOptions['reuse'] = caches && ((services) => caches.values.begin(resolved, services));
  for (let room = Infinity; ;) {
    const unrolling = { room, taken: 0 };
    try {
      return withOwnCounters(() => attempt(resolved, { openFile, unrolling, reuse }, caches?.code, extras));
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      if (unrolling.taken < LEAST_ROOM)
        throw new PatchError(locate(resolved.text, [error.fault], resolved.texts));
      // It may fit if `repeat` writes out fewer copies.
      room = unrolling.taken / 4;
    }
  }
}

function attempt(resolved: ResolvedText, options: BuildOptions, cache?: CodeCache, extras?: Extras): Program {
  const warnings: Fault[] = [];
  const optimised = optimise(buildResolved(resolved, warnings, options));
  const ungrouped = reachable([optimised.beat, ...optimised.outputs]);
  const patch = regroupSums(optimised, ungrouped);
  const { outputs, beat, span, built, ...description } = patch;
  const { controls, oversample, patterns } = description;
  const nodes = patch === optimised ? ungrouped : reachable([beat, ...outputs]);
  checkCode(span, nodes);

  const ranges = findRanges(nodes, oversample);
  const written = controls.flatMap(({ values }) => values);
  const graph = {
    nodes,
    outputs,
    beat,
    delays: measureDelays(nodes, ranges, warnings, oversample),
    controlCount: written.length,
    wordCount: patterns.length,
    identityOf: identify(nodes, written, (place) => textAt(resolved, place), built),
  };
  const choices = choose(patch, nodes, ranges);
  let code = cache?.reuse(graph, choices);
  if (!code) {
    const analysis = { ...graph, plan: plan(patch, nodes, ranges, warnings, choices, extras) };
    const emitted = emit(analysis, extras);
    // A plan that had to make other choices comes with a warning, which the cache would not repeat.
    if (analysis.plan.formatOf === choices.formatOf) cache?.keep(analysis, emitted);
    ({ code } = emitted);
  }
  return {
    ...code,
    ...description,
    texts: resolved.texts,
    warnings: locate(resolved.text, warnings, resolved.texts),
  };
}
