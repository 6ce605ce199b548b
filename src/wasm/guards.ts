import { NodeMap, type NodeSet } from '../graph/node-map';
import { isOscillator, type Signal, type SignalOf } from '../graph/signal';

/** One side of a choice. What lies behind it is skipped when none of four samples takes that side. */
export interface Guard {
  readonly condition: Signal;
  readonly side: boolean;
}

export interface GuardedStep {
  readonly node: Signal;
  /** Outermost first. */
  readonly guards: readonly Guard[];
}

/** Less work than this is quicker done than skipped. */
const WORTH_SKIPPING = 12;
const MAX_DEPTH = 24;

/** The nodes that only one side of a choice needs, or at the root those that always run. */
class Region {
  readonly nodes: Signal[] = [];
  readonly depth: number;
  private readonly forks = new Map<string, readonly [yes: Region, no: Region]>();
  private done = 0;
  private total = 0;

  constructor(
    readonly parent?: Region,
    private readonly guard?: Guard,
    /** Whether the beam is dark on every sample that comes in here from outside. */
    readonly entersDark = true,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** The sides of a choice made here. Choices on one condition share them. */
  sides({ operation, inputs }: SignalOf<'operation'>): readonly [yes: Region, no: Region] {
    const condition = inputs[0]!;
    const key = `${operation} ${condition.id}`;
    const side = (holds: boolean): Region =>
      new Region(this, { condition, side: holds }, this.entersDark && operation === 'slot');
    if (!this.forks.has(key)) this.forks.set(key, [side(true), side(false)]);
    return this.forks.get(key)!;
  }

  /** The innermost region that holds both. */
  around(other: Region): Region {
    if (this === other) return this;
    return this.depth > other.depth ? this.parent!.around(other) : other.parent!.around(this);
  }

  /** The work of the costliest way through. */
  measure(costOf: (node: Signal) => number): number {
    let costliest = (this.total = this.nodes.reduce((sum, node) => sum + costOf(node), 0));
    for (const [yes, no] of this.forks.values()) {
      costliest += Math.max(yes.measure(costOf), no.measure(costOf));
      this.total += yes.total + no.total;
    }
    return costliest;
  }

  /** Lists the nodes before the place `limit` that are not yet listed. Each side waits for the choice that needs it. */
  list(steps: GuardedStep[], outer: readonly Guard[], places: NodeMap<number>, limit: number): void {
    const guards = this.guard && this.total >= WORTH_SKIPPING ? [...outer, this.guard] : outer;
    for (
      let node = this.nodes[this.done];
      node && places.get(node)! < limit;
      node = this.nodes[++this.done]
    ) {
      if (isChoice(node))
        for (const side of this.sides(node)) side.list(steps, guards, places, places.get(node)!);
      steps.push({ node, guards });
    }
  }
}

const isChoice = (node: Signal): node is SignalOf<'operation'> =>
  node.kind === 'operation' && (node.operation === 'select' || node.operation === 'slot');

/** Orders a stage so that each node is behind the guards of all its users. `needed` are those used after the stage. */
export function placeGuards(
  nodes: readonly Signal[],
  needed: NodeSet,
  operandsOf: (node: Signal) => readonly Signal[],
  costOf: (node: Signal) => number,
): { steps: GuardedStep[]; work: number } {
  const root = new Region();
  const regions = new NodeMap<Region>();
  const placed: [Signal, Region][] = [];
  for (const node of nodes.toReversed()) {
    // A running sum must see every sample, and so must a delay line.
    let region =
      needed.has(node) || node.kind === 'delay' || (node.kind === 'phase' && !isOscillator(node))
        ? root
        : regions.get(node);
    if (!region) continue;
    // A last sample that has gone stale can only blank a beam that is dark already.
    while (node.kind === 'previous' && !region.entersDark) region = region.parent!;
    placed.push([node, region]);
    const users = isChoice(node) && region.depth < MAX_DEPTH ? [region, ...region.sides(node)] : [];
    for (const [i, operand] of operandsOf(node).entries()) {
      const user = users[i] ?? region;
      regions.set(operand, regions.get(operand)?.around(user) ?? user);
    }
  }
  const places = new NodeMap<number>();
  for (const [place, [node, region]] of placed.reverse().entries()) {
    region.nodes.push(node);
    places.set(node, place);
  }
  const work = root.measure(costOf);
  const steps: GuardedStep[] = [];
  root.list(steps, [], places, Infinity);
  return { steps, work };
}
