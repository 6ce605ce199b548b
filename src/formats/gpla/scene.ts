// One frame of GPLA, as both forms of the file hold it, and what its camera sees.
import type { Wire } from '../../library/drawing/wire';
import { checkLimit } from '../reader';

export const MAX_FRAMES = 100_000;
/** A live message of the largest size has room for about a third of this. */
const MAX_VERTICES = 1_000_000;

export interface SceneObject {
  /** From the object's axes to the camera's, which looks along -z. It is 4 by 4, and row-major. */
  readonly matrix: ArrayLike<number>;
  /** Open polylines: x, y, z, x, y, z and so on. */
  readonly strokes: readonly ArrayLike<number>[];
}

/** Every number in it is finite. */
export interface Scene {
  /** A point lands on (X, Y) · focalLength / Z. It is negative, as Z is in front of the camera. */
  readonly focalLength: number;
  readonly objects: readonly SceneObject[];
}

/** A file's frames. Each has been checked, and is read again when it is asked for. */
export interface Scenes {
  readonly count: number;
  readonly perSecond: number;
  readonly scene: (index: number) => Scene;
}

export const checkVertices = (count: number): void =>
  checkLimit(count, MAX_VERTICES, 'vertices in one frame');

/** In the scene's units. The eye itself lands nowhere, so what is nearer than this is cut. */
const NEAREST = 1e-9;

/** It lands on (x, y) / depth. Unlike that, all three change evenly along a straight line. */
type Seen = readonly [x: number, y: number, depth: number];

/** How far a point is inside each of the planes that bound the view. */
const MARGINS: readonly ((point: Seen) => number)[] = [
  (point) => point[2] - NEAREST,
  (point) => point[2] - point[0],
  (point) => point[2] + point[0],
  (point) => point[2] - point[1],
  (point) => point[2] + point[1],
];

/** Adds the two ends of the part of a line that is in view, if any is (Liang and Barsky). */
function addVisible(from: Seen, to: Seen, points: number[]): void {
  let [enters, leaves] = [0, 1];
  for (const margin of MARGINS) {
    const [start, end] = [margin(from), margin(to)];
    if (start < 0 && end < 0) return;
    if (start < 0) enters = Math.max(enters, start / (start - end));
    if (end < 0) leaves = Math.min(leaves, start / (start - end));
  }
  const landing = (share: number, axis: 0 | 1): number => {
    const along = (i: 0 | 1 | 2): number => from[i] * (1 - share) + to[i] * share;
    return Math.max(-1, Math.min(along(axis) / along(2), 1));
  };
  const [x0, y0, x1, y1] = [landing(enters, 0), landing(enters, 1), landing(leaves, 0), landing(leaves, 1)];
  // Numbers so large that they overflow give NaN, which fails both tests.
  if (enters < leaves && Math.abs(x1 - x0) + Math.abs(y1 - y0) > 0) points.push(x0, y0, 0, x1, y1, 0);
}

/** Edges that share no points. The planner joins those that touch. */
export const looseEdges = (points: Float64Array): Wire => ({
  points,
  edges: new Uint32Array(points.length / 3).map((_, i) => i),
});

/** The lines as the camera sees them, cut where they leave ±1 or pass behind the eye. It is made by `looseEdges`. */
export function viewOfScene({ focalLength, objects }: Scene): Wire {
  const points: number[] = [];
  for (const { matrix, strokes } of objects) {
    for (const stroke of strokes) {
      const row = (first: number, at: number): number =>
        matrix[first]! * stroke[at]! +
        matrix[first + 1]! * stroke[at + 1]! +
        matrix[first + 2]! * stroke[at + 2]! +
        matrix[first + 3]!;
      let last: Seen | undefined;
      for (let at = 0; at < stroke.length; at += 3) {
        const next: Seen = [-focalLength * row(0, at), -focalLength * row(4, at), -row(8, at)];
        if (last) addVisible(last, next, points);
        last = next;
      }
    }
  }
  return looseEdges(Float64Array.from(points));
}
