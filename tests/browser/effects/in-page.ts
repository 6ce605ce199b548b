// Runs in the page. Gives the tests the effects' parts on a bare WebGL context, and whole scopes.
import { Scope } from '../../../src/scope';
import { Gpu } from '../../../src/scope/tube/gpu';

export { default as octreeSource } from '../../../shaders/effects/octree.glsl?raw';
export { Camera, drawFrames } from '../../../src/export/pictures/camera';
export { default as Edges } from '../../../src/scope/effects/edges';
export { PingPong } from '../../../src/scope/effects/effect';
export { Projection } from '../../../src/scope/effects/fire/projection';
export { landscape } from '../../../src/scope/effects/voxels/landscape';
export { octreeOf } from '../../../src/scope/effects/voxels/world';

export const RATE = 48_000;

export const bareGpu = () => new Gpu(new OffscreenCanvas(1, 1).getContext('webgl2'));

/** Fills a texture with the four numbers that `at` gives for each texel, bottom row first. */
export function write({ gl }: Gpu, { texture, width, height }, at: (x: number, y: number) => number[]) {
  const values = Float32Array.from(
    Array.from({ length: width * height }, (_, i) => at(i % width, Math.floor(i / width))).flat(),
  );
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, height, gl.RGBA, gl.FLOAT, values);
}

export function read({ gl }: Gpu, { framebuffer, width, height }) {
  const values = new Float32Array(4 * width * height);
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.FLOAT, values);
  return (x: number, y: number) => [...values.subarray(4 * (y * width + x), 4 * (y * width + x + 1))];
}

/** Opens a scope with no graticule, vignette or reflection. Its beam follows a formula of the time, or is dark. */
export async function openScope(options, beam: (t: number) => number[] = () => [NaN, NaN], side = 128) {
  const canvas = new OffscreenCanvas(side, side);
  const scope = new Scope(canvas, { graticule: 0, vignette: 0, reflection: 0, ...options });
  await scope.ready;
  let position = 0;
  const copy = new OffscreenCanvas(side, side).getContext('2d', { willReadFrequently: true });
  return {
    scope,
    canvas,
    /** Returns the last frame's pixels, top row first. */
    play(seconds: number, fps = 1 / seconds, live = false) {
      for (let frame = 0; frame < Math.round(seconds * fps); frame++) {
        const places = Array.from({ length: Math.round(RATE / fps) }, () => beam(position++ / RATE));
        scope.feed({ x: places.map(([x]) => x), y: places.map(([, y]) => y) }, RATE);
        scope.draw(live ? (1000 * position) / RATE : undefined);
      }
      copy.drawImage(canvas, 0, 0);
      return copy.getImageData(0, 0, side, side).data;
    },
  };
}

export const ring = (t: number) => [
  0.4 * Math.cos(200 * Math.PI * t),
  0.4 * Math.sin(200 * Math.PI * t) - 0.3,
];

/** The root mean square of the difference between two pictures, in levels. */
export const distance = (p, q) =>
  Math.sqrt(p.reduce((sum, level, i) => sum + (level - q[i]) ** 2, 0) / (0.75 * p.length));
