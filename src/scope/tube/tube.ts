import screen from '../../../shaders/screen.frag?raw';
import { P31 } from '../beam/stroke';
import type { Settings } from '../options';
import type { Raster } from '../raster';
import { Bloom } from './bloom';
import { Gpu } from './gpu';
import { Phosphor } from './phosphor';

/** E to exposure at an intensity of 1. A unit circle peaks at E = 16, and a filled screen is near 0.3. */
const EXPOSURE = 0.45;
/** Keeps every exposure finite in float32, whatever the options. */
const MOST_GAIN = 1e6;

/** Everything that lives on the GPU, and the order of its passes. A lost context takes all of it. */
export class Tube {
  readonly phosphor: Phosphor;

  private readonly gpu: Gpu;
  private bloom: Bloom | undefined;

  constructor(gl: WebGL2RenderingContext, raster: Raster) {
    this.gpu = new Gpu(gl);
    this.phosphor = new Phosphor(this.gpu, raster);
  }

  /** Puts the phosphor's light on the canvas. */
  show({ intensity, glow, graticule }: Settings): void {
    const { target, raster, density } = this.phosphor;
    const { width, height, pixelsPerUnit } = raster;
    const gain = density * EXPOSURE * Math.min(intensity, MOST_GAIN);
    const bloom = glow > 0 ? this.fitBloom() : undefined;
    const scattered = bloom && {
      bloom: bloom.spread(target, gain * Math.min(glow, MOST_GAIN)),
      bloomTexel: bloom.extent.map((pixels) => 1 / pixels),
    };
    this.gpu.cover(
      { framebuffer: null, width, height },
      {
        fragment: screen,
        defines: { COLOUR: Number(target.coloured), BLOOM: bloom ? 1 : 0, GRATICULE: Number(graticule) },
        uniforms: {
          phosphor: target,
          gain,
          hue: [P31.r, P31.g, P31.b],
          middle: [width / 2, height / 2],
          pixelsPerUnit,
          ...scattered,
        },
      },
    );
  }

  dispose(): void {
    this.bloom?.dispose();
    this.phosphor.dispose();
    this.gpu.dispose();
  }

  private fitBloom(): Bloom {
    const { raster, target } = this.phosphor;
    if (this.bloom?.raster !== raster || this.bloom.coloured !== target.coloured) {
      this.bloom?.dispose();
      this.bloom = new Bloom(this.gpu, raster, target.coloured);
    }
    return this.bloom;
  }
}
