import { Primitive as Primitives } from '@gltf-transform/core';
import type { Mesh } from '../../../library/drawing/mesh';
import { blamingFile, type Surroundings } from '../../reader';
import { FormatError } from '../../text';
import { MeshBuilder } from '../builder';
import { documentOf, unpacked } from './document';
import { geometryOf } from './geometry';
import { posed, type Primitive } from './pose';
import { sceneOf } from './scene';

const { POINTS, LINES, LINE_LOOP, LINE_STRIP, TRIANGLES, TRIANGLE_STRIP, TRIANGLE_FAN } = Primitives.Mode;

function addPrimitive(builder: MeshBuilder, { mode, indices }: Primitive, places: Float64Array): void {
  const first = builder.pointCount;
  for (let at = 0; at < places.length; at += 3) {
    if (!Number.isFinite(places[at]! + places[at + 1]! + places[at + 2]!))
      throw new FormatError(`Vertex ${at / 3} of a mesh is not a number.`);
    builder.point(places[at]!, places[at + 1]!, places[at + 2]!);
  }
  const stops = Array.from(indices, (index) => first + index);
  if (mode === LINE_STRIP || mode === LINE_LOOP)
    builder.polyline(mode === LINE_LOOP ? stops.concat(stops.slice(0, 1)) : stops);
  for (let i = 1; i < stops.length; i++) {
    if (mode === LINES && i % 2 === 1) builder.polyline(stops.slice(i - 1, i + 1));
    if (i < 2) continue;
    if (mode === TRIANGLE_STRIP || (mode === TRIANGLES && i % 3 === 2))
      builder.face(stops.slice(i - 2, i + 1));
    if (mode === TRIANGLE_FAN) builder.face([stops[0]!, stops[i - 1]!, stops[i]!]);
  }
}

/** The meshes of a .gltf or a .glb, in the pose that its nodes give. */
export function readGltf(
  bytes: Uint8Array,
  around: Surroundings,
): Promise<{ mesh: Mesh; warnings: string[] }> {
  return blamingFile('This glTF file cannot be read', async () => {
    const { json, inside } = unpacked(bytes);
    const geometry = geometryOf(json);
    const { scene, pose } = sceneOf(await documentOf(geometry, inside, around), geometry);
    const copies = scene.shown.reduce(
      (sum, { primitives, instances }) => sum + primitives.length * (instances?.length ?? 1),
      0,
    );
    const [builder, warnings] = [new MeshBuilder(), new Set<string>()];
    if (json.animations?.length) warnings.add('It is animated, but is drawn standing still.');
    let done = 0;
    for (const [primitive, places] of posed(scene, pose)) {
      addPrimitive(builder, primitive, places);
      if (primitive.mode === POINTS)
        warnings.add('Its loose points are left out: only faces and lines are drawn.');
      if (done++ % Math.ceil(copies / 100) === 0) around.progress((done - 1) / copies);
    }
    return { mesh: builder.mesh(), warnings: [...warnings] };
  });
}
