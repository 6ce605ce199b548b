import type { Animation } from '../../library/animation/animation';
import { checkLimit } from '../reader';
import { FormatError } from '../text';

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** A decoded picture. */
export interface Pixels extends Size {
  /** Fills in red, green, blue and opacity, each from 0 to 1. */
  readonly read: (x: number, y: number, into: Float32Array) => void;
}

/** What a decoder gives: the picture the right way up or, if it moves, its first frame. */
export interface Decoded {
  readonly pixels: Pixels;
  readonly animation?: Animation<Pixels> | undefined;
  readonly warning?: string;
}

/** A phone's 50 megapixels fit. */
export const MAX_PIXELS = 64_000_000;

export function checkPixels({ width, height }: Size): void {
  if (width * height === 0) throw new FormatError('This picture has no pixels.');
  checkLimit(width * height, MAX_PIXELS, 'pixels');
}

/** From rows of red, green, blue and perhaps opacity, a byte each. */
export const fromBytes = (data: Uint8Array, { width, height }: Size, channels: 3 | 4): Pixels => ({
  width,
  height,
  read(x, y, into) {
    into[3] = 1;
    for (let i = 0, at = channels * (y * width + x); i < channels; i++) into[i] = data[at + i]! / 0xff;
  },
});

/** A frame of an animation may cover only part of the canvas. Browsers leave the rest clear. */
export const onCanvas = (frame: Pixels, left: number, top: number, { width, height }: Size): Pixels => ({
  width,
  height,
  read(x, y, into) {
    if (x < left || y < top || x >= left + frame.width || y >= top + frame.height) into.fill(0);
    else frame.read(x - left, y - top, into);
  },
});
