import type { FrameRoutes } from '../animation/plan';
import { playStream, streamRoutes } from '../animation/play';
import { builtin } from '../builtin';
import { cycle } from '../parameters';

let routes: FrameRoutes | undefined;

export default {
  blender: builtin({
    summary:
      'The lines that Blender is sending to bowditch serve --blender, where its camera puts them. ' +
      'It is dark until the first frame comes, and keeps the last.',
    params: { freq: cycle() },
    example:
      '// Run bowditch serve --blender, and connect Blender to it.\nblender() * 0.65 & circle() * 0.95',
    build({ freq }, context) {
      routes ??= streamRoutes({ source: 'blender', key: 'blender' }, { solid: false, coloured: false });
      return playStream(routes, freq, context);
    },
  }),
};
