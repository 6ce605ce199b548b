import blur from '../../../shaders/blur.frag?raw';
import gather from '../../../shaders/gather.frag?raw';
import type { Raster } from '../raster';
import type { Gpu, Target } from './gpu';

/** Each scale's σ in signal units, its share of the light at a glow of 1, and its taps on each side. */
const HALO = { sigma: 0.017, share: 0.3, taps: 3 };
const HAZE = { sigma: 0.15, share: 0.36, taps: 6 };
/** The most halo texels along the shorter side, and halo texels to one of haze. The taps cover 3σ there. */
const HALO_TEXELS = 230;
const HAZE_CELL = 4;

/** The offset and weight of each tap of a Gaussian that sums to `total`. Filtering reads two texels a tap. */
function gaussianTaps(sigma: number, taps: number, total: number): Float32Array {
  const at = (offset: number): number => Math.exp(-0.5 * (offset / sigma) ** 2) + 1e-30;
  const pairs = Array.from({ length: taps }, (_, tap) => {
    const weight = at(2 * tap + 1) + at(2 * tap + 2);
    return { offset: 2 * tap + 1 + at(2 * tap + 2) / weight, weight };
  });
  const scale = total / pairs.reduce((sum, { weight }) => sum + 2 * weight, 1);
  return new Float32Array([0, scale, ...pairs.flatMap(({ offset, weight }) => [offset, scale * weight])]);
}

/** Light scattered in the glass, at two scales: a tight halo and a wide haze, summed in one small texture. */
export class Bloom {
  /** The pixels that the result covers. Cells are whole, so it may overhang the screen's top and right. */
  readonly extent: [number, number];

  private readonly cell: number;
  private readonly halo: [Target, Target];
  private readonly haze: [Target, Target];

  constructor(
    private readonly gpu: Gpu,
    readonly raster: Raster,
    readonly coloured: boolean,
  ) {
    this.cell = Math.ceil(Math.min(raster.width, raster.height) / HALO_TEXELS);
    const width = Math.ceil(raster.width / this.cell / HAZE_CELL);
    const height = Math.ceil(raster.height / this.cell / HAZE_CELL);
    const target = (scale: number): Target => gpu.target(scale * width, scale * height, coloured, 'filter');
    this.halo = [target(HAZE_CELL), target(HAZE_CELL)];
    this.haze = [target(1), target(1)];
    this.extent = [width * HAZE_CELL * this.cell, height * HAZE_CELL * this.cell];
  }

  /** Scatters `source` times `gain`. */
  spread(source: Target, gain: number): Target {
    const { halo, haze } = this;
    const texels = this.raster.pixelsPerUnit / this.cell;
    const tight = (total: number): Float32Array => gaussianTaps(HALO.sigma * texels, HALO.taps, total);
    const wide = (total: number): Float32Array =>
      gaussianTaps((HAZE.sigma * texels) / HAZE_CELL, HAZE.taps, total);
    this.gather(source, halo[0], this.cell, gain);
    this.gather(halo[0], haze[0], HAZE_CELL, 1);
    this.blur(haze[0], haze[1], [1, 0], wide(1));
    this.blur(haze[1], haze[0], [0, 1], wide(HAZE.share));
    this.blur(halo[0], halo[1], [1, 0], tight(1));
    this.blur(halo[1], halo[0], [0, 1], tight(HALO.share), haze[0]);
    return halo[0];
  }

  dispose(): void {
    for (const target of [...this.halo, ...this.haze]) this.gpu.release(target);
  }

  private gather(source: Target, target: Target, cell: number, gain: number): void {
    this.gpu.cover(target, {
      fragment: gather,
      defines: { CELL: cell, COLOUR: Number(this.coloured) },
      uniforms: { source, gain: gain / cell ** 2 },
    });
  }

  private blur(source: Target, target: Target, axis: number[], taps: Float32Array, base?: Target): void {
    this.gpu.cover(target, {
      fragment: blur,
      defines: { TAPS: taps.length / 2, BASE: base ? 1 : 0, COLOUR: Number(this.coloured) },
      uniforms: { source, axis, taps, texel: [1 / target.width, 1 / target.height], ...(base && { base }) },
    });
  }
}
