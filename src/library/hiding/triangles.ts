// A model's surface as a tree of triangles, still or moving.
import { add } from '../../graph/arithmetic';
import { RECORD, type Triangles } from '../../graph/occlusion';
import { signal, type Signal } from '../../graph/signal';
import { cachePerFile } from '../drawing/cache';
import { coarseSurface } from '../drawing/occluder';
import { GRAIN } from '../posing/posed';
import type { Surface } from './marks';
import { LEAST_SLACK, loosened } from './rays';
import { blockedBy, type Ray } from './search';
import { BOX_SIZE, treeRound } from './tree';

interface MeshSurface {
  readonly triangles: Triangles;
  /** How far it may be from the model's. */
  readonly slack: number;
}

type Model = Extract<Surface, { kind: 'mesh' }>;

const surfaces = cachePerFile<MeshSurface | undefined>(1);

function build({ mesh, posed }: Model): MeshSurface | undefined {
  const { triangles, points, originals, slack } = coarseSurface(mesh);
  if (triangles.length === 0) return undefined;
  const coordinate = (triangle: number, corner: number, axis: number): number =>
    points[3 * triangles[3 * triangle + corner]! + axis]!;
  const boxes = new Float64Array((BOX_SIZE * triangles.length) / 3).map((_, i) => {
    const [triangle, bound] = [Math.floor(i / BOX_SIZE), i % BOX_SIZE];
    const at = (corner: number): number => coordinate(triangle, corner, bound % 3);
    return (bound < 3 ? Math.min : Math.max)(at(0), at(1), at(2));
  });
  const { records, leaves } = treeRound(boxes, RECORD.size);
  const corners = new Float32Array(3 * leaves.length);
  leaves.forEach((triangle, record) => {
    for (let i = 0; i < 3 && triangle >= 0; i++) {
      const [at, corner] = [RECORD.size * record + i, coordinate(triangle, 0, i)];
      records[at + RECORD.corner] = corner;
      records[at + RECORD.sides] = coordinate(triangle, 1, i) - corner;
      records[at + RECORD.sides + 3] = coordinate(triangle, 2, i) - corner;
      corners[3 * record + i] = originals[triangles[3 * triangle + i]!]!;
    }
  });
  const motion = posed && { clip: posed.clip, grain: GRAIN, corners };
  return { triangles: { kind: 'triangles', tree: records, motion }, slack };
}

/** `parameters` are those of the surface. A posed model's own points only give the tree its shape. */
export function crossesMesh(ray: Ray, model: Model, [slack, ...frame]: readonly Signal[]): Signal {
  const found = surfaces(model.posed ?? model.mesh, '', () => build(model));
  if (!found) return signal(0);
  // A tree holds one frame at a time, so each call of a moving model has its own.
  const triangles = model.posed ? { ...found.triangles } : found.triangles;
  return blockedBy(triangles, loosened(ray, add(slack!, found.slack + LEAST_SLACK)), frame);
}
