import { isOscillator, type Signal, type SignalOf, wraps } from '../graph/signal';
import {
  type BlockBuffer,
  convert,
  type Format,
  load,
  NARROW,
  type Parts,
  SINGLE,
  store,
  WIDE,
} from './format';
import { type Code, f64x2 } from './instructions';
import * as kernels from './kernels';
import { Lanes } from './lanes';
import { CELL, type State } from './layout';
import { Loop } from './loop';
import { reduce } from './maths';
import { Module } from './module';
import { apply } from './operations';
import { guardOutputs } from './passes';
import { oscillator, runningPhase, time } from './phases';
import { addPhasor, readPhasor } from './phasor';
import { chunks, MAX_ROUTINE, type Plan, readsPhasor } from './plan';
import { isSine } from './precision';
import type { Program } from './program';
import { allotStates, type StateFacts } from './states';
import { Values } from './values';

/** All that the compiler has found out about a patch. */
export interface Analysis extends StateFacts {
  /** Inputs first. */
  readonly nodes: readonly Signal[];
  readonly outputs: readonly Signal[];
  readonly beat: Signal;
  readonly plan: Plan;
  readonly controlCount: number;
}

export type Emitted = Pick<Program, 'wasm' | 'layout' | 'clips' | 'listens'>;

/** Graph to a module, and the map of its memory. */
export function emit(analysis: Analysis): Emitted {
  return new Emitter(analysis).emit();
}

class Emitter {
  private readonly module = new Module();
  private readonly values: Values;
  private readonly states: ReadonlyMap<Signal, State>;
  private readonly inputs = new Map<SignalOf<'input'>, BlockBuffer>();
  private readonly phasors = new Map<Signal, number>();

  constructor(private readonly analysis: Analysis) {
    this.values = new Values(this.module, analysis.controlCount);
    this.states = allotStates(analysis.nodes, analysis, this.module.image, this.values);
  }

  emit(): Emitted {
    const { module, values } = this;
    const { outputs, plan } = this.analysis;
    const buffers = outputs.map(() => values.buffer(NARROW.type));

    for (const piece of chunks(plan.steady, MAX_ROUTINE)) this.writeSteady(piece);
    for (const each of plan.loops) {
      const loop = new Loop(module, each.serial ? SINGLE : NARROW);
      const read = (node: Signal, format: Format): Parts => values.read(loop, node, format);
      for (const { node, guards } of each.steps) {
        loop.enter(guards, read);
        const format = plan.formatOf(node);
        values.define(loop, node, format, this.write(loop, node, format));
      }
      loop.enter([], read);
      for (const { node } of each.steps) if (node.kind === 'feedback') this.closeFeedback(loop, node);
      if (each === plan.loops.at(-1)) {
        outputs.forEach((output, i) =>
          loop.routine.write(store(buffers[i]!, loop.place, NARROW, read(output, NARROW))),
        );
      }
      loop.close();
    }

    const [x, y, ...others] = buffers.map(({ address }) => address);
    const isSafe = (node: Signal): boolean =>
      node.kind === 'constant' && Number.isFinite(Math.fround(node.value));
    guardOutputs(
      module,
      x!,
      y!,
      others.filter((_, i) => !isSafe(outputs[i + 2]!)),
    );
    const clips = [...new Set([...this.inputs.keys()].flatMap(({ feed }) => feed.clip ?? []))];
    const inputs = [...this.inputs].map(([{ feed }, { address }]) => ({
      ...feed,
      cell: address / CELL,
      clip: clips.findIndex((clip) => clip === feed.clip),
    }));
    const layout = {
      image: module.image.bytes(),
      outputs: buffers.map(({ address }) => address / CELL),
      inputs,
      controls: values.controls / CELL,
      beat: this.states.get(this.analysis.beat)!,
      states: [...this.states.values()],
    };
    return {
      wasm: module.bytes(),
      layout,
      clips,
      listens: inputs.some(({ clip, level }) => clip < 0 && !level),
    };
  }

  private addressOf(node: Signal): number {
    return this.states.get(node)!.cell * CELL;
  }

  private phasorOf(oscillator: Signal): number {
    if (!this.phasors.has(oscillator))
      this.phasors.set(oscillator, addPhasor(this.module, this.addressOf(oscillator)));
    return this.phasors.get(oscillator)!;
  }

  private writeSteady(nodes: readonly Signal[]): void {
    const { module, values } = this;
    const lanes = new Lanes(SINGLE.type, module.append(module.tune), module.image);
    for (const node of nodes) {
      if (node.kind !== 'operation' && node.kind !== 'table') continue;
      const operands = node.inputs.map((input) => f64x2.loadSplat(values.cellOf(input)));
      const value = this.compute(
        lanes,
        node,
        isSine(node) ? [lanes.hold(reduce(lanes, operands[0]!))] : operands,
      );
      lanes.routine.write(f64x2.storeLane(0, values.cellOf(node), value));
    }
  }

  /** One vector of a node that is a plain function of its operands. */
  private compute(lanes: Lanes, node: SignalOf<'operation' | 'table'>, operands: readonly Code[]): Code {
    if (node.kind === 'table') return kernels.table(lanes, node.id, node.values, operands[0]!);
    return apply(this.module, lanes, node.operation, operands);
  }

  private write(loop: Loop, node: Signal, format: Format): Parts {
    const read = (input: number, as = format): Parts => this.values.read(loop, node.inputs[input]!, as);
    if (node.kind === 'operation' && readsPhasor(node, format)) {
      return [readPhasor(loop, this.phasorOf(node.inputs[0]!), node.operation === 'sin' ? 'sin' : 'cos')];
    }
    switch (node.kind) {
      case 'operation':
      case 'table': {
        const operands = isSine(node)
          ? [this.angleOf(loop, node, format)]
          : node.inputs.map((_, i) => read(i));
        const lanes = loop.lanes[format.type];
        return operands[0]!.map((_, part) =>
          this.compute(
            lanes,
            node,
            operands.map((each) => each[part]!),
          ),
        );
      }
      case 'time':
        return time(loop, format);
      case 'input':
        this.inputs.set(node, this.values.buffer(NARROW.type));
        return load(this.inputs.get(node)!, loop.place, format);
      case 'noise':
        return kernels.noise(loop, format, read(0, format === NARROW ? WIDE : format));
      case 'phase':
        return isOscillator(node)
          ? oscillator(loop, format, this.addressOf(node), wraps(node.role))
          : runningPhase(loop, format, this.addressOf(node), read(0), wraps(node.role));
      case 'previous':
        return kernels.previous(loop, format, this.addressOf(node), read(0));
      case 'feedback':
        return [loop.carry(this.addressOf(node)).value];
      case 'delay':
        return kernels.delay(loop, this.addressOf(node), read(0)[0]!, read(1)[0]!, read(2)[0]!);
      default:
        throw new Error(`A ${node.kind} does not move.`);
    }
  }

  /** The angle of a sine, reduced in all the bits that it has. A sine and a cosine of one angle share it. */
  private angleOf(loop: Loop, node: Signal, format: Format): Parts {
    const angle = node.inputs[0]!;
    return loop.once(`angle ${angle.id} ${format.type}`, () => {
      const from = format === NARROW && this.analysis.plan.formatOf(angle) !== NARROW ? WIDE : format;
      const reduced = this.values.read(loop, angle, from).map((part) => reduce(loop.lanes[from.type], part));
      return convert(reduced, from, format);
    });
  }

  private closeFeedback(loop: Loop, node: SignalOf<'feedback'>): void {
    const [source] = this.values.read(loop, node.loop.source!, SINGLE);
    loop.defer(loop.carry(this.addressOf(node)).set(loop.tame(source!)));
  }
}
