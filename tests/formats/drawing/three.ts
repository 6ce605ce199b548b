// A model's edges as our readers give them, and as three's loaders do.
import { Vector3, Matrix4 } from 'three';
import { MeshoptDecoder } from 'three/addons/libs/meshopt_decoder.module.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { readMesh } from '../../../src/formats/mesh';
import { allEdges } from '../../../src/library/drawing/mesh';
import { bytesOf } from '../../drawn';
import { fit, round, type Segment, span, through } from '../../segments';

export const bufferOf = (file: string | Uint8Array) => new Uint8Array(bytesOf(file)).buffer;

export async function ourEdges(file: string | Uint8Array, others = {}): Promise<Segment[]> {
  const around = { progress: () => undefined, beside: (name: string) => others[name], room: 0 };
  const { points, edges } = allEdges((await readMesh(bytesOf(file), around)).contents);
  const placeOf = (point: number) => Array.from(points.subarray(3 * point, 3 * point + 3));
  return Array.from({ length: edges.length / 2 }, (_, i) => [
    placeOf(edges[2 * i]),
    placeOf(edges[2 * i + 1]),
  ]);
}

/** Of the triangles and lines in one of three's scenes, posed by three. */
export function placedEdgesIn(scene): Segment[] {
  const edges: Segment[] = [];
  scene.updateMatrixWorld(true);
  scene.traverse((object) => {
    if (!object.isMesh && !object.isLine) return;
    const { index, attributes } = object.geometry;
    for (let copy = 0; copy < (object.isInstancedMesh ? object.count : 1); copy++) {
      const matrix = new Matrix4();
      if (object.isInstancedMesh) object.getMatrixAt(copy, matrix);
      matrix.premultiply(object.matrixWorld);
      const places = Array.from({ length: (index ?? attributes.position).count }, (_, i) => {
        const [vertex, place] = [index?.getX(i) ?? i, new Vector3()];
        if (object.isMesh) object.getVertexPosition(vertex, place);
        else place.fromBufferAttribute(attributes.position, vertex);
        return place.applyMatrix4(matrix).toArray();
      });
      const size = object.isMesh ? 3 : object.isLineSegments ? 2 : places.length;
      const join = object.isMesh || object.isLineLoop ? round : through;
      for (let i = 0; i + size <= places.length; i += size) edges.push(...join(...places.slice(i, i + size)));
    }
  });
  return edges;
}

export const edgesIn = (scene) => fit(placedEdgesIn(scene));

export const gltfEdges = async (glb: Uint8Array) =>
  edgesIn((await new GLTFLoader().setMeshoptDecoder(MeshoptDecoder).parseAsync(bufferOf(glb), '')).scene);

/** The furthest that the ends of any edge are from those of its likest among the others. */
function furthest(some: Segment[], others: Segment[]) {
  const apart = ([p, q]: Segment, [r, s]: Segment) =>
    Math.min(Math.max(span([p, r]), span([q, s])), Math.max(span([p, s]), span([q, r])));
  return some.reduce(
    (worst, edge) =>
      Math.max(
        worst,
        others.reduce((least, other) => Math.min(least, apart(edge, other)), Infinity),
      ),
    some.length > 0 ? 0 : Infinity,
  );
}

export const difference = (some: Segment[], others: Segment[]) =>
  Math.max(furthest(some, others), furthest(others, some));
