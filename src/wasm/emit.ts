import { restsAtZero } from '../graph/sections';
import { isOscillator, type Signal, type SignalOf, valueOf, wraps } from '../graph/signal';
import { addBank } from './bank';
import {
  type BlockBuffer,
  convert,
  load,
  NARROW,
  type Parts,
  SINGLE,
  type VectorFormat,
  WIDE,
} from './format';
import type { Image } from './image';
import { type Code, f64x2 } from './instructions';
import * as kernels from './kernels';
import { VectorMaths } from './lanes';
import { CELL, type State } from './layout';
import { BlockLoop } from './loop';
import { reduce } from './maths';
import { Module } from './module';
import { apply } from './operations';
import { storeOutputs } from './outputs';
import { oscillator, runningPhase, time } from './phases';
import { addPhasor, type PhasorKind, readPhasor } from './phasor';
import { chunks, type Extras, MAX_ROUTINE, type Plan, readsPhasor } from './plan';
import { isSine } from './precision';
import type { Program } from './program';
import type { SectionTests } from './sections';
import type { StageWriter } from './stages';
import { allotStates, type StateFacts, ValueLocations } from './values';
import type { Waves } from './waves';

/** All that the compiler has found out about a patch. */
export interface GraphFacts extends StateFacts {
  /** Inputs first. */
  readonly nodes: readonly Signal[];
  readonly outputs: readonly Signal[];
  readonly beat: Signal;
  readonly plan: Plan;
  readonly controlCount: number;
  /** So many of the last outputs are the words that patterns have reached. */
  readonly wordCount: number;
}

export interface Emitted {
  readonly code: Pick<Program, 'wasm' | 'layout' | 'clips' | 'listens'>;
  /** Where in the image each node's state or number is. */
  readonly states: ReadonlyMap<Signal, State>;
  readonly cells: ValueLocations['cells'];
  readonly splats: Image['splats'];
}

/** Graph to a module, and the map of its memory. */
export function emit(analysis: GraphFacts, extras?: Extras): Emitted {
  return new Emitter(analysis, extras).emit();
}

const isSum = (node: Signal): boolean =>
  node.kind === 'operation' && (node.operation === 'add' || node.operation === 'sub');

class Emitter implements StageWriter {
  readonly module = new Module();
  readonly plan: Plan;
  readonly values: ValueLocations;
  private readonly sections: SectionTests | undefined;
  private readonly states: ReadonlyMap<Signal, State>;
  private readonly inputs = new Map<SignalOf<'input'>, BlockBuffer>();
  private readonly phasors = new Map<string, number>();

  constructor(
    private readonly analysis: GraphFacts,
    private readonly extras: Extras | undefined,
  ) {
    this.plan = analysis.plan;
    this.values = new ValueLocations(this.module, analysis.controlCount);
    this.sections = extras && new extras.SectionTests(this.module, this.values);
    this.states = allotStates(analysis.nodes, analysis, this.module.image, this.values);
  }

  emit(): Emitted {
    const { module, values } = this;
    const { outputs, plan, wordCount } = this.analysis;
    // A constant output is written once, with the image. X and Y are not, since the fit gain scales them in place.
    const channels = outputs.map((output, i) => {
      const value = Math.fround(valueOf(plan.resolve(output)) ?? NaN);
      const still = i >= 2 && Number.isFinite(value);
      return {
        output,
        still,
        isWord: i >= outputs.length - wordCount,
        buffer: values.buffer(NARROW.type, still ? value : 0),
      };
    });

    for (const piece of chunks(plan.steady, MAX_ROUTINE)) this.writeSteady(piece);
    for (const each of plan.loops) {
      this.sections?.enter(each.sections);
      if (each.write) {
        each.write(this);
        continue;
      }
      const isLast = each === plan.loops.at(-1);
      // A word needs no cleansing. So one that an earlier loop has made is read where it lies, and costs nothing while its section sleeps.
      for (const channel of isLast ? channels : []) {
        if (!channel.isWord || !values.has(channel.output) || plan.formatOf(channel.output) !== NARROW)
          continue;
        Object.assign(channel, { still: true, buffer: values.bufferFor(channel.output) });
      }
      const loop = new BlockLoop(module, each.serial ? SINGLE : NARROW);
      const read = (node: Signal, format: VectorFormat): Parts => values.read(loop, node, format);
      for (const { node, guards } of each.steps) {
        loop.enter(guards, read);
        const format = each.serial || plan.formatOf(node) !== SINGLE ? plan.formatOf(node) : WIDE;
        values.define(loop, node, format, this.write(loop, node, format));
        if (!each.serial && isSum(node) && node.inputs.some(isSum)) loop.anchor(read(node, format));
      }
      loop.enter([], read);
      for (const { node } of each.steps) if (node.kind === 'feedback') this.closeFeedback(loop, node);
      if (isLast) {
        storeOutputs(
          loop,
          channels
            .filter(({ still }) => !still)
            .map(({ output, buffer }) => ({ buffer, vector: read(output, NARROW)[0]! })),
        );
      }
      loop.close();
    }
    this.sections?.finish(this.analysis.nodes, this.states);

    const clips = [
      ...module.clips,
      ...new Set([...this.inputs.keys()].flatMap(({ feed }) => feed.clip ?? [])),
    ];
    const inputs = [...this.inputs].map(([{ feed }, { address }]) => ({
      ...feed,
      cell: address / CELL,
      clip: clips.findIndex((clip) => clip === feed.clip),
    }));
    const layout = {
      image: module.image.bytes(),
      outputs: channels.map(({ buffer }) => buffer.address / CELL),
      inputs,
      controls: values.controls / CELL,
      beat: this.states.get(this.analysis.beat)!,
      states: [...this.states.values()],
    };
    const listens = inputs.some(({ clip, live }) => clip < 0 && !live);
    const code = { wasm: module.bytes(), layout, clips, listens };
    return { code, states: this.states, cells: values.cells, splats: module.image.splats };
  }

  addressOf(node: Signal): number {
    return this.states.get(node)!.cell * CELL;
  }

  private phasorOf(oscillator: Signal, kind: PhasorKind): number {
    const key = `${kind} ${oscillator.id} ${this.sections?.key ?? ''}`;
    if (!this.phasors.has(key))
      this.phasors.set(key, addPhasor(this.module, this.addressOf(oscillator), kind));
    return this.phasors.get(key)!;
  }

  private bankOf(waves: Waves): BlockBuffer {
    const buffer = this.values.buffer(NARROW.type);
    const placed = [...waves].map(([oscillator, parts]) => ({
      ...parts,
      phasor: this.phasorOf(oscillator, 'centred'),
    }));
    addBank(this.module, placed, buffer);
    return buffer;
  }

  private writeSteady(nodes: readonly Signal[]): void {
    const { module, values } = this;
    const lanes = new VectorMaths(SINGLE.type, module.append(module.tune), module.image);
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
  compute(lanes: VectorMaths, node: SignalOf<'operation' | 'table'>, operands: readonly Code[]): Code {
    if (node.kind === 'table')
      return kernels.table(
        lanes,
        node.values,
        lanes.hold(kernels.offsets(lanes, node.values.length, operands[0]!)),
      );
    if (restsAtZero(node)) return lanes.and(lanes.unequal(operands[0]!, 0), operands[1]!);
    return apply(this.module, lanes, node.operation, operands, this.analysis.plan.delicate.has(node));
  }

  write(loop: BlockLoop, node: Signal, format: VectorFormat): Parts {
    const read = (input: number, as = format): Parts => this.values.read(loop, node.inputs[input]!, as);
    const { plan } = this.analysis;
    if (plan.resolve(node) !== node) return this.values.read(loop, plan.resolve(node), format);
    if (plan.banks.has(node)) return load(this.bankOf(plan.banks.get(node)!), loop.place, format);
    if (node.kind === 'operation' && readsPhasor(node, format)) {
      const wave = readPhasor(
        loop,
        this.phasorOf(node.inputs[0]!, 'whole'),
        node.operation === 'sin' ? 'sin' : 'cos',
      );
      const { max, min } = loop.lanes.f32x4;
      // Rounding must not carry it past ±1 where `sqrt(1 + sine())` would then be a NaN.
      return [plan.forgiving.has(node) ? wave : max(min(wave, 1), -1)];
    }
    switch (node.kind) {
      case 'table': {
        const lanes = loop.lanes[format.type];
        const { length } = node.values;
        return loop
          .once(`offsets ${node.inputs[0]!.id} ${length} ${format.type}`, () =>
            read(0).map((index) => kernels.offsets(lanes, length, index)),
          )
          .map((offsets) => kernels.table(lanes, node.values, offsets));
      }
      case 'blocked':
        return this.extras!.blocked(loop, node, format, read);
      case 'operation': {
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
      case 'stored': {
        const [frame, index] = [0, 1].map((i) => convert(read(i), format, NARROW)[0]!);
        return convert(
          [this.extras!.stored(this.module, loop.lanes.f32x4, node.values, frame!, index!)],
          NARROW,
          format,
        );
      }
      case 'outline':
        return this.extras!.outline(loop, node, format, read);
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
          : runningPhase(loop, format, this.addressOf(node), read(0), {
              wraps: wraps(node.role),
              exposed: plan.exposed.has(node),
              forward: plan.isForward(node.inputs[0]!),
            });
      case 'previous':
        return kernels.previous(loop, format, this.addressOf(node), read(0));
      case 'feedback':
        return [loop.feedback(this.addressOf(node))];
      case 'delay': {
        const line = this.addressOf(node);
        const { delay, longDelay } = this.extras!;
        if (format === SINGLE) return delay(loop, line, read(0)[0]!, read(1)[0]!, read(2)[0]!);
        const seconds = valueOf(node.inputs[1]!)!;
        return convert(
          longDelay(loop, line, read(0, NARROW)[0]!, seconds, read(2, NARROW)[0]!),
          NARROW,
          format,
        );
      }
      default:
        throw new Error(`A ${node.kind} does not move.`);
    }
  }

  /** The angle of a sine, reduced in all the bits that it has. A sine and a cosine of one angle share it. */
  private angleOf(loop: BlockLoop, node: Signal, format: VectorFormat): Parts {
    const angle = node.inputs[0]!;
    return loop.once(`angle ${angle.id} ${format.type}`, () => {
      const from = format === NARROW && this.analysis.plan.formatOf(angle) !== NARROW ? WIDE : format;
      const reduced = this.values.read(loop, angle, from).map((part) => reduce(loop.lanes[from.type], part));
      return convert(reduced, from, format);
    });
  }

  private closeFeedback(loop: BlockLoop, node: SignalOf<'feedback'>): void {
    const [source] = this.values.read(loop, node.loop.source!, SINGLE);
    loop.feedBack(this.addressOf(node), source!);
  }
}
