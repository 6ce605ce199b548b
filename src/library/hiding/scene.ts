// Finds every copy of every solid in a scene, by giving each slot's index each of its values in turn.
import { less, mul } from '../../graph/arithmetic';
import { spend } from '../../graph/counters';
import { CURRENT } from '../../graph/cycle';
import { rebuild } from '../../graph/fold';
import { NodeMap, NodeSet } from '../../graph/node-map';
import { rangeOf } from '../../graph/ranges';
import { discover } from '../../graph/rewrite';
import { isOperation, signal, type Signal, valueOf } from '../../graph/signal';
import type { Span } from '../../syntax/diagnostic';
import { type Affine, affineFrom, affineOf, partsOf, vector } from './affine';
import { ALONG, isMark, meaningOf, type Surface, type Vector } from './marks';

/** One solid in the graph. The copies of a `repeat` may all be the same one. */
export interface Solid {
  readonly surface: Surface;
  readonly span: Span;
  /** Where the beam is, in its own space. */
  readonly local: Vector;
  readonly parameters: readonly Signal[];
}

export interface Copy {
  readonly solid: Solid;
  /** From its own space to the scene's. While it is not drawn at all, it is shrunk to a point. */
  readonly map: Affine;
  /** What a signal of the solid, such as a parameter, is for this copy. */
  readonly own: (signal: Signal) => Signal;
}

/** Why a solid hides nothing, or may hide the wrong things. */
export type Trouble = 'bent' | 'blended' | 'wandering' | 'uncounted';

/** So many slots are looked through when their count has no bound. */
export const MOST_UNCOUNTED = 64;

const FORMULAS = new Set(['operation', 'table', 'blocked', 'stored', 'noise', 'mark']);

/** What has a memory is shared by the copies, and what lies before a solid's mark is of no matter. */
const operandsOf = (node: Signal): readonly Signal[] =>
  FORMULAS.has(node.kind) && !isMark(node, 'solid') ? node.inputs : [];

/**
 * Maps signals to what they are when `replace` has had its way. Only the side that a choice then takes is built, so one slot
 * of many costs no more than itself. `untouched` collects the nodes that depend on nothing that is replaced.
 */
function specialiser(
  replace: (node: Signal) => Signal | undefined,
  untouched = new NodeSet(),
): (root: Signal) => Signal {
  const images = new NodeMap<Signal>();
  const imageOf = (node: Signal): Signal | undefined => untouched.get(node) ?? images.get(node);
  /** The node whose image this one has, if one operand decides that. */
  const shortcut = (node: Signal): Signal | undefined => {
    const first = isOperation(node, 'select', 'slot') ? imageOf(node.inputs[0]!) : undefined;
    return replace(node) ?? (first?.kind === 'constant' ? node.inputs[first.value === 0 ? 2 : 1] : undefined);
  };
  // Without recursion: a long sum is a deep graph.
  return (root) => {
    const stack = [root];
    for (let node = stack.at(-1); node; node = stack.at(-1)) {
      spend(1 / 8);
      const same = imageOf(node) ? node : shortcut(node);
      const operands = same ? [same] : operandsOf(node);
      const waiting = operands.find((operand) => !imageOf(operand));
      if (waiting) {
        stack.push(waiting);
        continue;
      }
      stack.pop();
      if (same) images.set(node, imageOf(same)!);
      else if (operands.every((operand) => untouched.has(operand))) untouched.add(node);
      else
        images.set(
          node,
          rebuild(
            node,
            operands.map((operand) => imageOf(operand)!),
          ),
        );
    }
    return imageOf(root)!;
  };
}

/** A place as it is while a shape is being drawn, and not on a travel. */
export function assumed(place: Vector): Vector {
  const imageOf = specialiser((node) => (isMark(node, 'assumption') ? node.inputs[1] : undefined));
  return vector((axis) => imageOf(place[axis]!));
}

/** The three marks of a solid have the same inputs. */
const keyOf = ({ inputs }: Signal): string => inputs.map(({ id }) => id).join();

/** The solid that each mark belongs to. */
export class Solids {
  private readonly byKey = new Map<string, Solid>();
  private readonly byMark = new NodeMap<Solid>();

  of(node: Signal): Solid | undefined {
    const meaning = meaningOf(node);
    if (meaning?.role !== 'solid') return undefined;
    if (!this.byMark.has(node)) {
      const { inputs } = node;
      const solid = { ...meaning, local: vector((axis) => inputs[axis]!), parameters: inputs.slice(3) };
      if (!this.byKey.has(keyOf(node))) this.byKey.set(keyOf(node), solid);
      this.byMark.set(node, this.byKey.get(keyOf(node))!);
    }
    return this.byMark.get(node);
  }

  among(nodes: readonly Signal[]): Solid[] {
    return [...new Set(nodes.flatMap((node) => this.of(node) ?? []))];
  }

  /** Those that a place is made of. */
  in(place: Vector): Solid[] {
    return this.among(discover(place, undefined, operandsOf));
  }

  /** The map from a solid's own space to a place. Where the place still has slots, it is that of the copy being drawn. */
  mapOf(solid: Solid, place: Vector): Affine | undefined {
    return affineOf(place, (node) =>
      node.kind === 'mark' && this.of(node) ? (this.of(node) === solid ? node.index : -1) : undefined,
    );
  }

  /** Whether two solids are added together, as in a morph. */
  areBlended(nodes: NodeSet): boolean {
    const sources = new NodeMap<Set<Solid>>();
    return nodes.values().some((node) => {
      const own = this.of(node);
      const sets = own ? [new Set([own])] : node.inputs.flatMap((input) => sources.get(input) ?? []);
      const all = new Set(sets.flatMap((set) => [...set]));
      spend(all.size / 8);
      if (all.size > 0) sources.set(node, all);
      return isOperation(node, 'add', 'sub') && sets.length > 1 && sets.every(({ size }) => size < all.size);
    });
  }
}

const isOutsideProfile = (slot: Signal): boolean => !discover([slot]).includes(ALONG);

const followsCycle = (map: Affine): boolean =>
  discover(partsOf(map), undefined, (node) => (isMark(node, 'slot') ? [CURRENT.position] : node.inputs)).some(
    (node) => node === CURRENT.position || node === CURRENT.phase,
  );

/** Lists the copies as they are found, so that a caller can stop at a limit. */
export function* copiesIn(scene: Vector, report: (solid: Solid, trouble: Trouble) => void): Generator<Copy> {
  const solids = new Solids();

  function* within(place: Vector, drawn: Signal, own: Copy['own']): Generator<Copy> {
    const nodes = new NodeSet();
    const found = solids.among(discover(place, nodes, operandsOf));
    if (found.length === 0) return;
    // A slot is made after those that are inside it.
    const slotsIn = (some: readonly Signal[]): Signal[] => some.filter((node) => isMark(node, 'slot'));
    const outer = slotsIn(nodes.values());
    const parameters = (): Signal[] =>
      found.flatMap(({ surface, parameters }) => (surface.kind === 'mesh' ? [] : parameters.map(own)));
    const [slot] = (
      outer.length > 0
        ? outer
        : slotsIn(discover(parameters(), undefined, operandsOf)).filter(isOutsideProfile)
    ).sort((p, q) => q.original.id - p.original.id);
    if (slot) {
      const count = slot.inputs[1]!;
      const [least, most] = rangeOf(count);
      if (most === Infinity) report(found[0]!, 'uncounted');
      const untouched = new NodeSet();
      for (let i = 0; i < (most === Infinity ? MOST_UNCOUNTED : most); i++) {
        const index = signal(i);
        const imageOf = specialiser((node) => (node === slot ? index : undefined), untouched);
        const isDrawn = mul(imageOf(drawn), i < least ? 1 : less(i, count));
        const inner = vector((axis) => imageOf(place[axis]!));
        yield* within(inner, isDrawn, (part) => imageOf(own(part)));
      }
      return;
    }
    const blended = found.length > 1 && solids.areBlended(nodes);
    for (const solid of found) {
      const map = blended ? undefined : solids.mapOf(solid, place);
      if (!map) report(solid, blended ? 'blended' : 'bent');
      else if (valueOf(drawn) !== 0) {
        if (followsCycle(map)) report(solid, 'wandering');
        yield { solid, own, map: affineFrom(partsOf(map).map((part) => mul(part, drawn))) };
      }
    }
  }

  yield* within(assumed(scene), signal(1), (part) => part);
}
