// Meshes for the tests of outlines, from three, and what three makes of a view of them.
import * as three from 'three';
import { type BufferGeometry, PerspectiveCamera, Vector3 } from 'three';

export type Triple = readonly [number, number, number];

/** Centred, with its longest side from -1 to 1, as `model` has it. */
export function fit(geometry: BufferGeometry): BufferGeometry {
  geometry.center().computeBoundingBox();
  const scale = 1 / Math.max(...geometry.boundingBox!.max.toArray());
  return geometry.scale(scale, scale, scale);
}

export function trianglesIn(geometry: BufferGeometry): Vector3[][] {
  const places = (geometry.index ? geometry.toNonIndexed() : geometry).getAttribute('position');
  return Array.from({ length: places.count / 3 }, (_, i) =>
    [0, 1, 2].map((corner) => new Vector3().fromBufferAttribute(places, 3 * i + corner)),
  );
}

export function objOf(triangles: readonly Vector3[][]): Uint8Array {
  const lines = triangles.map((corners) => {
    const points = corners.map(
      (corner) =>
        `v ${corner
          .toArray()
          .map((part) => part.toFixed(5))
          .join(' ')}\n`,
    );
    return `${points.join('')}f -3 -2 -1\n`;
  });
  return new TextEncoder().encode(lines.join(''));
}

export function cameraAt(from: Triple, to: Triple = [0, 0, 0]): PerspectiveCamera {
  const camera = new PerspectiveCamera(60, 1);
  camera.position.set(...from);
  camera.lookAt(...to);
  camera.updateMatrixWorld();
  return camera;
}

const PIXELS = 500;

/** The places on the screen where a rasteriser's mask of some projected triangles meets the background. */
export function borderOf(triangles: readonly Vector3[][]): [number, number][] {
  const mask = new Uint8Array(PIXELS * PIXELS);
  const [toPixel, toScreen] = [
    (at: number) => ((at + 1) * PIXELS) / 2 - 0.5,
    (at: number) => (2 * at + 1) / PIXELS - 1,
  ];
  for (const corners of triangles) {
    const [xs, ys] = [corners.map(({ x }) => toPixel(x)), corners.map(({ y }) => toPixel(y))];
    for (let y = Math.ceil(Math.min(...ys)); y <= Math.max(...ys); y++) {
      for (let x = Math.ceil(Math.min(...xs)); x <= Math.max(...xs); x++) {
        const side = (p: number, q: number) => (xs[q] - xs[p]) * (y - ys[p]) - (ys[q] - ys[p]) * (x - xs[p]);
        const sides = [side(0, 1), side(1, 2), side(2, 0)];
        if (Math.min(...sides) >= -1e-9 || Math.max(...sides) <= 1e-9) mask[y * PIXELS + x] = 1;
      }
    }
  }
  const border: [number, number][] = [];
  mask.forEach((filled, i) => {
    const [x, y] = [toScreen(i % PIXELS), toScreen(Math.floor(i / PIXELS))];
    if (i + PIXELS >= mask.length) return;
    if (filled !== mask[i + 1]) border.push([x + 1 / PIXELS, y]);
    if (filled !== mask[i + PIXELS]) border.push([x, y + 1 / PIXELS]);
  });
  return border;
}

export function bumpy(detail: number) {
  const geometry = new three.IcosahedronGeometry(1, detail);
  const places = geometry.getAttribute('position');
  for (let i = 0; i < places.count; i++) {
    const place = new Vector3().fromBufferAttribute(places, i);
    const bump = Math.sin(4 * place.x + 1) * Math.sin(5 * place.y) * Math.cos(4 * place.z);
    places.setXYZ(i, ...place.multiplyScalar(1 + 0.2 * bump).toArray());
  }
  return geometry;
}

export const MESHES = Object.fromEntries(
  Object.entries({
    knot: new three.TorusKnotGeometry(1, 0.3, 160, 16),
    bumpy: bumpy(14),
    ball: new three.SphereGeometry(1, 48, 24),
    cone: new three.ConeGeometry(0.7, 2, 48),
    tube: new three.CylinderGeometry(0.5, 0.5, 2, 48, 1, true),
    box: new three.BoxGeometry(2, 1, 1.5),
  }).map(([name, geometry]) => [name, trianglesIn(fit(geometry))]),
);
export const files = Object.fromEntries(
  Object.entries(MESHES).map(([name, mesh]) => [`${name}.obj`, objOf(mesh)]),
);
export const outline = (name: string) => `model("${name}.obj", edges: "outline")`;
