// A surface's outline as a shape.
import { abs, clamp, div } from '../../graph/arithmetic';
import { spend } from '../../graph/counters';
import { type Cycle, travels } from '../../graph/cycle';
import { RESULT } from '../../graph/outline';
import { type Point, point } from '../../graph/point';
import { make, type Outlined, RATE, signal, type Signal } from '../../graph/signal';
import type { Context } from '../builtin';
import { OVERSAMPLE } from '../kernels/travel';
import { onceViewed, type Vector, VIEW } from './view';

export interface Outline {
  readonly shape: Point;
  /** A small step off the surface. A line of sight only grazes it at the outline, so `hide` looks from there. */
  readonly lift: Vector;
}

/** A place, whether it is lit, and a lift, all built on `VIEW`. */
export function outlineOf(place: Vector, lit: Signal, lift: Vector, context: Context): Outline {
  const [x, y, z, shown, ...step] = onceViewed([...place, lit, ...lift], context);
  return { shape: { ...point(x!, y!, z), lit: shown! }, lift: step };
}

interface Pose {
  /** No coordinate is further from 0. */
  readonly reach?: number;
  /** What the surface's source needs. */
  readonly frame?: Signal | undefined;
  readonly inputs?: Vector;
}

/** Each copy has memory of its own for its strokes, which counts as this many steps of the compiler's budget. */
const STEPS = 500;

export function traced(surface: Outlined, cycle: Cycle, pose: Pose, context: Context): Outline {
  const { reach = Infinity, frame = signal(0), inputs = [] } = pose;
  spend(STEPS);
  const samples = div(RATE, abs(cycle.speed));
  const oversample = travels ? OVERSAMPLE : signal(1);
  const timing = [cycle.position, samples, oversample, cycle.travel, cycle.closes, VIEW.drawn, frame];
  const resultAt = (index: number, from: Vector): Signal =>
    make({ kind: 'outline', values: surface, index }, from);
  const tracer = resultAt(RESULT.lit, [...timing, ...VIEW.eye, ...VIEW.right, ...inputs]);
  // The clamps show the compiler the bounds.
  const vectorAt = (first: number, most: number): Vector =>
    [0, 1, 2].map((axis) => clamp(resultAt(first + axis, [tracer]), -most, most));
  return outlineOf(vectorAt(RESULT.place, reach), clamp(tracer, 0, 1), vectorAt(RESULT.lift, 1), context);
}
