import { spend } from '../../graph/counters';
import type { Cycle } from '../../graph/cycle';
import type { Point } from '../../graph/point';
import type { Signal } from '../../graph/signal';
import { CompileError } from '../../syntax/diagnostic';
import type { Animation, LineAnimation } from '../animation/animation';
import type { FrameRoutes } from '../animation/plan';
import { playFrames, playStream, streamRoutes } from '../animation/play';
import { clipOf, heldFrameAt } from '../animation/playhead';
import { builtin, type Context } from '../builtin';
import { cachePerFile, LruCache } from '../drawing/cache';
import { contoursOf, smoothGrey, TRACED_TOLERANCE } from '../drawing/contours';
import { follow } from '../drawing/follow';
import type { LongVideo } from '../drawing/moving-picture';
import type { Picture } from '../drawing/picture';
import {
  checkMoving,
  frameMaker,
  greysFor,
  type Shades,
  type Trace,
  TRACED,
  videoStream,
} from '../drawing/picture-frames';
import { Route } from '../drawing/route';
import { fileOrWebcam, isWebcam, NO_TIME, webcamStream } from '../drawing/webcam';
import { cycle, fixed, number, optional, whole } from '../parameters';

/** What tracing a picture at one grey costs in the compiler's budget. */
const STEPS_A_GREY = 2000;
const MAX_GREYS = 16;
/** The most frames of an animation from which its threshold is chosen. */
const SAMPLES = 8;

const keyOf = ({ threshold, levels }: Shades): string => `${threshold ?? ''} ${levels}`;

function traced({ times, frame }: Animation<Picture>, shades: Shades): LineAnimation {
  const count = Math.min(times.length - 1, SAMPLES);
  const greys = greysFor(shades, () =>
    Array.from({ length: count }, (_, i) =>
      smoothGrey(frame(Math.floor(((i + 0.5) * (times.length - 1)) / count))),
    ),
  );
  const fit = { centre: [0, 0, 0], reach: 1 };
  return { ...TRACED, fit, times, frame: (index) => contoursOf(smoothGrey(frame(index)), greys) };
}

const routes = cachePerFile<Route>(4);
const streams = cachePerFile<FrameRoutes>(4);
const webcams = new LruCache<FrameRoutes>(8);

function playLong(long: LongVideo, shades: Shades, time: Signal, freq: Cycle, context: Context): Point {
  const routes = streams(long, keyOf(shades), () => {
    const recipe: Trace = { kind: 'trace', greys: greysFor(shades, () => long.samples.map(smoothGrey)) };
    const stream = videoStream(long, recipe);
    return { ...streamRoutes(stream, TRACED), clip: clipOf([frameMaker(recipe)(long.samples[0]!)], stream) };
  });
  return playStream(routes, freq, context, heldFrameAt(time, long.times, freq.position));
}

export default {
  webcam: builtin({
    summary:
      'The camera, for image or raster to draw in place of a file. It is dark until you turn the camera on. ' +
      'With mirror: 0, writing reads the right way round.',
    params: { mirror: fixed(1) },
    example: 'freq = 25\nimage(webcam()) * 0.65 & circle() * 0.95',
    build: ({ mirror }) => ({ type: 'webcam', mirrored: mirror !== 0 }),
  }),
  image: builtin({
    summary:
      'Traces the outlines in a PNG, JPEG, WebP or GIF file, a video or webcam(), where dark meets light. threshold is the grey between them, ' +
      'from 0 to 1. With more levels it traces that many greys, as a map has contours. time plays a file that moves, and wraps at its end.',
    params: {
      file: fileOrWebcam,
      freq: cycle(),
      threshold: optional(fixed()),
      levels: whole(1, 1, MAX_GREYS),
      time: optional(number({ unit: 'seconds' })),
    },
    example: '// Drop a picture named photo.png on the page.\nimage("photo.png")',
    files: { file: () => 'picture' },
    build({ file, threshold, levels, time, freq }, context) {
      const shades = { threshold, levels };
      spend(STEPS_A_GREY * levels);
      if (isWebcam(file)) {
        if (time) context.warn(context.spanOf('time'), NO_TIME);
        const stream = webcamStream(file, { kind: 'trace', ...shades });
        return playStream(
          webcams.get(stream.key, () => streamRoutes(stream, TRACED)),
          freq,
          context,
        );
      }
      const picture = context.file('picture', file, context.spanOf('file'));
      const { animation, long } = picture;
      checkMoving(picture, time, file, context);
      if (time && long) return playLong(long, shades, time, freq, context);
      if (time && animation) {
        const source = {
          name: file,
          file: picture,
          key: keyOf(shades),
          animation: () => traced(animation, shades),
        };
        return playFrames(source, time, freq, context);
      }
      const route = routes(picture, keyOf(shades), () => {
        const plane = smoothGrey(picture);
        return new Route(
          contoursOf(
            plane,
            greysFor(shades, () => [plane]),
          ),
          false,
          TRACED_TOLERANCE,
        );
      });
      if (route.detail > 0) return follow(route, freq, context);
      const subject = (animation ?? long) ? 'Its first frame' : 'It';
      const cause = threshold === undefined ? 'is all of one grey.' : `is all to one side of ${threshold}.`;
      const advice = (animation ?? long) ? ' To play it, add time: t.' : '';
      throw new CompileError(
        context.spanOf('threshold'),
        `${file}: There is nothing to draw. ${subject} ${cause}${advice}`,
      );
    },
  }),
};
