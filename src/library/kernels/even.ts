// Even speed along a curve whose own parameter does not give it.
import { add, clamp, div, floor, fract, max, mul, sqrt, square, sub } from '../../graph/arithmetic';
import { locate, pickSignal } from '../../graph/choice';
import { type Point, zipShapes } from '../../graph/point';
import { Pace, signal, type Signal } from '../../graph/signal';
import { magnitude } from '../shapes';
import { preferFixed } from './copies';

/** The pieces that a curve is measured in, by the pace of its arguments. Moving ones are measured at every sample. */
const PIECES = [96, 96, 48, 12];

/** The parameter, from 0 to 1, at which `progress` of the length is behind. Each piece is an equal share of it. */
function invert(progress: Signal, lengths: readonly Signal[]): Signal {
  const { index, part } = locate(lengths, progress);
  // From the piece before to the piece after. At an end there is only one of them.
  const rises = lengths.map((length, i) => {
    const rise = sub(lengths[i + 1] ?? length, lengths[i - 1] ?? length);
    return lengths[i + 1] && lengths[i - 1] ? rise : mul(2, rise);
  });
  // The speed is taken to change in a line through a piece, from 2r to 2 - 2r times its mean. So part = 2rs + (1 - 2r)s².
  const tilt = div(pickSignal(rises, index), max(mul(8, pickSignal(lengths, index)), 1e-12));
  const r = clamp(sub(0.5, tilt), 1e-3, 1 - 1e-3);
  const s = div(part, add(r, sqrt(add(square(r), mul(sub(1, mul(2, r)), part)))));
  return div(add(index, s), lengths.length);
}

/** The same, from the speed at each parameter, which may be in any unit. */
export function evenly(progress: Signal, speed: (parameter: number) => Signal): Signal {
  const sample = speed(0.3);
  preferFixed([sample]);
  const count = PIECES[sample.pace]!;
  const lengths = Array.from({ length: count }, (_, i) => speed((i + 0.5) / count));
  if (sample.pace > Pace.fixed) return invert(progress, lengths);
  // These speeds are smooth. In so many pieces, one speed for each is within 5%.
  const { index, part } = locate(lengths, progress);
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

interface Measuring {
  /** How many pieces to use, given how many would be usual. Those of a curve that is not fixed cost far more. */
  readonly pieces?: (usual: number, fixed: boolean) => number;
  /** A cheaper way to the place at a fixed parameter. */
  readonly placeAt?: (parameter: number) => Point;
}

/** A place on a curve that has no simple formula for its speed. One that moves is too costly to measure, and keeps its own. */
export function alongCurve(
  curve: (parameter: Signal) => Point,
  progress: Signal,
  { pieces = (usual) => usual, placeAt = (parameter) => curve(signal(parameter)) }: Measuring = {},
): Point {
  const probes = Math.ceil(pieces(PIECES[Pace.steady]!, false) / 6);
  const coordinates = Array.from({ length: probes }, (_, i) => placeAt((i + 0.5) / probes)).flatMap(
    ({ x, y, z }) => [x, y, z],
  );
  const pace = Math.max(...coordinates.map((coordinate) => coordinate.pace));
  preferFixed(coordinates);
  if (pace === Pace.moving) return curve(progress);
  const count = pieces(PIECES[pace]!, pace <= Pace.fixed);
  const places = Array.from({ length: count + 1 }, (_, i) => placeAt(i / count));
  const chords = places.slice(1).map((place, i) => magnitude(zipShapes(place, places[i]!, sub) as Point));
  return curve(invert(progress, chords));
}
