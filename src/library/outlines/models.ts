// The outline of a model, with its rims and sharp folds.
import { spend } from '../../graph/counters';
import type { Cycle } from '../../graph/cycle';
import type { Point } from '../../graph/point';
import type { Outlined, Signal } from '../../graph/signal';
import type { Context } from '../builtin';
import { cachePerFile } from '../drawing/cache';
import { type Mesh, sharpEdges } from '../drawing/mesh';
import { ENTRIES_A_STEP } from '../drawing/route-tables';
import { GRAIN, type Posed } from '../posing/posed';
import { surfaceOf } from './surface';
import { traced } from './traced';

const surfaces = cachePerFile<Outlined>(4);

/**
 * Returns undefined for a model that has no line and no face. Faces that meet at more than `angle` radians make a fold.
 * `frame` is for one that moves.
 */
export function modelOutline(
  model: Mesh | Posed,
  angle: number,
  cycle: Cycle,
  context: Context,
  frame?: Signal,
): Point | undefined {
  const surface = surfaces(model, String(angle), () => {
    const { mesh, clip } = 'clip' in model ? model : { mesh: model, clip: undefined };
    const motion = clip && { source: clip, termOf: (coordinate: number) => [GRAIN, coordinate] as const };
    return surfaceOf({ mesh, folds: sharpEdges(mesh, angle).edges, motion });
  });
  if (surface.vertices.length === 0) return undefined;
  spend(surface.vertices.length / ENTRIES_A_STEP);
  return traced(surface, cycle, { reach: 1, frame }, context);
}
