// Turns the shape that a lathe or an extrusion is made from into straight pieces.
import { add } from '../../graph/arithmetic';
import { CURRENT } from '../../graph/cycle';
import { rebuild } from '../../graph/fold';
import { rangeOf } from '../../graph/ranges';
import { dependents, reachable, rewrite, substitute } from '../../graph/rewrite';
import { RATE, signal, type Signal } from '../../graph/signal';
import { type Place, simplifyFlat } from '../drawing/simplify';
import type { Polyline } from '../drawing/wire';
import type { Finish } from '../kernels/pending';
import { tabulate } from '../kernels/tabulate';
import { JUMP, OVERSAMPLE } from '../kernels/travel';
import { ALONG } from './marks';

/** The places at which a still shape is measured. Many numbers divide it, so corners tend to fall on them. */
const SAMPLES = 5040;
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
  const isKnown = (node: Signal): boolean =>
    node === ALONG || ['constant', 'operation', 'table', 'mark', 'previous'].includes(node.kind);
  const places = new Float64Array(SAMPLES).map((_, step) => step / SAMPLES);
  return reachable(roots).every(isKnown) ? tabulate(roots, ALONG, places) : undefined;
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

/** Some formulas of `ALONG`, a share of the way through the piece that begins at `from`. */
export function withinPiece(signals: readonly Signal[], from: Signal, share: number): Signal[] {
  const along = add(from, INSET + share * (1 / MOVING_PIECES - 2 * INSET));
  return signals.map(substitute(signals, new Map([[ALONG, along]])));
}
