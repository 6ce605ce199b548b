import { spend } from '../../graph/counters';
import { CompileError } from '../../syntax/diagnostic';
import { builtin } from '../builtin';
import { cachePerFile } from '../drawing/cache';
import { type Drawn, drawnAlong } from '../drawing/follow';
import { allEdges, sharpEdges } from '../drawing/mesh';
import { EDGES_A_STEP, Route } from '../drawing/route';
import { movingModel, stillModel } from '../hiding/models';
import { byEdges, modelOutline, type Moving, movingOutline } from '../outlines/models';
import { FOLD } from '../outlines/surface';
import { cycle, fixed, number, oneOf, optional, text } from '../parameters';
import { actions, posedModel, posedRouteOf } from '../posing/model';

const SHARP = Math.PI / 6;

const routes = cachePerFile<Route>(4);

export default {
  model: builtin({
    summary:
      'Draws the edges of an OBJ, STL or glTF file, centred and fitted: all, or those sharper than an angle, which is 30deg unless told. ' +
      '"outline" is its outline from where it is seen, with its rims and its folds of over 50deg. ' +
      'With hide: 1, the beam is dark wherever the model itself is in the way, however it is turned afterward. ' +
      'time plays a glTF file that moves, and wraps at its end. action chooses what it does, by name or by number from 1.',
    params: {
      file: text('file name'),
      freq: cycle(),
      edges: oneOf(['all', 'sharp', 'outline'], 'all'),
      angle: optional({ ...fixed(), kind: 'fixed radians' }),
      hide: fixed(0),
      time: optional(number({ unit: 'seconds' })),
      action: optional(actions),
    },
    example:
      '// Drop a model named house.obj on the page.\nmodel("house.obj", hide: 1) * 0.5 |> spin(0.1, axis: "y") |> rotate(20deg, axis: "x")',
    files: { file: () => 'mesh' },
    build({ file, edges, angle = edges === 'outline' ? FOLD : SHARP, hide, freq, time, action }, context) {
      const mesh = context.file('mesh', file, context.spanOf('file'));
      spend(mesh.corners.length / 2 / EDGES_A_STEP);
      const nothing = (): never => {
        const degrees = Number(((angle / Math.PI) * 180).toPrecision(3));
        const cause =
          edges !== 'sharp'
            ? 'All its points are in one place.'
            : `No edge is sharper than ${degrees}°. Try edges: "outline".`;
        throw new CompileError(context.spanOf('edges'), `${file}: There is nothing to draw. ${cause}`);
      };

      const posed = posedModel({ file, mesh, time, action }, context);
      if (posed && time) {
        const lines = (): Moving | undefined => {
          const route = posedRouteOf(posed, edges === 'all' ? undefined : angle);
          return route.detail > 0 ? route.draw(time, freq, context) : undefined;
        };
        const outline = (): Moving | undefined => movingOutline(posed, angle, time, freq, context);
        return movingModel(byEdges(edges, { lines, outline }) ?? nothing(), posed, hide !== 0, context);
      }

      const lines = (): Drawn | undefined => {
        const plan = (): Route => new Route(edges === 'all' ? allEdges(mesh) : sharpEdges(mesh, angle), true);
        const route = routes(mesh, edges === 'all' ? edges : String(angle), plan);
        return route.detail > 0 ? drawnAlong(route, freq, context) : undefined;
      };
      const outline = (): Drawn | undefined => modelOutline(mesh, angle, freq, context);
      return stillModel(byEdges(edges, { lines, outline }) ?? nothing(), mesh, hide !== 0, context);
    },
  }),
};
