// Finds what changes only in steps: patterns, and the notes, gates and coefficients that are made from them.
import { NodeMap, NodeSet } from '../../graph/node-map';
import { COUNTING, type Operation } from '../../graph/operations';
import { isAmong, isClock, isOperation, isOscillator, Pace, type Signal } from '../../graph/signal';
import { positionOf } from '../../graph/sections';
import { type Component, inputsOf, movingInputs } from './cycles';

/** Components that are skipped or run together, inputs first. */
export interface Unit {
  readonly components: readonly Component[];
  /** What shows that it must run: its steps at the ends of the block, its inputs and states, or nothing, since it always does. */
  readonly test: 'ends' | 'inputs' | 'none';
}

/** For each of these, the operands that it only rises or only falls with, while the others hold still. */
const MONOTONIC: Partial<Record<Operation, readonly number[]>> = {
  add: [0, 1],
  sub: [0, 1],
  mul: [0, 1],
  min: [0, 1],
  max: [0, 1],
  less: [0, 1],
  atMost: [0, 1],
  div: [0],
  neg: [0],
  floor: [0],
  // These do so between steps of their own, which are tested for.
  within: [0],
  fract: [0],
  mod: [0],
};

const isChoice = (node: Signal): boolean => isOperation(node, 'select', 'slot', 'during');
const isLive = (node: Signal): boolean => node.kind === 'input' && node.feed.live === true;
const isPure = ({ kind }: Signal): boolean => kind === 'operation' || kind === 'table';
export const hasNumberState = ({ kind }: Signal): boolean => kind === 'feedback' || kind === 'previous';

export class Stepwise {
  /** The beat, and what goes only one way in a block in which no step is taken. */
  readonly ramps = new NodeSet();
  /** Each stepwise node. Those of depth 0 lead to the steps that are cut from ramps, and each loop goes one deeper. */
  private readonly depths = new NodeMap<number>();
  /** The nodes that are 0 or 1. */
  private readonly flags = new NodeSet();
  private readonly readers = new NodeMap<number>();

  /** `components` are all the patch's, inputs first. */
  constructor(components: readonly Component[], roots: readonly Signal[]) {
    const nodes = components.flat();
    for (const node of nodes) {
      const joinsFlags = isOperation(node, 'mul', 'min', 'max') && node.inputs.every(this.isFlag);
      if (joinsFlags || isOperation(node, 'less', 'atMost', 'equal', 'within')) this.flags.add(node);
    }
    for (const component of components) this.classify(component);
    // The test that wakes a section reads its position.
    const positions = nodes.filter((node) => isOperation(node, 'within')).map(positionOf);
    for (const node of [...roots, ...positions, ...nodes.flatMap(movingInputs)]) count(this.readers, node);

    const leading = new NodeSet();
    for (const node of nodes.toReversed()) {
      const cuts = this.depths.get(node) === 0 && node.inputs.some((input) => this.ramps.has(input));
      if (cuts || leading.has(node) || this.ramps.has(node))
        for (const input of node.inputs) leading.add(input);
      else if (this.depths.get(node) === 0) this.depths.set(node, 1);
    }
  }

  /** Parts some of the components into units, inputs first, and the rest, which change at every sample. */
  divide(components: readonly Component[]): { units: Unit[]; rest: Component[] } {
    // A ramp is not the same in any two blocks. So it may be skipped only if nothing reads it but the steps beside it.
    const always = new NodeSet();
    const skippedReaders = new NodeMap<number>();
    for (const [node] of components.toReversed() as [Signal][]) {
      const isRamp = this.ramps.has(node);
      const isRead = isRamp && (isClock(node) || skippedReaders.get(node) !== this.readers.get(node));
      if (isRead || isLive(node) || always.has(node))
        for (const each of [node, ...node.inputs]) always.add(each);
      else if (isRamp || this.depths.has(node))
        for (const input of movingInputs(node)) count(skippedReaders, input);
    }

    const depthOf = (node: Signal): number | undefined => (this.ramps.has(node) ? 0 : this.depths.get(node));
    const stepwise = components.filter(([node]) => !always.has(node!) && depthOf(node!) !== undefined);
    const units = connect(stepwise, (node, input) => depthOf(node) === depthOf(input))
      .map((members) => ({ members, depth: depthOf(members[0]![0]!)! }))
      .sort((p, q) => p.depth - q.depth)
      .map(({ members, depth }): Unit => ({ components: members, test: depth === 0 ? 'ends' : 'inputs' }));
    return {
      units: [{ components: components.filter(([node]) => always.has(node!)), test: 'none' }, ...units],
      rest: components.filter(([node]) => depthOf(node!) === undefined),
    };
  }

  private readonly isFlag = (node: Signal): boolean => this.flags.has(node);

  private classify(component: Component): void {
    const node = component[0]!;
    const inputs = inputsOf(component);
    if (isClock(node) && isOscillator(node)) this.ramps.add(node);
    else if (isLive(node)) this.depths.set(node, 1);
    else if (inputs.every((input) => this.depths.has(input))) {
      const deepest = inputs.reduce((most, input) => Math.max(most, this.depths.get(input)!), 0);
      if (component.length === 1 && isPure(node)) this.depths.set(node, deepest);
      else if (component.length === 1 && node.kind === 'previous')
        this.depths.set(node, Math.max(deepest, 1));
      else if (this.settles(component))
        for (const member of component) this.depths.set(member, Math.max(deepest, 1) + 1);
    } else if (component.length === 1 && this.followsRamp(node)) {
      if (isAmong(node, COUNTING)) this.depths.set(node, 0);
      else this.ramps.add(node);
    }
  }

  private followsRamp(node: Signal): boolean {
    if (node.kind !== 'operation') return false;
    const holds = (input: Signal): boolean => input.pace < Pace.moving || this.depths.get(input) === 0;
    const places = [...node.inputs.keys()].filter((i) => !holds(node.inputs[i]!));
    if (!places.every((i) => this.ramps.has(node.inputs[i]!))) return false;
    if (isChoice(node)) return !places.includes(0);
    return places.length === 1 && MONOTONIC[node.operation]?.includes(places[0]!) === true;
  }

  /** Whether a loop latches or counts, and so is likely to come to rest. One that scales its state decays for ever. */
  private settles(component: Component): boolean {
    return component.every((node) => {
      if (isOperation(node, 'mul')) return node.inputs.some(this.isFlag);
      return hasNumberState(node) || (isPure(node) && !isOperation(node, 'div'));
    });
  }
}

function count(counts: NodeMap<number>, node: Signal): void {
  counts.set(node, (counts.get(node) ?? 0) + 1);
}

/** Gathers the components that `joins` links to each other, and keeps their order. */
function connect(
  components: readonly Component[],
  joins: (node: Signal, input: Signal) => boolean,
): Component[][] {
  const places = new NodeMap<number>();
  const parents = [...components.keys()];
  const rootOf = (place: number): number => {
    while (parents[place] !== place) place = parents[place] = parents[parents[place]!]!;
    return place;
  };
  for (const [place, component] of components.entries()) {
    for (const member of component) places.set(member, place);
    for (const input of inputsOf(component))
      if (places.has(input) && joins(component[0]!, input))
        parents[rootOf(place)] = rootOf(places.get(input)!);
  }
  return gather(components, (_, place) => rootOf(place));
}

/** The items of each key, in their order. */
export function gather<Item>(
  items: readonly Item[],
  keyOf: (item: Item, place: number) => unknown,
): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const [place, item] of items.entries()) {
    const key = keyOf(item, place);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}
