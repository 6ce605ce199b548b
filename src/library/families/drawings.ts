import { spend } from '../../graph/counters';
import { CompileError } from '../../syntax/diagnostic';
import { builtin } from '../builtin';
import { contoursOf, thresholdGrey, smoothGrey, TRACED_TOLERANCE } from '../drawing/contours';
import { follow } from '../drawing/follow';
import { allEdges, sharpEdges } from '../drawing/mesh';
import { type Occluder, occluderOf } from '../drawing/occluder';
import { cachePerFile } from '../drawing/cache';
import { Route } from '../drawing/route';
import { cycle, fixed, oneOf, optional, text, whole } from '../parameters';

/** Costs in the compiler's budget: the edges that count as one step, and the steps for tracing a picture at one grey. */
const [EDGES_A_STEP, STEPS_A_GREY] = [50, 2000];
const MAX_GREYS = 16;

const routes = cachePerFile<Route>(4);
const occluders = cachePerFile<Occluder | undefined>(1);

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
  model: builtin({
    summary:
      'Draws the edges of an OBJ, STL or glTF file, centred and fitted: all, or those sharper than an angle. ' +
      'With hide: 1, the beam is dark wherever the model itself is in the way, however it is turned afterward.',
    params: {
      file: text('file name'),
      freq: cycle(),
      edges: oneOf(['all', 'sharp'], 'all'),
      angle: { ...fixed(), kind: 'fixed radians', absent: { value: Math.PI / 6, shown: '30deg' } },
      hide: fixed(0),
    },
    example:
      '// Drop a model named house.obj on the page.\nmodel("house.obj", hide: 1) * 0.5 |> spin(0.1, axis: "y") |> rotate(20deg, axis: "x")',
    files: { file: () => 'mesh' },
    build({ file, edges, angle, hide, freq }, context) {
      const mesh = context.file('mesh', file, context.spanOf('file'));
      spend(mesh.corners.length / 2 / EDGES_A_STEP);
      const plan = (): Route => new Route(edges === 'all' ? allEdges(mesh) : sharpEdges(mesh, angle), true);
      const route = routes(mesh, edges === 'all' ? edges : String(angle), plan);
      if (route.detail === 0) {
        const degrees = Number(((angle / Math.PI) * 180).toPrecision(3));
        const cause =
          edges === 'all' ? 'All its points are in one place.' : `No edge is sharper than ${degrees}°.`;
        throw new CompileError(context.spanOf('edges'), `${file}: There is nothing to draw. ${cause}`);
      }
      return follow(
        route,
        freq,
        context,
        hide === 0 ? undefined : occluders(mesh, '', () => occluderOf(mesh)),
      );
    },
  }),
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
