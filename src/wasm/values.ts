import type { Identity } from '../compiler/identity';
import { NodeMap } from '../graph/node-map';
import { isOscillator, Pace, type Signal, valueOf, wraps } from '../graph/signal';
import {
  type BlockBuffer,
  blockBytes,
  type BlockPosition,
  convert,
  load,
  NARROW,
  type Parts,
  spread,
  STAGGER,
  store,
  type VectorFormat,
} from './format';
import type { Image } from './image';
import { type Code, f32, f32x4, f64, f64x2 } from './instructions';
import { FLOATS, type LaneType } from './lanes';
import { BLOCK, CELL, CONTROL, HEADER, LINE, OSCILLATOR, type State } from './layout';
import type { BlockLoop } from './loop';
import type { Module } from './module';
import { glide } from './passes';

/** Where a moving node was worked out. It gets a buffer only if something out of its locals' reach reads it. */
interface Computed {
  readonly format: VectorFormat;
  readonly parts: Parts;
  readonly place: BlockPosition;
  readonly append: (statement: Code) => void;
  /** Reads it as float32 in another loop, more cheaply than from its buffer. */
  readonly narrowed: ((place: BlockPosition) => Code) | undefined;
  buffer?: BlockBuffer;
}

const keyOf = ({ id }: Signal, { type }: VectorFormat): number => 2 * id + (type === 'f32x4' ? 0 : 1);
const isFraction = (node: Signal): boolean =>
  node.kind === 'phase' ? wraps(node.role) : node.kind === 'operation' && node.operation === 'fract';

/** Knows where each node's value is, and brings it to where it is needed. */
export class ValueLocations {
  /** The address of the controls. */
  readonly controls: number;
  private computed = new NodeMap<Computed>();
  /** The address of each node that does not move, once it has one. */
  readonly cells = new NodeMap<number>();
  private readonly glides = new Map<number, BlockBuffer>();

  constructor(
    private readonly module: Module,
    controlCount: number,
  ) {
    this.controls = module.image.reserve(controlCount * CONTROL.size * CELL);
  }

  /** The address of a node that does not move, as one float64. */
  cellOf(node: Signal): number {
    const { image } = this.module;
    if (node.kind === 'rate') return HEADER.rate * CELL;
    if (node.kind === 'control') return this.controls + (node.index * CONTROL.size + CONTROL.value) * CELL;
    if (!this.cells.has(node)) this.cells.set(node, image.put(Float64Array, [valueOf(node) ?? 0]));
    return this.cells.get(node)!;
  }

  define(
    loop: BlockLoop,
    node: Signal,
    format: VectorFormat,
    vectors: Parts,
    narrowed?: Computed['narrowed'],
  ): void {
    const parts = loop.once(keyOf(node, format), () => vectors);
    this.computed.set(node, { format, parts, place: loop.place, append: loop.routine.gap(), narrowed });
  }

  /** The vectors that it gives are held. */
  read(loop: BlockLoop, node: Signal, format: VectorFormat): Parts {
    if (node.kind === 'constant') {
      const splat = this.module.image.splat(FLOATS[format.type].array, node.value, node);
      return spread(loop.routine.invariant(splat), format);
    }
    if (node.pace === Pace.fixed) {
      const cell = this.cellOf(node);
      const splat = format === NARROW ? f32x4.splat(f32.fromF64(f64.load(cell))) : f64x2.loadSplat(cell);
      return spread(loop.routine.invariant(splat), format);
    }
    return loop.once(keyOf(node, format), () => {
      if (node.pace < Pace.moving) return load(this.glideOf(node, format), loop.place, format);
      const value = this.computed.get(node)!;
      const near = loop.recall(keyOf(node, value.format));
      const fetch = (): Parts =>
        format === NARROW && value.narrowed
          ? [value.narrowed(loop.place)]
          : load(this.spill(value), loop.place, format);
      const parts = near ? convert(near, value.format, format) : fetch();
      return format === NARROW && value.format !== NARROW && isFraction(node)
        ? parts.map(loop.lanes[format.type].belowOne)
        : parts;
    });
  }

  /** Whether a moving node has been worked out. */
  has(node: Signal): boolean {
    return this.computed.has(node);
  }

  /** What `work` defines is forgotten afterwards. */
  apart(work: () => void): void {
    const { computed } = this;
    this.computed = new NodeMap();
    work();
    this.computed = computed;
  }

  buffer(type: LaneType, fill?: number): BlockBuffer {
    const { image } = this.module;
    const address = fill
      ? image.put(FLOATS[type].array, Array<number>(BLOCK).fill(fill))
      : image.reserve(blockBytes(type) + STAGGER);
    return { type, address };
  }

  /** The buffer of a moving node, which it is given if it had none. */
  bufferFor(node: Signal): BlockBuffer {
    return this.spill(this.computed.get(node)!);
  }

  /** Its buffer, if it has one. */
  buffersOf(node: Signal): BlockBuffer[] {
    const buffer = this.computed.get(node)?.buffer;
    return buffer ? [buffer] : [];
  }

  private spill(value: Computed): BlockBuffer {
    if (!value.buffer) {
      value.buffer = this.buffer(value.format.type);
      value.append(store(value.buffer, value.place, value.format, value.parts));
    }
    return value.buffer;
  }

  /** A steady value reaches the samples through a buffer, so that a moving control leaves no steps in them. */
  private glideOf(node: Signal, format: VectorFormat): BlockBuffer {
    const key = keyOf(node, format);
    let buffer = this.glides.get(key);
    if (!buffer) {
      this.glides.set(key, (buffer = this.buffer(format.type)));
      this.module.tune.write(glide(this.module, buffer, this.cellOf(node)));
    }
    return buffer;
  }
}

/** What the compiler has found out about the nodes that have state. */
export interface StateFacts {
  readonly identityOf: (node: Signal) => Identity;
  /** Seconds. */
  readonly delays: ReadonlyMap<Signal, number>;
}

/** Gives each node that has state its cells. */
export function allotStates(
  nodes: readonly Signal[],
  { identityOf, delays }: StateFacts,
  image: Image,
  values: ValueLocations,
): Map<Signal, State> {
  const states = new Map<Signal, State>();
  const cells = (count: number): number => image.reserve(count * CELL) / CELL;
  for (const node of nodes) {
    if (isOscillator(node)) {
      const frequencyCell = values.cellOf(node.inputs[0]!) / CELL;
      states.set(node, {
        kind: 'oscillator',
        cell: cells(OSCILLATOR.size),
        frequencyCell,
        ...identityOf(node),
      });
    } else if (node.kind === 'delay') {
      states.set(node, {
        kind: 'line',
        cell: cells(LINE.size),
        seconds: delays.get(node)!,
        ...identityOf(node),
      });
    } else if (node.kind === 'phase' || node.kind === 'feedback' || node.kind === 'previous') {
      states.set(node, { kind: 'number', cell: cells(1), ...identityOf(node) });
    }
  }
  return states;
}
