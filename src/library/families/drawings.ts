import { spend } from '../../graph/counters';
import { builtin } from '../builtin';
import { cachePerFile } from '../drawing/cache';
import { follow } from '../drawing/follow';
import { EDGES_A_STEP, Route } from '../drawing/route';
import { cycle, fixed, text } from '../parameters';

const routes = cachePerFile<Route>(4);

export default {
  svg: builtin({
    summary:
      'Draws the lines of an SVG file, centred, with the longer side from -1 to 1. With color: 0 it ignores their colours.',
    params: { file: text('file name'), freq: cycle(), color: fixed(1) },
    example: '// Drop a drawing named logo.svg on the page.\nsvg("logo.svg") * 0.9',
    files: { file: () => 'svg' },
    build({ file, color, freq }, context) {
      const wire = context.file('svg', file, context.spanOf('file'));
      spend(wire.edges.length / 2 / EDGES_A_STEP);
      const plan = (): Route => new Route(color === 0 ? { ...wire, colours: undefined } : wire, false);
      return follow(routes(wire, String(color === 0), plan), freq, context);
    },
  }),
};
