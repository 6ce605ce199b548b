import { spend } from '../../graph/counters';
import { CompileError } from '../../syntax/diagnostic';
import { builtin } from '../builtin';
import { cachePerFile } from '../drawing/cache';
import { drawnAlong } from '../drawing/follow';
import { allEdges, sharpEdges } from '../drawing/mesh';
import { EDGES_A_STEP, type Followed, Route } from '../drawing/route';
import { movingModel, stillModel } from '../hiding/models';
import { cycle, fixed, number, oneOf, optional, text } from '../parameters';
import { actions, posedModel, posedRouteOf } from '../posing/model';

const routes = cachePerFile<Route>(4);

export default {
  model: builtin({
    summary:
      'Draws the edges of an OBJ, STL or glTF file, centred and fitted: all, or those sharper than an angle. ' +
      'With hide: 1, the beam is dark wherever the model itself is in the way, however it is turned afterward. ' +
      'time plays a glTF file that moves, and wraps at its end. action chooses what it does, by name or by number from 1.',
    params: {
      file: text('file name'),
      freq: cycle(),
      edges: oneOf(['all', 'sharp'], 'all'),
      angle: { ...fixed(), kind: 'fixed radians', absent: { value: Math.PI / 6, shown: '30deg' } },
      hide: fixed(0),
      time: optional(number({ unit: 'seconds' })),
      action: optional(actions),
    },
    example:
      '// Drop a model named house.obj on the page.\nmodel("house.obj", hide: 1) * 0.5 |> spin(0.1, axis: "y") |> rotate(20deg, axis: "x")',
    files: { file: () => 'mesh' },
    build({ file, edges, angle, hide, freq, time, action }, context) {
      const mesh = context.file('mesh', file, context.spanOf('file'));
      spend(mesh.corners.length / 2 / EDGES_A_STEP);
      const checked = <Planned extends Followed>(route: Planned): Planned => {
        if (route.detail > 0) return route;
        const degrees = Number(((angle / Math.PI) * 180).toPrecision(3));
        const cause =
          edges === 'all' ? 'All its points are in one place.' : `No edge is sharper than ${degrees}°.`;
        throw new CompileError(context.spanOf('edges'), `${file}: There is nothing to draw. ${cause}`);
      };

      const posed = posedModel({ file, mesh, time, action }, context);
      if (posed && time) {
        const route = checked(posedRouteOf(posed, edges === 'all' ? undefined : angle));
        return movingModel(route.draw(time, freq, context), posed, hide !== 0, context);
      }

      const plan = (): Route => new Route(edges === 'all' ? allEdges(mesh) : sharpEdges(mesh, angle), true);
      const route = checked(routes(mesh, edges === 'all' ? edges : String(angle), plan));
      return stillModel(drawnAlong(route, freq, context), mesh, hide !== 0, context);
    },
  }),
};
