import blur from '../../../shaders/blur.frag?raw';
import gather from '../../../shaders/gather.frag?raw';
import { FADED } from '../beam/segments';
import type { Raster } from '../raster';
import type { Gpu, PixelBox, Target } from './gpu';

/** Each Gaussian's σ in signal units, its share of the light at a glow of 1, and its taps on each side. */
const HALO = { sigma: 0.014, share: 0.26, taps: 2 };
/** Glass scatters with a long tail, where one Gaussian would end in a visible rim. */
const NEAR_HAZE = { sigma: 0.052, share: 0.075, taps: 2 };
const FAR_HAZE = { sigma: 0.2, share: 0.13, taps: 6 };
/** The halo has at most HALO_TEXELS along its shorter side, and a haze texel is HAZE_CELL halo texels wide. The taps then cover 3σ. */
const HALO_TEXELS = 150;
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
  private readonly haze: [Target, Target, Target];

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
    this.haze = [target(1), target(1), target(1)];
    this.extent = [width * HAZE_CELL * this.cell, height * HAZE_CELL * this.cell];
  }

  /** Scatters `source` times `gain`. The source must be dark beyond `reach`. */
  scatter(source: Target, reach: Reach, gain: number): Target {
    const [halo, haloSpare] = this.halo;
    const [near, far, hazeSpare] = this.haze;
    const lit = this.haloBox(reach);
    this.gather(source, halo, this.cell, gain, lit);
    this.gather(halo, near, HAZE_CELL, 1);
    this.blur(FAR_HAZE, near, hazeSpare, far);
    this.blur(NEAR_HAZE, near, hazeSpare, near, far);
    this.blur(HALO, halo, haloSpare, halo, near, lit);
    return halo;
  }

  dispose(): void {
    for (const target of [...this.halo, ...this.haze]) this.gpu.release(target);
  }

  /** The halo's texels that light within `reach` can fall on, with its blur. */
  private haloBox(reach: Reach): PixelBox {
    const { cell, raster } = this;
    const [across, up] = reach.map(
      (units) => Math.ceil((units * raster.pixelsPerUnit) / cell) + 2 * HALO.taps + 1,
    ) as [number, number];
    return [
      Math.round(raster.width / 2 / cell) - across,
      Math.round(raster.height / 2 / cell) - up,
      2 * across,
      2 * up,
    ];
  }

  private gather(source: Target, target: Target, cell: number, gain: number, lit?: PixelBox): void {
    this.gpu.cover(
      target,
      {
        fragment: gather,
        defines: { CELL: cell, STRIDE: source.filtered ? 2 : 1, COLOUR: this.coloured },
        uniforms: { source, texel: [1 / source.width, 1 / source.height], gain: gain / cell ** 2 },
      },
      lit,
    );
  }

  /** Blurs across into `spare`, then down into `result`, where `base` is added. */
  private blur(
    scale: typeof HALO,
    source: Target,
    spare: Target,
    result: Target,
    base?: Target,
    lit?: PixelBox,
  ): void {
    const sigma = (scale.sigma * this.raster.pixelsPerUnit * source.width) / this.extent[0];
    const texel = [1 / source.width, 1 / source.height];
    const defines = { TAPS: scale.taps + 1, COLOUR: this.coloured };
    this.gpu.cover(
      spare,
      {
        fragment: blur,
        defines: { ...defines, BASE: false },
        uniforms: { source, texel, axis: [1, 0], taps: gaussianTaps(sigma, scale.taps, 1) },
      },
      lit,
    );
    const taps = gaussianTaps(sigma, scale.taps, scale.share);
    this.gpu.cover(result, {
      fragment: blur,
      defines: { ...defines, BASE: Boolean(base) },
      uniforms: { source: spare, texel, axis: [0, 1], taps, ...(base && { base }) },
    });
  }
}

/** How far light reaches from the middle, across and up, in signal units. */
export type Reach = readonly [x: number, y: number];

const further = (first: Reach, second: Reach): Reach => [
  Math.max(first[0], second[0]),
  Math.max(first[1], second[1]),
];

/** Keeps a box round all the light that has not faded, so that passes can leave out the dark beyond it. */
export class LitArea {
  /** The reach in two consecutive periods, each at least as long as light lasts. The later one began at `since`, in time constants. */
  private former: Reach = [0, 0];
  private latter: Reach = [0, 0];
  private since = 0;

  get reach(): Reach {
    return further(this.former, this.latter);
  }

  add(reach: Reach, now: number): void {
    if (now - this.since > FADED) [this.former, this.latter, this.since] = [this.latter, [0, 0], now];
    this.latter = further(this.latter, reach);
  }
}
