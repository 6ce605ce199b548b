import screen from '../../../shaders/screen.frag?raw';
import type { Batch } from '../batch';
import type { Trace } from '../beam/trace';
import type { Raster } from '../raster';
import type { Energy } from '../samples';
import { Bloom } from './bloom';
import { glassOf } from './glass';
import type { Gpu, Pass, Surface, Target } from './gpu';
import { Kit } from './kit';
import type { TubeSettings } from './options';
import { Phosphor } from './phosphor';
import { type Tint, tintOf } from './tints';

/** E to light at an intensity of 1. A unit circle peaks at E = 16, and a filled screen is near 0.3. */
const SENSITIVITY = 0.45;
/** Keeps all light finite in float32, whatever the options. */
const MOST_GAIN = 1e6;

interface Layer {
  readonly trace: Trace;
  readonly phosphor: Phosphor;
  bloom?: Bloom;
}

/** Everything that lives on the GPU, and the order of its passes. A lost context takes all of it. */
export class Tube {
  private readonly kit: Kit;
  private readonly layers: Layer[] = [];

  constructor(gl: WebGL2RenderingContext) {
    this.kit = Kit.borrow(gl);
  }

  get gpu(): Gpu {
    return this.kit.gpu;
  }

  /** Gives each trace a layer of phosphor of the right size, in colour only if that will show. */
  fit(raster: Raster, tint: Tint, traces: readonly Trace[]): void {
    const { layers, kit } = this;
    const gone = layers.findIndex(({ trace }, index) => trace !== traces[index]);
    if (gone >= 0) this.strip(gone);
    traces.forEach((trace, index) => {
      const layer = (layers[index] ??= { trace, phosphor: new Phosphor(kit.gpu, kit.quads, raster) });
      layer.phosphor.fit(raster, trace.coloured && Boolean(tint.fullColour), tint.beam);
    });
  }

  /** Returns the pixels that extra passes filled, which is at most `budget`. */
  deposit(layer: number, batch: Batch, now: number, budget: number): number {
    return this.layers[layer]!.phosphor.deposit(batch, now, budget);
  }

  /** The first layer's light, once there is a layer. */
  read(): Energy | undefined {
    return this.layers[0]?.phosphor.read();
  }

  /** Puts the phosphor's light on the canvas, or another surface, over the light of any scenery. */
  show(settings: TubeSettings, scenery?: Target, onto?: Surface): void {
    const [flash, tail] = [this.layers[0]!, this.layers[1]];
    const { target, raster } = flash.phosphor;
    const tailColour = tintOf(settings.phosphor).tail;
    const afterglow = tail && tailColour && { ...this.light('tail', tail, settings), tailColour };
    const glass = glassOf(settings, raster);
    this.kit.gpu.cover(onto ?? { framebuffer: null, ...raster }, {
      fragment: screen,
      defines: {
        COLOUR: target.coloured,
        TAIL: Boolean(afterglow),
        SCENERY: Boolean(scenery),
        BLOOM: settings.glow > 0,
        ...glass.defines,
      },
      uniforms: {
        ...this.light('flash', flash, settings),
        ...afterglow,
        ...glass.uniforms,
        ...(scenery && { scenery }),
      },
    });
  }

  dispose(): void {
    this.strip(0);
    this.kit.giveBack();
  }

  /** Scatters a layer's light, and returns the uniforms by which the last pass reads both. */
  private light(name: string, layer: Layer, { intensity, glow }: TubeSettings): Pass['uniforms'] {
    const { target, raster, density, spread } = layer.phosphor;
    const gain = density * SENSITIVITY * Math.min(intensity, MOST_GAIN);
    const direct = { [name]: target, [`${name}Gain`]: gain };
    if (glow === 0) return direct;
    if (layer.bloom?.raster !== raster || layer.bloom.coloured !== target.coloured) {
      layer.bloom?.dispose();
      layer.bloom = new Bloom(this.kit.gpu, raster, target.coloured);
    }
    return {
      ...direct,
      [`${name}Bloom`]: layer.bloom.scatter(target, spread.reach, gain * Math.min(glow, MOST_GAIN)),
      bloomTexel: layer.bloom.extent.map((pixels) => 1 / pixels),
    };
  }

  /** Frees the layers from `first` on. */
  private strip(first: number): void {
    for (const { phosphor, bloom } of this.layers.splice(first)) {
      phosphor.dispose();
      bloom?.dispose();
    }
  }
}
