// A model in all its frames: fitted as one, with the points that stay together merged, and packed to be read as it plays.
import { add, clamp, div, floor, fract, lerp, max, min, mod, mul, sub } from '../../graph/arithmetic';
import { table } from '../../graph/fold';
import type { FrameClip, Signal } from '../../graph/signal';
import { clipOf, frameAt, stored } from '../animation/playhead';
import { allEdges, type Mesh } from '../drawing/mesh';
import { type DrawingExtent, frameOf, merged, mergePoints, numberTriples, TOUCHING } from '../drawing/wire';
import { END } from '../kernels/travel';
import type { Motion, Refuse } from './rig';

/** A stored coordinate is a whole number of these. */
export const GRAIN = 1 / 32_767;

export interface Posed {
  /** The topology that all frames share, with the points of the frame in which most shows. */
  readonly mesh: Mesh;
  /** For each frame, the x, y and z of each of the mesh's points, in grains. */
  readonly clip: FrameClip;
  /** Seconds, for each frame. The last is the length of the whole. */
  readonly times: readonly number[];
  /** The points in a few frames, unrounded. Together they show each part near its largest. */
  readonly poses: readonly Float64Array[];
}

/** So many poses are spread over the time. More are added for parts that are small in all of those, while there is room. */
const SPREAD = 10;
const [MOST_POSES, MOST_POSED_POINTS] = [1000, 4_000_000];
/** Its multiples spread evenly and never repeat, so no rhythm of a walk is in step with them. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** For each point, about the length of its edges. It is 0 in a part that has a scale of 0. */
function girthsOf(points: Float64Array, edges: Uint32Array): Float64Array {
  const girths = new Float64Array(points.length / 3);
  for (let i = 0; i < edges.length; i += 2) {
    const from = edges[i]!;
    const to = edges[i + 1]!;
    const length =
      Math.abs(points[3 * from]! - points[3 * to]!) +
      Math.abs(points[3 * from + 1]! - points[3 * to + 1]!) +
      Math.abs(points[3 * from + 2]! - points[3 * to + 2]!);
    girths[from]! += length;
    girths[to]! += length;
  }
  return girths;
}

interface Survey {
  /** Round all that ever shows. */
  readonly extent: DrawingExtent;
  /** Each point's mean place, with an uneven weight for each frame. Only points that stay together have the same. */
  readonly means: Float64Array;
  /** For each point, its greatest girth, and the frame that has it. */
  readonly greatest: Float64Array;
  readonly greatestIn: Uint32Array;
  /** The frame in which most points show. */
  readonly fullest: number;
}

function surveyOf({ times, frame }: Motion, edges: Uint32Array, count: number, tick: () => void): Survey {
  const [low, high] = [Array<number>(3).fill(Infinity), Array<number>(3).fill(-Infinity)];
  const [means, greatest, greatestIn] = [
    new Float64Array(3 * count),
    new Float64Array(count),
    new Uint32Array(count),
  ];
  const include = (points: Float64Array, point: number): void => {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis]!, points[3 * point + axis]!);
      high[axis] = Math.max(high[axis]!, points[3 * point + axis]!);
    }
  };
  let [fullest, most] = [0, 0];
  let last: { points: Float64Array; girths: Float64Array } | undefined;
  times.forEach((time, index) => {
    const points = frame(index);
    const girths = girthsOf(points, edges);
    // A part that shrinks to nothing shows on its way to the place where it does.
    const before = time === times[index - 1] ? undefined : last;
    let showing = 0;
    for (let point = 0; point < count; point++) {
      const [shows, showed] = [girths[point] !== 0, before !== undefined && before.girths[point] !== 0];
      if (shows || showed) include(points, point);
      if (shows && before && !showed) include(before.points, point);
      if (shows) showing++;
      if (girths[point]! <= greatest[point]!) continue;
      greatest[point] = girths[point]!;
      greatestIn[point] = index;
    }
    const weight = (0.5 + ((index * index * GOLDEN) % 1)) / times.length;
    for (let i = 0; i < means.length; i++) means[i]! += weight * points[i]!;
    if (showing > most) [fullest, most] = [index, showing];
    last = { points, girths };
    tick();
  });
  const extent = most > 0 ? frameOf({ low, high }) : { centre: [0, 0, 0], reach: 0 };
  return { extent, means, greatest, greatestIn, fullest };
}

/** The frames for `Posed.poses`, beginning with the fullest. */
function tellingFrames({ times, frame }: Motion, edges: Uint32Array, survey: Survey): number[] {
  const { greatest, greatestIn, fullest } = survey;
  const most = Math.min(Math.max(MOST_POSED_POINTS / greatest.length, 2), MOST_POSES);
  const [frames, seen] = [new Set<number>(), new Float64Array(greatest.length)];
  const take = (index: number): void => {
    if (frames.has(index) || frames.size >= most) return;
    frames.add(index);
    girthsOf(frame(index), edges).forEach((girth, point) => (seen[point] = Math.max(seen[point]!, girth)));
  };
  take(fullest);
  for (let i = 1; i <= SPREAD; i++) take(Math.floor(((i * GOLDEN) % 1) * times.length));
  greatest.forEach((girth, point) => seen[point]! < girth / 2 && take(greatestIn[point]!));
  return [...frames];
}

/** The points given, fitted. A part that is hidden may lie outside the fit, so they are clamped. */
function fittedPoints(points: Float64Array, chosen: Uint32Array, extent: DrawingExtent): Float64Array {
  const [result, scale] = [new Float64Array(3 * chosen.length), 1 / (extent.reach || 1)];
  for (let axis = 0; axis < 3; axis++) {
    const centre = extent.centre[axis]!;
    for (let i = 0; i < chosen.length; i++)
      result[3 * i + axis] = Math.min(Math.max((points[3 * chosen[i]! + axis]! - centre) * scale, -1), 1);
  }
  return result;
}

/** Gives one id to the points that are together in all the placings. */
function together(placings: readonly Float64Array[]): { ids: Uint32Array; count: number } {
  const keys = new Int32Array(placings[0]!.length);
  let found = numberTriples(keys);
  for (const points of placings) {
    const { ids } = mergePoints(points, TOUCHING);
    for (let i = 0; i < ids.length; i++) {
      keys[3 * i] = found.ids[i]!;
      keys[3 * i + 1] = ids[i]!;
    }
    found = numberTriples(keys);
  }
  return found;
}

/** Every frame is posed twice, since to keep them all until the fit is known would take four times the memory. */
export function posedOf(motion: Motion, progress: (share: number) => void, refuse: Refuse): Posed {
  const { times, frame, faces } = motion;
  const all = new Uint32Array(frame(0).length / 3).map((_, i) => i);
  // Each point is given a place of its own, so that only the edges that two faces share are merged.
  const apart = Float64Array.from({ length: 3 * all.length }, (_, i) => Math.floor(i / 3));
  const { edges } = merged(allEdges({ ...motion, points: apart }), 1);
  let done = 0;
  const tick = (): void => progress(done++ / (2 * times.length));

  const survey = surveyOf(motion, edges, all.length, tick);
  const { extent, means } = survey;
  if (!Number.isFinite(extent.reach) || !means.every(Number.isFinite))
    refuse('Its action takes a vertex to a place that is not a number.');
  if (extent.reach === 0) refuse('There is nothing to draw. No face or line shows in any frame.');
  const telling = tellingFrames(motion, edges, survey).map(frame);
  const scaledMeans = means.map((value, i) => (value - means[i % 3]!) / extent.reach);
  const { ids, count } = together([scaledMeans, ...telling.map((each) => fittedPoints(each, all, extent))]);
  const kept = new Uint32Array(count);
  ids.forEach((id, point) => (kept[id] = point));

  const frames = times.map((_, index) => {
    const points = fittedPoints(frame(index), kept, extent);
    const grains = new Int16Array(points.length);
    for (let i = 0; i < grains.length; i++) grains[i] = Math.round(points[i]! / GRAIN);
    tick();
    return grains;
  });
  progress(1);
  const poses = telling.map((points) => fittedPoints(points, kept, extent));
  const [corners, lines] = [motion.corners, motion.lines].map((list) => list.map((point) => ids[point]!));
  return {
    mesh: { points: poses[0]!, corners: corners!, faces, lines: lines! },
    clip: clipOf(frames),
    times,
    poses,
  };
}

/** The frame at a time, which wraps at the length. Its fraction is the share of the way to the next frame. */
export function blendedFrameAt({ times }: Posed, time: Signal): Signal {
  const length = times.at(-1)!;
  const within = min(mod(time, length), length * END);
  const index = frameAt(within, times);
  const from = table(times, index);
  return add(index, clamp(div(sub(within, from), max(sub(table(times, add(index, 1)), from), 1e-9)), 0, 1));
}

/** The x, y and z of one of the mesh's points, in a frame that `blendedFrameAt` gave. */
export const placeIn = ({ clip }: Posed, frame: Signal, point: Signal): Signal[] =>
  [0, 1, 2].map((axis) => {
    const [from, to] = [0, 1].map((ahead) =>
      stored(clip, add(floor(frame), ahead), add(mul(point, 3), axis)),
    );
    return mul(lerp(from!, to!, fract(frame)), GRAIN);
  });
