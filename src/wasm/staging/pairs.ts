// Runs two loops that do the same operations in the two lanes of a vector: two voices, or X and Y.
import { NodeMap } from '../../graph/node-map';
import { dependencies, isOperation, operationOf, Pace, type Signal, type SignalOf } from '../../graph/signal';
import { type BlockPosition, blockBytes, loadPairs, SINGLE, STAGGER } from '../format';
import { type Code, f32x4, f64x2, i32, v128 } from '../instructions';
import { VECTOR } from '../image';
import { BlockLoop } from '../loop';
import { reduce } from '../maths';
import type { Shared } from '../module';
import { sweep } from '../passes';
import { type Choices, chunks } from '../plan';
import { isSine } from '../precision';
import { restsAtZero } from '../../graph/sections';
import type { Stage, StageWriter } from '../stages';
import { byId, type Component, inputsOf } from './cycles';
import type { Skipping } from './skipping';
import { gather } from './stepwise';

type Pair = readonly [Component, Component];
type EndingOf = Skipping['endingOf'];
type Resolve = Choices['resolve'];

/** Nodes in a routine. Each pair waits on its own last sample, so several must take turns; but too many do not fit the registers. */
const ROOM = 48;
/** Each reads and writes several buffers, and the registers hold only so many addresses. */
const LEAST_SIZE = 9;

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

/** In the order of making, so that a voice's short loops wait in the shadow of its long ones. */
function fillLoops(pairs: readonly Pair[]): Pair[][] {
  const loops: Pair[][] = [];
  let room = 0;
  for (const pair of pairs.toSorted(([p], [q]) => byId(p[0]!, q[0]!))) {
    const size = Math.max(pair[0].length, LEAST_SIZE);
    if (size > room) {
      loops.push([]);
      room = ROOM;
    }
    room -= size;
    loops.at(-1)!.push(pair);
  }
  return loops;
}

/** Stages for components that run a sample at a time. `components` has inputs first. */
export function pairUp(components: readonly Component[], resolve: Resolve, endingOf: EndingOf): Stage[] {
  const plain = (members: readonly Component[]): Stage => ({
    serial: true,
    nodes: members.flat().sort(byId),
  });
  // Those of one rank do not read each other.
  const ranks = new NodeMap<number>();
  const layers = gather(components, (component) => {
    const rank = inputsOf(component).reduce((most, input) => Math.max(most, ranks.get(input) ?? 0), 0) + 1;
    for (const node of component) ranks.set(node, rank);
    return rank;
  });
  const stages = layers.flatMap((layer) => {
    const kinds = gather(layer, (component) => shapeOf(component, resolve) ?? component);
    const others = kinds.filter(({ length }) => length === 1).flat();
    const all = kinds.flatMap((alike) => (alike.length > 1 ? chunks(alike, 2) : []));
    const paired = fillLoops(all.map((two): Pair => [two[0]!, two.at(-1)!])).map((pairs): Stage => ({
      ...plain([...new Set(pairs.flat())]),
      write: (writer) => writePairs(writer, pairs, endingOf),
    }));
    return others.length > 0 ? [...paired, plain(others)] : paired;
  });
  return stages.some(({ write }) => write) ? stages : [plain(components)];
}

/** Puts the samples of two buffers side by side in a third, so that a pair of them is one load. */
const INTERLEAVE: Shared = {
  name: 'interleave',
  parameters: ['i32', 'i32', 'i32'],
  write({ hold, routine, type }, first, second, both) {
    const halves =
      type === 'f32x4'
        ? [
            [0, 4, 1, 5],
            [2, 6, 3, 7],
          ]
        : [
            [0, 1, 4, 5],
            [2, 3, 6, 7],
          ];
    sweep(routine, blockBytes(type), 2 * VECTOR, (index) => {
      const to = i32.add(both, i32.add(index, index));
      for (const on of [0, VECTOR]) {
        const [p, q] = [first, second].map((buffer) => hold(v128.load(on, i32.add(buffer, index))));
        routine.write(
          ...halves.map((words, i) => v128.store(2 * on + i * VECTOR, v128.shuffle(words, p!, q), to)),
        );
      }
    });
  },
};

/** Reads two nodes from outside a loop into its two lanes. Two that change only in steps are put side by side when they change. */
function pairReader(
  { module, values }: StageWriter,
  loop: BlockLoop,
  endingOf: EndingOf,
): (first: Signal, second: Signal) => Code {
  const read = (node: Signal): Code => values.read(loop, node, SINGLE)[0]!;
  const interleaved = (nodes: readonly Signal[]): Code | undefined => {
    const endings = new Set(nodes.map(endingOf));
    if (endings.has(undefined)) return undefined;
    const buffers = nodes.map((node) => values.bufferFor(node));
    const { type } = buffers[0]!;
    if (type !== buffers[1]!.type) return undefined;
    // The last load of float32s reaches into the stagger.
    const both = module.image.reserve(2 * blockBytes(type) + STAGGER);
    const call = module.call(
      INTERLEAVE,
      type,
      ...[...buffers.map(({ address }) => address), both].map(i32.constant),
    );
    for (const ending of endings) ending!.write(call);
    const { f64x2: place } = loop.place;
    return type === 'f32x4'
      ? f64x2.fromF32x4(v128.load(both, place))
      : v128.load(both, i32.add(place, place));
  };
  return (first, second) => {
    if (first === second) return read(first);
    const joined = (): Code => v128.shuffle([0, 1, 4, 5], read(first), read(second));
    if (Math.max(first.pace, second.pace) <= Pace.fixed)
      return loop.routine.hold(loop.routine.invariant(joined()));
    return loop.once(`pair ${first.id} ${second.id}`, () => [interleaved([first, second]) ?? joined()])[0]!;
  };
}

/** Tells later loops where a pair of nodes is. Those that want float32 get both from one buffer. */
function definePair(
  { module, values }: StageWriter,
  loop: BlockLoop,
  nodes: readonly Signal[],
  both: Code,
): void {
  const append = loop.routine.gap();
  let address: number | undefined;
  const narrowed = (lane: number, place: BlockPosition): Code => {
    if (address === undefined) {
      address = module.image.reserve(2 * blockBytes('f32x4') + STAGGER);
      append(f64x2.storeLane(0, address, f32x4.fromF64x2(both), loop.place.f64x2));
    }
    const [early, late] = loadPairs(address, place);
    return v128.shuffle([lane, lane + 2, lane + 4, lane + 6], early!, late);
  };
  for (const [lane, node] of nodes.entries()) {
    // What leaves a section has its own buffer written over while that sleeps.
    const reader = isOperation(node, 'during', 'within')
      ? undefined
      : (place: BlockPosition) => narrowed(lane, place);
    values.define(loop, node, SINGLE, [lane === 0 ? both : v128.shuffle([2, 3, 2, 3], both)], reader);
  }
}

function writePairs(writer: StageWriter, pairs: readonly Pair[], endingOf: EndingOf): void {
  const { module, plan } = writer;
  const loop = new BlockLoop(module, SINGLE);
  const lanes = loop.lanes.f64x2;
  const readBoth = pairReader(writer, loop, endingOf);
  /** By the node in the first lane. */
  const vectors = new NodeMap<Code>();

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
        return loop.feedback(writer.addressOf(node), writer.addressOf(seconds[place]!));
      const given = operands(place);
      if (plan.resolve(node) !== node) return given[0]!;
      const reduced = isSine(node) ? [lanes.hold(reduce(lanes, given[0]!))] : given;
      return lanes.hold(writer.compute(lanes, node as SignalOf<'operation'>, reduced));
    };
    for (const [place, node] of firsts.entries()) {
      const both = work(node, place);
      vectors.set(node, both);
      definePair(writer, loop, [...new Set([node, seconds[place]!])], both);
    }
    for (const [place, node] of firsts.entries())
      if (node.kind === 'feedback') loop.feedBack(writer.addressOf(node), operands(place)[0]!);
  }
  loop.close();
}
