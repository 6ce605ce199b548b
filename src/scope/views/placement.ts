import type { ViewSettings } from './options';

/** Where a view's picture lies on the screen. */
export type Placement = Pick<ViewSettings, 'swap' | 'invert' | 'offsetX' | 'offsetY'>;

type Pair = readonly [x: number, y: number];

const SIGNS: Record<Placement['invert'], Pair> = { none: [1, 1], x: [-1, 1], y: [1, -1], both: [-1, -1] };

export const isPlain = ({ swap, invert, offsetX, offsetY }: Placement): boolean =>
  !swap && invert === 'none' && offsetX === 0 && offsetY === 0;

/** Moves points from the picture to the screen, in place. */
export function place(xs: Float64Array | number[], ys: typeof xs, placement: Placement): void {
  const { swap, invert, offsetX, offsetY } = placement;
  const [signX, signY] = SIGNS[invert];
  for (let n = 0; n < xs.length; n++) {
    const x = xs[n]!;
    const y = ys[n]!;
    xs[n] = signX * (swap ? y : x) + offsetX;
    ys[n] = signY * (swap ? x : y) + offsetY;
  }
}

export function toScreen([x, y]: Pair, placement: Placement): Pair {
  const [xs, ys] = [[x], [y]];
  place(xs, ys, placement);
  return [xs[0]!, ys[0]!];
}

export function fromScreen([x, y]: Pair, { swap, invert, offsetX, offsetY }: Placement): Pair {
  const [signX, signY] = SIGNS[invert];
  const [across, up] = [signX * (x - offsetX), signY * (y - offsetY)];
  return swap ? [up, across] : [across, up];
}
