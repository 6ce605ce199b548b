import { TIME } from '../../graph/signal';
import { CompileError } from '../../syntax/diagnostic';
import { drawFrames, routesOf } from '../animation/play';
import { frameAt, steadyFrameAt } from '../animation/playhead';
import { builtin } from '../builtin';
import { cycle, fixed, number, optional, text } from '../parameters';

export default {
  frames: builtin({
    summary:
      'Plays numbered files such as "walk/*.svg", or a Lottie, GPLA or ILDA file, with one fit for all frames. ' +
      "time may be any signal, and wraps at the end. fps is the file's own, or else 24.",
    params: {
      file: text('file name'),
      freq: cycle(),
      time: { ...number({ unit: 'seconds' }), absent: { value: TIME, shown: 't' } },
      fps: optional(fixed()),
    },
    example:
      '// Drop a folder named walk on the page, with a drawing for each frame.\nframes("walk/*.svg") * 0.9',
    files: { file: () => 'frames' },
    build({ file, freq, time, fps }, context) {
      if (fps !== undefined && !(fps > 0 && fps < Infinity))
        throw new CompileError(
          context.spanOf('fps'),
          `The fps of frames must be more than 0, but it is ${fps}.`,
        );
      const animation = context.file('frames', file, context.spanOf('file'));
      const routes = routesOf({ name: file, file: animation, animation: () => animation }, context);
      const { times } = routes;
      const wanted = fps ? steadyFrameAt(time, times.length - 1, fps) : frameAt(time, times);
      return drawFrames(routes, wanted, freq, context);
    },
  }),
};
