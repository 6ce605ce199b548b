// The outline of a model, with its rims and sharp folds.
import { spend } from '../../graph/counters';
import type { Cycle } from '../../graph/cycle';
import type { FrameClip, Outlined, Signal } from '../../graph/signal';
import type { Context } from '../builtin';
import { cachePerFile } from '../drawing/cache';
import { type Mesh, sharpEdges } from '../drawing/mesh';
import { ENTRIES_A_STEP } from '../drawing/route-tables';
import { surfaceOf } from './surface';
import { type Outline, traced } from './traced';

/** Each frame of the clip has x, y and z of every point of the mesh. */
export interface Posed {
  readonly clip: FrameClip;
  readonly frame: Signal;
}

const surfaces = cachePerFile<Outlined>(4);

/** Returns undefined for a mesh that has no line and no face. Faces that meet at more than `angle` radians make a fold. */
export function outlineOfModel(
  mesh: Mesh,
  angle: number,
  posed: Posed | undefined,
  cycle: Cycle,
  context: Context,
): Outline | undefined {
  const surface = surfaces(posed?.clip ?? mesh, String(angle), () =>
    surfaceOf({
      mesh,
      folds: sharpEdges(mesh, angle).edges,
      motion: posed && { source: posed.clip, termOf: (coordinate) => [1, coordinate] },
    }),
  );
  if (surface.vertices.length === 0) return undefined;
  spend(surface.vertices.length / ENTRIES_A_STEP);
  const reach = posed ? Math.max(...posed.clip.range.map(Math.abs)) : 1;
  return traced(surface, cycle, { reach, frame: posed?.frame }, context);
}
