// A surface's outline as a shape.
import { abs, add, clamp, div, mul } from '../../graph/arithmetic';
import { type Cycle, travels } from '../../graph/cycle';
import { RESULT } from '../../graph/outline';
import { type Point, point } from '../../graph/point';
import { make, type Outlined, RATE, signal, type Signal } from '../../graph/signal';
import type { Context } from '../builtin';
import { warnIfShort } from '../drawing/sample-budget';
import { pending } from '../kernels/pending';
import { OVERSAMPLE } from '../kernels/travel';
import { LIFTED, onceViewed, type Vector, VIEW } from './view';

/**
 * A shape from signals that are built on `VIEW`. A line of sight only grazes the surface at an outline, so rounding would decide
 * whether it is hidden. `lift` is a small step off the surface, from where that is tested.
 */
export function outlineOf(place: Vector, lit: Signal, lift: Vector, context: Context): Point {
  const seen = onceViewed([...place, ...lift, lit], context);
  const [x, y, z] = [0, 1, 2].map((axis) => add(seen[axis]!, mul(seen[3 + axis]!, LIFTED)));
  return { ...point(x!, y!, z), lit: seen[6]! };
}

interface Pose {
  /** No coordinate is further from 0. */
  readonly reach?: number;
  /** What the surface's source needs. */
  readonly frame?: Signal | undefined;
  readonly inputs?: Vector | undefined;
}

export function traced(surface: Outlined, cycle: Cycle, pose: Pose, context: Context): Point {
  const { reach = Infinity, frame = signal(0), inputs = [] } = pose;
  const [first, end] = surface.levels[0]!.folds;
  const [speed] = pending(context, 1, [cycle.speed, cycle.frequency], ([speed, frequency], patch) => {
    const need = {
      subject: 'This outline',
      outcome: 'so its folds are simplified',
      gain: 'more of them show',
    };
    warnIfShort(context, patch, speed!, frequency!, { ...need, samples: end - first });
    return [speed!];
  });
  const samples = div(RATE, abs(speed!));
  const oversample = travels ? OVERSAMPLE : signal(1);
  const timing = [cycle.position, samples, oversample, cycle.travel, cycle.closes, VIEW.drawn, frame];
  const resultAt = (index: number, from: Vector): Signal =>
    make({ kind: 'outline', values: surface, index }, from);
  const tracer = resultAt(RESULT.lit, [...timing, ...VIEW.eye, ...VIEW.right, ...inputs]);
  // The clamps show the compiler the bounds.
  const vectorAt = (index: number, most: number): Vector =>
    [0, 1, 2].map((axis) => clamp(resultAt(index + axis, [tracer]), -most, most));
  return outlineOf(vectorAt(RESULT.place, reach), clamp(tracer, 0, 1), vectorAt(RESULT.lift, 1), context);
}
