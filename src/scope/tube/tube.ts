import screen from '../../../shaders/screen.frag?raw';
import type { Batch } from '../batch';
import type { Trace } from '../beam/trace';
import type { Raster } from '../raster';
import type { Energy } from '../samples';
import { Bloom } from './bloom';
import { bulgeOf } from './curvature';
import { Gpu, type Pass, type Surface, type Target } from './gpu';
import type { TubeSettings } from './options';
import { Phosphor } from './phosphor';
import { Quads } from './quads';
import { type Tint, tintOf } from './tints';

/** Converts E to light at an intensity of 1. A unit circle peaks at E = 16, and a filled screen is near 0.3. */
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
  private readonly shared: SharedGpu;
  private readonly layers: Layer[] = [];

  constructor(gl: WebGL2RenderingContext) {
    this.shared = SharedGpu.acquire(gl);
  }

  get gpu(): Gpu {
    return this.shared.gpu;
  }

  /** Gives each trace a layer of phosphor of the right size, in colour only if that will show. */
  fit(raster: Raster, tint: Tint, traces: readonly Trace[]): void {
    const { layers, shared } = this;
    const gone = layers.findIndex(({ trace }, index) => trace !== traces[index]);
    if (gone >= 0) this.removeLayers(gone);
    traces.forEach((trace, index) => {
      const layer = (layers[index] ??= { trace, phosphor: new Phosphor(shared.gpu, shared.quads, raster) });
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
    this.shared.gpu.cover(onto ?? { framebuffer: null, ...raster }, {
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
    this.removeLayers(0);
    this.shared.release();
  }

  /** Scatters a layer's light, and returns the uniforms by which the last pass reads both. */
  private light(name: string, layer: Layer, { intensity, glow }: TubeSettings): Pass['uniforms'] {
    const { target, raster, density, litArea } = layer.phosphor;
    const gain = density * SENSITIVITY * Math.min(intensity, MOST_GAIN);
    const direct = { [name]: target, [`${name}Gain`]: gain };
    if (glow === 0) return direct;
    if (layer.bloom?.raster !== raster || layer.bloom.coloured !== target.coloured) {
      layer.bloom?.dispose();
      layer.bloom = new Bloom(this.shared.gpu, raster, target.coloured);
    }
    return {
      ...direct,
      [`${name}Bloom`]: layer.bloom.scatter(target, litArea.reach, gain * Math.min(glow, MOST_GAIN)),
      bloomTexel: layer.bloom.extent.map((pixels) => 1 / pixels),
    };
  }

  /** Frees the layers from `first` on. */
  private removeLayers(first: number): void {
    for (const { phosphor, bloom } of this.layers.splice(first)) {
      phosphor.dispose();
      bloom?.dispose();
    }
  }
}

const sharedByContext = new WeakMap<WebGL2RenderingContext, SharedGpu>();

/** The shaders and buffers of a context. They are slow to make, so all the scopes on one canvas share them. */
export class SharedGpu {
  readonly gpu: Gpu;
  readonly quads: Quads;
  private users = 0;

  private constructor(gl: WebGL2RenderingContext) {
    this.gpu = new Gpu(gl);
    this.quads = new Quads(this.gpu);
  }

  static acquire(gl: WebGL2RenderingContext): SharedGpu {
    const known = sharedByContext.get(gl);
    const shared = known?.quads.alive ? known : new SharedGpu(gl);
    sharedByContext.set(gl, shared);
    shared.users++;
    return shared;
  }

  release(): void {
    if (--this.users > 0) return;
    this.quads.dispose();
    this.gpu.dispose();
  }
}

/** The light of unlit glass, and the share of the phosphor's colour in it. */
const GLASS = [0.0015, 0.0019, 0.002];
const POWDER = 0.0014;
/** The graticule's own light at an amount of 1: white, and of the phosphor's colour. */
const LAMP = { white: 0.005, tinted: 0.007 };
/** Keeps the graticule's light finite in float32. */
const BOLDEST = 1e6;

/** The last pass's defines and uniforms for everything but the beam: the glass, the graticule and the camera. */
export function glassOf(
  settings: TubeSettings,
  raster: Raster,
): Required<Pick<Pass, 'defines' | 'uniforms'>> {
  const { exposure, curvature, vignette, scanlines, reflection } = settings;
  const { width, height, pixelsPerUnit } = raster;
  const { beam } = tintOf(settings.phosphor);
  const graticule = Math.min(Number(settings.graticule), BOLDEST);
  // A bold grid is wider too, or a projector would lose it.
  const lineWidth = Math.max(1, pixelsPerUnit / 400) * Math.min(Math.max(0.7 + 0.2 * graticule, 1), 2);
  const turn = settings.hue % (2 * Math.PI);
  return {
    defines: {
      GRATICULE: graticule > 0,
      TURNED: turn !== 0,
      CURVED: curvature > 0,
      SCANLINES: scanlines > 0,
      REFLECTION: reflection > 0,
    },
    uniforms: {
      plain: beam,
      unlit: beam.map((channel, index) => GLASS[index]! + POWDER * channel),
      lamp: beam.map((channel) => graticule * (LAMP.white + LAMP.tinted * channel)),
      catching: Math.min(graticule, 1),
      lineReach: lineWidth / 2 + 0.5,
      middle: [width / 2, height / 2],
      pixelsPerUnit,
      shoulder: 2 / 2 ** exposure,
      turn: [Math.cos(turn), Math.sin(turn)],
      bulge: bulgeOf(curvature),
      vignette,
      scanlines,
      reflection,
    },
  };
}
