// The timing of travels: the eased, blanked moves that take the place of jumps in a patch with `beam`.
import {
  abs,
  add,
  round,
  atMost,
  clamp,
  div,
  equal,
  less,
  max,
  min,
  mul,
  not,
  select,
  square,
  sub,
  unchanged,
} from '../../graph/arithmetic';
import { type Cycle, placeholder, TEMPO } from '../../graph/cycle';
import { operate } from '../../graph/fold';
import { areNumbers, blend, type Shape } from '../../graph/point';
import { type Operand, RATE, signal, type Signal } from '../../graph/signal';
import { travels } from '../../graph/travels';
import { litWhere, previous, unwrapped } from './jumps';
import { rememberAll } from './state';

/** What `beam` gives, which may stand below the lines that use it. `JUMP` is in seconds, and is read only by `jumpIn`. */
export const [JUMP, OVERSAMPLE] = [placeholder(0), placeholder(1, 8)];

/** How long a jump takes, in units of which so many pass in a second. */
export const jumpIn = (perSecond: Operand): Signal => mul(JUMP, perSecond);

const jumpInBars = (): Signal => jumpIn(div(TEMPO, 240));

/** The end of a cycle. At 1 it would have begun again, and float32 must be able to tell the two apart. */
export const END = 1 - 2 ** -20;

/** The most of a cycle that goes to travels. If there are too many for that, they are all shortened. */
export const MOST_TRAVEL = 0.5;

/** The share of a cycle of so many pieces that may go to travels. One piece alone does not jump. */
export const roomAmong = (count: Signal): Signal => mul(less(1, count), MOST_TRAVEL);

/** 6p⁵ − 15p⁴ + 10p³, where p is the share of `length` that has gone. It leaves and arrives with no speed or acceleration. */
export function eased(gone: Operand, length: Operand): Signal {
  const part = clamp(mul(gone, div(1, max(length, 1e-12))), 0, 1);
  return mul(mul(square(part), part), add(mul(part, sub(mul(part, 6), 15)), 10));
}

/** Where the beam is among the pieces of a cycle, each of which has a travel after it. */
export interface Progress {
  readonly index: Signal;
  /** 1 from the end of the piece to the start of the next. */
  readonly travelling: Signal;
  /** How far it has travelled, from 0 to 1. */
  readonly amount: Signal;
}

/** 0 on each stroke that is part of a travel, however short that is. */
export const outsideTravel = ({ index, travelling }: Progress): Signal =>
  mul(not(travelling), unchanged(add(add(index, index), travelling)));

/** A shape that does not end where it began. With `beam` it travels back, in no more than `room` of the cycle. */
export const openShape = (cycle: Cycle, draw: (cycle: Cycle) => Shape, room = signal(MOST_TRAVEL)): Shape =>
  travels ? travels.inSlots(signal(1), draw, cycle, room) : draw(cycle);

export type Timing = Pick<Cycle, 'position' | 'travel' | 'closes'>;

/** Strokes laid end to end, which are drawn at one speed. */
export interface Strokes {
  readonly count: Signal;
  /** The most that `count` can be. */
  readonly most: number;
  /** The length of all before a stroke. For `count`, the whole length. */
  readonly startOf: (index: Signal) => Signal;
}

/** `along` is the way gone in the stroke, which stops at its length. */
export function amongStrokes({ count, most, startOf }: Strokes, cycle: Timing): Progress & { along: Signal } {
  const travel = min(cycle.travel, div(roomAmong(count), count));
  const last = sub(count, 1);
  // A travel counts as the length that would have been drawn in its time.
  const whole = div(startOf(count), sub(1, mul(travel, add(last, cycle.closes))));
  const gap = mul(travel, whole);
  const gone = mul(min(cycle.position, END), whole);
  const reached = (stroke: Signal): Signal => add(startOf(stroke), mul(stroke, gap));

  let index = signal(0);
  for (let step = 2 ** Math.ceil(Math.log2(most)) / 2; step >= 1; step /= 2) {
    const further = min(add(index, step), last);
    index = max(index, mul(further, atMost(reached(further), gone)));
  }
  const length = sub(startOf(add(index, 1)), startOf(index));
  const past = sub(gone, reached(index));
  return {
    index,
    along: clamp(past, 0, length),
    travelling: less(length, past),
    amount: eased(sub(past, length), gap),
  };
}

/**
 * Spreads the steps of a signal over a jump each, where the cycle cannot tell when they will come. `step` is 0 but on
 * the sample after one, which came `since` samples before. Adding `rest` to the signal eases it.
 */
export function afterSteps(step: Signal, since: Signal): { rest: Signal; lit: Signal } {
  const samples = jumpIn(RATE);
  return rememberAll('step', 2, ([lastSize, lastAge]) => {
    const older = min(add(lastAge!, 1), add(samples, 2));
    const fraction = select(less(since, 1), max(since, 0), 0);
    const left = (size: Signal, age: Signal): Signal => mul(size, sub(1, eased(age, samples)));
    // A step that comes during a travel takes over what was left of that.
    const size = select(step, sub(left(lastSize!, sub(older, fraction)), step), lastSize!);
    const age = select(step, fraction, older);
    const lit = max(atMost(add(samples, 1), age), equal(size, 0));
    return { next: [size, age], result: { rest: left(size, age), lit } };
  });
}

/** Blanks the jump of a bearing from ½ to -½, or back. With `beam` it goes the long way round, in a travel. */
export function acrossSeam(bearing: Signal): { bearing: Signal; lit: Signal } {
  if (!travels) return { bearing, lit: unwrapped(bearing) };
  const change = sub(bearing, previous(bearing));
  const step = round(change);
  const { rest, lit } = afterSteps(step, div(sub(0.5, abs(bearing)), max(abs(sub(change, step)), 1e-12)));
  return { bearing: add(bearing, rest), lit };
}

/** How far a scene has given way to the next, in a cut that is `left` bars away. The scene is `length` bars long. */
export function beforeCut(index: Signal, left: Signal, length: Signal): Progress {
  const travel = min(jumpInBars(), mul(length, MOST_TRAVEL));
  return { index, travelling: less(left, travel), amount: eased(sub(travel, left), travel) };
}

/** The shape at `index`, which changes only as a step of a pattern begins. `age` is in bars, and `progress` a share of the step. */
export function cutBetween(
  shapes: readonly Shape[],
  index: Signal,
  { age, progress }: { age: Signal; progress: Signal },
): Shape {
  const length = min(
    jumpInBars(),
    div(mul(MOST_TRAVEL, max(age, 1e-12)), max(progress, 1e-12 * MOST_TRAVEL)),
  );
  // It is kept plus 1, so that 0 can mean that there has been none.
  const before = rememberAll('cut', 1, ([last]) => {
    const kept = select(mul(last!, less(age, length)), last!, add(index, 1));
    return { next: [kept], result: sub(kept, 1) };
  });
  const travelling = not(equal(before, index));
  const amount = select(travelling, eased(age, length), 1);
  const weights = shapes.map((_, i) =>
    add(mul(equal(index, i), amount), mul(equal(before, i), sub(1, amount))),
  );
  return litWhere(weighted(shapes, weights), outsideTravel({ index, travelling, amount }));
}

/** A shape of no weight costs almost nothing. The beam must be dark wherever a weight leaves 0. */
export function weighted(shapes: readonly Shape[], weights: readonly Signal[]): Shape {
  const sum = (signals: readonly Signal[]): Signal =>
    signals.every((each) => each === signals[0])
      ? signals[0]!
      : signals
          .map((each, i) => operate('slot', weights[i]!, mul(weights[i]!, each), 0))
          .reduce((total, next) => add(total, next));
  return areNumbers(shapes) ? sum(shapes) : blend(shapes, sum);
}
