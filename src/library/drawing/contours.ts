// Traces the outlines in a picture.
import { greyOf, type Picture, type Plane, reachOf, resized } from './picture';
import type { Wire } from './wire';

/** Cells along the longer side of the grid that outlines are traced on. */
const GRID = 400;
/** The blur's width in cells. It keeps outlines from having stair steps, and grain from making specks. */
const BLUR = 2.5;
const BINS = 256;

/** An outline is accurate to about half a cell. */
export const TRACED_TOLERANCE = 1 / GRID;

export function smoothGrey(picture: Picture): Plane {
  const [across, up] = reachOf(picture[0]).map((reach) => Math.max(2, Math.round(reach * GRID)));
  return resized(resized(greyOf(picture), across!, up!), across!, up!, BLUR);
}

/** The grey that best separates dark from light: halfway between the means of Otsu's two classes. */
export function thresholdGrey(planes: readonly Plane[]): number {
  const counts = new Float64Array(BINS);
  for (const { values } of planes) for (const value of values) counts[Math.round(value * (BINS - 1))]!++;
  const total = counts.reduce((sum, count, bin) => sum + count * bin, 0);
  const pixels = counts.reduce((sum, count) => sum + count);
  let [darker, darkSum, most, best] = [0, 0, 0, 0.5];
  counts.forEach((count, bin) => {
    [darker, darkSum] = [darker + count, darkSum + count * bin];
    const [dark, light] = [darkSum / darker, (total - darkSum) / (pixels - darker)];
    const variance = darker * (pixels - darker) * (light - dark) ** 2;
    if (variance > most) [most, best] = [variance, (dark + light) / 2 / (BINS - 1)];
  });
  return best;
}

/** Traces by marching squares. The picture's frame is fitted to ±1, and is not drawn. */
export function contoursOf(plane: Plane, greys: readonly number[]): Wire {
  const { width, height, values } = plane;
  const pixel = 2 / Math.max(width, height);
  const points: number[] = [];
  for (const grey of greys) {
    /** Where the outline passes between two pixels, if it does. */
    const cross = (x: number, y: number, dx: number, dy: number): void => {
      const from = values[y * width + x]!;
      const to = values[(y + dy) * width + x + dx]!;
      if (from < grey === to < grey) return;
      const share = (grey - from) / (to - from);
      points.push((x + dx * share + 0.5 - width / 2) * pixel, (height / 2 - y - dy * share - 0.5) * pixel, 0);
    };
    for (let y = 0; y < height - 1; y++) {
      for (let x = 0; x < width - 1; x++) {
        // Going round a cell, crossings come in pairs.
        cross(x, y, 1, 0);
        cross(x + 1, y, 0, 1);
        cross(x, y + 1, 1, 0);
        cross(x, y, 0, 1);
      }
    }
  }
  return { points: Float64Array.from(points), edges: new Uint32Array(points.length / 3).map((_, i) => i) };
}
