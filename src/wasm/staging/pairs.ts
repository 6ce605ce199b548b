// Runs two loops that do the same operations in the two lanes of a vector: two voices, or X and Y.
import { NodeMap } from '../../graph/node-map';
import { dependencies, operationOf, Pace, type Signal, type SignalOf } from '../../graph/signal';
import type { Emitter } from '../emit';
import { SINGLE } from '../format';
import { type Code, v128 } from '../instructions';
import { BlockLoop } from '../loop';
import { reduce } from '../maths';
import type { Choices } from '../plan';
import { isSine } from '../precision';
import { restsAtZero } from '../sections';
import type { Stage } from '../stages';
import { byId, type Component, inputsOf } from './cycles';
import { gather } from './stepwise';

type Pair = readonly [Component, Component];
type Resolve = Choices['resolve'];

/** Nodes in a routine. Each pair waits on its own last sample, so several must take turns; but too many do not fit the registers. */
const ROOM = 36;

const operandsOf = (node: Signal, resolve: Resolve): readonly Signal[] =>
  resolve(node) === node ? dependencies(node) : [resolve(node)];

/** The same for components that differ only in what they read from outside. There is none for one that cannot be paired. */
function shapeOf(component: Component, resolve: Resolve): string | undefined {
  if (component.some(({ kind }) => kind !== 'operation' && kind !== 'feedback')) return undefined;
  const places = new Map(component.map((node, place) => [node, place]));
  const nameOf = (node: Signal): string =>
    resolve(node) === node ? `${operationOf(node) ?? node.kind}${restsAtZero(node) ? '0' : ''}` : 'same';
  return component
    .map((node) => [nameOf(node), ...operandsOf(node, resolve).map((each) => places.get(each))].join())
    .join(' ');
}

/** Stages for components that run a sample at a time. `components` has inputs first. */
export function pairUp(components: readonly Component[], resolve: Resolve): Stage[] {
  const plain = (members: readonly Component[]): Stage => ({ serial: true, nodes: members.flat().sort(byId) });
  // Those of one rank do not read each other.
  const ranks = new NodeMap<number>();
  const layers = gather(components, (component) => {
    const rank = inputsOf(component).reduce((most, input) => Math.max(most, ranks.get(input) ?? 0), 0) + 1;
    for (const node of component) ranks.set(node, rank);
    return rank;
  });
  const stages = layers.flatMap((layer) => {
    const loops: Pair[][] = [];
    const others: Component[] = [];
    let room = 0;
    for (const alike of gather(layer, (component) => shapeOf(component, resolve) ?? component)) {
      if (alike.length === 1) others.push(alike[0]!);
      for (let i = 0; i < alike.length && alike.length > 1; i += 2) {
        if ((room -= alike[i]!.length) < 0) {
          loops.push([]);
          room = ROOM - alike[i]!.length;
        }
        loops.at(-1)!.push([alike[i]!, alike[i + 1] ?? alike[i]!]);
      }
    }
    const paired = loops.map(
      (pairs): Stage => ({
        ...plain([...new Set(pairs.flat())]),
        write: (emitter) => writePairs(emitter, pairs),
      }),
    );
    return others.length > 0 ? [...paired, plain(others)] : paired;
  });
  return stages.some(({ write }) => write) ? stages : [plain(components)];
}

function writePairs(emitter: Emitter, pairs: readonly Pair[]): void {
  const { module, values, plan } = emitter;
  const loop = new BlockLoop(module, SINGLE);
  const lanes = loop.lanes.f64x2;
  /** By the node in the first lane. */
  const vectors = new NodeMap<Code>();
  const readBoth = (first: Signal, second: Signal): Code => {
    const [low, high] = [first, second].map((node) => values.read(loop, node, SINGLE)[0]!) as [Code, Code];
    if (low === high) return low;
    const both = v128.shuffle([0, 1, 4, 5], low, high);
    if (Math.max(first.pace, second.pace) <= Pace.fixed) return lanes.hold(loop.routine.invariant(both));
    return loop.once(`pair ${first.id} ${second.id}`, () => [both])[0]!;
  };

  for (const [firsts, seconds] of pairs) {
    const members = new Set(firsts);
    const operands = (place: number): Code[] => {
      const others = operandsOf(seconds[place]!, plan.resolve);
      return operandsOf(firsts[place]!, plan.resolve).map((operand, i) =>
        members.has(operand) ? vectors.get(operand)! : readBoth(operand, others[i]!),
      );
    };
    const work = (node: Signal, place: number): Code => {
      if (node.kind === 'feedback')
        return loop.feedback(emitter.addressOf(node), emitter.addressOf(seconds[place]!));
      const given = operands(place);
      if (plan.resolve(node) !== node) return given[0]!;
      const reduced = isSine(node) ? [lanes.hold(reduce(lanes, given[0]!))] : given;
      return lanes.hold(emitter.compute(lanes, node as SignalOf<'operation'>, reduced));
    };
    for (const [place, node] of firsts.entries()) {
      const both = work(node, place);
      vectors.set(node, both);
      // Those who read these take only the first lane.
      values.define(loop, node, SINGLE, [both]);
      if (firsts !== seconds) values.define(loop, seconds[place]!, SINGLE, [v128.shuffle([2, 3, 2, 3], both)]);
    }
    for (const [place, node] of firsts.entries())
      if (node.kind === 'feedback') loop.feedBack(emitter.addressOf(node), operands(place)[0]!);
  }
  loop.close();
}
