/** How signal units fall on pixels. The origin is in the middle. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  readonly pixelsPerUnit: number;
}

/** The share of the shorter side that −1 to 1 covers. */
const FILL = 0.94;

/**
 * The smallest σ drawn, in pixels. The samples of a Gaussian sum to its integral within 2·exp(−2π²σ²)
 * along each axis, which is 0.16% here and 8% at 0.4.
 */
export const FINEST_SPOT = 0.6;

export function rasterOf(width: number, height: number): Raster {
  return { width, height, pixelsPerUnit: (FILL * Math.min(width, height)) / 2 };
}
