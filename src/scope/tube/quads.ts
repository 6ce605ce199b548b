import fragment from '../../../shaders/beam.frag?raw';
import vertex from '../../../shaders/beam.vert?raw';
import { type Batch, FLOATS_PER_SEGMENT } from '../batch';
import { MOST_SEGMENTS } from '../beam/segments';
import type { Gpu, Target } from './gpu';

/** Segments in one row of the texture. */
const ROW = 256;
const ROW_TEXELS = (ROW * FLOATS_PER_SEGMENT) / 4;
const CORNERS = [0, 1, 2, 2, 1, 3];

/** Copies of the part of the screen that a batch lights, side by side on a target of the screen's size. */
export type Tiling = Readonly<Record<'origin' | 'tileSize' | 'tiles', readonly [x: number, y: number]>>;

/**
 * Draws a batch as one quad a segment. The quads are indexed and read their segment from a texture,
 * because SwiftShader runs each instance of an instanced draw as a draw call of its own.
 */
export class Quads {
  private readonly texture: WebGLTexture;
  private readonly indices: WebGLBuffer;

  constructor(private readonly gpu: Gpu) {
    const { gl } = gpu;
    const indices = new Uint32Array(6 * MOST_SEGMENTS).map((_, n) => 4 * Math.floor(n / 6) + CORNERS[n % 6]!);
    this.texture = gpu.texture(ROW_TEXELS, MOST_SEGMENTS / ROW, gl.RGBA32F, gl.NEAREST);
    this.indices = gl.createBuffer();
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, this.indices);
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW);
  }

  /** False once the quads have been disposed of, or their context has been lost. */
  get alive(): boolean {
    return this.gpu.gl.isBuffer(this.indices);
  }

  /** Sends a batch to the GPU, for `draw`. */
  load({ count, data }: Batch): void {
    if (count === 0) return;
    const { gl } = this.gpu;
    gl.bindTexture(gl.TEXTURE_2D, this.texture);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, ROW_TEXELS, Math.ceil(count / ROW), gl.RGBA, gl.FLOAT, data);
  }

  /**
   * Adds the light of `count` segments from `first` on, times `gain`, to `target`. With a `tiling`, each goes
   * to one of its tiles, and unless the target is `coloured`, to one of four channels.
   */
  draw(target: Target, gain: number, first: number, count: number, tiling?: Tiling): void {
    if (count === 0) return;
    const { gpu, texture } = this;
    const { gl } = gpu;
    gpu.prepare(target, {
      vertex,
      fragment,
      defines: { COLOUR: target.coloured, STAGED: Boolean(tiling), ROW },
      uniforms: { segments: { texture }, size: [target.width, target.height], gain, ...tiling },
    });
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, this.indices);
    gl.drawElements(gl.TRIANGLES, 6 * count, gl.UNSIGNED_INT, 6 * first * Uint32Array.BYTES_PER_ELEMENT);
    gl.disable(gl.BLEND);
  }

  dispose(): void {
    this.gpu.gl.deleteTexture(this.texture);
    this.gpu.gl.deleteBuffer(this.indices);
  }
}
