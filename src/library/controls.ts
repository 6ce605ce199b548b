import { CONTROLLERS } from '../graph/live-inputs';
import { type Point, point } from '../graph/point';
import { CompileError } from '../syntax/diagnostic';
import { type Builtin, builtin, type Context, type Control, named } from './builtin';
import { fixed, optional } from './parameters';

/** A handle can be dragged far off the plain screen, since the fit gain shrinks a large figure. */
const REACH = 16;
const LAST_CONTROLLER = CONTROLLERS - 1;

function handleAt(
  { control }: Context,
  values: number[],
  written: Pick<Control, 'name' | 'span' | 'file' | 'valueSpans'>,
): Point {
  const reach = Math.max(REACH, ...values.map(Math.abs));
  const [x, y] = control({ kind: 'handle', values, min: -reach, max: reach, step: undefined, ...written });
  return point(x!, y!);
}

function defaultHandle(name: string, x: number, y: number, example: string): Builtin {
  return named({
    summary: `A handle that starts at (${x}, ${y}), unless the patch defines ${name}.`,
    example,
    build: (context) =>
      handleAt(context, [x, y], { name, span: undefined, file: context.span.file, valueSpans: [] }),
  });
}

export const controls = {
  slider: builtin({
    summary:
      'A number that moves smoothly between min and max, without a recompile. With cc, it follows that MIDI controller.',
    params: {
      value: fixed(),
      min: optional(fixed()),
      max: optional(fixed()),
      step: optional(fixed()),
      cc: { ...optional(fixed()), passing: 'named' },
    },
    example: 'shift = slider(90deg, 0deg, 360deg)\nlissajous(3, 2, phase: shift)',
    build({ value, step, cc = 0, ...given }, context) {
      const min = given.min ?? Math.min(0, 2 * value, (given.max ?? 1) > 0 ? 0 : given.max! - 1);
      const max = given.max ?? Math.max(1, 2 * value, min < 1 ? 1 : min + 1);
      const { span, spanOf } = context;
      if (min >= max)
        throw new CompileError(
          spanOf('max'),
          `The max of slider must be above its min, ${min}, but it is ${max}.`,
        );
      if (step !== undefined && step <= 0) {
        throw new CompileError(spanOf('step'), `The step of slider must be above 0, but it is ${step}.`);
      }
      if (!Number.isInteger(cc) || cc < 0 || cc > LAST_CONTROLLER)
        throw new CompileError(
          spanOf('cc'),
          `The cc of slider must be a whole number from 0 to ${LAST_CONTROLLER}, but it is ${cc}.`,
        );
      if (value < min || value > max) {
        context.warn(
          spanOf('value'),
          'This value is outside its slider, so the slider is stretched to reach it.',
        );
      }
      const range = { min: Math.min(min, value), max: Math.max(max, value), step };
      const written = { name: undefined, span, valueSpans: [spanOf('value')] };
      return context.control({ kind: 'slider', values: [value], ...range, ...written })[0]!;
    },
  }),
  handle: builtin({
    summary: 'A point that moves smoothly, without a recompile.',
    params: { x: fixed(), y: fixed() },
    example: 'centre = handle(0.3, 0.2)\ncircle() * 0.4 + centre',
    build: ({ x, y }, context) =>
      handleAt(context, [x, y], {
        name: undefined,
        span: context.span,
        valueSpans: ['x', 'y'].map(context.spanOf),
      }),
  }),
  a: defaultHandle('a', -0.5, -0.5, 'line(a, b)'),
  b: defaultHandle('b', 0.5, 0.5, 'circle() * 0.3 + b'),
  c: defaultHandle('c', -0.5, 0.5, 'path([a, b, c], closed: 1)'),
  d: defaultHandle('d', 0.5, -0.5, 'line(a, b) & line(c, d)'),
};
