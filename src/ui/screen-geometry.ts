import { rasterOf } from '../scope/raster';
import { onGlass, onPhosphor } from '../scope/tube/curvature';
import { fromScreen, type Placement, toScreen } from '../scope/views/placement';
import type { ScopeScales } from '../scope/views/viewer';

export type Pair = readonly [x: number, y: number];

/** CSS pixels from the edge: past the first a handle is out of sight, and it is then shown at the second. */
const EDGE = 4;
const PARKING = 18;

/** The way that each arrow key points, with Y up. */
export const ARROWS: Readonly<Record<string, Pair>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** Where the points of a patch fall on the screen, in CSS pixels from its top left. */
export class ScreenGeometry {
  readonly width: number;
  readonly height: number;
  /** The patch's units in one pixel of flat glass. */
  readonly grain: number;
  private readonly curvature: number;
  private readonly placement: Placement;

  /** `gain` takes the patch's units to the picture's. `reading` gives the curvature, swap, invert and offset. */
  constructor(
    { width, height }: Pick<DOMRectReadOnly, 'width' | 'height'>,
    private readonly gain: number,
    reading: ScopeScales,
  ) {
    [this.width, this.height, this.curvature] = [width, height, reading.curvature];
    this.grain = 1 / (rasterOf(width, height).pixelsPerUnit * gain);
    this.placement = { ...reading, offsetX: reading.offsetX / gain, offsetY: reading.offsetY / gain };
  }

  pixelOf([across = 0, up = 0]: readonly number[]): Pair {
    const [x, y] = toScreen([across, up], this.placement);
    const scale = onGlass(this.gain * Math.hypot(x, y), this.curvature) / this.grain;
    return [this.width / 2 + x * scale, this.height / 2 - y * scale];
  }

  pointAt([left, top]: Pair): Pair {
    const [x, y] = [(left - this.width / 2) * this.grain, (this.height / 2 - top) * this.grain];
    const scale = onPhosphor(this.gain * Math.hypot(x, y), this.curvature);
    return fromScreen([x * scale, y * scale], this.placement);
  }

  /** The way that a point must go to move in a direction on the screen. */
  heading(direction: Pair): Pair {
    return fromScreen(direction, { ...this.placement, offsetX: 0, offsetY: 0 });
  }

  /** The pixel itself if it is in sight, and else the nearest at which a handle can be reached. */
  reachable(pixel: Pair): Pair {
    const left = Math.min(Math.max(pixel[0], PARKING), this.width - PARKING);
    const top = Math.min(Math.max(pixel[1], PARKING), this.height - PARKING);
    // By distance, since the glass has round corners.
    return Math.hypot(left - pixel[0], top - pixel[1]) > PARKING - EDGE ? [left, top] : pixel;
  }
}
