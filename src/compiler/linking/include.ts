// `patch("a.xy")`: another file, built as far as its shape.
import { mul } from '../../graph/arithmetic';
import { cycleAt, join, retime } from '../../graph/cycle';
import { point, type Shape } from '../../graph/point';
import { signal, type Signal } from '../../graph/signal';
import { type Draft, expectNumber, expectShape, type Text, type Value } from '../../graph/value';
import type { Builtin, Builtins, Context } from '../../library/builtin';
import { DEFAULT_FREQ } from '../../library/clock';
import { CompileError, type Span } from '../../syntax/diagnostic';
import { sourcePath } from '../../syntax/paths';
import type { Name, Statement } from '../../syntax/tree';
import { dimmingOf, emptyDraft, withCycle } from '../assemble';
import type { Services } from '../calls';
import { Evaluator } from '../evaluate';
import type { Resolved } from '../names';

/** Files that a message lists. */
const MAX_LISTED = 6;

/** `trail` has the files that have led to `path` again. */
export function loopError(span: Span, trail: readonly string[], path: string): CompileError {
  const loop = [...new Set([...trail.slice(trail.indexOf(path)), span.file ?? path])];
  if (loop.length === 1) return new CompileError(span, `${path} uses itself.`);
  if (loop.length > MAX_LISTED) loop.splice(MAX_LISTED - 2, loop.length - MAX_LISTED + 1, '…');
  return new CompileError(
    span,
    `These files use each other: ${[...loop, path].join(' → ')}. Move what they share to a file of its own.`,
  );
}

interface Included {
  readonly shape: Shape;
  readonly freq: Signal | undefined;
  readonly hasHeard: boolean;
}

/** The files that one build has drawn, and those that it is in the middle of. */
const newProgress = (): { done: Map<string, Included>; trail: string[] } => ({ done: new Map(), trail: [] });

/** The built-ins of a patch that has other files. In those, `freq` and `bpm` are the patch's. */
export function withIncluding(
  builtins: Builtins,
  resolveFile: (path: string, span: Span) => Resolved,
): Builtins {
  const clock = (name: 'freq' | 'bpm'): [string, Builtin] => {
    const plain = builtins.get(name)!;
    return [name, { ...plain, build: (args, context) => context.clock(name) ?? plain.build(args, context) }];
  };
  const build: Builtin['build'] = (args, context) => {
    const { text, span } = args.file as Text;
    const path = sourcePath(span.file, text);
    const { done, trail } = context.once(newProgress);
    if (trail.includes(path)) throw loopError(context.span, trail, path);
    if (!done.has(path)) {
      trail.push(path);
      try {
        done.set(path, include(resolveFile(path, span), path, context));
      } finally {
        trail.pop();
      }
    }
    const { shape, freq, hasHeard } = done.get(path)!;
    if (hasHeard)
      context.warn(context.span, `patch gives only what ${path} draws, so its hear lines are left out.`);
    // With no freq on either side the two cycles are the same, and sharing it lets the shape fill a slot of "&".
    if (!freq && !context.clock('freq')) return shape;
    return retime([shape], cycleAt(freq ?? signal(DEFAULT_FREQ)))[0]!;
  };
  return new Map([...builtins, clock('freq'), clock('bpm'), ['patch', { ...builtins.get('patch')!, build }]]);
}

/** Whether a line is a call of `screen` or `beam`. Those are the outermost patch's to set, so the files that they name are not read. */
function setsDisplay({ value }: Statement, { bindings }: Resolved): boolean {
  const callee = value.kind === 'call' ? value.callee : undefined;
  return callee?.kind === 'name' && /^(screen|beam)$/.test(callee.name) && !bindings.get(callee);
}

/** It throws the file's first mistake. */
function include(resolved: Resolved, path: string, caller: Context): Included {
  const { statements, definitions, faults } = resolved;
  const [fault] = faults;
  if (fault) throw fault.cause ?? new CompileError(fault, fault.message, fault.fix);

  let freq: Signal | undefined;
  const revisions = new Set<(draft: Draft) => void>();
  // What looks at all the lines of a patch, as solo does, sees those of this file alone.
  const services: Services = {
    ...caller,
    clock: (name) => (name === 'freq' ? freq : caller.clock(name)),
    revise: (step) => void revisions.add(step),
  };
  const values = new Map<Name, Value>();
  const evaluator = new Evaluator(resolved, (name) => values.get(name)!, services);
  const axes = new Map<string, () => Signal>();
  for (const definition of definitions) {
    const { name, value } = definition;
    const result = evaluator.define(name, value);
    values.set(name, result);
    if (name.file !== path) continue;
    const number = (): Signal => expectNumber(result, value, name.name);
    if (name.name === 'freq') [freq] = withCycle([number()]);
    if (/^[xy]$/.test(name.name)) axes.set(name.name, number);
  }

  const draft = emptyDraft();
  for (const span of statements) {
    if (span.kind !== 'drawing' || setsDisplay(span, resolved)) continue;
    const value = evaluator.evaluate(span.value);
    if (value.type === 'directive') value.apply(draft);
    else draft.drawn.push({ shape: expectShape(value, span, 'What is drawn'), span });
  }
  if (draft.drawn.length === 0 && axes.size > 0)
    draft.drawn.push({ shape: point(axes.get('x')?.() ?? 0, axes.get('y')?.() ?? 0), span: caller.span });
  for (const revise of revisions) revise(draft);
  if (draft.drawn.length === 0 && draft.heard.length === 0)
    caller.warn(caller.span, `${path} draws nothing. For its definitions, write use in place of patch.`);
  const { timeline } = draft;
  if (timeline) caller.revise((outer) => void (outer.timeline = timeline));
  const joined = join(draft.drawn.map(({ shape }) => shape));
  const shape =
    joined.type === 'number'
      ? joined
      : { ...joined, brightness: mul(joined.brightness, dimmingOf(draft.drawn)) };
  return { shape, freq, hasHeard: draft.heard.length > 0 };
}
