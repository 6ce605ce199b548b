import { fromScreen, type Placement, toScreen } from '../scope/views/placement';
import type { Reading } from '../scope/views/viewer';
import { Glass, type Pair } from './screen-geometry';

/** Glass that follows the screen's swap, invert and offset. `gain` takes its units to the picture's. */
export class PlacedGlass extends Glass {
  private readonly placement: Placement;

  constructor({ width, height }: DOMRectReadOnly, gain: number, reading: Reading) {
    super(width, height, gain, reading.curvature);
    this.placement = { ...reading, offsetX: reading.offsetX / gain, offsetY: reading.offsetY / gain };
  }

  override pixelOf([x = 0, y = 0]: readonly number[]): Pair {
    return super.pixelOf(toScreen([x, y], this.placement));
  }

  override pointAt(pixel: Pair): Pair {
    return fromScreen(super.pointAt(pixel), this.placement);
  }

  /** The way that a point must go to move in a direction on the screen. */
  heading(direction: Pair): Pair {
    return fromScreen(direction, { ...this.placement, offsetX: 0, offsetY: 0 });
  }
}
