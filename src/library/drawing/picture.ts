/** Numbers on a grid, top row first. */
export interface Plane {
  readonly width: number;
  readonly height: number;
  readonly values: Float32Array;
}

/** Red, green and blue, in sRGB from 0 to 1. */
export type Picture = readonly [Plane, Plane, Plane];

/** By the weights of ITU-R BT.709. */
export const greyOf = ([r, g, b]: readonly Plane[]): Plane => ({
  ...r!,
  values: r!.values.map((red, i) => 0.2126 * red + 0.7152 * g!.values[i]! + 0.0722 * b!.values[i]!),
});

/** Resamples the rows and transposes. Each new column is the mean of the old ones under a window that is `spread` new columns wide. */
function resampleTransposed({ width, height, values }: Plane, columns: number, spread: number): Plane {
  const result = new Float32Array(columns * height);
  const reach = Math.max((spread * width) / columns, 1) / 2;
  for (let column = 0; column < columns; column++) {
    const middle = ((column + 0.5) * width) / columns;
    const [from, to] = [Math.max(middle - reach, 0), Math.min(middle + reach, width)];
    for (let x = Math.floor(from); x < to; x++) {
      const share = (Math.min(x + 1, to) - Math.max(x, from)) / (to - from);
      for (let y = 0; y < height; y++) result[column * height + y]! += share * values[y * width + x]!;
    }
  }
  return { width: height, height: columns, values: result };
}

/** A `spread` above 1 blurs it too. */
export const resized = (plane: Plane, width: number, height: number, spread = 1): Plane =>
  resampleTransposed(resampleTransposed(plane, width, spread), height, spread);

/** Half of a plane's width and of its height, when the longer side goes from -1 to 1. */
export const reachOf = ({ width, height }: Pick<Plane, 'width' | 'height'>): [x: number, y: number] => [
  width / Math.max(width, height),
  height / Math.max(width, height),
];
