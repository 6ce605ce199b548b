// A model's surface as a tree of triangles, still or moving.
import { RECORD, type Triangles } from '../../graph/occlusion';
import type { FrameClip } from '../../graph/signal';
import { cachePerFile } from '../drawing/cache';
import type { Mesh } from '../drawing/mesh';
import { coarseSurface } from '../drawing/occluder';
import { BOX_SIZE, treeRound } from './tree';

export interface MeshSurface {
  readonly triangles: Triangles;
  /** How far it may be from the model's. */
  readonly slack: number;
  /** No coordinate is ever larger. */
  readonly reach: number;
}

const surfaces = cachePerFile<MeshSurface | undefined>(1);

function build(mesh: Mesh, clip: FrameClip | undefined): MeshSurface | undefined {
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
  const bounds = clip ? clip.range : records.subarray(0, BOX_SIZE);
  return {
    triangles: { kind: 'triangles', tree: records, motion: clip && { clip, corners } },
    slack,
    reach: Math.max(...Array.from(bounds, Math.abs)),
  };
}

/** There is none for a mesh without faces. With a clip, the mesh's own points only give the tree its shape. */
export const surfaceOf = (mesh: Mesh, clip?: FrameClip): MeshSurface | undefined =>
  surfaces(clip ?? mesh, '', () => build(mesh, clip));
