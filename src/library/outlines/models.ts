// The outline of a model, with its rims and sharp folds.
import { less, select } from '../../graph/arithmetic';
import { spend } from '../../graph/counters';
import type { Cycle } from '../../graph/cycle';
import { marking } from '../../graph/marks';
import { type Outlined, signal, type Signal } from '../../graph/signal';
import { onceACycle } from '../animation/playhead';
import type { Context } from '../builtin';
import { cachePerFile } from '../drawing/cache';
import type { Drawn } from '../drawing/follow';
import { type Mesh, sharpEdges } from '../drawing/mesh';
import { ENTRIES_A_STEP } from '../drawing/route-tables';
import { blendedFrameAt, GRAIN, type Posed } from '../posing/posed';
import { ifHidden, ifInHide } from './choice';
import { surfaceOf } from './surface';
import { traced } from './traced';

export type Moving = Drawn & { readonly frame: Signal };

const surfaces = cachePerFile<Outlined>(4);

/** How far its folds may be from the surface. */
const SLACK = 0.01;

/** Returns undefined for a model that has no line and no face. Faces that meet at more than `angle` radians make a fold. */
export function modelOutline(
  model: Mesh | Posed,
  angle: number,
  cycle: Cycle,
  context: Context,
  frame?: Signal,
): Drawn | undefined {
  const surface = surfaces(model, String(angle), () => {
    const { mesh, clip } = 'clip' in model ? model : { mesh: model, clip: undefined };
    const motion = clip && { source: clip, termOf: (coordinate: number) => [GRAIN, coordinate] as const };
    return surfaceOf({ mesh, folds: sharpEdges(mesh, angle).edges, motion });
  });
  if (surface.vertices.length === 0) return undefined;
  spend(surface.vertices.length / ENTRIES_A_STEP);
  return { shape: traced(surface, cycle, { reach: 1, frame }, context), slack: signal(SLACK) };
}

export function movingOutline(
  posed: Posed,
  angle: number,
  time: Signal,
  cycle: Cycle,
  context: Context,
): Moving | undefined {
  // A travel to the start aims at the pose that it will find there, which is not held yet.
  const coming = blendedFrameAt(posed, time);
  const frame = select(less(0, cycle.position), onceACycle('pose', coming, cycle.position), coming);
  const outline = modelOutline(posed, angle, cycle, context, frame);
  return outline && { ...outline, frame };
}

/**
 * What a model draws for its `edges`. In `hide`, the sharp ones come with the outline, and so does a model that has none.
 * Each way gives undefined if it has nothing to draw.
 */
export function byEdges<Kind extends Drawn>(
  edges: 'all' | 'sharp' | 'outline',
  ways: Readonly<Record<'lines' | 'outline', () => Kind | undefined>>,
): Kind | undefined {
  if (edges === 'outline') return ways.outline();
  const lines = ways.lines();
  const outline = edges === 'sharp' && marking ? ways.outline() : undefined;
  if (!lines || !outline) return lines ?? outline;
  const shape = ifInHide(() => outline.shape, lines.shape);
  return { ...outline, shape, slack: ifHidden(outline.slack, lines.slack) };
}
