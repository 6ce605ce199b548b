// How a camera moves. Every motion says what the scene seems to do, with Y up.

export type Vector = readonly [x: number, y: number, z: number];

export interface View {
  readonly from: Vector;
  readonly to: Vector;
  /** Radians. */
  readonly fov: number;
  readonly roll: number;
}

export interface Motion {
  /** Radians to the right and up. */
  readonly turn?: readonly [number, number];
  /** In the picture's units, for what is as far off as `to`. */
  readonly slide?: readonly [number, number];
  /** How many times nearer the eye comes. */
  readonly nearer?: number;
}

/** Radians above or below `to`. Nearer to straight up, a rounded number would visibly turn the picture. */
const STEEPEST = (85 / 180) * Math.PI;
const [NEAREST, FARTHEST] = [0.01, 10_000];

const along = (make: (axis: 0 | 1 | 2) => number): Vector => [make(0), make(1), make(2)];

/** Keeps a value within bounds, or no further outside them than it was. */
const limited = (value: number, was: number, low: number, high: number): number =>
  Math.min(Math.max(value, Math.min(low, was)), Math.max(high, was));

/** Where the eye is, seen from `to`. */
function bearingOf({ from, to }: View): { azimuth: number; elevation: number; distance: number } {
  const [x, y, z] = along((axis) => from[axis] - to[axis] + 0);
  return {
    azimuth: Math.atan2(x, z),
    elevation: Math.atan2(y, Math.hypot(x, z)),
    distance: Math.hypot(x, y, z) || NEAREST,
  };
}

export function moved(view: View, { turn = [0, 0], slide = [0, 0], nearer = 1 }: Motion): View {
  const { sin, cos } = Math;
  const unrolled = ([x, y]: readonly [number, number]): [number, number] => [
    x * cos(view.roll) - y * sin(view.roll),
    x * sin(view.roll) + y * cos(view.roll),
  ];
  const was = bearingOf(view);
  const [across, upward] = unrolled(turn);
  const azimuth = was.azimuth - across;
  const elevation = limited(was.elevation - upward, was.elevation, -STEEPEST, STEEPEST);
  const distance = limited(was.distance / nearer, was.distance, NEAREST, FARTHEST);

  const back: Vector = [sin(azimuth) * cos(elevation), sin(elevation), cos(azimuth) * cos(elevation)];
  const right: Vector = [cos(azimuth), 0, -sin(azimuth)];
  const up: Vector = [-sin(azimuth) * sin(elevation), cos(elevation), -cos(azimuth) * sin(elevation)];
  const [x, y] = unrolled(slide);
  const scale = distance * Math.tan(view.fov / 2);
  const to = along((axis) => view.to[axis] - scale * (x * right[axis] + y * up[axis]));
  return { ...view, to, from: along((axis) => to[axis] + distance * back[axis]) };
}

/** The decimal places at which the last digit turns the view by about half a degree or less. */
export function decimalsFor(view: View): number {
  const { distance, elevation } = bearingOf(view);
  const radius = distance * Math.max(Math.cos(elevation), 0.1) * Math.min(view.fov, 1);
  return Math.max(0, Math.ceil(-Math.log10(radius / 100)));
}
