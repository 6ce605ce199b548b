import { add, less, mod, mul, select, sub } from '../../graph/arithmetic';
import { spend } from '../../graph/counters';
import type { Cycle } from '../../graph/cycle';
import type { Point } from '../../graph/point';
import { signal, type Signal } from '../../graph/signal';
import { CompileError } from '../../syntax/diagnostic';
import type { LineAnimation } from '../animation/animation';
import { drawFrames, routesOf } from '../animation/play';
import { frameAt } from '../animation/playhead';
import { builtin, type Context } from '../builtin';
import { cachePerFile } from '../drawing/cache';
import { follow } from '../drawing/follow';
import { EDGES_A_STEP, Route } from '../drawing/route';
import type { SvgDrawing, SvgMotion } from '../drawing/svg-drawing';
import { WHITE, type Wire } from '../drawing/wire';
import { cycle, fixed, number, oneOf, optional, text } from '../parameters';

interface Call {
  readonly file: string;
  readonly onPage: boolean;
  readonly coloured: boolean;
  readonly freq: Cycle;
  readonly warn: (message: string) => void;
}

const routes = cachePerFile<Route>(4);
const pages = cachePerFile<Wire>(1);
/** What was learnt in making each plan's frames. */
const findings = new WeakMap<object, { isGrey: boolean; warnings: readonly string[] }>();

function drawStill(
  drawing: SvgDrawing,
  { file, onPage, coloured, freq, warn }: Call,
  context: Context,
): Point {
  const { motion } = drawing;
  const wire = onPage ? pages(drawing, '', drawing.onPage!) : drawing;
  const lasts = motion?.length ? `, for ${Number(motion.length.toFixed(3))} s` : '';
  const advice = motion ? [`This file moves${lasts}. To play it, add time: t.`] : [];
  if (wire.edges.length === 0) {
    const cause = `There is nothing to draw ${onPage ? 'on its page' : 'in it'}${motion ? ' while it stands still' : ''}.`;
    throw new CompileError(context.spanOf('file'), [`${file}:`, cause, ...advice].join(' '));
  }
  [...advice, ...(motion?.stillWarnings ?? []), ...(onPage ? [] : drawing.fitWarnings)].forEach(warn);
  spend(wire.edges.length / 2 / EDGES_A_STEP);
  const plan = (): Route => new Route(coloured ? wire : { ...wire, colours: undefined }, false);
  return follow(routes(wire, String(coloured), plan), freq, context);
}

/** The grey that is as bright as a colour's brightest channel. */
const greyOf = (colour: number): number =>
  0x010101 * Math.max(colour >> 16, (colour >> 8) & 0xff, colour & 0xff);

function withoutHues(wire: Wire): Wire {
  const colours = wire.colours?.map(greyOf);
  return { ...wire, colours: colours?.some((colour) => colour !== WHITE) ? colours : undefined };
}

/** What comes before the loop's start is played once. */
function looped(time: Signal, { length = 0, loopStart }: SvgMotion): Signal {
  if (loopStart === 0) return time;
  const inLoop = add(loopStart, mod(sub(time, loopStart), length - loopStart));
  return select(less(time, 0), inLoop, select(less(time, loopStart), time, inLoop));
}

function play(
  motion: SvgMotion,
  time: Signal,
  { file, onPage, coloured, freq, warn }: Call,
  context: Context,
): Point {
  let found: ReturnType<typeof findings.get>;
  const animation = (): LineAnimation => {
    context.progress(file, 0);
    const { warnings, frame, ...rest } = motion.frames(onPage);
    const isGrey = (_: number, index: number): boolean =>
      frame(index).colours?.every((each) => each === greyOf(each)) ?? true;
    found = { warnings, isGrey: !coloured || rest.times.slice(1).every(isGrey) };
    return { ...rest, frame: coloured ? frame : (index) => withoutHues(frame(index)) };
  };
  const planned = routesOf({ name: file, file: motion, key: `${onPage} ${coloured}`, animation }, context);
  if (found) findings.set(planned, found);
  const { isGrey, warnings } = findings.get(planned)!;
  warnings.forEach(warn);
  const shape = drawFrames(planned, frameAt(looped(time, motion), planned.times), freq, context);
  if (!isGrey) return shape;
  // Greys come of opacity. As brightness, they leave the beam the phosphor's colour.
  const one = signal(1);
  return { ...shape, brightness: mul(shape.brightness, shape.r), r: one, g: one, b: one, coloured: false };
}

export default {
  svg: builtin({
    summary:
      'Draws the lines of an SVG file, centred, with the longer side from -1 to 1. With color: 0 it ignores their colours. ' +
      'With time it plays the file\'s animation, and with fit: "page" it fits and crops to the page.',
    params: {
      file: text('file name'),
      freq: cycle(),
      color: fixed(1),
      time: optional(number({ unit: 'seconds' })),
      fit: oneOf(['drawing', 'page'], 'drawing'),
    },
    example: '// Drop a drawing named logo.svg on the page.\nsvg("logo.svg") * 0.9',
    files: { file: () => 'svg' },
    build({ file, color, freq, time, fit }, context) {
      const drawing = context.file('svg', file, context.spanOf('file'));
      if (fit === 'page' && !drawing.onPage)
        throw new CompileError(
          context.spanOf('fit'),
          `${file}: This file has no page. Give it a viewBox, or a width and a height.`,
        );
      const warn = (message: string): void => context.warn(context.spanOf('file'), `${file}: ${message}`);
      const call = { file, onPage: fit === 'page', coloured: color !== 0, freq, warn };
      if (time && drawing.motion) return play(drawing.motion, time, call, context);
      if (time)
        context.warn(context.spanOf('time'), `${file}: Nothing in this file moves, so time has no effect.`);
      return drawStill(drawing, call, context);
    },
  }),
};
