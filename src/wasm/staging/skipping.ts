// Skips a unit in each block in which it would fill its buffers with what they already hold.
import { NodeMap, NodeSet } from '../../graph/node-map';
import { isOperation, operationOf, type Signal } from '../../graph/signal';
import { blockBytes, NARROW, SINGLE, WIDE } from '../format';
import { VECTOR } from '../image';
import { type Code, control, f64x2, i32, i32x4, v128 } from '../instructions';
import { FLOATS, type VectorMaths } from '../lanes';
import { BLOCK } from '../layout';
import { BlockLoop } from '../loop';
import type { Shared } from '../module';
import { sweep } from '../passes';
import { POSITION } from '../phases';
import type { Routine } from '../routine';
import type { Stage, StageWriter } from '../stages';
import { byId, movingInputs } from './cycles';
import { hasNumberState, type Unit } from './stepwise';

/** Nodes. The test of a unit's ends is one routine, and a unit that needs a longer one is not skipped. */
const MAX_PROBE = 3000;

/** Stores the one number that a buffer holds, in every lane, or NaNs if it holds several. */
const SUMMARISE: Shared = {
  name: 'summarise',
  parameters: ['i32', 'i32'],
  write({ hold, routine, type }, buffer, summary) {
    const first = hold(FLOATS[type].instructions.loadSplat(0, buffer));
    const differences = routine.local();
    sweep(routine, blockBytes(type), 4 * VECTOR, (index) => {
      const each = [0, 1, 2, 3].map((i) => v128.xor(first, v128.load(i * VECTOR, i32.add(buffer, index))));
      routine.write(differences.set(v128.or(differences.value, anyOf(each))));
    });
    const varies = i32x4.splat(i32.sub(i32.constant(0), v128.anyTrue(differences.value)));
    routine.write(v128.store(0, v128.or(first, varies), summary));
  },
};

const anyOf = (masks: readonly Code[]): Code => masks.reduce((all, mask) => v128.or(all, mask));

/** A stage that works out no node, and only writes code between others. */
const between = (write: (writer: StageWriter) => void): Stage => ({ serial: true, nodes: [], write });

/** A vector that a unit's results turn on, and a mask that is set if it does not hold for the whole block. */
interface Watched {
  readonly value: Code;
  readonly varies?: Code;
}

export class Skipping {
  /** For each node of a unit, the routine that runs whenever that unit has. */
  private readonly endings = new NodeMap<Routine>();
  private readonly summaries = new NodeMap<number>();

  constructor(private readonly ramps: NodeSet) {}

  /** The routine that runs whenever a node's buffer has changed. There is none if it may change in any block. */
  readonly endingOf = (node: Signal): Routine | undefined =>
    isOperation(node, 'within', 'during') ? undefined : this.endings.get(node);

  /** Puts a unit's test round its stages. `run` has all that sleeps and wakes with it. */
  wrap({ components, test }: Unit, stages: readonly Stage[], run: NodeSet): Stage[] {
    const nodes = components.flat();
    const end = ({ module }: StageWriter): Routine => {
      const ending = module.append(module.render);
      for (const node of nodes) this.endings.set(node, ending);
      return ending;
    };
    const probed = test === 'ends' ? withAncestors(nodes) : [];
    if (test === 'none' || probed.length > MAX_PROBE) return [...stages, between(end)];

    /** The address of a word that is set while the unit must run. */
    let due: number;
    let kept: number[];
    const states = (writer: StageWriter): Code[] =>
      nodes.filter(hasNumberState).map((node) => f64x2.loadSplat(writer.addressOf(node)));
    const open = (writer: StageWriter): void => {
      const { module } = writer;
      due = module.image.reserve(4);
      // A control is moving, or the patch is starting.
      module.tune.write(i32.store(due, i32.constant(1)));
      const { routine, watched } =
        test === 'ends' ? this.probe(writer, probed) : this.summariseInputs(writer, nodes, run);
      const all: Watched[] = [...states(writer).map((value) => ({ value })), ...watched];
      kept = all.map(() => module.image.reserve(VECTOR));
      // Unless it was tested in the last block, its section has slept.
      const [changes, expected] = [routine.local(), module.image.reserve(VECTOR)];
      routine.write(
        changes.set(v128.xor(POSITION, v128.load(expected))),
        v128.store(expected, f64x2.add(POSITION, module.image.splat(Float64Array, BLOCK))),
      );
      for (const [i, { value, varies }] of all.entries()) {
        const masks = [changes.value, v128.xor(value, v128.load(kept[i]!)), ...(varies ? [varies] : [])];
        routine.write(changes.set(anyOf(masks)), v128.store(kept[i]!, value));
      }
      routine.write(i32.store(due, i32.add(i32.load(due), v128.anyTrue(changes.value))));
      module.render.write(control.if(i32.load(due)));
    };
    const close = (writer: StageWriter): void => {
      const moves = states(writer).map((state, i) => v128.xor(state, v128.load(kept[i]!)));
      end(writer).write(i32.store(due, moves.length > 0 ? v128.anyTrue(anyOf(moves)) : i32.constant(0)));
      writer.module.render.write(control.end);
    };
    return [between(open), ...stages, between(close)];
  }

  /** Works nodes out at the first and last samples. A step that is the same at both is not taken between, since ramps go one way. */
  private probe(writer: StageWriter, nodes: readonly Signal[]): { routine: Routine; watched: Watched[] } {
    const { module, values, plan } = writer;
    const loop = new BlockLoop(module, NARROW);
    const ends = v128.load(module.image.share('ends', Float64Array, [0, BLOCK - 1]));
    loop.once('indexes', () => [ends, ends]);
    const watched: Watched[] = [];
    values.apart(() => {
      for (const node of nodes) {
        const format = plan.formatOf(node) === SINGLE ? WIDE : plan.formatOf(node);
        values.define(loop, node, format, writer.write(loop, node, format));
        if (!node.inputs.some((input) => this.ramps.has(input))) continue;
        const lanes = loop.lanes[format.type];
        const operands = node.inputs.map((input) => values.read(loop, input, format)[0]!);
        for (const value of stepsOf(node, lanes, operands).map(lanes.hold)) {
          const swapped = v128.shuffle(format === WIDE ? [2, 3, 0, 1] : [1, 0, 3, 2], value);
          watched.push({ value, varies: v128.xor(value, swapped) });
        }
      }
    });
    loop.routine.write(control.end);
    return { routine: loop.routine, watched };
  }

  private summariseInputs(
    { module, values }: StageWriter,
    nodes: readonly Signal[],
    run: NodeSet,
  ): { routine: Routine; watched: Watched[] } {
    const routine = module.append(module.render);
    const members = new NodeSet(nodes);
    // One that was never worked out is read only by what a settled choice has made dead.
    const inputs = nodes.flatMap(movingInputs).filter((input) => !members.has(input) && values.has(input));
    const summarise = (input: Signal, after: Routine): number => {
      const [{ address, type }, summary] = [values.bufferFor(input), module.image.reserve(VECTOR)];
      after.write(module.call(SUMMARISE, type, i32.constant(address), i32.constant(summary)));
      return summary;
    };
    const summaryOf = (input: Signal): number => {
      // What leaves a section is written over while that sleeps.
      if (isOperation(input, 'within', 'during') && !run.has(input)) return summarise(input, routine);
      if (!this.summaries.has(input)) this.summaries.set(input, summarise(input, this.endings.get(input)!));
      return this.summaries.get(input)!;
    };
    const watched = new NodeSet(inputs).values().map((input) => {
      const value = v128.load(summaryOf(input));
      return { value, varies: f64x2.unequal(value, value) };
    });
    return { routine, watched };
  }
}

/** What a node that reads a ramp rounds or compares. Each only rises or only falls with the ramp. */
function stepsOf(node: Signal, { atMost, div, floor, less }: VectorMaths, operands: readonly Code[]): Code[] {
  const [p, q, r] = operands as [Code, Code, Code];
  switch (operationOf(node)) {
    case 'floor':
    case 'fract':
      return [floor(p)];
    case 'mod':
      return [floor(div(p, q))];
    case 'less':
      return [less(p, q)];
    case 'atMost':
      return [atMost(p, q)];
    case 'within':
      return [atMost(q, p), less(p, r)];
    default:
      return [];
  }
}

/** Inputs first. It gives up soon after there are too many. */
function withAncestors(nodes: readonly Signal[]): Signal[] {
  const found = new Set(nodes);
  for (const node of found) {
    if (found.size > MAX_PROBE) break;
    for (const input of movingInputs(node)) found.add(input);
  }
  return [...found].sort(byId);
}
