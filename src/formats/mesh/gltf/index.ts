import { type GLTF, Primitive } from '@gltf-transform/core';
import type { Mesh } from '../../../library/drawing/mesh';
import { blamingFile, type Surroundings } from '../../reader';
import { FormatError } from '../../text';
import { MeshBuilder } from '../builder';
import { brokenRig, namesOf, rigOf } from './actions';
import { documentOf, unpacked } from './document';
import { geometryOf } from './geometry';
import { type Pose, posed, type Scene } from './pose';
import { addPrimitive } from './primitive';
import { sceneOf } from './scene';

const COMPLAINT = 'This glTF file cannot be read';

interface Read {
  readonly mesh: Mesh;
  readonly warnings: string[];
}

function standing(scene: Scene, pose: Pose, { progress }: Surroundings): Read {
  const copies = scene.shown.reduce(
    (sum, { primitives, instances }) => sum + primitives.length * (instances?.length ?? 1),
    0,
  );
  const [builder, warnings] = [new MeshBuilder(), new Set<string>()];
  let done = 0;
  for (const { primitive, places, vanishes } of posed(scene, pose)) {
    if (vanishes) continue;
    addPrimitive(builder, primitive, places);
    if (primitive.mode === Primitive.Mode.POINTS)
      warnings.add('Its loose points are left out: only faces and lines are drawn.');
    if (done++ % Math.ceil(copies / 100) === 0) progress((done - 1) / copies);
  }
  return { mesh: builder.mesh(), warnings: [...warnings] };
}

async function read(json: GLTF.IGLTF, inside: Uint8Array | undefined, around: Surroundings): Promise<Read> {
  const { geometry, channels } = geometryOf(json);
  const source = sceneOf(await documentOf(geometry, inside, around), geometry);
  const moves = channels.some(({ length }) => length > 0);
  const rig = moves ? rigOf(namesOf(json), channels, source) : undefined;
  const { mesh, warnings } = standing(source.scene, source.pose, around);
  return { mesh: { ...mesh, rig }, warnings };
}

/** The meshes of a .gltf or a .glb, in the pose that its nodes give, and the actions that move them. */
export function readGltf(bytes: Uint8Array, around: Surroundings): Promise<Read> {
  return blamingFile(COMPLAINT, async () => {
    const { json, inside } = unpacked(bytes);
    try {
      return await blamingFile(COMPLAINT, () => read(json, inside, around));
    } catch (error) {
      if (!(error instanceof FormatError && json.animations)) throw error;
      // A fault in the animations matters only to a patch that plays them.
      const { mesh, warnings } = await read({ ...json, animations: [] }, inside, around);
      return { mesh: { ...mesh, rig: brokenRig(namesOf(json), error) }, warnings };
    }
  });
}
