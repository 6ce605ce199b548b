// Models as solids, and `model(hide: 1)`, with which one hides only itself.
import { add, mul, not } from '../../graph/arithmetic';
import type { Point } from '../../graph/point';
import { make, type Signal } from '../../graph/signal';
import type { Context } from '../builtin';
import { cachePerFile } from '../drawing/cache';
import type { Drawn } from '../drawing/follow';
import type { Mesh } from '../drawing/mesh';
import { type Occluder, occluderOf } from '../drawing/occluder';
import { litWhere, previous } from '../kernels/jumps';
import { pending, towardViewer } from '../kernels/pending';
import { lifted } from '../outlines/choice';
import type { Posed } from '../posing/posed';
import { vector } from './affine';
import { asSolid, placeOf } from './marks';
import { crossesMesh } from './triangles';

const occluders = cachePerFile<Occluder | undefined>(1);

/** Dark wherever the ray toward the viewer is `blocked`. That is given the place, the way, and what has become of `more`. */
function selfHidden(
  shape: Point,
  more: readonly Signal[],
  context: Context,
  blocked: (place: Signal[], way: Signal[], more: Signal[]) => Signal,
): Point {
  const [seen] = pending(context, 1, [...placeOf(shape), ...lifted(shape), ...more], (inputs, patch) => {
    return [not(blocked(inputs.slice(3, 6), towardViewer(inputs.slice(0, 3), patch), inputs.slice(6)))];
  });
  return litWhere(shape, mul(seen!, previous(seen!)));
}

export function stillModel(
  { shape, slack }: Drawn,
  mesh: Mesh,
  hidesItself: boolean,
  context: Context,
): Point {
  const occluder = hidesItself ? occluders(mesh, '', () => occluderOf(mesh)) : undefined;
  const seen = occluder
    ? selfHidden(shape, [slack], context, (place, way, [free]) =>
        make({ kind: 'blocked', values: occluder.tree }, [...place, ...way, add(free!, occluder.slack)]),
      )
    : shape;
  return asSolid(seen, { kind: 'mesh', mesh }, context.span, () => [slack]);
}

export function movingModel(
  { shape, slack, frame }: Drawn & { readonly frame: Signal },
  posed: Posed,
  hidesItself: boolean,
  context: Context,
): Point {
  const surface = { kind: 'mesh', mesh: posed.mesh, posed } as const;
  const seen = hidesItself
    ? selfHidden(shape, [slack, frame], context, (place, way, parameters) => {
        const [start, direction] = [vector((axis) => place[axis]!), vector((axis) => way[axis]!)];
        return crossesMesh({ start, direction, near: 0, far: Infinity }, surface, parameters);
      })
    : shape;
  return asSolid(seen, surface, context.span, () => [slack, frame]);
}
