import { rasterOf } from '../scope/raster';
import { onGlass, onPhosphor } from '../scope/tube/curvature';

export type Pair = readonly [x: number, y: number];

/** CSS pixels from the edge: past the first a handle is out of sight, and it is then shown at the second. */
const EDGE = 4;
const PARKING = 18;

/** Where the points of a patch fall on the screen, in CSS pixels from its top left. */
export class Glass {
  /** The patch's units in one pixel of flat glass. */
  readonly grain: number;

  constructor(
    readonly width: number,
    readonly height: number,
    private readonly gain: number,
    private readonly curvature = 0,
  ) {
    this.grain = 1 / (rasterOf(width, height).pixelsPerUnit * gain);
  }

  pixelOf([x = 0, y = 0]: readonly number[]): Pair {
    const scale = onGlass(this.gain * Math.hypot(x, y), this.curvature) / this.grain;
    return [this.width / 2 + x * scale, this.height / 2 - y * scale];
  }

  pointAt([left, top]: Pair): Pair {
    const [x, y] = [(left - this.width / 2) * this.grain, (this.height / 2 - top) * this.grain];
    const scale = onPhosphor(this.gain * Math.hypot(x, y), this.curvature);
    return [x * scale, y * scale];
  }

  /** The pixel itself if it is in sight, and else the nearest at which a handle can be reached. */
  reachable(pixel: Pair): Pair {
    const left = Math.min(Math.max(pixel[0], PARKING), this.width - PARKING);
    const top = Math.min(Math.max(pixel[1], PARKING), this.height - PARKING);
    // By distance, since the glass has round corners.
    return Math.hypot(left - pixel[0], top - pixel[1]) > PARKING - EDGE ? [left, top] : pixel;
  }
}
