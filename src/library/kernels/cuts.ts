// Travels for the jumps that the cycle does not time: those that come with the beat, or where a shape crosses a line.
import {
  abs,
  add,
  atMost,
  div,
  equal,
  less,
  max,
  min,
  mul,
  not,
  round,
  select,
  sub,
  unchanged,
} from '../../graph/arithmetic';
import { TEMPO, travels } from '../../graph/cycle';
import type { Point, Shape } from '../../graph/point';
import { RATE, signal, type Signal } from '../../graph/signal';
import { litWhere, previous, unwrapped } from './jumps';
import { remember, rememberAll } from './state';
import { between, eased, jumpIn, MOST_TRAVEL, outsideTravel, type Progress, weighted } from './travel';

const jumpInBars = (): Signal => jumpIn(div(TEMPO, 240));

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

/** A point that is torn where its bearing jumps between ½ and -½, and a signal that is 0 on the strokes across the tear. */
export function acrossTear(bearing: Signal, at: (bearing: Signal) => Point): { place: Point; lit: Signal } {
  const here = at(bearing);
  if (!travels) return { place: here, lit: unwrapped(bearing) };
  const change = sub(bearing, previous(bearing));
  const step = round(change);
  const { rest, lit } = afterSteps(step, div(sub(0.5, abs(bearing)), max(abs(sub(change, step)), 1e-12)));
  // The beam leaves the place where it would be if it had not jumped.
  const there = at(add(bearing, select(less(0, rest), 1, -1)));
  const toward = (from: Signal, to: Signal): Signal => select(rest, between(from, to, abs(rest)), from);
  return { place: { ...here, x: toward(here.x, there.x), y: toward(here.y, there.y) }, lit };
}

/** How far a scene has given way to the next, in a cut that is `left` bars away. The scene is `length` bars long. */
export function beforeCut(index: Signal, left: Signal, length: Signal): Progress {
  const travel = min(jumpInBars(), mul(length, MOST_TRAVEL));
  return { index, travelling: less(left, travel), amount: eased(sub(travel, left), travel) };
}

/** The bars since a step of a pattern began, and the share of it that has gone. */
interface StepTime {
  readonly age: Signal;
  readonly progress: Signal;
}

/** For a pattern that cannot say when its steps began: counted from the sample on which `index` changed. */
function countedFrom(index: Signal): StepTime {
  const age = remember('step age', (last) => mul(unchanged(index), add(last, div(TEMPO, mul(240, RATE)))));
  return { age, progress: signal(0) };
}

/** The shape at `index`, which changes only as a step of a pattern begins. */
export function cutBetween(
  shapes: readonly Shape[],
  index: Signal,
  { age, progress } = countedFrom(index),
): Shape {
  const length = select(progress, min(jumpInBars(), div(mul(MOST_TRAVEL, age), progress)), jumpInBars());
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
