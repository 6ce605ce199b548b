import carry from '../../../shaders/carry.frag?raw';
import fade from '../../../shaders/fade.frag?raw';
import type { Batch } from '../batch';
import type { Raster } from '../raster';
import type { Energy } from '../samples';
import { LitArea } from './bloom';
import type { Gpu, Target } from './gpu';
import type { Quads } from './quads';
import { Staging } from './staging';
import type { LinearRgb } from './tints';

/** A pixel holds at most 0.45 of the beam's light, so this scale uses the top of a half float's range and leaves room for one doubling. */
const SCALE = 2 ** 15;

/**
 * The light that the beam has left: E in red, or with colour, hue times E in RGB and E in alpha.
 *
 * Old light is not dimmed in every frame. New light is made brighter instead, by exp(now − epoch), and the
 * texture is divided by a power of two when that nears the end of its range, which rounds nothing.
 */
export class Phosphor {
  target: Target;
  readonly litArea = new LitArea();

  /** Present where float32 cannot be blended. */
  private staging: Staging | undefined;
  /** The picture as it was before a resize, kept until time moves on. Resampling a resampled picture would blur it. */
  private original: { target: Target; raster: Raster } | undefined;
  /** In time constants. */
  private epoch = 0;
  private now = 0;

  constructor(
    private readonly gpu: Gpu,
    private readonly quads: Quads,
    public raster: Raster,
  ) {
    this.target = gpu.target(raster.width, raster.height, false, 'keep');
  }

  /** The factor that turns a stored value into E. */
  get density(): number {
    return this.raster.pixelsPerUnit ** 2 / this.gain;
  }

  private get gain(): number {
    return SCALE * Math.exp(this.now - this.epoch);
  }

  /** Moves the picture to a texture of another size or number of channels, if it needs one. */
  fit(raster: Raster, coloured: boolean, plain: LinearRgb): void {
    const { gpu, target: old } = this;
    if (raster.width === old.width && raster.height === old.height && coloured === old.coloured) return;
    if (this.original) gpu.release(old);
    this.original ??= { target: old, raster: this.raster };
    const { target: source, raster: from } = this.original;
    this.target = gpu.target(raster.width, raster.height, coloured, 'keep');
    gpu.cover(this.target, {
      fragment: carry,
      defines: { FROM_COLOUR: source.coloured, COLOUR: coloured },
      uniforms: {
        source,
        size: [raster.width, raster.height],
        ratio: from.pixelsPerUnit / raster.pixelsPerUnit,
        plain,
      },
    });
    this.raster = raster;
    this.staging?.dispose();
    this.staging = undefined;
  }

  /**
   * Decays the picture to the time `now`, and adds a batch whose light is as of that time. Half floats may
   * need extra passes to stay exact. Those fill at most `budget` pixels, and it returns how many they did.
   */
  deposit(batch: Batch, now: number, budget: number): number {
    if (now === this.now && batch.count === 0) return 0;
    const { gpu, quads } = this;
    const passed = Math.floor((now - this.epoch) / Math.LN2);
    const doublings = passed >= (gpu.floats.blend ? 40 : 1) ? passed : 0;
    this.epoch += doublings * Math.LN2;
    this.now = now;
    this.forgetOriginal();
    this.litArea.add([batch.across / this.raster.pixelsPerUnit, batch.up / this.raster.pixelsPerUnit], now);
    quads.load(batch);
    const gain = this.gain * batch.boost;
    if (gpu.floats.blend) {
      if (doublings > 0) this.fade(2 ** -doublings);
      quads.draw(this.target, gain, 0, batch.count);
      return 0;
    }
    const pixels = this.target.width * this.target.height;
    this.staging ??= new Staging(gpu, quads, this.target);
    const sum = this.staging.add(this.target, 2 ** -doublings, batch, gain, 1 + Math.floor(budget / pixels));
    this.target = sum.target;
    return (sum.passes - 1) * pixels;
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
    this.staging?.dispose();
    this.forgetOriginal();
  }

  private fade(factor: number): void {
    const { gl } = this.gpu;
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ZERO, gl.SRC_COLOR);
    this.gpu.cover(this.target, { fragment: fade, uniforms: { factor } });
    gl.disable(gl.BLEND);
  }

  private forgetOriginal(): void {
    if (this.original) this.gpu.release(this.original.target);
    this.original = undefined;
  }
}
