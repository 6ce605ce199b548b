// What `image` and `raster` make of a picture that moves. `frameMaker` uses nothing of the compiler's, so it can run in any worker.
import type { FrameData, Signal, Stream } from '../../graph/signal';
import { FramePlanner } from '../animation/planner';
import type { Context } from '../builtin';
import { contoursOf, smoothGrey, thresholdGrey, TRACED_TOLERANCE } from './contours';
import type { LongVideo, PictureFile, VideoFile } from './moving-picture';
import { greyOf, type Picture, type Plane, resized } from './picture';
import { linear } from './route-tables';

/** The outlines at some greys, as `FramePlanner` stores them. */
export interface Trace {
  readonly kind: 'trace';
  readonly greys: readonly number[];
}

/** How a picture is to be traced. */
export interface Shades {
  readonly threshold: number | undefined;
  readonly levels: number;
}

/** They are evenly spaced from black to the middle grey, and from there to white. All frames get the same, or they would flicker. */
export function greysFor({ threshold, levels }: Shades, samples: () => readonly Plane[]): number[] {
  const middle = threshold ?? thresholdGrey(samples());
  return Array.from({ length: levels }, (_, i) => (2 * (i + 1)) / (levels + 1)).map((share) =>
    share <= 1 ? share * middle : middle + (share - 1) * (1 - middle),
  );
}

/** Linear light up to `FULL_LIGHT`, top line first: one grey plane, or red, green and blue one after another. */
export interface Scan {
  readonly kind: 'scan';
  readonly columns: number;
  readonly lines: number;
  readonly coloured: boolean;
}

/** What is made of each picture. Plain data. */
export type Recipe = Trace | Scan;

export const FULL_LIGHT = 0xffff;
export const TRACED = { solid: false, coloured: false, tolerance: TRACED_TOLERANCE } as const;

/** A power at every pixel would take most of a frame's time. Each level of a byte has an entry of its own. */
const STEPS = 16 * 0xff;
const LINEAR = Float32Array.from({ length: STEPS + 1 }, (_, step) => linear(step / STEPS));

function linearOf(plane: Plane): Plane {
  const values = new Float32Array(plane.values.length);
  for (let i = 0; i < values.length; i++) values[i] = LINEAR[Math.round(plane.values[i]! * STEPS)]!;
  return { ...plane, values };
}

function scanned(picture: Picture, { columns, lines, coloured }: Scan): Uint16Array {
  const planes = picture.map((plane) => resized(linearOf(plane), columns, lines));
  const size = columns * lines;
  const data = new Uint16Array((coloured ? 3 : 1) * size);
  (coloured ? planes : [greyOf(planes)]).forEach(({ values }, plane) => {
    for (let i = 0; i < size; i++) data[plane * size + i] = Math.round(Math.min(values[i]!, 1) * FULL_LIGHT);
  });
  return data;
}

/** Give it the pictures in the order that they are shown: each route follows the one before. */
export function frameMaker(recipe: Recipe): (picture: Picture) => FrameData {
  if (recipe.kind === 'scan') return (picture) => scanned(picture, recipe);
  const planner = new FramePlanner(TRACED);
  return (picture) => planner.next(contoursOf(smoothGrey(picture), recipe.greys)).data;
}

export interface VideoStream extends Stream {
  readonly source: 'video';
  readonly video: VideoFile;
  readonly count: number;
  readonly recipe: Recipe;
}

export const videoStream = ({ video, name, times }: LongVideo, recipe: Recipe): VideoStream => ({
  source: 'video',
  key: `${name} ${JSON.stringify(recipe)}`,
  video,
  count: times.length - 1,
  recipe,
});

/** Warns if a file moves and is given no time, or the other way round. */
export function checkMoving(
  { animation, long }: PictureFile,
  time: Signal | undefined,
  name: string,
  { warn, spanOf, span }: Context,
): void {
  const moves = Boolean(animation ?? long);
  if (moves && !time)
    warn(span, `${name}: This picture moves, and only its first frame is drawn. To play it, add time: t.`);
  if (time && !moves) warn(spanOf('time'), `${name}: This picture does not move, so time does nothing.`);
}
