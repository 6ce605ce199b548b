import { add, div, floor, fract, mul, sub, unchanged } from './arithmetic';
import { pickShape } from './choice';
import { marking } from './marks';
import { DARK, type Shape } from './point';
import { substitute } from './rewrite';
import { make, type Operand, type Role, signal, type Signal, valueOf } from './signal';
import { type Draft, mapSignals, signalsOf } from './value';

/** What a shape without a frequency follows. */
export interface Cycle {
  /** From 0 to 1. */
  readonly position: Signal;
  /** Cycles a second while it runs. In one of n slots that is n times `frequency`. */
  readonly speed: Signal;
  /** The oscillator that the cycle was cut from. */
  readonly frequency: Signal;
  readonly phase: Signal;
  /** With `beam`, the share of it that a jump takes. */
  readonly travel: Signal;
  /** 1 if the shape must travel back to its own start. 0 in a slot, from whose end the beam travels on. */
  readonly closes: Signal;
}

export type DrawSlot = (cycle: Cycle, index: Signal) => Shape;

/**
 * With a `beam` statement, each jump is a travel that takes time, and so shapes are built differently. The `beam` family
 * brings the code for that. Like the counters, it is in a module variable for the length of a build.
 */
export interface Travels {
  /** The share of a cycle at this frequency that one travel takes. */
  readonly shareOf: (frequency: Signal) => Signal;
  /** A travel takes at most `room` of a slot. Unless that is given, a lone slot has none. */
  readonly inSlots: (count: Signal, draw: DrawSlot, cycle: Cycle, room?: Signal) => Shape;
  /** The first `count` shapes, a slot each. */
  readonly join: (shapes: readonly Shape[], count: Signal) => Shape;
  /** The magnification of a point that is hidden from a lens. It is hidden from the depth `edge` on. */
  readonly behindEye: (depth: Signal, edge: Signal) => Signal;
  /** Puts in what the statement gave. `complete` gives a signal the patch's cycle and tempo. */
  readonly finish: (outputs: Signal[], draft: Draft, complete: (signals: Signal[]) => Signal[]) => Signal[];
}

/** Nothing, in a patch whose jumps are instant. */
export let travels: Travels | undefined;

export function withTravels<Result>(given: Travels | undefined, work: () => Result): Result {
  travels = given;
  try {
    return work();
  } finally {
    travels = undefined;
  }
}

/** What takes its place must lie within the bounds. */
export const placeholder = (min = -Infinity, max = Infinity): Signal =>
  make({ kind: 'placeholder', min, max });

/**
 * Shapes are built on placeholders, and `retime` puts a real cycle in their place. That is how `at`
 * and `&` reach through names and functions, although each definition is evaluated once.
 */
export const CURRENT: Cycle = {
  position: placeholder(0, 1),
  speed: placeholder(),
  frequency: placeholder(),
  phase: placeholder(),
  travel: placeholder(0),
  closes: placeholder(0, 1),
};

/** `bpm`, which a patch may define below the lines that use it. */
export const TEMPO = placeholder();

export function phaseOf(frequency: Operand, role: Role = 'cycle'): Signal {
  return make({ kind: 'phase', role }, [signal(frequency)]);
}

export const beats = (): Signal => phaseOf(div(TEMPO, 60), 'beat');

export const bars = (): Signal => div(beats(), 4);

export function cycleAt(frequency: Signal): Cycle {
  const phase = phaseOf(frequency);
  const travel = travels?.shareOf(frequency) ?? signal(0);
  return { position: phase, speed: frequency, frequency, phase, travel, closes: signal(1) };
}

/**
 * `ratio` times the number of cycles run, less some whole number. It is a running sum, so a ratio
 * that moves bends the pitch and does not sweep it by all the cycles gone before.
 */
export function harmonic({ position, frequency, phase }: Cycle, ratio: Signal): Signal {
  if (Number.isInteger(valueOf(ratio))) return mul(ratio, position);
  return add(phaseOf(mul(ratio, frequency)), mul(ratio, sub(position, phase)));
}

export function retime(shapes: readonly Shape[], cycle: Cycle, also: [Signal, Signal][] = []): Shape[] {
  const parts = Object.keys(CURRENT) as (keyof Cycle)[];
  const fillings = new Map([...parts.map((part) => [CURRENT[part], cycle[part]] as const), ...also]);
  for (const [from, to] of fillings) if (from === to) fillings.delete(from);
  const imageOf = substitute(shapes.flatMap(signalsOf), fillings);
  return shapes.map((shape) => mapSignals(shape, imageOf));
}

/** Cuts a cycle into equal slots, and blanks the jump from each to the next. */
export function inSlots(count: Signal, draw: DrawSlot, cycle = CURRENT): Shape {
  if (travels) return travels.inSlots(count, draw, cycle);
  const scaled = mul(count, cycle.position);
  const index = floor(scaled);
  const shape = draw(
    { ...cycle, position: fract(scaled), speed: mul(count, cycle.speed) },
    marking?.slot(index, count) ?? index,
  );
  return shape.type === 'number' ? shape : { ...shape, lit: mul(shape.lit, unchanged(index)) };
}

/** The operator `&`. With a `count`, only so many of the shapes are drawn. */
export function join(shapes: readonly Shape[], count?: Signal): Shape {
  if (shapes.length <= 1) return shapes[0] ?? DARK;
  count ??= signal(shapes.length);
  return (
    travels?.join(shapes, count) ??
    inSlots(count, (cycle, index) => pickShape(retime(shapes, cycle), index, 'slot'))
  );
}
