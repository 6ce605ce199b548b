import { spend } from '../../graph/counters';
import { CompileError } from '../../syntax/diagnostic';
import { builtin } from '../builtin';
import { cachePerFile } from '../drawing/cache';
import { contoursOf, thresholdGrey, smoothGrey, TRACED_TOLERANCE } from '../drawing/contours';
import { follow } from '../drawing/follow';
import { Route } from '../drawing/route';
import { cycle, fixed, optional, text, whole } from '../parameters';

/** What tracing a picture at one grey costs in the compiler's budget. */
const STEPS_A_GREY = 2000;
const MAX_GREYS = 16;

const routes = cachePerFile<Route>(4);

export default {
  image: builtin({
    summary:
      'Traces the outlines in a PNG, JPEG, WebP or GIF file, where dark meets light. threshold is the grey between them, from 0 to 1. ' +
      'With more levels it traces that many greys, as a map has contours.',
    params: {
      file: text('file name'),
      freq: cycle(),
      threshold: optional(fixed()),
      levels: whole(1, 1, MAX_GREYS),
    },
    example: '// Drop a picture named photo.png on the page.\nimage("photo.png")',
    files: { file: () => 'picture' },
    build({ file, threshold, levels, freq }, context) {
      const picture = context.file('picture', file, context.spanOf('file'));
      spend(STEPS_A_GREY * levels);
      const route = routes(picture, `${threshold ?? ''} ${levels}`, () => {
        const plane = smoothGrey(picture);
        const middle = threshold ?? thresholdGrey(plane);
        // The greys are evenly spaced from black to the middle grey, and from there to white.
        const greys = Array.from({ length: levels }, (_, i) => (2 * (i + 1)) / (levels + 1)).map((share) =>
          share <= 1 ? share * middle : middle + (share - 1) * (1 - middle),
        );
        return new Route(contoursOf(plane, greys), false, TRACED_TOLERANCE);
      });
      if (route.detail > 0) return follow(route, freq, context);
      const cause =
        threshold === undefined ? 'It is all of one grey.' : `It is all to one side of ${threshold}.`;
      throw new CompileError(context.spanOf('threshold'), `${file}: There is nothing to draw. ${cause}`);
    },
  }),
};
