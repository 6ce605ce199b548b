// Turns the shape that a lathe or an extrusion is made from into straight pieces.
import { add } from '../../graph/arithmetic';
import { spend } from '../../graph/counters';
import { CURRENT } from '../../graph/cycle';
import { rebuild } from '../../graph/fold';
import { NodeMap } from '../../graph/node-map';
import { OPERATIONS } from '../../graph/operations';
import { rangeOf } from '../../graph/ranges';
import { dependents, reachable, rewrite, substitute } from '../../graph/rewrite';
import { RATE, signal, type Signal } from '../../graph/signal';
import { type Place, simplifyFlat } from '../drawing/simplify';
import type { Polyline } from '../drawing/wire';
import type { Finish } from '../kernels/pending';
import { JUMP, OVERSAMPLE } from '../kernels/travel';
import { ALONG } from './marks';

/** The places at which a still shape is measured. Many numbers divide it, so corners tend to fall on them. */
const SAMPLES = 5040;
/** So many operations on samples count as one step of the compiler's budget. */
const OPERATIONS_A_STEP = 200;
/** Of a shape's size: how far its pieces may be from it. */
const TOLERANCE = 2e-4;
/** Hertz: so slow that a drawing has all its detail. */
const SLOWEST = 0.01;

const following = (roots: readonly Signal[], sources: readonly Signal[]): Signal[] =>
  dependents(reachable(roots), sources).values();

/** Signals without the marks that lie between them and some placeholders, if all else that does is a formula. */
export function asFormulas(roots: readonly Signal[], placeholders: readonly Signal[]): Signal[] | undefined {
  const between = following(roots, placeholders).filter((node) => !placeholders.includes(node));
  if (!between.every(({ kind }) => kind === 'operation' || kind === 'table' || kind === 'mark'))
    return undefined;
  return roots.map(
    rewrite(between, (node, inputs) => (node.kind === 'mark' ? inputs[node.index]! : rebuild(node, inputs))),
  );
}

/** Each drawing among some signals has its route planned, as if it were drawn very slowly. */
function withRoutes(roots: readonly Signal[]): Signal[] {
  const fillings = new Map([
    [CURRENT.speed, signal(SLOWEST)],
    [CURRENT.frequency, signal(SLOWEST)],
    [CURRENT.closes, signal(1)],
    [JUMP, signal(0)],
    [OVERSAMPLE, signal(1)],
    [RATE, signal(48_000)],
  ]);
  const filled = roots.map(substitute(roots, fillings));
  const planned = rewrite(
    following(filled, [ALONG]).filter((node) => node !== ALONG),
    (node, inputs) =>
      node.kind === 'pending'
        ? (node.finish as Finish)(inputs, { rangeOf, writtenRangeOf: rangeOf })[node.index]!
        : rebuild(node, inputs),
  );
  return filled.map(planned);
}

/** The values of some signals at even steps of `ALONG`, if they depend on nothing else. */
function measure(roots: readonly Signal[]): Float64Array[] | undefined {
  const nodes = reachable(roots);
  const isKnown = (node: Signal): boolean =>
    node === ALONG || ['constant', 'operation', 'table', 'mark', 'previous'].includes(node.kind);
  if (!nodes.every(isKnown)) return undefined;
  const values = new NodeMap<Float64Array>();
  for (const node of nodes) {
    const [p, q = p, r = p] = node.inputs.map((input) => values.get(input)!) as [
      Float64Array,
      Float64Array?,
      Float64Array?,
    ];
    const own = node.kind === 'mark' ? values.get(node.inputs[node.index]!)! : new Float64Array(SAMPLES);
    spend(SAMPLES / OPERATIONS_A_STEP);
    if (node.kind === 'constant') own.fill(node.value);
    else if (node.kind === 'operation') {
      const evaluate: (...operands: number[]) => number = OPERATIONS[node.operation];
      for (let i = 0; i < SAMPLES; i++) own[i] = evaluate(p[i]!, q[i]!, r[i]!);
    } else if (node.kind === 'table')
      for (let i = 0; i < SAMPLES; i++) own[i] = node.values[p[i]!] ?? node.values.at(-1)!;
    else if (node.kind === 'previous') for (let i = 0; i < SAMPLES; i++) own[i] = p.at(i - 1)!;
    else if (node === ALONG) for (let i = 0; i < SAMPLES; i++) own[i] = i / SAMPLES;
    values.set(node, own);
  }
  return roots.map((root) => values.get(root)!);
}

const gap = (p: Place, q: Place): number => Math.hypot(p[0] - q[0], p[1] - q[1]);

/** A stroke that goes there and back is taken once. One that then ends about a step from its start is closed. */
function tidied(run: readonly Place[]): readonly Place[] {
  const near = 3 * run.reduce((most, place, i) => Math.max(most, gap(place, run[i - 1] ?? place)), 0);
  const returns = run.every((place, i) => gap(place, run.at(-1 - i)!) <= near);
  const places = returns ? run.slice(0, Math.ceil(run.length / 2) + 1) : run;
  return gap(places[0]!, places.at(-1)!) <= near ? [...places, places[0]!] : places;
}

/** The strokes of a shape that is given at `ALONG`, if it holds still. One that is closed ends on its first point. */
export function strokesOf(x: Signal, y: Signal, lit: Signal): Polyline[] | undefined {
  const routed = withRoutes([x, y, lit]);
  // A shape that is sometimes dark still has a surface.
  const [xs, ys, lits] = measure(routed) ?? measure([...routed.slice(0, 2), signal(1)]) ?? [];
  if (!xs || !ys || !lits) return undefined;
  const runs: Place[][] = [[]];
  let size = 0;
  for (let i = 0; i < SAMPLES; i++) {
    if (!lits[i]) runs.push([]);
    if (!Number.isFinite(xs[i]! + ys[i]!)) continue;
    runs.at(-1)!.push([xs[i]!, ys[i]!]);
    size = Math.max(size, Math.abs(xs[i]!), Math.abs(ys[i]!));
  }
  return runs
    .filter(({ length }) => length > 1)
    .map((run) => simplifyFlat(tidied(run), TOLERANCE * size).flat());
}

/** A shape that moves is cut into this many even pieces. */
export const MOVING_PIECES = 60;
/** A piece stops this short of its ends, so that it does not cross a jump. */
const INSET = 1e-9;

/** Both ends of the piece that begins at `from`. The signals must be formulas of `ALONG`. */
export const pieceAt = (signals: readonly Signal[], from: Signal): Signal[] =>
  [INSET, 1 / MOVING_PIECES - INSET].flatMap((by) =>
    signals.map(substitute(signals, new Map([[ALONG, add(from, by)]]))),
  );
