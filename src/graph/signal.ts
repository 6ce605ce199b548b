import type { Span } from '../syntax/diagnostic';
import { spend, takeId } from './counters';
import type { Operation } from './operations';
import type { Surface } from './outline';

/** How often a signal can change. An operation is as fast as its fastest input. */
export const Pace = {
  constant: 0,
  /** Known once the sample rate is. */
  fixed: 1,
  /** Changes only while a control moves. */
  steady: 2,
  moving: 3,
} as const;

/**
 * What a phase is for, which decides what an edit does to it. A `cycle` eases to where a fresh start
 * would have it. The others carry on, and `beat` and `count` go on past 1.
 */
export type Role = 'cycle' | 'lfo' | 'spin' | 'beat' | 'count';

export const wraps = (role: string): boolean => role !== 'beat' && role !== 'count';

/** A sound file, decoded. */
export interface Clip {
  readonly sampleRate: number;
  readonly channels: readonly Float32Array[];
}

/** The numbers of one frame of an animation. What they mean is up to the built-in that reads them. */
export type FrameData = Float32Array | Int16Array | Uint16Array | Uint8Array;

/** Frames that arrive while a patch plays. Plain data, with whatever else its source needs to make them. */
export interface Stream {
  readonly source: 'video' | 'webcam' | 'blender';
  /** Equal for two streams that have the same frames, so that an edit keeps those that have arrived. */
  readonly key: string;
}

/** An animation's frames. Like a sound, they stay outside the module's memory and go to each thread once. */
export interface FrameClip {
  /** All the frames end to end, and where each begins, followed by the length of them all. */
  readonly channels: readonly [values: FrameData, starts: Uint32Array];
  /** No number in any frame is outside it. */
  readonly range: readonly [low: number, high: number];
  /** If there is one, the clip's own first frame only stands in until another arrives. */
  readonly stream?: Stream | undefined;
}

export type Outlined = Surface<FrameClip>;

/** The index that asks a stream which frame it can draw in place of the one given. */
export const WHICH_FRAME = -1;

/** One channel of a clip, or without one of the microphone, or one of the live inputs. */
export interface InputChannel {
  readonly clip?: Clip;
  readonly channel: number;
  readonly loops: boolean;
  readonly live?: true;
}

export interface Loop {
  source?: Signal;
  /** What a built-in keeps in it. An edit hands it only to a loop of the same purpose, since another's numbers may mean anything. */
  readonly purpose?: string | undefined;
}

/** A long one is a Float32Array, and is known by its identity and not by its contents. */
export type Table = readonly number[] | Float32Array;

export type Description =
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'time' | 'rate' }
  | { readonly kind: 'control'; readonly index: number; readonly min: number; readonly max: number }
  /** Stands for a signal that is put in later: the current cycle, or the index of a `repeat`. */
  | { readonly kind: 'placeholder'; readonly min: number; readonly max: number }
  | { readonly kind: 'operation'; readonly operation: Operation }
  /** The engine supplies it, a block at a time. */
  | { readonly kind: 'input'; readonly feed: InputChannel }
  /** Inputs: index. */
  | { readonly kind: 'table'; readonly values: Table }
  /** Inputs: a ray. 1 if it meets something in `values`, which `occlusion.ts` describes. */
  | { readonly kind: 'blocked'; readonly values: object }
  /** Has the value of the input at `index`. What it says of that is up to `library/hiding/marks.ts`. */
  | { readonly kind: 'mark'; readonly values: object; readonly index: number }
  /** Inputs: frame, index. One number of one frame. */
  | { readonly kind: 'stored'; readonly values: FrameClip }
  /** One of the results of tracing a surface's outline: see `outline.ts`. */
  | { readonly kind: 'outline'; readonly values: Outlined; readonly index: number }
  /** One of the signals that `finish` builds from the inputs, once the rest of the patch is known. */
  | { readonly kind: 'pending'; readonly finish: unknown; readonly index: number }
  /** Inputs: seed. A hash of the seed and the sample's number, so it has no state. */
  | { readonly kind: 'noise' }
  /** Inputs: frequency. The running sum of it, in cycles. */
  | { readonly kind: 'phase'; readonly role: Role }
  /** Inputs: signal. Its last sample, for finding the jumps to blank. */
  | { readonly kind: 'previous' }
  /** The last sample of `loop.source`, which is built after it and from it. */
  | { readonly kind: 'feedback'; readonly loop: Loop }
  /** Inputs: signal, seconds, feedback. An edit hands the `history` that the beam retraces to no other line. */
  | { readonly kind: 'delay'; readonly span: Span; readonly role?: 'history' };

/** A number at every sample. */
export type Signal = Description & {
  readonly type: 'number';
  /** Rises in the order of making, so sorting by it puts every input before its users. */
  id: number;
  readonly inputs: readonly Signal[];
  readonly pace: number;
  /** Itself, or the node that it is a copy of. That one's id tells which statement made it. */
  original: Signal;
  /** How many equal nodes have been merged into it, itself included. */
  merged: number;
};

export type SignalOf<Kind extends Signal['kind']> = Signal & { readonly kind: Kind };

/** Is shown each new node, and gives the node to use in its place. */
type Watcher = (node: Signal) => Signal;

let watcher: Watcher | undefined;

export function watchingNodes<Result>(watch: Watcher, work: () => Result): Result {
  watcher = watch;
  try {
    return work();
  } finally {
    watcher = undefined;
  }
}

/** The description may be a node, to copy it. */
export function make(description: Description, inputs: readonly Signal[] = []): Signal {
  spend(1);
  const {
    kind,
    value,
    operation,
    role,
    index,
    min,
    max,
    values,
    loop,
    span,
    feed,
    finish,
    original,
    merged,
  } = description as Record<string, unknown> & Partial<Pick<Signal, 'original' | 'merged'>>;
  // Every node has every field. With one shape of object, V8 builds and reads them several times faster.
  const node = {
    type: 'number',
    original,
    merged: merged ?? 1,
    id: takeId(),
    inputs,
    pace: paceOf(description, inputs),
    kind,
    value,
    operation,
    role,
    index,
    min,
    max,
    values,
    loop,
    span,
    feed,
    finish,
  } as Signal;
  if (!original) node.original = node;
  return watcher ? watcher(node) : node;
}

function paceOf({ kind }: Description, inputs: readonly Signal[]): number {
  if (kind === 'constant') return Pace.constant;
  if (kind === 'rate') return Pace.fixed;
  if (kind === 'control') return Pace.steady;
  if (kind !== 'operation' && kind !== 'table') return Pace.moving;
  let fastest: number = Pace.constant;
  for (const { pace } of inputs) if (pace > fastest) fastest = pace;
  return fastest;
}

export const TIME: Signal = make({ kind: 'time' });
export const RATE: Signal = make({ kind: 'rate' });

/** Hertz: the range that Web Audio allows. */
export const SAMPLE_RATES = [3000, 768_000] as const;

/** A signal, or a plain number standing for a constant one. */
export type Operand = Signal | number;

const COMMON = new Map([0, 1, 2, 0.5, -1].map((value) => [value, make({ kind: 'constant', value })]));

export function signal(operand: Operand): Signal {
  if (typeof operand !== 'number') return operand;
  return COMMON.get(operand) ?? make({ kind: 'constant', value: operand });
}

export function valueOf(operand: Operand): number | undefined {
  if (typeof operand === 'number') return operand;
  return operand.kind === 'constant' ? operand.value : undefined;
}

/** The inputs, and for feedback the signal that it follows. */
export function dependencies(node: Signal): readonly Signal[] {
  return node.kind === 'feedback' && node.loop.source ? [node.loop.source] : node.inputs;
}

export const operationOf = (node: Signal): Operation | undefined =>
  node.kind === 'operation' ? node.operation : undefined;

export const isAmong = (node: Signal, operations: readonly Operation[]): boolean =>
  node.kind === 'operation' && operations.includes(node.operation);

export const isOperation = (node: Signal, ...operations: readonly Operation[]): boolean =>
  isAmong(node, operations);

/** Whether a node is `t` or `beat`. */
export const isClock = (node: Signal): boolean =>
  node.kind === 'time' || (node.kind === 'phase' && node.role === 'beat');

/** Whether two equal nodes must not be merged. Edits can leave two spins at one rate at different angles. */
export const staysApart = (node: Signal): boolean =>
  node.kind === 'feedback' || (node.kind === 'phase' && (node.role === 'lfo' || node.role === 'spin'));

/** A phase whose frequency holds still is a formula of the clock, and need not be run to be known. */
export function isOscillator(node: Signal): boolean {
  return node.kind === 'phase' && node.inputs[0]!.pace < Pace.moving;
}
