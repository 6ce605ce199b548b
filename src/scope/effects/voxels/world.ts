// What the backdrop shows, and the camera's place in it.
import type { ScopeSettings } from '../../options';
import type { Raster } from '../../raster';
import type { Gpu } from '../../tube/gpu';
import { landscape, SIDE } from './landscape';

/** A landscape's cells per unit, and the distance in cells at which its haze hides everything. */
const [CELLS_A_UNIT, HAZE] = [64, 380];
/** The haze distance for a model, which is too far to be seen. */
const CLEAR = 1e5;
/** The tangent of half the field of view, which is 60° across the shorter side. */
const SPREAD = Math.tan(Math.PI / 6);
/** The camera's greatest distance from a model, or height over a landscape, in units. */
const FURTHEST = 100;

export class World {
  private source: Uint32Array | number = 0;
  private version = 0;
  private built: Octree | undefined;

  constructor(private readonly gpu: Gpu) {}

  get tiled(): boolean {
    return typeof this.source === 'number';
  }

  /** It is built only when it is traced, since a seed may change at every tick. */
  get octree(): Octree {
    const { gpu, source } = this;
    return (this.built ??= octreeOf(gpu, typeof source === 'number' ? landscape(source) : source));
  }

  /** Returns a number that changes when the world does. Models are compared by content, because each edit of a patch brings a new copy. */
  choose({ voxels, seed }: ScopeSettings): number {
    const [last, next] = [this.source, voxels ?? Math.floor(seed)];
    const same =
      last === next ||
      (typeof last !== 'number' &&
        typeof next !== 'number' &&
        last.length === next.length &&
        last.every((word, i) => word === next[i]));
    this.source = next;
    if (!same) this.dispose();
    return same ? this.version : ++this.version;
  }

  dispose(): void {
    this.gpu.gl.deleteTexture(this.built?.texture ?? null);
    this.built = undefined;
  }
}

/** The camera's position and axes in cells, as the shaders take them. */
export type CameraView = Readonly<
  Record<'eye' | 'ahead' | 'right' | 'up', readonly number[]> & { haze: number }
>;

const times = (vector: readonly number[], factor: number): number[] => vector.map((part) => part * factor);

export function viewOf(
  { camera, gaze }: ScopeSettings,
  { tiled, octree: { bounds } }: World,
  { width, height }: Raster,
): CameraView {
  const near = camera.map((part) => Math.min(Math.max(part, -FURTHEST), FURTHEST));
  const eye = near.map((part, axis) => {
    if (!tiled) return (part * Math.max(...bounds) + bounds[axis]!) / 2;
    return axis === 1
      ? part * CELLS_A_UNIT + bounds[axis]!
      : (camera[axis]! % (SIDE / CELLS_A_UNIT)) * CELLS_A_UNIT;
  });
  const [x, y, z] = gaze;
  // Straight up or down, or with no direction at all, the camera faces along -z.
  const [heading, pitch] = [Math.atan2(x, 0 - z), Math.atan2(y, Math.hypot(x, z))];
  const [sin, cos] = [Math.sin(heading), Math.cos(heading)];
  const reach = SPREAD / Math.min(width, height);
  return {
    eye,
    ahead: [sin * Math.cos(pitch), Math.sin(pitch), -cos * Math.cos(pitch)],
    right: times([cos, 0, sin], reach * width),
    up: times([-sin * Math.sin(pitch), Math.cos(pitch), cos * Math.sin(pitch)], reach * height),
    haze: tiled ? HAZE : CLEAR,
  };
}

// Marks an entry as a leaf, in the format that shaders/effects/octree.glsl reads.

const LEAF = 0x8000_0000;
const LEVELS = 8;
/** Texels in a row. */
const ROW = 2048;

export interface Octree {
  readonly texture: WebGLTexture;
  /** The cells that are in use along each axis. */
  readonly bounds: readonly number[];
}

/** `voxels` has the format of the scope's option of that name. */
export function octreeOf(gpu: Gpu, voxels: Uint32Array): Octree {
  let [entries, nodes] = [new Uint32Array(ROW), 1];
  const bounds = [1, 1, 1];
  for (let i = 0; i + 1 < voxels.length; i += 2) {
    const place = voxels[i]!;
    const octant = (level: number): number =>
      ((place >> level) & 1) | ((place >> (level + 7)) & 2) | ((place >> (level + 14)) & 4);
    if (8 * (nodes + LEVELS) > entries.length) {
      const more = new Uint32Array(2 * entries.length);
      more.set(entries);
      entries = more;
    }
    let node = 0;
    for (let level = LEVELS - 1; level > 0; level--) node = entries[8 * node + octant(level)] ||= nodes++;
    entries[8 * node + octant(0)] = LEAF + (voxels[i + 1]! & 0xffffff);
    for (let axis = 0; axis < 3; axis++)
      bounds[axis] = Math.max(bounds[axis]!, ((place >> (8 * axis)) & 0xff) + 1);
  }

  const { gl } = gpu;
  const rows = Math.ceil((8 * nodes) / ROW);
  const texture = gpu.texture(ROW, rows, gl.R32UI, gl.NEAREST);
  gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, ROW, rows, gl.RED_INTEGER, gl.UNSIGNED_INT, entries);
  return { texture, bounds };
}
