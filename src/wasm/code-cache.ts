// Keeps the last module that was written. Numbers live in the memory image and not in the code. So if a graph differs from the
// last only in its constants, and those lead to the same choices, the code stands and only the image needs the new numbers.
import { doTheSame } from '../graph/compare';
import { NodeMap } from '../graph/node-map';
import { dependencies, isOscillator, Pace, type Signal, type SignalOf, valueOf } from '../graph/signal';
import type { Emitted, GraphFacts } from './emit';
import { VECTOR } from './image';
import type { Choices } from './plan';
import { restsAtZero } from '../graph/sections';
import { isLongDelay } from './stages';
import type { Waves } from './waves';

type Graph = Omit<GraphFacts, 'plan'>;

const varies = ({ kind }: Signal): boolean => kind !== 'constant';

export class CodeCache {
  private last: { analysis: GraphFacts; emitted: Emitted } | undefined;

  keep(analysis: GraphFacts, emitted: Emitted): void {
    this.last = { analysis, emitted };
  }

  /** Code that gives the samples that new code would, if the last can be made to. */
  reuse(graph: Graph, choices: Choices): Emitted['code'] | undefined {
    if (!this.last) return undefined;
    const { analysis, emitted } = this.last;
    const pairs = new Pairs(analysis, graph, choices);
    const image =
      analysis.plan.oversample === choices.oversample && pairs.match() && withNumbers(emitted, pairs);
    if (!image) return undefined;

    const states = [...emitted.states].map(([old, state]) => {
      const node = pairs.newOf(old);
      return {
        ...state,
        ...graph.identityOf(node),
        ...(state.kind === 'line' && { seconds: graph.delays.get(node)! }),
      };
    });
    const { layout } = emitted.code;
    const beat = states[layout.states.indexOf(layout.beat)]!;
    return { ...emitted.code, layout: { ...layout, image, states, beat } };
  }
}

interface Use {
  readonly constant: SignalOf<'constant'>;
  readonly value: number;
}

/** Pairs each node of the old graph with the one of the new that takes its place. */
class Pairs {
  /** The new value of each old constant, in the two kinds of place that it can have: a cell, and a vector. */
  readonly cells = new NodeMap<Use>();
  readonly vectors = new NodeMap<Use>();
  private readonly pairs = new NodeMap<Signal>();

  constructor(
    private readonly old: GraphFacts,
    private readonly graph: Graph,
    private readonly choices: Choices,
  ) {}

  newOf(old: Signal): Signal {
    return this.pairs.get(old)!;
  }

  /** Whether the two graphs differ in nothing that reaches the code. */
  match(): boolean {
    const { old, graph, choices } = this;
    const [before, after] = [old.nodes.filter(varies), graph.nodes.filter(varies)];
    if (before.length !== after.length || old.controlCount !== graph.controlCount) return false;
    if (old.wordCount !== graph.wordCount) return false;
    before.forEach((node, i) => this.pairs.set(node, after[i]!));
    return (
      before.every((node, i) => this.areWrittenAlike(node, after[i]!)) &&
      this.pairAll([old.beat, ...old.outputs], [graph.beat, ...graph.outputs]) &&
      // After X and Y, a constant output is a whole buffer in the image.
      old.outputs.every(
        (output, i) =>
          i < 2 || Object.is(valueOf(old.plan.resolve(output)), valueOf(choices.resolve(graph.outputs[i]!))),
      )
    );
  }

  private pairAll(before: readonly Signal[], after: readonly Signal[], uses = this.vectors): boolean {
    return before.length === after.length && before.every((old, i) => this.pair(old, after[i]!, uses));
  }

  /** All who read a constant from one place must come to one new value. */
  private pair(old: Signal, node: Signal, uses = this.vectors): boolean {
    if (old.kind !== 'constant' || node.kind !== 'constant') return this.pairs.get(old) === node;
    const use = uses.get(old);
    if (!use) uses.set(old, { constant: old, value: node.value });
    return !use || Object.is(use.value, node.value);
  }

  private areWrittenAlike(old: Signal, node: Signal): boolean {
    const { plan } = this.old;
    const { choices } = this;
    const readsCells = old.pace < Pace.moving || isOscillator(old);
    return (
      doTheSame(old, node) &&
      this.pairAll(dependencies(old), dependencies(node), readsCells ? this.cells : this.vectors) &&
      plan.formatOf(old) === choices.formatOf(node) &&
      plan.forgiving.has(old) === choices.forgiving.has(node) &&
      plan.delicate.has(old) === choices.delicate.has(node) &&
      this.areOne(plan.resolve(old), choices.resolve(node)) &&
      this.pair(plan.resolve(old), choices.resolve(node)) &&
      this.areOne(plan.serial.get(old)?.[0], choices.serial.get(node)?.[0]) &&
      this.areOneBank(plan.banks.get(old), choices.banks.get(node)) &&
      (old.kind !== 'phase' || plan.isForward(old.inputs[0]!) === choices.isForward(node.inputs[0]!)) &&
      restsAtZero(old) === restsAtZero(node) &&
      // Its time is in the image apart from the constant that gives it.
      (!isLongDelay(old) || this.areOne(old.inputs[1], node.inputs[1]))
    );
  }

  /** Whether they are a pair, or equal constants, or both missing. */
  private areOne(old: Signal | undefined, node: Signal | undefined): boolean {
    if (!old || !node) return old === node;
    return varies(old) ? this.pairs.get(old) === node : doTheSame(old, node);
  }

  private areOneBank(old: Waves | undefined, bank: Waves | undefined): boolean {
    if (!old || !bank) return old === bank;
    const waves = [...bank];
    return (
      old.size === bank.size &&
      [...old].every(([oscillator, { sin, cos }], i) => {
        const [other, weights] = waves[i]!;
        return this.areOne(oscillator, other) && sin === weights.sin && cos === weights.cos;
      })
    );
  }
}

/** A copy of the image with new values for some constants. There is none if one shares its place with another reader. */
function withNumbers({ code, cells, splats }: Emitted, pairs: Pairs): Uint8Array | undefined {
  const hasChanged = ({ constant, value }: Use): boolean => !Object.is(constant.value, value);
  const image = code.layout.image.slice();
  for (const { constant, value } of pairs.cells.values().filter(hasChanged))
    new Float64Array(image.buffer, cells.get(constant), 1).fill(value);
  for (const { constant, value } of pairs.vectors.values().filter(hasChanged)) {
    for (const [type, known] of splats) {
      const splat = known.get(constant.value);
      if (splat && splat.owner !== constant) return undefined;
      if (splat) new type(image.buffer, splat.address, VECTOR / type.BYTES_PER_ELEMENT).fill(value);
    }
  }
  return image;
}
