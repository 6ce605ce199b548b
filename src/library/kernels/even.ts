// Even speed along a curve whose own parameter does not give it.
import { add, div, floor, fract, mul, sub } from '../../graph/arithmetic';
import { locate } from '../../graph/choice';
import { type Point, zipShapes } from '../../graph/point';
import { Pace, signal, type Signal } from '../../graph/signal';
import { magnitude } from '../shapes';

/** The pieces that a curve is measured in, by the pace of its arguments. Moving ones are measured at every sample. */
const PIECES = [96, 96, 48, 12];
const NUDGE = 1e-5;

/** The parameter, from 0 to 1, at which `progress` of the length is behind. `speed` may be in any unit. */
export function evenly(progress: Signal, speed: (parameter: number) => Signal, detail = 1): Signal {
  const count = Math.ceil(PIECES[speed(0.3).pace]! * detail);
  const { index, part } = locate(
    Array.from({ length: count }, (_, i) => speed((i + 0.5) / count)),
    progress,
  );
  return div(add(index, part), count);
}

/** The same for a curve whose speed repeats `times` in all, so that one repeat is measured. */
export function evenlyInRepeats(
  progress: Signal,
  times: Signal,
  speed: (parameter: number) => Signal,
): Signal {
  const scaled = mul(progress, times);
  return div(add(floor(scaled), evenly(fract(scaled), speed)), times);
}

/** A place on a curve that has no simple formula for its speed. One that moves is too dear to measure, and keeps its own. */
export function alongCurve(curve: (parameter: Signal) => Point, progress: Signal, detail = 1): Point {
  const speed = (parameter: number): Signal =>
    div(
      magnitude(zipShapes(curve(signal(parameter + NUDGE)), curve(signal(parameter - NUDGE)), sub) as Point),
      NUDGE,
    );
  const moves = Array.from({ length: 8 * detail }, (_, i) => curve(signal((i + 0.5) / 8 / detail))).some(
    ({ x, y, z }) => [x, y, z].some(({ pace }) => pace === Pace.moving),
  );
  return curve(moves ? progress : evenly(progress, speed, detail));
}
