import { add, clamp, floor, fract, lerp, max, mul, sub } from '../../graph/arithmetic';
import { spend } from '../../graph/counters';
import { inSlots } from '../../graph/cycle';
import { table } from '../../graph/fold';
import { type Point, point } from '../../graph/point';
import { type FrameClip, signal, type Signal } from '../../graph/signal';
import { type WebcamValue, WrongKind } from '../../graph/value';
import { CompileError } from '../../syntax/diagnostic';
import type { Animation } from '../animation/animation';
import { isFormatError } from '../animation/play';
import { arrivedFrame, clipOf, heldFrameAt, onceACycle, stored } from '../animation/playhead';
import { builtin, type Context } from '../builtin';
import type { PictureFile } from '../drawing/moving-picture';
import { checkMoving, frameMaker, FULL_LIGHT, type Scan, videoStream } from '../drawing/picture-frames';
import { greyOf, type Picture, type Plane, reachOf, resized } from '../drawing/picture';
import { cachePerFile, LruCache } from '../drawing/cache';
import { warnIfShort } from '../drawing/sample-budget';
import { ENTRIES_A_STEP, linear } from '../drawing/route-tables';
import { fileOrWebcam, isWebcam, NO_TIME, WEBCAM_SIZE, webcamStream } from '../drawing/webcam';
import { litWhere } from '../kernels/jumps';
import { pending } from '../kernels/pending';
import { callback, cycle, fixed, number, optional, type Parameter, shape, whole } from '../parameters';

const MAX_LINES = 1024;
/** A picture is stored with this many times the columns that would make square cells, but no more than it has. */
const COLUMNS = 3;
/** Of all the frames of one raster. */
const MAX_MEGABYTES = 256;
/** Progress is told this many times. */
const REPORTS = 50;

const FORMULA = 'p => brightness';
const formula = callback(FORMULA, shape());

const source: Parameter<string | WebcamValue | ReturnType<typeof formula.read>> = {
  kind: `file name, webcam() or ${FORMULA}`,
  quoted: true,
  read(value, span, subject) {
    if (value.type === 'string' || isWebcam(value)) return fileOrWebcam.read(value, span, subject);
    if (value.type === 'function') return formula.read(value, span, subject);
    throw new WrongKind(span, subject, `a file name in quotes, or a function such as ${FORMULA}`, value);
  },
};

/** Gives the light of one cell of a plane, counted along the lines. */
type Cells = (cell: Signal) => Signal;

/** A picture's linear light: one grey plane, or red, green and blue. */
interface Light {
  readonly columns: number;
  readonly planes: readonly Cells[];
}

function scanOf({ width, height }: Pick<Plane, 'width' | 'height'>, lines: number, coloured: boolean): Scan {
  const columns = Math.max(2, Math.min(width, Math.ceil((COLUMNS * lines * width) / height)));
  spend((3 * columns * lines) / ENTRIES_A_STEP);
  return { kind: 'scan', columns, lines, coloured };
}

const stills = cachePerFile<Plane[]>(4);

function stillLight(picture: Picture, { columns, lines, coloured }: Scan): Light {
  const planes = stills(picture, `${lines} ${coloured}`, () => {
    const all = picture.map((plane) =>
      resized({ ...plane, values: plane.values.map(linear) }, columns, lines),
    );
    return coloured ? all : [greyOf(all)];
  });
  return {
    columns,
    planes: planes.map(
      ({ values }) =>
        (cell) =>
          table(values, cell),
    ),
  };
}

/** The frame that is `wanted` as each cycle begins, from a clip or a stream. A live stream needs none. */
function frameLight(clip: FrameClip, scan: Scan, position: Signal, wanted?: Signal): Light {
  const { columns, lines, coloured } = scan;
  const frame = clip.stream ? onceACycle('frame', arrivedFrame(clip, wanted), position) : wanted!;
  const cellsOf =
    (plane: number): Cells =>
    (cell) =>
      mul(stored(clip, frame, add(cell, plane * columns * lines)), 1 / FULL_LIGHT);
  return { columns, planes: (coloured ? [0, 1, 2] : [0]).map(cellsOf) };
}

/** The clip, or why there is none. */
function scanAll(
  { times, frame }: Animation<Picture>,
  scan: Scan,
  name: string,
  context: Context,
): FrameClip | string {
  const count = times.length - 1;
  const megabytes = (2 * count * scan.columns * scan.lines * (scan.coloured ? 3 : 1)) / 1e6;
  if (megabytes > MAX_MEGABYTES)
    return `${name}: With ${scan.lines} lines its frames take ${Math.ceil(megabytes)} MB, and the limit is ${MAX_MEGABYTES} MB. Use fewer lines.`;
  const make = frameMaker(scan);
  try {
    return clipOf(
      Array.from({ length: count }, (_, index) => {
        if (index % Math.ceil(count / REPORTS) === 0) context.progress(name, index / count);
        return make(frame(index));
      }),
    );
  } catch (error) {
    if (isFormatError(error)) return error.in(name);
    throw error;
  }
}

const clips = cachePerFile<FrameClip | string>(4);

function lightOf(
  picture: PictureFile,
  name: string,
  scan: Scan,
  time: Signal | undefined,
  position: Signal,
  context: Context,
): Light {
  const { animation, long } = picture;
  const times = (animation ?? long)?.times;
  if (!time || !times) return stillLight(picture, scan);
  const clip = clips(picture, `${scan.lines} ${scan.coloured} ${name}`, () =>
    long
      ? clipOf([frameMaker(scan)(picture)], videoStream(long, scan))
      : scanAll(animation!, scan, name, context),
  );
  if (typeof clip === 'string') throw new CompileError(context.spanOf('picture'), clip);
  return frameLight(clip, scan, position, heldFrameAt(time, times, position));
}

const webcams = new LruCache<FrameClip>(8);

function webcamLight(webcam: WebcamValue, scan: Scan, position: Signal): Light {
  const stream = webcamStream(webcam, scan);
  return frameLight(
    webcams.get(stream.key, () => clipOf([Uint16Array.of(0)], stream)),
    scan,
    position,
  );
}

function sampled({ columns, planes }: Light, line: Signal, across: Signal): Signal[] {
  const column = clamp(sub(mul(across, columns), 0.5), 0, columns - 1.001);
  const cell = add(mul(line, columns), floor(column));
  return planes.map((cells) => lerp(cells(cell), cells(add(cell, 1)), fract(column)));
}

export default {
  raster: builtin({
    summary:
      'A monitor: the beam scans lines, and its brightness makes the picture. That is a PNG, JPEG, WebP or GIF file, a video or webcam(), in colour with ' +
      'color: 1, or a function of the place that gives a brightness or (r, g, b). lift and depth move bright places in Y and z. ' +
      'time plays a file that moves, and wraps at its end.',
    params: {
      picture: source,
      freq: cycle(),
      lines: whole(32, 2, MAX_LINES),
      color: fixed(0),
      lift: number({ default: 0 }),
      depth: number({ default: 0 }),
      time: optional(number({ unit: 'seconds' })),
    },
    example: 'raster(p => 0.5 + 0.5 * cos(7 * length(p) - 3 * t), lines: 20, lift: 0.1) * 0.8',
    files: { picture: () => 'picture' },
    build({ picture: given, lines, color, lift, depth, time, freq }, context) {
      const picture =
        typeof given === 'string' ? context.file('picture', given, context.spanOf('picture')) : given;
      const size =
        typeof picture === 'function'
          ? { width: 1, height: 1 }
          : isWebcam(picture)
            ? WEBCAM_SIZE
            : picture[0];
      const [wide, high] = reachOf(size);
      let light: Light | undefined;
      if (isWebcam(picture)) {
        if (time) context.warn(context.spanOf('time'), NO_TIME);
        light = webcamLight(picture, scanOf(size, lines, color !== 0), freq.position);
      } else if (typeof picture !== 'function') {
        const name = given as string;
        checkMoving(picture, time, name, context);
        light = lightOf(picture, name, scanOf(size, lines, color !== 0), time, freq.position, context);
      } else if (time) {
        context.warn(context.spanOf('time'), 'time is for a file that moves. A function can use t itself.');
      }
      const scan = (line: Signal, across: Signal): Point => {
        const place = point(
          mul(sub(mul(2, across), 1), wide),
          mul(sub(1, mul(add(line, 0.5), 2 / lines)), high),
        );

        const lights = (): Signal[] => {
          if (typeof picture !== 'function') return sampled(light!, line, across);
          const value = picture(place);
          return (value.type === 'number' ? [value] : [value.x, value.y, value.z]).map((each) =>
            clamp(each, 0, 1),
          );
        };
        const [r, g, b] = lights() as [Signal, Signal?, Signal?];
        const level = g && b ? max(r, max(g, b)) : r;
        const lifted = point(
          place.x,
          add(place.y, mul(lift, level)),
          depth === signal(0) ? undefined : mul(depth, level),
        );
        return { ...lifted, ...(g && b ? { r, g, b, coloured: true } : { brightness: r }) };
      };

      // This is always 1. It is there to see the cycle that the raster ends up in.
      const [checked] = pending(context, 1, [freq.speed, freq.frequency], ([speed, frequency], patch) => {
        warnIfShort(context, patch, speed!, frequency!, {
          samples: Math.ceil((lines * lines * wide) / high / 2),
          subject: 'This raster',
          outcome: 'so its lines are smeared',
          gain: 'or with fewer lines, it is sharp',
        });
        return [signal(1)];
      });
      return litWhere(
        inSlots(signal(lines), ({ position }, line) => scan(line, position), freq),
        checked!,
      );
    },
  }),
};
