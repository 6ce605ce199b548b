// What three says is hidden: its own geometry, its own transforms, and three-mesh-bvh's rays.
import { type BufferGeometry, DoubleSide, Matrix4, Ray, Vector3 } from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { play } from '../../play';

export interface Body {
  readonly geometry: BufferGeometry;
  readonly matrix?: Matrix4;
}

export interface Case {
  /** Lines that come first, such as definitions. */
  readonly before?: string;
  readonly scene: string;
  readonly bodies: (time: number) => Body[];
  /** What follows `hide`, and where that puts the eye. */
  readonly lens?: string;
  readonly eye?: (time: number) => Vector3;
  /** How far three's facets may be from a curved surface, along a ray. */
  readonly near?: number;
  readonly samples?: number;
  readonly every?: number;
  readonly files?: Record<string, string | Uint8Array>;
}

export const CAMERA = {
  lens: '|> camera(from: (2.1, 1.7, 3.3), fov: 100deg)',
  eye: () => new Vector3(2.1, 1.7, 3.3),
};

const trees = new WeakMap<BufferGeometry, MeshBVH>();

function isHidden(place: Vector3, eye: Vector3, bodies: readonly Body[], near: number): boolean {
  const start = place.clone().addScaledVector(eye.clone().sub(place).normalize(), near);
  return bodies.some(({ geometry, matrix = new Matrix4() }) => {
    if (!trees.has(geometry)) trees.set(geometry, new MeshBVH(geometry));
    const inverse = matrix.clone().invert();
    const [from, to] = [start, eye].map((each) => each.clone().applyMatrix4(inverse));
    const ray = new Ray(from, to.clone().sub(from).normalize());
    return trees.get(geometry)!.raycastFirst(ray, DoubleSide, 0, from.distanceTo(to)) !== null;
  });
}

/**
 * A sample's brightness is that of the stroke which ends on it, so it is dark if either end is hidden. Samples that are dark
 * without `hide` are left out: jumps, and what is out of the frame.
 */
export async function compare({
  before = '',
  scene,
  bodies,
  near = 1e-3,
  samples = 4800,
  every = 1,
  files,
  ...view
}: Case) {
  const { lens = '', eye = () => new Vector3(0, 0, 1e6) } = view.lens === undefined ? CAMERA : view;
  const played = (text: string) => play(`${before}\nscene = ${scene}\n${text}`, samples, { files });
  const [front, side, open, hidden] = await Promise.all(
    ['scene', '(scene.z, 0)', `scene ${lens}`, `scene |> hide ${lens}`].map(played),
  );
  const hiddenAt = (i: number) =>
    isHidden(new Vector3(front.x[i], front.y[i], side.x[i]), eye(i / 48_000), bodies(i / 48_000), near);
  let [compared, agreed, dark] = [0, 0, 0];
  for (let i = 1; i < samples; i += every) {
    if (open.brightness[i] === 0) continue;
    const expected = hiddenAt(i) || hiddenAt(i - 1);
    compared++;
    dark += Number(expected);
    agreed += Number(expected === (hidden.brightness[i] === 0));
  }
  return {
    compared,
    of: Math.ceil((samples - 1) / every),
    agreement: agreed / compared,
    hidden: dark / compared,
  };
}
