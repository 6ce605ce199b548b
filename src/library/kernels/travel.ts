// The timing of travels: the eased, blanked moves that take the place of jumps in a patch with `beam`.
import {
  add,
  atMost,
  clamp,
  div,
  equal,
  lerp,
  less,
  max,
  min,
  mul,
  not,
  square,
  sub,
  unchanged,
} from '../../graph/arithmetic';
import { type Cycle, placeholder, travels } from '../../graph/cycle';
import { operate } from '../../graph/fold';
import { areNumbers, blend, type Shape } from '../../graph/point';
import { type Operand, signal, type Signal } from '../../graph/signal';

/** What `beam` gives, which may stand below the lines that use it. `JUMP` is in seconds. */
export const [JUMP, OVERSAMPLE] = [placeholder(0), placeholder(1, 8)];

/** How long a jump takes, in units of which so many pass in a second. If that number moves, it is followed with a lag. */
export const jumpIn = (perSecond: Operand): Signal => mul(JUMP, perSecond);

/** The end of a cycle. At 1 it would have begun again, and float32 must be able to tell the two apart. */
export const END = 1 - 2 ** -20;

/** The most of a cycle that goes to travels. If there are too many for that, they are all shortened. */
export const MOST_TRAVEL = 0.5;

/** The share of a cycle of so many pieces that may go to travels. One piece alone does not jump. */
const roomAmong = (count: Signal): Signal => mul(less(1, count), MOST_TRAVEL);

/** 6p⁵ − 15p⁴ + 10p³, where p is the share of `length` that has gone. It leaves and arrives with no speed or acceleration. */
export function eased(gone: Operand, length: Operand): Signal {
  const part = clamp(mul(gone, div(1, max(length, 1e-12))), 0, 1);
  return mul(mul(square(part), part), add(mul(part, sub(mul(part, 6), 15)), 10));
}

/** The clamp changes no sample. It shows the compiler that the bounds are those of the ends. */
export const between = (from: Signal, to: Signal, amount: Signal): Signal =>
  clamp(lerp(from, to, amount), min(from, to), max(from, to));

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

/** A `pending` signal is built after `JUMP` has been filled, so it must bring what that became. */
export type Timing = Pick<Cycle, 'position' | 'travel' | 'closes'> & { readonly jump?: Signal };

/** Seconds in which the beam gets up to speed at the start of a piece, and slows at its end. It is at most half of a travel. */
const RAMP = 5e-5;

/**
 * Pieces that are drawn at one speed, with travels between them. Every time here is the length that would be drawn in it.
 *
 *     | ramp |  at speed  | ramp | travel | ramp |  at speed  …
 *
 * Without the ramps each end would be a corner, which aliases, and the blanked stroke next to it would leave a gap.
 */
export class Layout {
  /** The whole cycle. */
  readonly span: Signal;
  /** What a piece takes besides its own length. */
  readonly gap: Signal;
  /** Since the first piece began. */
  readonly gone: Signal;
  private readonly travel: Signal;
  private readonly ramp: Signal;
  /** 1 in a slot, which has made the first ramp, the last ramp and the last travel. */
  private readonly open: Signal;

  /** `room` is the share of the cycle that the gaps may take. If that is short, the ramps go first. */
  constructor(count: Signal, length: Operand, cycle: Timing, room = roomAmong(count)) {
    const most = div(room, max(count, 1));
    const travel = travels ? max(min(cycle.travel, most), 0) : 0;
    const ramp = travels
      ? clamp(sub(most, travel), 0, mul(travel, min(div(RAMP, max(cycle.jump ?? JUMP, 1e-12)), 0.5)))
      : 0;
    this.open = sub(1, cycle.closes);
    this.span = div(length, clamp(sub(1, mul(add(travel, ramp), sub(count, this.open))), 1 - MOST_TRAVEL, 1));
    [this.travel, this.ramp] = [mul(travel, this.span), mul(ramp, this.span)];
    this.gap = add(this.travel, this.ramp);
    // At a position that is known to be 0 this folds to 0, and so does all that `within` gives. A piece's start is then a small graph.
    const early = mul(less(0, cycle.position), mul(this.open, mul(this.ramp, 0.5)));
    this.gone = add(mul(min(cycle.position, END), this.span), early);
  }

  /** Where the beam is, some time after a piece began. `along` is the way drawn, which stops at the piece's length. */
  within(
    past: Signal,
    length: Operand,
    isFirst: Signal,
    isLast: Signal,
  ): Omit<Progress, 'index'> & { along: Signal } {
    const { ramp, open } = this;
    const lost = (time: Signal, isOuter: Signal): Signal =>
      mul(mul(square(clamp(time, 0, ramp)), div(0.5, max(ramp, 1e-12))), sub(1, mul(open, isOuter)));
    const along = add(
      sub(past, mul(ramp, 0.5)),
      sub(lost(sub(ramp, past), isFirst), lost(sub(past, length), isLast)),
    );
    const [begun, end] = [less(0, past), add(length, ramp)];
    return {
      along: mul(begun, clamp(along, 0, length)),
      travelling: mul(begun, less(end, past)),
      amount: eased(sub(past, end), this.travel),
    };
  }
}

/** Strokes laid end to end, which are drawn at one speed. */
export interface Strokes {
  readonly count: Signal;
  /** The most that `count` can be. */
  readonly most: number;
  /** The length of all before a stroke. For `count`, the whole length. */
  readonly startOf: (index: Signal) => Signal;
}

export function amongStrokes({ count, most, startOf }: Strokes, cycle: Timing): Progress & { along: Signal } {
  const layout = new Layout(count, startOf(count), cycle);
  const last = sub(count, 1);
  const reached = (stroke: Signal): Signal => add(startOf(stroke), mul(stroke, layout.gap));
  let index = signal(0);
  for (let step = 2 ** Math.ceil(Math.log2(most)) / 2; step >= 1; step /= 2) {
    const further = min(add(index, step), last);
    index = max(index, mul(further, atMost(reached(further), layout.gone)));
  }
  const length = sub(startOf(add(index, 1)), startOf(index));
  return {
    index,
    ...layout.within(sub(layout.gone, reached(index)), length, equal(index, 0), equal(index, last)),
  };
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
