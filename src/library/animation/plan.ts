// Plans all the frames of an animation, with one fit.
import type { Draft } from '../drawing/drafts';
import type { TableContents } from '../drawing/route-tables';
import { boxOf, type DrawingExtent, fitted, frameOf, type Wire } from '../drawing/wire';
import type { FrameClip } from '../../graph/signal';
import type { LineAnimation } from './animation';
import { type RouteSizes, sizesOf } from './frame-tables';
import { FramePlanner } from './planner';
import { clipOf } from './playhead';
import { Stroke } from './stroke';

export const MAX_FRAMES = 100_000;
/** In all the routes of one animation. */
const MAX_MEGABYTES = 256;
/** Frames are needed more than once, and are kept until they have this many points. Those after are made again. */
const KEPT_POINTS = 2 ** 21;
/** The most frames that are planned again to close the loop. */
const SEAM_FRAMES = 240;
/** The places at which two routes are compared, and the mean distance between them that counts as none. */
const [COMPARED, ALIKE] = [64, 0.005];

export interface FrameRoutes {
  readonly clip: FrameClip;
  readonly kind: TableContents;
  readonly most: RouteSizes;
  /** The samples that a cycle needs to show all of the richest frame. It is 0 if all are empty, or are yet to come. */
  readonly detail: number;
}

/** An animation that is past a limit. The message does not name it. */
export class TooLong extends Error {}

/** Where the beam is at even times in a cycle. Nothing, for an empty frame. */
function placesOn({ points, trails }: Draft): number[] {
  const strokes = trails.map((trail) => new Stroke(points, trail));
  const step = strokes.reduce((sum, { length }) => sum + length, 0) / COMPARED;
  let gone = 0;
  return strokes.flatMap((stroke) =>
    stroke.sample(-Math.round(gone / step) + Math.round((gone += stroke.length) / step)),
  );
}

function gapBetween(first: readonly number[], second: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < Math.min(first.length, second.length); i += 3)
    sum += Math.hypot(...[0, 1, 2].map((axis) => first[i + axis]! - second[i + axis]!));
  return sum / COMPARED;
}

/**
 * The first frame followed none, so the route may leap from the last frame to it. Planning goes on round the loop, and
 * stops at the frame where going back to the first plan leaps least.
 */
function closeSeam(
  frames: Uint16Array[],
  places: readonly number[][],
  lastPlaces: readonly number[],
  again: (index: number) => { data: Uint16Array; route: Draft },
): void {
  const replanned: Uint16Array[] = [];
  let [count, least] = [0, Infinity];
  for (let index = 0; index < places.length - 1 && least > ALIKE; index++) {
    const { data, route } = again(index);
    const [now, next] = [placesOn(route), places[index + 1]!];
    replanned.push(data);
    if (index === 0) least = gapBetween(lastPlaces, places[0]!) - gapBetween(lastPlaces, now);
    const leap = gapBetween(now, next) - gapBetween(places[index]!, next);
    if (leap < least - ALIKE / 2) [count, least] = [index + 1, leap];
  }
  frames.splice(0, count, ...replanned.slice(0, count));
}

/** The fit of all frames together, and whether any has depth or colour. */
function survey(count: number, frame: (index: number) => Wire): TableContents & { fit: DrawingExtent } {
  const [low, high] = [Array<number>(3).fill(Infinity), Array<number>(3).fill(-Infinity)];
  let coloured = false;
  for (let index = 0; index < count; index++) {
    const { points, edges, colours } = frame(index);
    const box = boxOf(points, edges);
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis]!, box.low[axis]!);
      high[axis] = Math.max(high[axis]!, box.high[axis]!);
    }
    coloured ||= colours !== undefined;
  }
  return { fit: frameOf({ low, high }), solid: high[2]! > low[2]!, coloured };
}

/** It throws what the frames throw, or TooLong. */
export function planFrames(animation: LineAnimation, progress: (share: number) => void): FrameRoutes {
  const count = animation.times.length - 1;
  if (count > MAX_FRAMES)
    throw new TooLong(`This has more than ${MAX_FRAMES.toLocaleString('en')} frames, which is the limit.`);
  const kept: Wire[] = [];
  let room = KEPT_POINTS;
  const frame = (index: number): Wire => {
    const wire = kept[index] ?? animation.frame(index);
    if (index === kept.length && (room -= wire.points.length / 3) >= 0) kept.push(wire);
    return wire;
  };
  const isKnown = animation.fit && animation.solid !== undefined && animation.coloured !== undefined;
  const surveyed = isKnown ? 0 : count;
  const found = survey(surveyed, (index) => {
    progress(index / (surveyed + count));
    return frame(index);
  });
  const { fit = found.fit, solid = found.solid, coloured = found.coloured, tolerance, routed } = animation;
  const planner = new FramePlanner({ solid, coloured, tolerance, routed });
  const plan = (index: number): ReturnType<FramePlanner['next']> => {
    const wire = frame(index);
    return planner.next({ ...wire, points: fitted(wire.points, fit) });
  };

  const [frames, places] = [[] as Uint16Array[], [] as number[][]];
  let [detail, bytes, lastPlaces] = [0, 0, [] as number[]];
  for (let index = 0; index < count; index++) {
    progress((surveyed + index) / (surveyed + count));
    const { data, route } = plan(index);
    if ((bytes += data.byteLength) > MAX_MEGABYTES * 1e6)
      throw new TooLong(
        `The lines of its first ${index.toLocaleString('en')} frames take ${MAX_MEGABYTES} MB, which is the limit.`,
      );
    frames.push(data);
    detail = Math.max(detail, route.detail);
    if (index <= SEAM_FRAMES) places.push(placesOn(route));
    if (index === count - 1) lastPlaces = placesOn(route);
  }
  if (!routed) closeSeam(frames, places, lastPlaces, plan);
  const most = frames.map(sizesOf).reduce((p, q) => ({
    corners: Math.max(p.corners, q.corners),
    strokes: Math.max(p.strokes, q.strokes),
  }));
  return { clip: clipOf(frames), kind: { solid, coloured }, most, detail };
}
