// Turns frames of lines into a shape.
import {
  abs,
  add,
  clamp,
  div,
  equal,
  floor,
  less,
  log2,
  max,
  mul,
  not,
  select,
  sub,
} from '../../graph/arithmetic';
import { spend } from '../../graph/counters';
import { type Cycle, travels } from '../../graph/cycle';
import { DARK, type Point } from '../../graph/point';
import { type Operand, Pace, RATE, signal, type Signal, type Stream } from '../../graph/signal';
import { CompileError } from '../../syntax/diagnostic';
import type { Context } from '../builtin';
import { cachePerFile } from '../drawing/cache';
import type { TableContents } from '../drawing/route-tables';
import { warnIfShort } from '../drawing/sample-budget';
import { litWhere, previous } from '../kernels/jumps';
import { pending } from '../kernels/pending';
import { rememberAll } from '../kernels/state';
import { eased, JUMP, MOST_TRAVEL, OVERSAMPLE } from '../kernels/travel';
import type { LineAnimation } from './animation';
import { LEAST_DETAIL, LEVELS, MOST_DETAIL, samplesFor } from './frame-levels';
import { StoredRoute } from './frame-tables';
import { type FrameRoutes, planFrames, TooLong } from './plan';
import { FramePlanner } from './planner';
import { arrivedFrame, clipOf, frameAt, onceACycle } from './playhead';

/** A plan costs a step of the compiler's budget for so many of its numbers, up to a share that leaves room for others. */
const [NUMBERS_A_STEP, MOST_STEPS] = [16, 20_000];
/** Progress is told this many times. */
const REPORTS = 100;

/** The level that a cycle has the samples for. */
function levelFor({ speed, position }: Cycle): Signal {
  // Finer detail than the output's rate can carry would be filtered away again.
  const samples = div(travels ? div(RATE, OVERSAMPLE) : RATE, max(abs(speed), 1e-6));
  const level = clamp(floor(log2(div(samples, LEAST_DETAIL))), 0, LEVELS - 1);
  // A steady signal slides to its next value over a block. Rounding it at every sample keeps the level a whole number meanwhile.
  return level.pace === Pace.constant ? level : floor(add(level, mul(position, 0.5)));
}

/** With `beam`, a cycle that has a new frame begins where the last one ended, and travels to its own route. */
function easedIn(shape: Point, frame: Signal, cycle: Cycle, startOf: (frame: Signal) => Signal[]): Point {
  const travel = clamp(cycle.travel, 0, MOST_TRAVEL);
  // They are kept plus 1, so that 0 can mean that there has been none.
  const from = rememberAll('frame before', 2, ([lastFrame, lastFrom]) => {
    const now = add(frame, 1);
    const left = select(equal(lastFrame!, now), lastFrom!, lastFrame!);
    const kept = select(mul(left, less(cycle.position, travel)), left, now);
    return { next: [now, kept], result: sub(kept, 1) };
  });
  const isNew = not(equal(from, frame));
  const to = startOf(frame);
  const gaps = startOf(from).map((place, axis) => select(isNew, sub(place, to[axis]!), 0));
  const [x, y, z = shape.z] = gaps.map((gap, axis) =>
    add([shape.x, shape.y, shape.z][axis]!, mul(gap, sub(1, eased(cycle.position, travel)))),
  );
  const travelling = less(0, gaps.map(abs).reduce(add));
  return litWhere({ ...shape, x: x!, y: y!, z }, not(max(travelling, previous(travelling))));
}

/** Draws the frame that is `wanted` as each cycle begins. */
export function drawFrames(routes: FrameRoutes, wanted: Signal, cycle: Cycle, context: Context): Point {
  const { clip, kind, most, detail } = routes;
  if (detail === 0 && !clip.stream) return DARK;
  const [frame, level] = [onceACycle('frame', wanted, cycle.position), levelFor(cycle)];
  const route = (of: Signal): StoredRoute => new StoredRoute(clip, kind, of, level);
  const read = route(frame).read(most, { ...cycle, jump: travels && JUMP });
  const shape = travels ? easedIn(read, frame, cycle, (of) => route(of).start) : read;
  if (clip.stream) return shape;
  const [lit] = pending(context, 1, [cycle.speed, cycle.frequency], ([speed, frequency], patch) => {
    warnIfShort(context, patch, speed!, frequency!, {
      samples: samplesFor(detail),
      subject: 'This animation',
      outcome: 'so it is simplified',
      gain: detail > MOST_DETAIL ? 'as much of it shows as ever can' : 'all of it shows',
    });
    return [signal(1)];
  });
  return litWhere(shape, lit!);
}

/** A file's frames, as a built-in asks for them. */
export interface FrameSource {
  /** For messages. They are put at the call's `file` argument. */
  readonly name: string;
  /** What the file was read into. The plan is kept for as long as that is. */
  readonly file: object;
  /** Tells apart the ways of drawing one file. */
  readonly key?: string;
  /** It is called only if there is no plan yet. */
  readonly animation: () => LineAnimation;
}

type Planned = FrameRoutes & Pick<LineAnimation, 'times'>;

/** A failure is kept too, since it may take as long to meet again. */
const plans = cachePerFile<Planned | string>(4);
const paidFor = (): Set<Planned> => new Set();

/** The readers' FormatError, which the library cannot import. */
const isFormatError = (error: unknown): error is { in: (file: string) => string } =>
  error instanceof Error && error.name === 'FormatError';

/** Plans a file's frames, once however often the patch is edited. */
export function routesOf({ name, file, key = '', animation }: FrameSource, context: Context): Planned {
  const planned = plans(file, `${key} ${name}`, () => {
    let told = 0;
    try {
      const frames = animation();
      const routes = planFrames(frames, (share) => {
        if (share * REPORTS >= told + 1)
          context.progress(name, (told = Math.floor(share * REPORTS)) / REPORTS);
      });
      return { ...routes, times: frames.times };
    } catch (error) {
      if (error instanceof TooLong) return `${name}: ${error.message}`;
      if (isFormatError(error)) return error.in(name);
      throw error;
    }
  });
  if (typeof planned === 'string') throw new CompileError(context.spanOf('file'), planned);
  if (planned.detail === 0)
    throw new CompileError(context.spanOf('file'), `${name}: There is nothing to draw in any frame.`);
  const paid = context.once(paidFor);
  if (!paid.has(planned)) spend(Math.min(planned.clip.channels[0].length / NUMBERS_A_STEP, MOST_STEPS));
  paid.add(planned);
  return planned;
}

/** A file's frames at a time, in seconds. */
export function playFrames(source: FrameSource, time: Signal, cycle: Cycle, context: Context): Point {
  const routes = routesOf(source, context);
  return drawFrames(routes, frameAt(time, routes.times), cycle, context);
}

/** For frames that a `FramePlanner` of the same kind will make. Until the first arrives it is dark. Make it once for each key. */
export function streamRoutes(stream: Stream, kind: TableContents): FrameRoutes {
  const { data } = new FramePlanner(kind).next({ points: new Float64Array(), edges: new Uint32Array() });
  const most = { corners: MOST_DETAIL + 1, strokes: MOST_DETAIL / 3 };
  return { clip: clipOf([data], stream), kind, most, detail: 0 };
}

/** The frame of a stream that is wanted, or with none the newest. */
export const playStream = (routes: FrameRoutes, cycle: Cycle, context: Context, wanted?: Operand): Point =>
  drawFrames(routes, arrivedFrame(routes.clip, wanted), cycle, context);
