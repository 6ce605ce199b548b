// GIF, APNG and WebP all store an animation as layers, each painted over what the one before has left.
import type { Animation } from '../../library/animation/animation';
import { checkLimit } from '../reader';
import { fromBytes, type Pixels, type Size } from './pixels';

export interface Layer {
  readonly left: number;
  readonly top: number;
  /** Decodes it. They are good until the next layer's are asked for. */
  readonly pixels: () => Pixels;
  readonly milliseconds: number;
  /** Whether what is under its clear pixels shows through. */
  readonly blends: boolean;
  /** What becomes of its rectangle before the next is painted. */
  readonly afterward: 'stays' | 'clears' | 'restores';
}

/** A decoder need list only one layer more than this. */
export const MAX_LAYERS = 10_000;
/** In all frames: 20 seconds of 1920 by 1080, at 24 a second. */
const MAX_PIXELS_IN_ALL = 1e9;

/** Browsers show a frame that asks for 10 ms or less for 100, and files count on it. */
const shownFor = (milliseconds: number): number => (milliseconds <= 10 ? 100 : milliseconds);

class Canvas {
  readonly data: Uint8Array;
  /** The layers that have been painted. */
  count = 0;
  private undo: (() => void) | undefined;

  constructor(private readonly size: Size) {
    this.data = new Uint8Array(4 * size.width * size.height);
  }

  paint({ left, top, pixels, blends, afterward }: Layer): void {
    const { data, size } = this;
    const { width, height, read } = pixels();
    this.undo?.();
    const [right, bottom] = [Math.min(left + width, size.width), Math.min(top + height, size.height)];
    const before = afterward === 'restores' ? data.slice() : undefined;
    const pixel = new Float32Array(4);
    for (let y = top; y < bottom; y++) {
      for (let x = left, at = 4 * (y * size.width + left); x < right; x++, at += 4) {
        read(x - left, y - top, pixel);
        const over = pixel[3]!;
        const under = blends ? (data[at + 3]! / 0xff) * (1 - over) : 0;
        const share = under === 0 ? 1 : over / (over + under);
        for (let i = 0; i < 3; i++)
          data[at + i] = 0xff * pixel[i]! * share + data[at + i]! * (1 - share) + 0.5;
        data[at + 3] = 0xff * (over + under) + 0.5;
      }
    }
    this.count++;
    this.undo = () => {
      if (before) data.set(before);
      for (let y = top; afterward === 'clears' && y < bottom; y++)
        data.fill(0, 4 * (y * size.width + left), 4 * (y * size.width + right));
    };
  }
}

/** Nothing, unless there are two layers or more. A frame's pixels are good until the next is asked for. */
export function animationOf(size: Size, layers: readonly Layer[]): Animation<Pixels> | undefined {
  if (layers.length < 2) return undefined;
  const ends = [0];
  for (const { milliseconds } of layers) ends.push(ends.at(-1)! + shownFor(milliseconds));
  let canvas: Canvas | undefined;
  return {
    times: ends.map((milliseconds) => milliseconds / 1000),
    frame(index) {
      checkLimit(layers.length, MAX_LAYERS, 'frames');
      checkLimit(layers.length * size.width * size.height, MAX_PIXELS_IN_ALL, 'pixels in all its frames');
      if (!canvas || canvas.count > index + 1) canvas = new Canvas(size);
      while (canvas.count <= index) canvas.paint(layers[canvas.count]!);
      return fromBytes(canvas.data, size, 4);
    },
  };
}
