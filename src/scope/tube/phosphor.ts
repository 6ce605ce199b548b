import carry from '../../../shaders/carry.frag?raw';
import fade from '../../../shaders/fade.frag?raw';
import type { Batch } from '../batch';
import { P31 } from '../beam/stroke';
import type { Raster } from '../raster';
import type { Energy } from '../samples';
import type { Gpu, Target } from './gpu';
import { Quads } from './quads';

/** A pixel holds at most 0.45 of a beam, so this uses the top of a half float's range with a doubling spare. */
const SCALE = 2 ** 15;

/**
 * The light that the beam has left: E in red, or with colour, hue times E in RGB and E in alpha.
 *
 * Old light is not dimmed in every frame. New light is made brighter instead, by exp(now − epoch), and the
 * texture is divided by a power of two when that nears the end of its range, which rounds nothing.
 */
export class Phosphor {
  target: Target;

  private readonly quads: Quads;
  /** In time constants. */
  private epoch = 0;
  private now = 0;

  constructor(
    private readonly gpu: Gpu,
    public raster: Raster,
  ) {
    this.target = gpu.target(raster.width, raster.height, false, 'blend');
    this.quads = new Quads(gpu);
  }

  /** What turns a stored value into E. */
  get density(): number {
    return this.raster.pixelsPerUnit ** 2 / this.gain;
  }

  private get gain(): number {
    return SCALE * Math.exp(this.now - this.epoch);
  }

  /** Moves the picture to a texture of another size or number of channels, if it needs one. */
  fit(raster: Raster, coloured: boolean): void {
    const { gpu, target: old } = this;
    if (raster.width === old.width && raster.height === old.height && coloured === old.coloured) return;
    this.target = gpu.target(raster.width, raster.height, coloured, 'blend');
    gpu.cover(this.target, {
      fragment: carry,
      defines: { FROM_COLOUR: Number(old.coloured), COLOUR: Number(coloured) },
      uniforms: {
        source: old,
        size: [raster.width, raster.height],
        ratio: this.raster.pixelsPerUnit / raster.pixelsPerUnit,
        hue: [P31.r, P31.g, P31.b],
      },
    });
    gpu.release(old);
    this.raster = raster;
  }

  /** Decays the picture to the time `now`, and adds a batch whose light is as of that time. */
  deposit(batch: Batch, now: number): void {
    const { gpu } = this;
    const { gl } = gpu;
    const doublings = Math.floor((now - this.epoch) / Math.LN2);
    if (doublings >= (gpu.blendsFloat ? 40 : 1)) {
      gl.enable(gl.BLEND);
      gl.blendFunc(gl.ZERO, gl.SRC_COLOR);
      gpu.cover(this.target, { fragment: fade, uniforms: { factor: 2 ** -doublings } });
      gl.disable(gl.BLEND);
      this.epoch += doublings * Math.LN2;
    }
    this.now = now;
    this.quads.draw(batch, this.target, this.gain);
  }

  read(): Energy {
    const { gl } = this.gpu;
    const { density, target } = this;
    const { width, height } = target;
    const pixels = new Float32Array(4 * width * height);
    gl.bindFramebuffer(gl.FRAMEBUFFER, target.framebuffer);
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.FLOAT, pixels);
    const data = new Float32Array(width * height);
    for (let row = 0; row < height; row++) {
      const first = 4 * width * (height - 1 - row) + (target.coloured ? 3 : 0);
      for (let column = 0; column < width; column++) {
        data[row * width + column] = density * pixels[first + 4 * column]!;
      }
    }
    return { data, ...this.raster };
  }

  dispose(): void {
    this.gpu.release(this.target);
    this.quads.dispose();
  }
}
